using Pincer.Intervals;
using Pincer.Search.Bounding;

namespace Pincer.Search.Points;

/// <summary>
/// Decides when each way of finding points runs. Each has a share of the work, which shrinks while it finds nothing.
/// </summary>
internal sealed class PointFinder
{
    /// <summary>Before the tree, a nonconvex model gets this many starts, as far as the allowance goes.</summary>
    private const int FirstStarts = 4;
    private const long FirstAllowance = 5_000_000;

    /// <summary>The shares of all work, for a way that has just paid.</summary>
    private const double LocalShare = 0.3, DiveShare = 0.12, NeighbourhoodShare = 0.2;

    /// <summary>Where the regions have no bound, the tree achieves little, and local solves keep this share.</summary>
    private const double BoundlessShare = 0.75;

    /// <summary>Local solves catch up only when they are this much work behind their share.</summary>
    private const long ToleratedLag = 500_000;

    /// <summary>Dives get this share while there is no point, and local solves this one for integers not yet tried.</summary>
    private const double FirstDiveShare = 0.36, NewIntegersShare = 0.6;

    /// <summary>Local solves lose no more of their share past this many failures; a neighbourhood's counts as two.</summary>
    private const int MostCountedFailures = 36, NeighbourhoodPenalty = 2;

    /// <summary>One dive may take one part in so many of the work so far, and so may one walk or neighbourhood.</summary>
    private const int PartsOfDive = 10, PartsOfSearch = 8;

    /// <summary>No neighbourhood is searched before this much work, by when most models are closed.</summary>
    private const long FirstNeighbourhoodWork = 8_000_000;

    private static readonly int DiveRules = Enum.GetValues<DiveRule>().Length;

    private readonly Workbench bench;
    private readonly LocalSearch local;
    private readonly Rounder rounder;
    private readonly Diver diver;
    private readonly Neighbourhoods neighbourhoods;
    private readonly TabuWalk walk;
    private readonly Account diving = new(), walking = new(), searching = new();
    private SpreadStarts? starts;
    private int dives, localTurns;

    public PointFinder(Workbench bench, RegionBounder bounder)
    {
        (this.bench, local) = (bench, bench.Context.Local);
        rounder = new(bench);
        walk = new(bench, rounder);
        (diver, neighbourhoods) = (new(bench, bounder, rounder), new(bench));
    }

    public void AtRoot(RegionBound bound)
    {
        double[]? solution = bound.HasPoint ? bench.Relaxation.Point.ToArray() : null;
        if (solution is not null)
        {
            _ = rounder.TryRound(solution);
            if (bench.Problem.Integers.Length == 0 || rounder.Infeasibility == 0)
                Complete(solution, null);
        }

        bool mayDive = solution is not null && bench.Problem.Integers.Length > 0;
        for (DiveRule rule = DiveRule.Locks; mayDive && rule < DiveRule.Guided; rule++)
        {
            if (bench.Incumbent.Best is null || (rule == DiveRule.Locks && bound.Estimate < bench.Incumbent.ClosingLevel))
                Dive(rule, FirstAllowance + bench.Effort.Work);
        }

        bool wantsStarts = !bench.Plan.IsConvex && bench.Effort.Depth == 0 && bench.Problem.Integers.Length == 0;
        for (int count = 0; wantsStarts && count < FirstStarts && local.Work < FirstAllowance
            && bound.Estimate < bench.Incumbent.ClosingLevel; count++)
            SolveFromNewStart(bench.Ranges);
    }

    /// <param name="solution">The relaxation's, by column.</param>
    /// <param name="bound">The region's.</param>
    /// <param name="isWhole">Whether its integers are whole to the tolerance.</param>
    /// <param name="isNeeded">Whether it meets every formula too, so that only a point can close the region.</param>
    public void AtNode(double[] solution, RegionBound bound, bool isWhole, bool isNeeded)
    {
        if (bench.Effort.IsInterrupted)
            return;
        bool isPromising = rounder.TryRound(solution);
        if (isNeeded || isPromising || (isWhole && bench.Problem.Integers.Length > 0 && IsDue(local.Work, NewIntegersShare, 0)
            && local.IsNewAssignment(rounder.Point)))
            Complete(solution, null);
        else if (isWhole && !bench.Plan.IsConvex && IsLocalSolveDue(bound))
            SolveLocally(solution, bound);
        CatchUp(bound);
        if (walk.Applies && bench.Incumbent.Best is not null && bench.Effort.Work > FirstAllowance
            && IsDue(walking.Work, DiveShare, walking.Failures))
            Walk();
        if (isWhole)
            return;
        if (IsDue(diving.Work, bench.Incumbent.Best is null ? FirstDiveShare : DiveShare, diving.Failures))
            Dive((DiveRule)(dives++ % DiveRules), FirstAllowance + (bench.Effort.Work / PartsOfDive));
        else if (neighbourhoods.Applies && bench.Effort.Work > FirstNeighbourhoodWork
            && IsDue(searching.Work, NeighbourhoodShare, NeighbourhoodPenalty * searching.Failures))
            SearchNeighbourhood(solution);
    }

    /// <summary>Offers the point that rounding makes of a solution, which is by column.</summary>
    public void TryPoint(double[] solution) => _ = rounder.TryRound(solution);

    /// <summary>Where one region costs many local solves, tries new starts until those have had their share.</summary>
    public void CatchUp(RegionBound bound)
    {
        bool wantsStarts = !bench.Plan.IsConvex && bench.Problem.Integers.Length == 0 && local.HasContinuous;
        while (wantsStarts && bound.Estimate < bench.Incumbent.ClosingLevel && !bench.Effort.IsInterrupted
            && IsDue(local.Work + ToleratedLag, LocalShare, 0) && IsLocalSolveDue(bound))
            SolveFromNewStart(bench.Problem.Ranges);
    }

    private bool IsDue(long spent, double share, int failures) => spent <= share * Account.Trust(failures) * bench.Effort.Work;

    private bool IsLocalSolveDue(RegionBound bound) => bound.Estimate == double.NegativeInfinity || bench.Incumbent.Best is null
        ? IsDue(local.Work, BoundlessShare, 0)
        : IsDue(local.Work, LocalShare, Math.Min(local.Failures, MostCountedFailures));

    /// <summary>By turns from the relaxation's solution, from a draw in the region, and from a draw anywhere.</summary>
    private void SolveLocally(double[] solution, RegionBound bound)
    {
        int turn = localTurns++ % 3;
        bool isGuide = bound.HasPoint && bound.Estimate > double.NegativeInfinity;
        if (turn == 0 && isGuide)
            Complete(solution, bench.Ranges);
        else if (bench.Problem.Integers.Length > 0 || (turn == 1 && isGuide))
            SolveFromNewStart(bench.Ranges);
        else
            SolveFromNewStart(bench.Problem.Ranges);
    }

    private void SolveFromNewStart(Interval[] ranges)
    {
        double[] start = (starts ??= new(bench, rounder)).Next(ranges);
        _ = rounder.TryRound(start);
        if (local.HasContinuous && !bench.Effort.IsInterrupted)
            local.Solve(start, null, bench.Effort);
    }

    private void Complete(ReadOnlySpan<double> solution, Interval[]? box)
    {
        _ = rounder.TryRound(solution);
        if (local.HasContinuous && !bench.Effort.IsInterrupted)
            local.Solve(rounder.Point.ToArray(), box, bench.Effort);
    }

    private void Dive(DiveRule rule, long work)
    {
        (long before, int version) = (bench.Effort.Work, bench.Incumbent.Version);
        if (diver.Dive(rule, work) is { } whole)
        {
            rounder.Round(whole);
            if (local.IsNewAssignment(rounder.Point))
                Complete(whole, null);
        }

        diving.Record(bench.Effort.Work - before, hasPaid: bench.Incumbent.Version != version);
    }

    private void Walk()
    {
        (long before, int version) = (bench.Effort.Work, bench.Incumbent.Version);
        walk.Walk(before / PartsOfSearch);
        walking.Record(bench.Effort.Work - before, hasPaid: bench.Incumbent.Version != version);
    }

    private void SearchNeighbourhood(double[] solution)
    {
        (long before, int version) = (bench.Effort.Work, bench.Incumbent.Version);
        neighbourhoods.Search(solution, FirstAllowance + (before / PartsOfSearch));
        searching.Record(bench.Effort.Work - before, hasPaid: bench.Incumbent.Version != version);
    }
}
