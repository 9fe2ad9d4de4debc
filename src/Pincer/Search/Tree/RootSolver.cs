using Pincer.Intervals;
using Pincer.Search.Bounding;
using Pincer.Search.Cuts;
using Pincer.Search.Points;
using Pincer.Simplex;
using Pincer.Verified.Regions;

namespace Pincer.Search.Tree;

/// <summary>The work on the first region, which every other region inherits: cuts, first points, and tightening.</summary>
internal sealed class RootSolver(Workbench bench, RegionBounder bounder, PointFinder points, BoundOptimizer optimizer)
{
    private const int MostTighteningPasses = 12;

    /// <summary>Another pass of tightening follows one that took this share off the mean width of the arguments.</summary>
    private const double UsefulShrinkage = 0.1;

    /// <summary>Each pass may take this many times the work of the first bound, within these allowances.</summary>
    private const long TighteningEffort = 30, SmallestAllowance = 3_000_000, LargestAllowance = 60_000_000;

    /// <summary>Under a limit on work, a pass takes one of this many parts of it at most.</summary>
    private const int PartsOfWorkLimit = 10;

    private readonly LinearRelaxation relaxation = bench.Relaxation;
    private long allowance = SmallestAllowance;

    /// <summary>Leaves the region and the lasting cuts as the tree starts from them.</summary>
    public Root Solve(RegionBound known)
    {
        long before = bench.Effort.Work;
        if (bench.Incumbent.Best is { } best)
            bench.Tangents.Support(best.Point);
        RegionBound bound = bounder.Bound(known, isRoot: true);
        allowance = Math.Clamp(TighteningEffort * (bench.Effort.Work - before), SmallestAllowance, LargestAllowance);
        allowance = Math.Min(allowance, bench.Context.Settings.WorkLimit / PartsOfWorkLimit);
        bound = CutRounds.Run(bench, bounder, bound);
        if (bound.Proved < bench.Incumbent.ClosingLevel)
        {
            int version = bench.Incumbent.Version;
            points.AtRoot(bound);
            if (bench.Incumbent.Version != version)
                bench.Tangents.Support(bench.Incumbent.Best!.Point);
            _ = bench.LowerCutoff();
            bound = Tighten(bounder.Bound(bound, isRoot: true));
        }

        if (bound.HasPoint)
            KeepCuts();
        (SafeBound, Interval[])? last = bound.HasPoint ? LastBound() : null;
        bench.Region.Commit();
        bench.ChargeWork();
        return new(bound, relaxation.Save(new()), allowance, last);
    }

    private RegionBound Tighten(RegionBound bound)
    {
        if (bound.Proved >= bench.Incumbent.ClosingLevel || bench.Effort.IsInterrupted)
            return bound;
        bool lacksEnds = bound.Proved == double.NegativeInfinity || !bench.Plan.IsConvex
            || bound.Estimate > bound.Proved + bench.Incumbent.Tie;
        if (lacksEnds && !optimizer.CloseOpenColumns(allowance))
            return RegionBound.Empty;
        for (int pass = 0; pass < MostTighteningPasses && !bench.Effort.IsInterrupted; pass++)
        {
            int mark = bench.Region.Mark;
            if (optimizer.Arguments.Length == 0)
                break;
            points.CatchUp(bound);
            _ = bench.LowerCutoff();
            if (!optimizer.Tighten(optimizer.Arguments, allowance))
                return RegionBound.Empty;
            bound = bounder.Bound(bound, isRoot: true);
            if (bound.Proved >= bench.Incumbent.ClosingLevel || optimizer.ShrinkageSince(mark) < UsefulShrinkage)
                break;
        }

        return bound;
    }

    private void KeepCuts()
    {
        relaxation.PurgeCuts(patience: bench.Plan.IsConvex && bench.Problem.Nonlinear.Length > 0 ? 1 : 0);
        relaxation.KeepCuts();
    }

    private (SafeBound, Interval[])? LastBound()
    {
        if (relaxation.Solve() != LinearStatus.Optimal)
            return null;
        var safe = new SafeBound(bench.Ranges.Length);
        safe.Compute(bench.Problem.Objective, relaxation.Rows, relaxation.Simplex.Duals, bench.Ranges);
        return (safe, [.. bench.Ranges]);
    }
}
