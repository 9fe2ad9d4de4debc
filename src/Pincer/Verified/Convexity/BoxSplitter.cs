using Pincer.Common;
using Pincer.Functions;
using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Convexity;

/// <summary>Tests the interval Hessian of a short smooth sum over a box, halving the box where intervals overestimate.</summary>
/// <param name="form">The terms.</param>
/// <param name="ranges">Of each term over the whole box.</param>
/// <param name="expansion">Empty, and lent for the work.</param>
/// <param name="isSemidefinite">The test, from each nonlinear term's rate, all ranges and all slopes.</param>
internal sealed class BoxSplitter(
    NormalForm form,
    Interval[] ranges,
    Expansion expansion,
    Func<ReadOnlySpan<Weighted>, Interval[], Interval[], bool> isSemidefinite)
{
    /// <summary>A sum's cone is all the terms below it.</summary>
    private const int LargestCone = 40, MostSplitVariables = 2, MostSplitWork = 200;

    private readonly Linearization over = new(form);
    private int piecesLeft;

    public bool HoldsOnBox(ReadOnlySpan<Weighted> parts)
    {
        GrowingArray<Weighted> variables = new(4);
        var cone = new GrowingArray<int>();
        foreach (Weighted part in parts)
            expansion.Add(part.Term, Interval.Entire);
        while (expansion.TryTake(out Weighted next))
        {
            cone.Add(next.Term);
            expansion.Open(next, form.Weights);
        }

        expansion.TakeVariables(variables);
        if (cone.Count > LargestCone)
            return false;
        foreach (int term in cone.Span)
        {
            bool kink = form[term].Kind is TermKind.Max or TermKind.Norm or TermKind.LogSumExp
                || (form.Is(term, UnaryFunctions.Abs) && ranges[form.Left(term)].ChangesSign);
            if (kink)
                return false;
        }

        // A variable whose weight vanished is still read by the terms above it.
        foreach (int term in cone.Span)
        {
            for (int item = form[term].Start; item < form[term].End; item++)
                over.Ranges[form.Items[item]] = ranges[form.Items[item]];
        }

        bool splittable = variables.Count is > 0 and <= MostSplitVariables;
        foreach (Weighted variable in variables.Span)
            splittable &= ranges[variable.Term].IsFinite;
        piecesLeft = splittable ? MostSplitWork / (cone.Count * variables.Count * variables.Count) : 0;
        return HoldsOnPiece(parts, cone.Span, variables.Span, 0);
    }

    private bool HoldsOnPiece(ReadOnlySpan<Weighted> parts, ReadOnlySpan<int> cone, ReadOnlySpan<Weighted> variables, int depth)
    {
        if (HoldsThroughout(parts, cone))
            return true;
        if (--piecesLeft < 0)
            return false;

        // Splitting cannot help where the centre itself fails.
        Interval[] box = over.Ranges;
        Span<Interval> piece = stackalloc Interval[variables.Length];
        for (int place = 0; place < piece.Length; place++)
            (piece[place], box[variables[place].Term]) = (box[variables[place].Term], box[variables[place].Term].Middle);
        bool holds = HoldsThroughout(parts, cone);
        for (int place = 0; place < piece.Length; place++)
            box[variables[place].Term] = piece[place];
        int split = variables[depth % piece.Length].Term;
        Interval whole = box[split];
        box[split] = new(whole.Lower, whole.Middle);
        holds = holds && HoldsOnPiece(parts, cone, variables, depth + 1);
        box[split] = new(whole.Middle, whole.Upper);
        holds = holds && HoldsOnPiece(parts, cone, variables, depth + 1);
        box[split] = whole;
        return holds;
    }

    private bool HoldsThroughout(ReadOnlySpan<Weighted> parts, ReadOnlySpan<int> cone)
    {
        for (int place = cone.Length - 1; place >= 0; place--)
            over.Update(cone[place]);
        return isSemidefinite(expansion.Adjoints(parts, over.Slopes).Span, over.Ranges, over.Slopes);
    }
}
