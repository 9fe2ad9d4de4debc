using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions.Relaxations;

/// <summary>A row in a combination of rows.</summary>
/// <param name="Row">The row.</param>
/// <param name="Multiplier">Any number.</param>
/// <param name="IsFromUpper">Whether its slack is measured from its upper side, or from its lower one.</param>
internal readonly record struct RowMultiple(LinearRow Row, double Multiplier, bool IsFromUpper);

/// <summary>
/// Derives the mixed-integer rounding cut of a combination of rows, under outward rounding. Gomory's cuts and flow covers are
/// such cuts, of other combinations. Which rows, which multipliers and which bounds are all hints: any choice gives a true cut.
/// </summary>
/// <remarks>
/// With each column and each slack measured from a bound, the combination reads <c>Σ a·x + Σ g·s &lt;= b</c> for whole x &gt;= 0
/// and any s &gt;= 0. If f is the fraction of b, then <c>Σ (⌊a⌋ + max(0, a - ⌊a⌋ - f)/(1 - f))·x + Σ min(0, g)/(1 - f)·s &lt;=
/// ⌊b⌋</c>.
/// </remarks>
internal sealed class MixedIntegerRounding(Region region)
{
    /// <summary>Past this size a number has too few digits after its point.</summary>
    private const double LargestRounded = 1e12;

    private readonly Interval[] ranges = region.Ranges;
    private readonly Interval[] combined = new Interval[region.Ranges.Length];
    private readonly bool[] isUsed = new bool[region.Ranges.Length];
    private readonly GrowingArray<int> used = new();
    private readonly GrowingArray<double> sides = new();
    private readonly RowWriter writer = new(region.Ranges.Length);

    /// <summary>Whether a row's slack from a side is whole at every point whose integers are.</summary>
    public bool HasWholeSlack(LinearRow row, bool isFromUpper)
    {
        for (int entry = 0; entry < row.Length; entry++)
        {
            if (!region.IsInteger[row.Columns[entry]] || !double.IsInteger(row.Values[entry]))
                return false;
        }

        return row.Uncertainty == 0 && double.IsInteger(isFromUpper ? row.Upper : row.Lower);
    }

    /// <summary>The cut, which holds on the region; null if an open column or side prevents it.</summary>
    /// <param name="rows">Each holds on the region.</param>
    /// <param name="isFromUpper">By column, whether it is measured from its upper bound.</param>
    public LinearRow? Derive(ReadOnlySpan<RowMultiple> rows, bool[] isFromUpper)
    {
        double right = Combine(rows, isFromUpper).Upper;
        if (!(Math.Abs(right) < LargestRounded))
            return null;
        double floor = Math.Floor(right);
        Interval fraction = (Interval)right - floor;
        if (!(fraction.Upper < 1))
            return null;

        // The writer collects ⌊b⌋ less the rounded terms, which is not negative.
        writer.AddConstant(floor);
        foreach (int column in used.Span)
        {
            (double sign, double bound) = isFromUpper[column] ? (-1, ranges[column].Upper) : (1, ranges[column].Lower);
            double rounded =
                Rounded((sign * combined[column]).Lower, region.IsInteger[column] && double.IsInteger(bound), fraction);
            if (rounded == 0 || ranges[column].IsPoint)
                continue;
            writer.Add(column, -sign * rounded);
            writer.AddConstant(Rounding.Product(sign * rounded, bound));
        }

        for (int index = 0; index < rows.Length; index++)
            WriteSlack(rows[index], sides[index], fraction);
        return writer.Finish(ranges);
    }

    /// <summary>A coefficient of the cut, rounded down, which is safe since its column or slack is not negative.</summary>
    private static double Rounded(double coefficient, bool isWhole, Interval fraction)
    {
        if (!isWhole || !(Math.Abs(coefficient) < LargestRounded))
            return coefficient >= 0 ? 0 : (coefficient / (1 - fraction)).Lower;
        double floor = Math.Floor(coefficient);
        return (floor + (Interval.Max(0, (Interval)coefficient - floor - fraction) / (1 - fraction))).Lower;
    }

    /// <summary>
    /// Sums the rows as equations with their slacks, and returns the right side once every column is measured from its bound.
    /// </summary>
    private Interval Combine(ReadOnlySpan<RowMultiple> rows, bool[] isFromUpper)
    {
        foreach (int column in used.Span)
            isUsed[column] = false;
        used.Count = sides.Count = 0;
        Interval right = 0;
        foreach ((LinearRow row, double multiplier, bool isRowFromUpper) in rows)
        {
            sides.Add(SureSide(row, isRowFromUpper));
            right += double.IsFinite(sides[sides.Count - 1]) ? Rounding.Product(multiplier, sides[sides.Count - 1])
                : Interval.Entire;
            for (int entry = 0; entry < row.Length; entry++)
                Accumulate(row.Columns[entry], Rounding.Product(multiplier, row.Values[entry]));
        }

        foreach (int column in used.Span)
        {
            double bound = isFromUpper[column] ? ranges[column].Upper : ranges[column].Lower;
            right -= combined[column].IsZero ? 0 : double.IsFinite(bound) ? combined[column] * bound : Interval.Entire;
        }

        return right;
    }

    private void Accumulate(int column, Interval term)
    {
        if (!isUsed[column])
            used.Add(column);
        combined[column] = isUsed[column] ? combined[column] + term : term;
        isUsed[column] = true;
    }

    /// <summary>A side that the row's doubles, summed exactly, do not pass anywhere in the region.</summary>
    private double SureSide(LinearRow row, bool isUpper)
    {
        Interval doubt = 0;
        for (int entry = 0; entry < row.Length && row.Uncertainty > 0; entry++)
            doubt += row.Uncertainty * (Interval)Math.Abs(row.Values[entry]) * ranges[row.Columns[entry]].Abs();
        return isUpper ? Rounding.AddUp(row.Upper, doubt.Upper) : Rounding.AddDown(row.Lower, -doubt.Upper);
    }

    /// <summary>
    /// The slack is <c>sign·(side - activity)</c>, and stands in the combination with the multiplier times that sign.
    /// </summary>
    private void WriteSlack(RowMultiple multiple, double side, Interval fraction)
    {
        LinearRow row = multiple.Row;
        double sign = multiple.IsFromUpper ? 1 : -1;
        bool isAlwaysZero = row.Lower == row.Upper && row.Uncertainty == 0;
        double rounded =
            isAlwaysZero ? 0 : Rounded(sign * multiple.Multiplier, HasWholeSlack(row, multiple.IsFromUpper), fraction);
        if (rounded == 0)
            return;
        writer.AddConstant(Rounding.Product(-sign * rounded, side));
        for (int entry = 0; entry < row.Length; entry++)
            writer.Add(row.Columns[entry], Rounding.Product(sign * rounded, row.Values[entry]));
    }
}
