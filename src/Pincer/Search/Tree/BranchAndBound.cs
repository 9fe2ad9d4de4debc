using Pincer.Intervals;
using Pincer.Search.Bounding;
using Pincer.Search.Branching;
using Pincer.Search.Points;

namespace Pincer.Search.Tree;

/// <summary>How one tree ended.</summary>
/// <param name="Ending">Null if it asks to start again from <paramref name="Box"/>, which has narrowed much.</param>
/// <param name="Bound">
/// The least over the regions that were set aside or are still open, apart from points above the cutoff.
/// </param>
/// <param name="Box">The variables' ranges in the first region.</param>
internal sealed record TreeResult(SearchEnding? Ending, RegionBound Bound, Interval[] Box);

/// <summary>
/// Branch and bound on one problem: best bound first, with plunging. Every region is either split into parts that cover it, or
/// set aside with its bound, so the least bound holds for the whole.
/// </summary>
internal sealed class BranchAndBound
{
    /// <summary>A plunge goes on while its bound is within this share of the gap from the least bound.</summary>
    private const double PlungeShare = 0.3;

    /// <summary>And for at most this many splits of continuous columns, which seldom lead to a point.</summary>
    private const int LongestSpatialPlunge = 8;

    /// <summary>A cut that has been slack at this many splits in a row is dropped.</summary>
    private const int CutPatience = 2;

    private const int NodesBetweenReports = 256;

    private readonly Workbench bench;
    private readonly RegionBounder bounder;
    private readonly RootSolver root;
    private readonly NodeExaminer examiner;
    private readonly Navigator navigator;
    private readonly NodeQueue queue = new();
    private readonly SetAside setAside;
    private int spatialPlunge, reportedVersion = -1;
    private long nextReport;

    public BranchAndBound(Workbench bench)
    {
        this.bench = bench;
        bounder = new(bench);
        var points = new PointFinder(bench, bounder);
        var tightener = new Tightener(bench, bounder);
        root = new(bench, bounder, points, tightener.Optimizer);
        examiner = new(bench, bounder, points, tightener);
        (navigator, setAside) = (new(bench), new(bench));
    }

    /// <param name="known">A bound that holds already.</param>
    /// <param name="mayRestart">Whether it may end by asking to start again.</param>
    public TreeResult Run(RegionBound known, bool mayRestart)
    {
        RegionBound first = root.Solve(known);
        queue.Add(new(null, default, false, first));
        long firstNode = bench.Effort.Nodes;
        SearchEnding? ending;
        while ((ending = Ending()) is null)
        {
            navigator.GoToRoot();
            if (!root.ApplyCutoff())
                return new(SearchEnding.Closed, setAside.Bound, []);
            if (mayRestart && !bounder.Closes(first) && Presolver.HasNarrowedMuch(bench, bench.Effort.Nodes - firstNode))
                break;
            if (queue.TryTake(out Node? node))
                Plunge(node);
            else if (!RetryDoubtful())
                return new(SearchEnding.Closed, setAside.Bound, []);
        }

        navigator.GoToRoot();
        return new(ending, LeastBound(), bench.Ranges[..bench.Problem.VariableCount]);
    }

    private SearchEnding? Ending()
    {
        if (queue.Count == 0 && !setAside.HasUntriedDoubts)
            return setAside.IsStuck ? SearchEnding.Stuck : SearchEnding.Closed;
        if (bench.Context.Settings.StopsAtFirstPoint && bench.Incumbent.Best is not null)
            return SearchEnding.FirstPoint;
        if (bench.Context.Settings.StopsWhenBoundless && bench.Incumbent.Best is not null && queue.Count > 0
            && queue.LeastEstimate == double.NegativeInfinity)
            return SearchEnding.Boundless;
        return bench.Effort.Limit ?? (setAside.IsHopeless ? SearchEnding.Stuck : null);
    }

    /// <summary>Examines a node, and then one part of each split for as long as that looks promising.</summary>
    private void Plunge(Node node)
    {
        if (node.Bound.Proved >= bench.Incumbent.ClosingLevel)
        {
            setAside.Close(node.Bound);
            return;
        }

        spatialPlunge = 0;
        for (bool isKept = navigator.GoTo(node); isKept; isKept = navigator.Descend(node))
        {
            bench.Effort.CountNode();
            Verdict verdict = examiner.Examine(node);
            Report(verdict.Bound);
            if (verdict.Split is not { } split)
            {
                setAside.Add(node, verdict.Bound);
                return;
            }

            node = Branch(node, split, verdict);
            if (!GoesOn(node))
            {
                queue.Add(node);
                return;
            }
        }
    }

    /// <summary>Queues one part of a split, and returns the more promising one.</summary>
    private Node Branch(Node node, Split split, Verdict verdict)
    {
        bench.Relaxation.PurgeCuts(CutPatience);
        var preferred = new Node(navigator.Fork(node, split), split, split.PrefersHigh, verdict.Bound)
        {
            ParentValue = verdict.Value,
            Start = bench.Relaxation.Save(),
        };
        queue.Add(preferred with { IsHigh = !split.PrefersHigh });
        spatialPlunge += split.Distances.Low > 0 ? 0 : 1;
        return preferred;
    }

    private bool GoesOn(Node node)
    {
        const int LongestPlunge = 2000;
        if (bench.Effort.Limit is not null || (bench.Context.Settings.StopsAtFirstPoint && bench.Incumbent.Best is not null))
            return false;
        if (queue.IsFull)
            return true;
        double least = queue.LeastEstimate, gap = bench.Incumbent.ClosingLevel - least;
        spatialPlunge += node.Depth % LongestPlunge == 0 ? LongestSpatialPlunge : 0;
        return spatialPlunge < LongestSpatialPlunge && double.IsFinite(least) && node.Bound.Estimate - least <= PlungeShare * gap;
    }

    /// <summary>Regions that only rounding on open columns kept open get a second try, once those columns have ends.</summary>
    private bool RetryDoubtful()
    {
        foreach (Node node in setAside.TakeDoubtful())
            queue.Add(node with { Bound = node.Bound with { Estimate = node.Bound.Proved } });
        return root.CloseOpenColumns();
    }

    private RegionBound LeastBound() => queue.Nodes.Aggregate(setAside.Bound, (least, node) => least.Least(node.Bound));

    private void Report(RegionBound current)
    {
        if (bench.Context.Settings.Progress is not { } progress
            || (bench.Effort.Nodes < nextReport && bench.Incumbent.Version == reportedVersion))
            return;
        (reportedVersion, nextReport) =
            (bench.Incumbent.Version, bench.Effort.Nodes + Math.Clamp(bench.Effort.Nodes / 8, 1, NodesBetweenReports));
        double bound = Math.Min(Math.Min(queue.LeastEstimate, current.Estimate),
            Math.Min(setAside.Bound.Estimate, bench.Context.BoundBeyondCutoff));
        progress(new(bench.Effort.Nodes, Math.Min(bound, bench.Incumbent.Value), bench.Incumbent.Value));
    }
}
