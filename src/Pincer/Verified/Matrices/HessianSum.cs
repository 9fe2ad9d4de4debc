using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Matrices;

/// <summary>
/// Collects a lower bound on a Hessian, a term at a time: for every point of the box, the Hessian is a matrix within these
/// intervals plus a semidefinite one.
/// </summary>
internal sealed class HessianSum(NormalForm form, Expansion expansion)
{
    private const int MergedRows = 128;

    /// <summary>
    /// One more than each variable's place in the matrix. Any term may act as a variable, and so may <see cref="One"/>.
    /// </summary>
    private readonly int[] places = new int[form.Count + 1];
    private readonly GrowingArray<int> variables = new(), rows = new(32), columns = new(32);
    private readonly GrowingArray<Interval> entries = new(32);
    private readonly GrowingArray<Weighted> left = new(4), right = new(4);

    /// <summary>
    /// For the first rows of the triangle, one more than each entry's place, so that repeats merge as they come.
    /// </summary>
    private readonly GrowingArray<int> slots = new();
    private long workBefore, workLimit, added;

    /// <summary>Whether something could not be bounded, or the sum grew past its limit.</summary>
    public bool HasFailed { get; private set; }

    public bool IsTooLarge { get; private set; }

    /// <summary>An extra variable that stands for the number 1.</summary>
    public int One => form.Count;

    /// <summary>Whether each item is taken for a variable of its own, and is not opened.</summary>
    public bool IsShallow { get; set; }

    /// <summary>Whether the constant parts of affine items count, as multiples of <see cref="One"/>.</summary>
    public bool IsHomogeneous { get; set; }

    /// <summary>The entries and steps since the sum was emptied.</summary>
    public long Work => expansion.Work - workBefore + added;

    /// <summary>Empties the sum, and allows it about this many entries and steps.</summary>
    public void Clear(long limit)
    {
        foreach (int variable in variables.Span)
            places[variable] = 0;
        variables.Count = rows.Count = columns.Count = entries.Count = slots.Count = 0;
        (workBefore, workLimit, added) = (expansion.Work, limit, 0);
        HasFailed = IsTooLarge = IsShallow = IsHomogeneous = false;
    }

    /// <summary>Adds what a smooth term's own second derivatives contribute when the sum changes with it at this rate.</summary>
    public void AddTerm(int term, Interval rate, Interval[] ranges, Interval[] slopes)
    {
        if (HasFailed || rate.IsZero)
            return;
        if (form[term].IsCurve)
        {
            double bend = (rate * form.Slopes(term, ranges).Second).Lower;
            if (bend != 0)
                AddSquare(bend, Gradient(form.Left(term), slopes, left));
        }
        else if (form[term].Kind == TermKind.Product)
        {
            AddCross(rate, Gradient(form.Left(term), slopes, left), Gradient(form.Right(term), slopes, right));
        }
        else if (form[term].Kind == TermKind.Binary)
        {
            Interval a = ranges[form.Left(term)], b = ranges[form.Right(term)];
            (_, Interval mixed, Interval second) = form.Binary(term).RightSlopeRanges(a, b);
            AddSquare((rate * form.Binary(term).LeftSlopeRanges(a, b).Second).Lower, Gradient(form.Left(term), slopes, left));
            AddSquare((rate * second).Lower, Gradient(form.Right(term), slopes, right));
            AddCross(rate * mixed, left.Span, right.Span);
        }
        else
        {
            HasFailed |= form[term].Kind != TermKind.Linear;
        }
    }

    /// <summary>Adds <c>weight · a aᵀ</c>.</summary>
    public void AddSquare(Interval weight, ReadOnlySpan<Weighted> a)
    {
        if (!HasRoom(weight, (long)a.Length * (a.Length + 1) / 2))
            return;
        for (int first = 0; first < a.Length; first++)
        {
            Interval scaled = Interval.Weigh(a[first].Weight, weight);
            Add(a[first].Term, a[first].Term, Interval.Weigh(a[first].Weight.Square(), weight));
            for (int second = 0; second < first; second++)
                Add(a[first].Term, a[second].Term, Interval.Weigh(a[second].Weight, scaled));
        }
    }

    /// <summary>Adds <c>weight · (a bᵀ + b aᵀ)</c>.</summary>
    public void AddCross(Interval weight, ReadOnlySpan<Weighted> a, ReadOnlySpan<Weighted> b)
    {
        if (!HasRoom(weight, (long)a.Length * b.Length))
            return;
        foreach (Weighted first in a)
        {
            Interval scaled = Interval.Weigh(first.Weight, weight);
            foreach (Weighted second in b)
            {
                Interval entry = Interval.Weigh(second.Weight, scaled);
                Add(first.Term, second.Term, first.Term == second.Term ? entry + entry : entry);
            }
        }
    }

    /// <summary>Adds to an entry and its mirror image.</summary>
    public void Add(int first, int second, Interval entry)
    {
        int a = Place(first), b = Place(second), row = Math.Max(a, b), column = Math.Min(a, b);
        added++;
        if (row < MergedRows)
        {
            ref int slot = ref slots[(row * (row + 1) / 2) + column];
            if (slot > 0)
            {
                entries[slot - 1] += entry;
                return;
            }

            slot = entries.Count + 1;
        }

        rows.Add(row);
        columns.Add(column);
        entries.Add(entry);
    }

    /// <summary>Adds each variable's diagonal entry so far, roughly, to its place in <paramref name="diagonal"/>.</summary>
    public void ReadDiagonal(double[] diagonal)
    {
        diagonal.AsSpan().Clear();
        for (int entry = 0; entry < entries.Count; entry++)
        {
            if (rows[entry] == columns[entry])
                diagonal[variables[rows[entry]]] += entries[entry].Lower;
        }
    }

    /// <summary>The sum over the variables that it involves; null if it has failed.</summary>
    public IntervalMatrix? ToMatrix() => HasFailed ? null : new(variables.ToArray(), rows.Span, columns.Span, entries.Span);

    /// <summary>The gradient of a term, valid until the next use of <paramref name="into"/>.</summary>
    public ReadOnlySpan<Weighted> Gradient(int term, Interval[] slopes, GrowingArray<Weighted> into)
    {
        into.Count = 0;
        if (term < form.VariableCount || IsShallow)
        {
            into.Add(new(term, 1));
            return into.Span;
        }

        if (!HasRoom(1, 0))
            return into.Span;
        expansion.Add(term, 1);
        Interval constant = expansion.TakeGradient(slopes, into);
        if (IsHomogeneous && !constant.IsZero)
            into.Add(new(One, constant));
        return into.Span;
    }

    private bool HasRoom(Interval weight, long count)
    {
        IsTooLarge |= Work + count > workLimit;
        HasFailed |= IsTooLarge || !weight.IsFinite;
        return !HasFailed && !weight.IsZero;
    }

    private int Place(int variable)
    {
        if (places[variable] == 0)
        {
            // Every variable gets a diagonal entry.
            variables.Add(variable);
            places[variable] = variables.Count;
            for (int column = 0; column < variables.Count && variables.Count <= MergedRows; column++)
                slots.Add(0);
            Add(variable, variable, 0);
        }

        return places[variable] - 1;
    }
}
