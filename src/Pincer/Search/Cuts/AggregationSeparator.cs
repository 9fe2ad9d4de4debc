using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Cuts;

/// <summary>
/// Rounding cuts of single rows and of short chains of them. Each link of a chain eliminates a continuous column that lies far
/// from its bounds.
/// </summary>
internal sealed class AggregationSeparator(int columnCount, TightRows rows, Switches switches, RoundingSearch search)
{
    private const int LongestChain = 6;
    private const double InsideTolerance = 1e-6;

    private readonly Combination sum = new(columnCount);
    private readonly List<LinearRow> chain = [];
    private int nextStart;

    public long Work => sum.Work;

    /// <summary>Starts a chain at each row until the work is spent, and goes on from there the next time.</summary>
    public void Separate(ReadOnlySpan<double> point, List<LinearRow> cuts, long work)
    {
        long end = Work + search.Work + work;
        for (int count = 0; count < rows.All.Count && Work + search.Work < end; count++)
        {
            sum.Clear();
            chain.Clear();
            double depth = 0;
            LinearRow start = rows.All[nextStart++ % rows.All.Count];
            for ((LinearRow, double)? link = (start, 1); link is var (row, multiplier); link = NextLink())
            {
                chain.Add(row);
                sum.Add(row, multiplier, point);
                if (search.Best(sum, point, ref depth) is { } cut)
                    cuts.Add(cut);
            }
        }
    }

    private (LinearRow, double)? NextLink()
    {
        ((LinearRow, double)? best, double furthest) = (null, InsideTolerance);
        foreach (int column in chain.Count < LongestChain ? sum.Columns : [])
        {
            if (sum[column] != 0 && switches.Distance(column) > furthest && rows.Link(column, sum[column], chain) is { } link)
                (best, furthest) = (link, switches.Distance(column));
        }

        return best;
    }
}
