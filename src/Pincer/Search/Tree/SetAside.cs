using Pincer.Intervals;
using Pincer.Search.Bounding;

namespace Pincer.Search.Tree;

/// <summary>The regions that are split no further, and the least of their bounds.</summary>
internal sealed class SetAside(Workbench bench)
{
    /// <summary>No more regions than this wait for a second try.</summary>
    private const int MostDoubtful = 50_000;

    /// <summary>Once the bracket cannot close, the search looks for points for as long again, and at least this long.</summary>
    private const long LastWork = 50_000_000;

    private readonly List<Node> doubtful = [];
    private RegionBound settled = RegionBound.Empty;
    private bool hasRetried;
    private long workWhenStuck = -1;

    public RegionBound Bound => doubtful.Aggregate(settled, (least, node) => least.Least(node.Bound));

    public bool HasUntriedDoubts => doubtful.Count > 0;

    /// <summary>Whether some region's bound leaves the bracket open.</summary>
    public bool IsStuck =>
        (bench.Context.Settings.NeedsProof
            ? settled.Proved
            : settled.Estimate) < bench.Incumbent.Value - bench.Incumbent.Tolerance;

    public bool IsHopeless => workWhenStuck >= 0 && IsStuck && bench.Effort.Work > (2 * workWhenStuck) + LastWork;

    public void Close(RegionBound bound) => settled = settled.Least(bound);

    /// <summary>Takes the current region, which is a node's and has no split.</summary>
    public void Add(Node node, RegionBound bound)
    {
        double level = bench.Incumbent.ClosingLevel;
        if (bound.Proved < level && bound.Estimate >= level && !hasRetried && doubtful.Count < MostDoubtful)
        {
            doubtful.Add(node with { Bound = bound });
            return;
        }

        if (bound.Estimate < level)
            bound = Settle(bound);
        Close(bound);
        if (workWhenStuck < 0 && IsStuck)
            workWhenStuck = bench.Effort.Work;
    }

    public Node[] TakeDoubtful()
    {
        Node[] taken = [.. doubtful];
        doubtful.Clear();
        hasRetried = true;
        return taken;
    }

    /// <summary>
    /// A region that can be neither split nor closed. A single point is judged on the formulas as written. Where integers have
    /// been fixed, large constants beside them have cost the bound its digits, and a problem in which they are constants has them
    /// back.
    /// </summary>
    private RegionBound Settle(RegionBound bound)
    {
        Interval[] box = bench.Ranges[..bench.Problem.VariableCount];
        if (Array.TrueForAll(box, range => range.IsPoint)
            && bench.Incumbent.Check.Refutes(Array.ConvertAll(box, range => range.Lower)))
            return RegionBound.Empty;
        if (bench.Problem.Integers.Length == 0 || !Array.TrueForAll(bench.Problem.Integers, variable => box[variable].IsPoint))
            return bound;
        RegionBound afresh = GlobalSearch.Explore(bench.Context, box, bound).Bound;
        _ = bench.LowerCutoff();
        return afresh;
    }
}
