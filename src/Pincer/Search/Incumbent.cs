using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search;

/// <summary>The best feasible point so far, and the levels that it sets for regions.</summary>
internal sealed class Incumbent(PointCheck check, SearchSettings settings)
{
    /// <summary>The share of the gap that a search uses, so that a later polish of the point cannot reopen the bracket.</summary>
    private const double GapShare = 0.9;

    public FeasiblePoint? Best { get; private set; }

    public PointCheck Check => check;

    /// <summary>Changes whenever the best point does.</summary>
    public int Version { get; private set; }

    public double Value => Best?.Upper ?? double.PositiveInfinity;

    /// <summary>How far below the best value a bound may be and still close the bracket.</summary>
    public double Tolerance => Best is null ? 0 : settings.Gap * Math.Max(Math.Abs(Best.Objective), settings.SmallestSize);

    /// <summary>A region whose bound reaches this needs no more work.</summary>
    public double ClosingLevel => Value - (GapShare * Tolerance);

    /// <summary>
    /// Points above this may be dropped, and the final bound is then at most this. A linear problem keeps it at the best value,
    /// which leaves its bracket as tight as its relaxations; around a nonlinear optimum the lower level saves many regions.
    /// </summary>
    public double Cutoff(ExtendedProblem problem, ObjectiveLattice? lattice)
    {
        double level = problem.Nonlinear.Length == 0 ? Value : ClosingLevel;
        return lattice is null || Best is null ? level : Math.Min(level, lattice.StepBelow(Value));
    }

    /// <summary>Checks a point, and keeps it if it is better. Returns whether it is feasible.</summary>
    public bool Offer(ReadOnlySpan<double> point)
    {
        if (check.Check(point) is not { } found)
            return false;
        if (Best is null || IsBetter(found, Best))
            (Best, Version) = (found, Version + 1);
        return true;
    }

    /// <summary>Between values that differ by rounding, a point that meets every inequality exactly wins.</summary>
    private bool IsBetter(FeasiblePoint found, FeasiblePoint best)
    {
        const double TieShare = 0.01;
        double tie = TieShare * Tolerance;
        return found.Violation > 0 == best.Violation > 0 ? found.Upper < best.Upper
            : found.Violation == 0 ? found.Upper <= best.Upper + tie
            : found.Upper < best.Upper - tie;
    }
}
