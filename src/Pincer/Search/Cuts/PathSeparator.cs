using Pincer.Search.Branching;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Search.Cuts;

/// <summary>From each balance that a fractional switch supplies, follows the largest flow onward in search of a cut.</summary>
internal sealed class PathSeparator(Workbench bench, TightRows rows)
{
    private const int LongestPath = 16;
    private const double SmallestShortfall = 1e-4, SmallestFlow = 1e-6;

    private readonly PathInequality path = new(bench.Region, bench.Plan.Rows);
    private readonly List<LinearRow> chain = [];

    public long Work => path.Work;

    public void Separate(ReadOnlySpan<double> point, List<LinearRow> cuts, long work)
    {
        long end = Work + work;
        foreach (LinearRow start in rows.All)
        {
            foreach (int sign in (ReadOnlySpan<int>)[1, -1])
            {
                if (Work < end && HasFractionalSupply(start, sign, point))
                    Follow(start, sign, point, cuts);
            }
        }
    }

    private bool HasFractionalSupply(LinearRow row, int sign, ReadOnlySpan<double> point)
    {
        for (int entry = 0; entry < row.Length; entry++)
        {
            int integer = path.SwitchOf(row.Columns[entry]);
            if (sign * row.Values[entry] > 0 && integer >= 0 && IntegerBranching.IsFractional(point[integer]))
                return true;
        }

        return false;
    }

    private void Follow(LinearRow start, int sign, ReadOnlySpan<double> point, List<LinearRow> cuts)
    {
        path.Clear();
        chain.Clear();
        double largest = SmallestShortfall;
        (LinearRow, double)? link = (start, sign);
        while (link is var (row, multiplier) && path.Extend(row, multiplier))
        {
            chain.Add(row);
            if (path.Shortfall(point) is double shortfall && shortfall > largest && path.Cut(point) is { } cut)
            {
                cuts.Add(cut);
                largest = shortfall;
            }

            link = NextLink(point);
        }
    }

    private (LinearRow, double)? NextLink(ReadOnlySpan<double> point)
    {
        ((LinearRow, double)? best, double largest) = (null, SmallestFlow);
        foreach (int column in chain.Count < LongestPath ? path.Columns : [])
        {
            double coefficient = path.Coefficient(column), flow = -coefficient * (point[column] - bench.Ranges[column].Lower);
            if (flow > largest && rows.Link(column, coefficient, chain) is { } link)
                (best, largest) = (link, flow);
        }

        return best;
    }
}
