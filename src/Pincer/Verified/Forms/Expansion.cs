using Pincer.Common;
using Pincer.Intervals;

namespace Pincer.Verified.Forms;

/// <summary>
/// A weighted sum of terms that is opened from the last term down, so that a shared term is met once, with its whole
/// weight. The work is in proportion to the terms met, not to the model.
/// </summary>
internal sealed class Expansion(NormalForm form)
{
    private readonly Interval[] weights = new Interval[form.Count];
    private readonly bool[] waiting = new bool[form.Count];
    private readonly GrowingArray<int> heap = new(), variables = new();

    /// <summary>How many times a term has been added: a measure of the work done.</summary>
    public long Work { get; private set; }

    public void Add(int term, Interval weight)
    {
        Work++;
        if (waiting[term])
        {
            weights[term] += weight;
            return;
        }

        (weights[term], waiting[term]) = (weight, true);
        if (term < form.VariableCount)
        {
            variables.Add(term);
            return;
        }

        int place = heap.Count;
        heap.Add(term);
        for (; place > 0 && heap[(place - 1) / 2] < term; place = (place - 1) / 2)
            heap[place] = heap[(place - 1) / 2];
        heap[place] = term;
    }

    /// <summary>Adds a term's items, each with the weight times its factor.</summary>
    public void Open(Weighted sum, Interval[] factors)
    {
        for (int item = form[sum.Term].Start, end = form[sum.Term].End; item < end; item++)
            Add(form.Items[item], Interval.Weigh(sum.Weight, factors[item]));
    }

    /// <summary>Takes the last term that is not a variable.</summary>
    public bool TryTake(out Weighted taken)
    {
        if (heap.Count == 0)
        {
            taken = default;
            return false;
        }

        int top = heap[0], last = heap[--heap.Count], place = 0;
        for (int child = 1; child < heap.Count; child = (2 * place) + 1)
        {
            if (child + 1 < heap.Count && heap[child + 1] > heap[child])
                child++;
            if (heap[child] < last)
                break;
            (heap[place], place) = (heap[child], child);
        }

        heap[place] = last;
        waiting[top] = false;
        taken = new(top, weights[top]);
        return true;
    }

    /// <summary>Takes the variables that are left, without those whose weight is exactly zero.</summary>
    public void TakeVariables(GrowingArray<Weighted>? into)
    {
        foreach (int variable in variables.Span)
        {
            waiting[variable] = false;
            if (!weights[variable].IsZero)
                into?.Add(new(variable, weights[variable]));
        }

        variables.Count = 0;
    }

    /// <summary>The gradient of the sum by the chain rule, from each item's slope. This empties the sum.</summary>
    /// <returns>The constant part, if the sum is affine.</returns>
    public Interval TakeGradient(Interval[] slopes, GrowingArray<Weighted> gradient)
    {
        Interval constant = 0;
        while (TryTake(out Weighted next))
        {
            if (!form[next.Term].Constant.IsZero)
                constant += Interval.Weigh(next.Weight, form[next.Term].Constant);
            Open(next, slopes);
        }

        gradient.Count = 0;
        TakeVariables(gradient);
        return constant;
    }

    /// <summary>How fast a weighted sum changes with each nonlinear term below it, by the chain rule.</summary>
    public GrowingArray<Weighted> Adjoints(ReadOnlySpan<Weighted> sum, Interval[] slopes)
    {
        var rates = new GrowingArray<Weighted>(8);
        foreach (Weighted part in sum)
            Add(part.Term, part.Weight);
        while (TryTake(out Weighted next))
        {
            if (form[next.Term].IsAffine)
                continue;
            rates.Add(next);
            Open(next, slopes);
        }

        TakeVariables(null);
        return rates;
    }
}
