using Pincer.Intervals;
using Pincer.Simplex;
using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Bounding;

/// <summary>Bounds the current region: propagates, then solves and tightens its relaxation for as long as that pays.</summary>
internal sealed class RegionBounder(Workbench bench)
{
    /// <summary>A round that closes less than this share of what is left to the closing level is the last.</summary>
    private const double SmallestProgress = 0.05;

    /// <summary>
    /// Without a point, the gap is taken for this share of the bound's size: the whole of it for the root's cuts on products,
    /// which stay for good.
    /// </summary>
    private const double GuessedGap = 0.02, GuessedGapAtRoot = 1;

    /// <summary>Between the root's rounds, a cut goes once it has been slack in more than this many.</summary>
    private const int CutPatience = 2;

    /// <summary>How often to add cuts while branching could do better. Where nothing else can, there are more rounds.</summary>
    private const int RoundsAtRoot = 24, RoundsAtNode = 3, MostRounds = 200;

    /// <summary>How many rounds in a row may fail to make progress.</summary>
    private const int StallsAtRoot = 3, StallsWhereOnlyCutsHelp = 7;

    /// <summary>An estimate may be too high by this share of its size, which must not lift it to the next step.</summary>
    private const double EstimateError = 1e-7;

    /// <summary>A solution further than this outside a range, beside its size, has been cut off.</summary>
    private const double OutsideTolerance = 1e-7;

    /// <summary>Estimators are written anew when an argument has lost this share of its range.</summary>
    private const double RewritingGain = 0.25;

    private readonly LinearRelaxation relaxation = bench.Relaxation;

    /// <summary>Whether a bound ends the work on a region.</summary>
    public bool Closes(RegionBound bound) => bound.Estimate >= bench.Incumbent.ClosingLevel;

    /// <param name="known">A bound that holds already.</param>
    /// <param name="isRoot">Whether the whole tree gains from these cuts, which then get more rounds.</param>
    public RegionBound Bound(RegionBound known, bool isRoot)
    {
        if (!bench.Propagate("branching"))
            return RegionBound.Empty;
        RegionBound bound = WithRanges(known with { HasPoint = false });
        for (int round = 0, stalls = 0; bound.Proved < bench.Incumbent.ClosingLevel; round++)
        {
            double before = round == 0 ? double.NegativeInfinity : relaxation.Value;
            bound = Solve(bound);
            bool isDone = !bound.HasPoint || Closes(bound);
            bench.Products.Judge(isRoot, isDone ? 1 : ShareClosed(before, isRoot ? GuessedGapAtRoot : GuessedGap));
            if (isDone)
                break;
            int mark = bench.Region.Mark;
            if (!bench.Propagate("reduced costs", TightenByReducedCosts()))
                return RegionBound.Empty;
            bool onlyCutsHelp = bench.Plan.IsConvex && IsWhole(relaxation.Point);
            stalls = ShareClosed(before, GuessedGap) <= SmallestProgress ? stalls + 1 : 0;
            bool mayGoOn = onlyCutsHelp ? stalls <= StallsWhereOnlyCutsHelp
                : isRoot ? round < RoundsAtRoot && stalls <= StallsAtRoot
                : round < RoundsAtNode && stalls == 0;
            if (round >= MostRounds || bench.Effort.IsInterrupted)
                break;
            bool isCutOff = IsSolutionOutside(mark);
            int cuts = mayGoOn ? bench.Tangents.Separate() + bench.Products.Separate(isRoot) : 0;
            bool isTighter = cuts > 0 || (mayGoOn && HaveArgumentsNarrowed(mark));
            if (!isCutOff && !isTighter)
                break;
            if (bench.Products.IsOnTrial && isRoot)
                relaxation.PurgeCuts(CutPatience);
        }

        return bound;
    }

    /// <summary>
    /// Whether every integer variable is whole at a solution of the relaxation, to the simplex method's tolerance.
    /// </summary>
    public bool IsWhole(ReadOnlySpan<double> point)
    {
        foreach (int variable in bench.Problem.Integers)
        {
            if (Branching.IntegerBranching.IsFractional(point[variable]))
                return false;
        }

        return true;
    }

    /// <summary>Solves the relaxation once, and raises a bound by what its multipliers prove.</summary>
    public RegionBound Solve(RegionBound bound)
    {
        relaxation.Refresh();
        bench.Witness?.CheckRows("an estimator or a cut", relaxation.Rows);
        LinearStatus status = relaxation.Solve(bench.Contractor.Cutoff);
        bound = Raise(bound, status);
        if (status == LinearStatus.Cutoff && !Closes(bound))
        {
            status = relaxation.Solve();
            bound = Raise(bound, status);
        }

        if (status == LinearStatus.Unbounded)
        {
            // No point within the fence says nothing of the region.
            status = relaxation.SolveFenced();
            bound = status == LinearStatus.Infeasible ? bound : Raise(bound, status);
        }

        bench.Witness?.CheckBound("a safe bound", bound.Proved);
        return bound with { HasPoint = status == LinearStatus.Optimal };
    }

    /// <summary>Raises a bound by what the multipliers of the last solve prove.</summary>
    public RegionBound Raise(RegionBound bound, LinearStatus status)
    {
        SafeBound safe = relaxation.SafeBound;
        if (status == LinearStatus.Infeasible)
        {
            relaxation.ComputeContradiction();
            return safe.Bound > 0 ? RegionBound.Empty
                : safe.Estimate > 0 ? bound with { Estimate = double.PositiveInfinity }
                : bound;
        }

        if (status is not (LinearStatus.Optimal or LinearStatus.Cutoff or LinearStatus.Limit))
            return bound;
        relaxation.ComputeBound();
        double wary = WithOffset(safe.Estimate - (EstimateError * (1 + Math.Abs(safe.Estimate))));
        return bound.Raised(WithOffset(safe.Bound), Math.Max(wary, safe.Estimate + bench.Problem.ObjectiveOffset));
    }

    /// <summary>A bound on the objective, from one on the objective without its constant.</summary>
    public double WithOffset(double bound) =>
        bound > double.NegativeInfinity ? bench.Context.RoundUp(Rounding.AddDown(bound, bench.Problem.ObjectiveOffset)) : bound;

    /// <summary>The bound of plain interval arithmetic.</summary>
    private RegionBound WithRanges(RegionBound bound)
    {
        relaxation.SafeBound.Compute(bench.Problem.Objective, [], [], bench.Ranges);
        double least = WithOffset(relaxation.SafeBound.Bound);
        return bound.Raised(least, least);
    }

    /// <summary>The share of the gap by which the last solve has raised the relaxation's value; NaN after the first.</summary>
    private double ShareClosed(double before, double guess)
    {
        double value = relaxation.Value, left = bench.Incumbent.ClosingLevel - before;
        return value <= before ? 0 : (value - before) / (double.IsFinite(left) ? left : guess * Math.Abs(value));
    }

    private bool TightenByReducedCosts()
    {
        SafeBound safe = relaxation.SafeBound;
        double cutoff = bench.Contractor.CutoffRow.Upper, room = cutoff - safe.Bound;
        for (int column = 0; column < bench.Ranges.Length && double.IsFinite(room); column++)
        {
            Interval range = bench.Ranges[column];
            if (safe.ReducedCost(column).Mignitude * (range.Upper - range.Lower) > room
                && !bench.Contractor.Tighten(column, safe.Allowed(column, range, cutoff)))
                return false;
        }

        return true;
    }

    private bool IsSolutionOutside(int mark)
    {
        foreach ((int column, _) in bench.Region.ChangesSince(mark))
        {
            (double value, Interval range) = (relaxation.Point[column], bench.Ranges[column]);
            if (bench.Region.IsInteger[column]
                && Math.Max(range.Lower - value, value - range.Upper) > OutsideTolerance * (1 + Math.Abs(value)))
                return true;
        }

        return false;
    }

    private bool HaveArgumentsNarrowed(int mark)
    {
        ExtendedProblem problem = bench.Problem;
        foreach ((int column, Interval before) in bench.Plan.IsConvex ? [] : bench.Region.ChangesSince(mark))
        {
            Interval after = bench.Ranges[column];
            if (!problem.ReadersOf[column].IsEmpty
                && after.Upper - after.Lower < (1 - RewritingGain) * (before.Upper - before.Lower))
                return true;
        }

        return false;
    }
}
