using Pincer.Search.Bounding;
using Pincer.Verified.Regions;

namespace Pincer.Search.Tree;

/// <summary>Runs the dearer ways to narrow a region at the nodes where they have been paying.</summary>
internal sealed class Tightener(Workbench bench, RegionBounder bounder)
{
    /// <summary>Tightening by optimization may take this share of all work, and one pass this share of the work so far.</summary>
    private const double OptimizationShare = 0.4, PassShare = 0.25;

    /// <summary>It counts as a success when it takes this share off the mean width of the arguments.</summary>
    private const double UsefulShrinkage = 0.15;

    private readonly Monotonicity monotonicity = new(bench.Problem, bench.Region, bench.Contractor);
    private readonly Backoff monotonicityTurns = new(), optimizationTurns = new();
    private long optimizationWork;

    public BoundOptimizer Optimizer { get; } = new(bench);

    /// <summary>False if no point is left.</summary>
    public bool BeforeBound(Node node)
    {
        if (!bench.Propagate("branching"))
            return false;
        if (node.Fork?.IsBoxOfVariables == false || !monotonicityTurns.IsDue())
            return true;
        long before = monotonicity.Work;
        monotonicityTurns.Record(monotonicity.FixVariables() > 0);
        bench.Effort.Charge(monotonicity.Work - before);
        bench.Witness?.Locate();
        return true;
    }

    /// <summary>The bound of a region whose relaxation has just been solved, raised if tightening is due.</summary>
    public RegionBound AfterBound(Node node, RegionBound bound)
    {
        long before = bench.Effort.Work;
        if (node.Fork is null || bench.Plan.IsConvex || optimizationWork > OptimizationShare * before
            || !bounder.IsWhole(bench.Relaxation.Point) || !optimizationTurns.IsDue())
            return bound;
        int mark = bench.Region.Mark;
        bool isKept = Optimizer.Tighten(Optimizer.Arguments, (long)(PassShare * before));
        bound = isKept ? bounder.Bound(bound, isRoot: false) : RegionBound.Empty;
        optimizationTurns.Record(bounder.Closes(bound) || Optimizer.ShrinkageSince(mark) > UsefulShrinkage);
        optimizationWork += bench.Effort.Work - before;
        return bound;
    }
}
