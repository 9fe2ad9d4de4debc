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
    private const int RoundsOfCuts = 24, MostTighteningPasses = 12;

    /// <summary>Another pass of tightening follows one that took this share off the mean width of the arguments.</summary>
    private const double UsefulShrinkage = 0.1;

    /// <summary>Each pass may take this many times the work of the first bound, within these allowances.</summary>
    private const long TighteningEffort = 30, SmallestAllowance = 3_000_000, LargestAllowance = 60_000_000;

    /// <summary>Under a limit on work, a pass takes one of this many parts of it at most.</summary>
    private const int PartsOfWorkLimit = 10;

    private readonly LinearRelaxation relaxation = bench.Relaxation;

    /// <summary>The first region's last safe bound, with the ranges that it was computed on.</summary>
    private (SafeBound Bound, Interval[] Ranges)? reducedCosts;
    private WarmStart? start;
    private double appliedCutoff = double.PositiveInfinity;
    private long allowance = SmallestAllowance;

    /// <summary>Leaves the region and the lasting cuts as the tree starts from them.</summary>
    public RegionBound Solve(RegionBound known)
    {
        long before = bench.Effort.Work;
        if (bench.Incumbent.Best is { } best)
            bench.Tangents.Support(best.Point);
        RegionBound bound = bounder.Bound(known, RoundsOfCuts);
        allowance = Math.Clamp(TighteningEffort * (bench.Effort.Work - before), SmallestAllowance, LargestAllowance);
        allowance = Math.Min(allowance, bench.Context.Settings.WorkLimit / PartsOfWorkLimit);
        bound = CutRounds(bound);
        if (bound.Proved < bench.Incumbent.ClosingLevel)
        {
            int version = bench.Incumbent.Version;
            points.AtRoot(bound);
            if (bench.Incumbent.Version != version)
                bench.Tangents.Support(bench.Incumbent.Best!.Point);
            _ = bench.LowerCutoff();
            bound = Tighten(bounder.Bound(bound, RoundsOfCuts));
        }

        if (bound.HasPoint)
            Keep();
        start = relaxation.Save();
        bench.Region.Commit();
        return bound;
    }

    /// <summary>
    /// With the region at the root: narrows it for good by a cutoff that has fallen. False if no point is left.
    /// </summary>
    public bool ApplyCutoff()
    {
        if (!(bench.Contractor.Cutoff < appliedCutoff))
            return true;
        appliedCutoff = bench.Contractor.Cutoff;
        bench.Contractor.WakeObjective();
        bool isKept = true;
        for (int column = 0; column < bench.Ranges.Length && isKept && reducedCosts is var (safe, ranges); column++)
            isKept = bench.Contractor.Tighten(column, safe.Allowed(column, ranges[column], bench.Contractor.CutoffRow.Upper));
        isKept = bench.Propagate("the first region's reduced costs", isKept);
        bench.Region.Commit();
        return isKept;
    }

    /// <summary>With the region at the root: gives ends to open columns for good. False if no point is left.</summary>
    public bool CloseOpenColumns()
    {
        relaxation.Load(start!);
        bool isKept = optimizer.CloseOpenColumns(allowance);
        bench.Region.Commit();
        return isKept;
    }

    /// <summary>
    /// Adds rounds of cuts that use integrality, until several in a row have hardly raised the relaxation's value.
    /// </summary>
    private RegionBound CutRounds(RegionBound bound)
    {
        const int MostRounds = 60, MostStalls = 3, RoundsOfTangents = 2;
        const double SmallestShare = 0.02;
        IntegerSeparator? separator = null;
        (double first, int rounds) = (relaxation.Value, bench.Effort.Depth == 0 ? MostRounds : MostStalls);
        for (int round = 0, stalls = 0; round < rounds && stalls < MostStalls && !bench.Effort.IsInterrupted; round++)
        {
            double before = relaxation.Value;
            if (!bound.HasPoint || bounder.Closes(bound) || bounder.IsWhole(relaxation.Point)
                || (separator ??= new(bench)).Separate() == 0)
                break;
            bound = bounder.Bound(bound, RoundsOfTangents);
            if (bound.HasPoint)
                relaxation.PurgeCuts(patience: 1);
            stalls = relaxation.Value - before > (SmallestShare * (before - first)) + (1e-7 * Math.Abs(before)) ? 0 : stalls + 1;
        }

        return bound;
    }

    private RegionBound Tighten(RegionBound bound)
    {
        if (bound.Proved >= bench.Incumbent.ClosingLevel || bench.Effort.IsInterrupted)
            return bound;
        bool lacksEnds = bound.Proved == double.NegativeInfinity || !bench.Plan.IsConvex
            || bound.Estimate > bound.Proved + (0.01 * bench.Incumbent.Tolerance);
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
            bound = bounder.Bound(bound, RoundsOfCuts);
            if (bound.Proved >= bench.Incumbent.ClosingLevel || optimizer.ShrinkageSince(mark) < UsefulShrinkage)
                break;
        }

        return bound;
    }

    private void Keep()
    {
        relaxation.PurgeCuts(patience: bench.Plan.IsConvex && bench.Problem.Nonlinear.Length > 0 ? 1 : 0);
        relaxation.KeepCuts();
        if (relaxation.Solve() != LinearStatus.Optimal)
            return;
        var safe = new SafeBound(bench.Ranges.Length);
        safe.Compute(bench.Problem.Objective, relaxation.Rows, relaxation.Simplex.Duals, bench.Ranges);
        reducedCosts = (safe, [.. bench.Ranges]);
    }
}
