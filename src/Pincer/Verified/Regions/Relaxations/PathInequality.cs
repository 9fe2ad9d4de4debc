using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions.Relaxations;

/// <summary>
/// Derives the cut of a path of balances, such as the periods of a stock, under outward rounding (Van Roy and Wolsey, 1987).
/// Which rows, which multipliers and which point are all hints: any choice gives a true cut.
/// </summary>
/// <remarks>
/// With each column measured from a bound, the sum of the first k rows reads <c>Σ a·x &gt;= b</c>, and b is the demand so far. A
/// column counts in the cut either with its largest a, or by an integer that is zero only when the column is, times the demand
/// that came since the column first appeared. Up to the first such integer that is not zero the other columns meet the demand,
/// and that integer's term covers the rest.
/// </remarks>
internal sealed class PathInequality
{
    private const int None = -1;

    private readonly Interval[] ranges;

    /// <summary>By column, an integer that is not negative, and is zero only where the column is.</summary>
    private readonly int[] switches;
    private readonly Entry[] entries;
    private readonly GrowingArray<int> used = new();
    private readonly RowWriter writer;
    private Interval side;
    private double demand;

    /// <param name="region">Where the cuts are to hold.</param>
    /// <param name="rows">Each holds on the region. They show which integers switch which columns.</param>
    public PathInequality(Region region, ReadOnlySpan<LinearRow> rows)
    {
        (ranges, writer, entries) = (region.Ranges, new(region.Ranges.Length), new Entry[region.Ranges.Length]);
        switches = new int[ranges.Length];
        for (int column = 0; column < ranges.Length; column++)
            switches[column] = region.IsInteger[column] && ranges[column].Lower >= 0 ? column : None;
        foreach (LinearRow row in rows)
        {
            if (row.Length != 2 || !(row.Upper <= 0))
                continue;
            int own = row.Values[0] > 0 ? 0 : 1;
            (int column, int integer) = (row.Columns[own], row.Columns[1 - own]);
            if (row.Values[own] > 0 && !region.IsInteger[column] && ranges[column].Lower >= 0 && switches[integer] == integer)
                switches[column] = integer;
        }
    }

    /// <summary>The columns of the rows so far.</summary>
    public ReadOnlySpan<int> Columns => used.Span;

    public long Work { get; private set; }

    /// <summary>The integer by which a column may count in the cut, or -1.</summary>
    public int SwitchOf(int column) => switches[column];

    /// <summary>In the sum of the rows so far.</summary>
    public double Coefficient(int column) => entries[column].Sum.Middle;

    public void Clear()
    {
        foreach (int column in used.Span)
            entries[column] = default;
        (used.Count, side, demand) = (0, 0, 0);
    }

    /// <summary>Adds a multiple of a row, which holds on the region. False if open ends then leave no sum.</summary>
    public bool Extend(LinearRow row, double multiplier)
    {
        const int CostOfIntervals = 6;
        double rowSide = multiplier > 0 ? row.Lower : row.Upper;
        side += double.IsFinite(rowSide) ? Rounding.Product(multiplier, rowSide) : Interval.Entire;
        Interval factor = row.Uncertainty == 0 ? multiplier : multiplier * (1 + (row.Uncertainty * Interval.Unit));
        for (int position = 0; position < row.Length; position++)
        {
            ref Entry entry = ref entries[row.Columns[position]];
            if (!entry.IsUsed)
                used.Add(row.Columns[position]);
            entry.IsUsed = true;
            entry.Sum += factor * row.Values[position];
        }

        Interval shifted = side;
        foreach (int column in used.Span)
        {
            if (BaseOf(column) is not 0 and double bound && !entries[column].Sum.IsZero)
                shifted -= double.IsFinite(bound) ? entries[column].Sum * bound : Interval.Entire;
        }

        Work += CostOfIntervals * (row.Length + used.Count);
        if (shifted.IsFinite && shifted.Lower > demand)
            Raise(shifted.Lower);
        return shifted.IsFinite;
    }

    /// <summary>The share of the demand that a point leaves unmet in the cut.</summary>
    public double Shortfall(ReadOnlySpan<double> point)
    {
        double supply = 0;
        foreach (int column in used.Span)
            supply += Math.Min(ByColumn(column, point), BySwitch(column, point));
        return demand > 0 ? 1 - (supply / demand) : 0;
    }

    /// <summary>The cut of the rows so far that is deepest at a point; null if nothing is left of it.</summary>
    public LinearRow? Cut(ReadOnlySpan<double> point)
    {
        writer.AddConstant(-demand);
        foreach (int column in used.Span)
        {
            Entry entry = entries[column];
            if (entry.Largest == 0)
                continue;
            if (BySwitch(column, point) <= ByColumn(column, point))
            {
                writer.Add(switches[column], Rounding.AddUp(demand, -entry.DemandBefore));
                continue;
            }

            writer.Add(column, entry.Largest);
            writer.AddConstant(Rounding.Product(-entry.Largest, BaseOf(column)));
        }

        return writer.Finish(ranges);
    }

    private double BaseOf(int column) => switches[column] == None ? ranges[column].Lower : 0;

    private double ByColumn(int column, ReadOnlySpan<double> point) =>
        entries[column].Largest == 0 ? 0 : entries[column].Largest * (point[column] - BaseOf(column));

    private double BySwitch(int column, ReadOnlySpan<double> point) =>
        switches[column] == None ? double.PositiveInfinity : (demand - entries[column].DemandBefore) * point[switches[column]];

    /// <summary>Takes the sum of the rows so far into the cut, since it has the largest demand yet.</summary>
    private void Raise(double newDemand)
    {
        foreach (int column in used.Span)
        {
            ref Entry entry = ref entries[column];
            if (entry.Largest == 0)
                entry.DemandBefore = demand;
            entry.Largest = Math.Max(entry.Largest, entry.Sum.Upper);
        }

        demand = newDemand;
    }

    private struct Entry
    {
        public bool IsUsed;
        public Interval Sum;
        public double Largest, DemandBefore;
    }
}
