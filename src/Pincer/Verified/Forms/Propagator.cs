using Pincer.Common;
using Pincer.Intervals;
using static Pincer.Intervals.Rounding;

namespace Pincer.Verified.Forms;

/// <summary>
/// Narrows a box without losing a point that meets the constraints and where every formula is defined. A sweep encloses the
/// terms from the variables up, imposes the constraints, and passes what was learnt back down.
/// </summary>
internal sealed class Propagator(NormalForm form, Deadline deadline, Interval[]? ranges = null)
{
    /// <summary>
    /// A term this large is taken for unbounded when the others of its sum are added up, or it would swamp them.
    /// </summary>
    private const double Huge = 1e30;

    private readonly bool[] narrowed = Scratch.Rent<bool>(form.Count);
    private Interval[] buffer = [];
    private bool fresh = true;

    /// <summary>By term; the variables' are the box, and begin as their bounds unless ranges are given.</summary>
    public Interval[] Ranges { get; } = ranges ?? form.NewRanges();

    /// <summary>The rows to impose; null for all.</summary>
    public bool[]? Rows { get; init; }

    /// <summary>For each row, by how much it may be missed; null for not at all.</summary>
    public double[]? Margins { get; init; }

    /// <summary>Points where the objective is above this are given up too.</summary>
    public double Cutoff { get; set; } = double.PositiveInfinity;

    /// <summary>Whether no point is left.</summary>
    public bool IsEmpty { get; private set; }

    /// <summary>Whether the last sweep narrowed a variable by enough that another may pay.</summary>
    public bool Progressed { get; private set; }

    /// <summary>Whether some variable's range is narrower than in a box.</summary>
    public bool HasNarrowed(Interval[] box)
    {
        for (int variable = 0; variable < form.VariableCount; variable++)
        {
            if (!Ranges[variable].Contains(box[variable]))
                return true;
        }

        return false;
    }

    /// <summary>Sweeps until little is gained. Larger models get fewer sweeps.</summary>
    public Propagator Run(int mostSweeps = 30)
    {
        long sweeps = Math.Clamp(2_000_000 / (form.Size + 1), 2, mostSweeps);
        do
            Sweep();
        while (Progressed && !IsEmpty && --sweeps > 0);
        return this;
    }

    /// <summary>Encloses the terms anew, then narrows.</summary>
    public void Sweep()
    {
        for (int variable = 0; fresh && variable < form.VariableCount; variable++)
            IsEmpty |= Ranges[variable].IsEmpty;
        for (int term = form.VariableCount; term < form.Count && !IsEmpty; term++)
        {
            Interval reach = form.Enclose(term, Ranges);
            Ranges[term] = fresh ? reach : reach.Intersect(Ranges[term]);
            narrowed[term] = !Ranges[term].Contains(reach);
            IsEmpty = Ranges[term].IsEmpty;
        }

        PassDown();
    }

    /// <summary>The second half of a sweep, for when every term has a range already.</summary>
    public void PassDown()
    {
        if (form.Size > 1000)
            deadline.ThrowIfPassed();
        Progressed = false;
        for (int row = 0; fresh && row < form.Rows.Length; row++)
        {
            double margin = Margins?[row] ?? 0;
            if (Rows is null || Rows[row])
                Narrow(form.Rows[row], new(form.Model.IsEquality[row] ? 0 - margin : double.NegativeInfinity, margin));
        }

        Narrow(form.Objective, new(double.NegativeInfinity, Cutoff));
        for (int term = form.Count - 1; term >= form.VariableCount && !IsEmpty; term--)
        {
            if (fresh && form[term].IsCurve)
                Narrow(form.Left(term), form.Domain(term));
            if (narrowed[term])
                NarrowItems(term);
            narrowed[term] = false;
        }

        fresh = false;
    }

    private static bool IsMuchNarrower(Interval before, Interval after)
    {
        double width = before.Upper - before.Lower;
        return double.IsFinite(width)
            ? after.Upper - after.Lower < 0.9 * width
            : after.Lower - before.Lower > 0.1 * Math.Abs(after.Lower)
                || before.Upper - after.Upper > 0.1 * Math.Abs(after.Upper);
    }

    private void Narrow(int term, Interval allowed)
    {
        Interval before = Ranges[term];
        if (IsEmpty || allowed.Contains(before))
            return;
        Interval after = Ranges[term] = before.Intersect(allowed);
        narrowed[term] = true;
        IsEmpty = after.IsEmpty;
        Progressed |= term < form.VariableCount && IsMuchNarrower(before, after);
    }

    private void NarrowFactor(int term, Interval product, Interval other) =>
        Narrow(term, Preimages.Factor(product, other, Ranges[term]));

    private void NarrowItems(int term)
    {
        ref readonly Term at = ref form[term];
        Interval range = Ranges[term];
        switch (at.Kind)
        {
            case TermKind.Linear:
                NarrowSum(at, range);
                break;
            case TermKind.Product:
                NarrowFactor(form.Left(term), range, Ranges[form.Right(term)]);
                NarrowFactor(form.Right(term), range, Ranges[form.Left(term)]);
                break;
            case TermKind.Power:
                Narrow(form.Left(term), Enclosures.Root(range, Ranges[form.Left(term)], at.Constant.Lower));
                break;
            case TermKind.Unary when form.Unary(term).Inverse is { } inverse:
                Narrow(form.Left(term), inverse(range, Ranges[form.Left(term)]));
                break;
            case TermKind.Max or TermKind.LogSumExp:
                for (int item = at.Start; item < at.End; item++)
                    Narrow(form.Items[item], new(double.NegativeInfinity, range.Upper));
                break;
            case TermKind.Norm:
                Interval room = new(0, (range.Square() - at.Constant).Upper);
                for (int item = at.Start; item < at.End; item++)
                {
                    Interval square = Preimages.Factor(room, form.Weights[item], Interval.Nonnegative);
                    Narrow(form.Items[item], Enclosures.WithSize(Ranges[form.Items[item]], square.Sqrt()));
                }

                break;
        }
    }

    /// <summary>Each item is the sum less the others, whose ends are the totals less its own.</summary>
    private void NarrowSum(in Term sum, Interval range)
    {
        double low = sum.Constant.Lower, high = sum.Constant.Upper;
        int lowless = 0, highless = 0;
        if (buffer.Length < sum.ItemCount)
            buffer = Scratch.Rent<Interval>(sum.ItemCount);
        Span<Interval> parts = buffer.AsSpan(0, sum.ItemCount);
        for (int position = 0; position < parts.Length; position++)
        {
            Interval part = parts[position] =
                Interval.Weigh(form.Weights[sum.Start + position], Ranges[form.Items[sum.Start + position]]);
            (low, lowless) = part.Lower > -Huge ? (AddDown(low, part.Lower), lowless) : (low, lowless + 1);
            (high, highless) = part.Upper < Huge ? (AddUp(high, part.Upper), highless) : (high, highless + 1);
            if (lowless > 1 && highless > 1)
                return;
        }

        for (int position = 0; position < parts.Length; position++)
        {
            Interval part = parts[position];
            double least = part.Lower > -Huge ? lowless == 0 ? AddDown(low, -part.Lower) : double.NegativeInfinity
                : lowless == 1 ? low : double.NegativeInfinity;
            double most = part.Upper < Huge ? highless == 0 ? AddUp(high, -part.Upper) : double.PositiveInfinity
                : highless == 1 ? high : double.PositiveInfinity;
            Interval allowed = range - new Interval(least, most);
            if (!allowed.Contains(part))
                NarrowFactor(form.Items[sum.Start + position], allowed, form.Weights[sum.Start + position]);
        }
    }
}
