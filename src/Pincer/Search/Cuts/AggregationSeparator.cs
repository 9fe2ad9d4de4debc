using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Cuts;

/// <summary>
/// Rounding cuts of single rows and of short chains of them. Each link of a chain eliminates a continuous column that lies far
/// from its bounds, and a column that a binary switches is measured from that switch, which yields the flow covers.
/// </summary>
internal sealed class AggregationSeparator
{
    private const int LongestChain = 6;

    /// <summary>A row with more slack than this, beside its largest coefficient, starts no chain and joins none.</summary>
    private const double LargestSlack = 0.1;

    private const double InsideTolerance = 1e-6;

    private readonly Workbench bench;
    private readonly RoundingSearch search;
    private readonly LinearRow[] rows;

    /// <summary>
    /// By continuous column, the rows that hold it, and those among them whose only other column is an integer.
    /// </summary>
    private readonly List<LinearRow>[] rowsOf, switchesOf;
    private readonly Combination chain, switched;

    public AggregationSeparator(Workbench bench, RoundingSearch search)
    {
        (this.bench, this.search, rows) = (bench, search, bench.Plan.Rows);
        (chain, switched) = (new(bench.Ranges.Length), new(bench.Ranges.Length));
        rowsOf = Array.ConvertAll(bench.Ranges, _ => new List<LinearRow>());
        switchesOf = Array.ConvertAll(bench.Ranges, _ => new List<LinearRow>());
        foreach (LinearRow row in rows)
        {
            foreach (int column in row.Columns.Where(column => !bench.Region.IsInteger[column]))
                (IsSwitch(row) ? switchesOf : rowsOf)[column].Add(row);
        }
    }

    public long Work => chain.Work + switched.Work;

    public void Separate(ReadOnlySpan<double> point, List<LinearRow> cuts, long work)
    {
        long end = Work + search.Work + work;
        foreach (LinearRow row in rows)
        {
            if (IsSwitch(row) || Slack(row, point) > LargestSlack || Work + search.Work > end)
                continue;
            chain.Clear();
            chain.Add(row, 1, point);
            LinearRow? cut = TryChain(point);
            while (cut is null && chain.Rows.Length < LongestChain && Lengthen(point))
                cut = TryChain(point);
            if (cut is not null)
                cuts.Add(cut);
        }
    }

    private static double Slack(LinearRow row, ReadOnlySpan<double> point)
    {
        double largest = 0;
        foreach (double value in row.Values)
            largest = Math.Max(largest, Math.Abs(value));
        return -row.Violation(point) / largest;
    }

    private static double CoefficientOf(int column, LinearRow row) => row.Values[Array.IndexOf(row.Columns, column)];

    private bool IsSwitch(LinearRow row) =>
        row.Length == 2 && bench.Region.IsInteger[row.Columns[0]] != bench.Region.IsInteger[row.Columns[1]];

    private LinearRow? TryChain(ReadOnlySpan<double> point)
    {
        switched.CopyFrom(chain, point);
        foreach (int column in chain.Columns)
        {
            if (chain[column] != 0 && !bench.Region.IsInteger[column] && NearestBound(column, point).Switch is { } row)
                switched.Add(row, -chain[column] / CoefficientOf(column, row), point);
        }

        return search.Best(switched, point);
    }

    /// <summary>
    /// The distance of a continuous column from its nearest bound, and that bound's row if a binary switches it.
    /// </summary>
    private (double Distance, LinearRow? Switch) NearestBound(int column, ReadOnlySpan<double> point)
    {
        Interval range = bench.Ranges[column];
        (double distance, LinearRow? nearest) = (Math.Min(point[column] - range.Lower, range.Upper - point[column]), null);
        foreach (LinearRow row in switchesOf[column])
        {
            double own = -row.Violation(point) / Math.Abs(CoefficientOf(column, row));
            if (own <= distance + InsideTolerance)
                (distance, nearest) = (own, row);
        }

        return (distance, nearest);
    }

    private bool Lengthen(ReadOnlySpan<double> point)
    {
        (int chosen, LinearRow? link, double furthest) = (-1, null, InsideTolerance);
        foreach (int column in chain.Columns)
        {
            if (chain[column] == 0 || bench.Region.IsInteger[column] || NearestBound(column, point).Distance is double distance
                && distance <= furthest)
                continue;
            if (TightestRow(column, point) is { } row)
                (chosen, link, furthest) = (column, row, NearestBound(column, point).Distance);
        }

        if (link is not null)
            chain.Add(link, -chain[chosen] / CoefficientOf(chosen, link), point);
        return link is not null;
    }

    private LinearRow? TightestRow(int column, ReadOnlySpan<double> point)
    {
        // Among rows that are equally tight, a short one brings in the fewest new columns.
        const double CostOfEntry = 1e-5;
        (LinearRow? best, double least) = (null, LargestSlack);
        foreach (LinearRow row in rowsOf[column])
        {
            if (Slack(row, point) + (CostOfEntry * row.Length) is double cost && cost < least && !chain.Holds(row))
                (best, least) = (row, cost);
        }

        return best;
    }
}
