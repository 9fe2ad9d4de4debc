using Pincer.Expressions;
using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search;

/// <summary>The best feasible point so far, and the levels that it sets for regions.</summary>
internal sealed class Incumbent(Model model, SearchSettings settings)
{
    /// <summary>The share of the gap that a search uses, so that a later polish of the point cannot reopen the bracket.</summary>
    private const double GapShare = 0.9;

    /// <summary>Values within this share of the tolerance are as good as each other.</summary>
    private const double TieShare = 0.01;

    /// <summary>The first point is mostly a polished local answer, and gives way only to one better by this share.</summary>
    private const double FirstPointMargin = 1e-9;

    /// <summary>A variable nearer to zero than this has no size of its own, and is moved by 1.</summary>
    private const double SmallestSize = 1e-6;

    /// <summary>The objective's spread is measured on this many variables at most.</summary>
    private const int MostProbes = 40;

    /// <summary>
    /// Stands in for the size of an objective that is nearer to zero: how much it has been seen to change when a variable
    /// changes by its own size, and at most 1.
    /// </summary>
    private double spread;

    public FeasiblePoint? Best { get; private set; }

    /// <summary>Those of the last local solve that gave a better point, if it converged.</summary>
    public double[]? Multipliers { get; set; }

    public PointCheck Check { get; } = new(model, settings.OnlyRows);

    /// <summary>Changes whenever the best point does.</summary>
    public int Version { get; private set; }

    public double Value => Best?.Upper ?? double.PositiveInfinity;

    /// <summary>How far below the best value a bound may be and still close the bracket.</summary>
    public double Tolerance =>
        Best is null ? 0 : Math.Max(settings.Tolerance, settings.Gap * Math.Max(Math.Abs(Best.Objective), spread));

    /// <summary>A difference in the objective that is too small to matter.</summary>
    public double Tie => TieShare * Tolerance;

    /// <summary>A region whose bound reaches this needs no more work.</summary>
    public double ClosingLevel => Value - (GapShare * Tolerance);

    /// <summary>
    /// Points above this may be dropped, and the final bound is then at most this. A linear problem keeps it at the best value,
    /// which leaves its bracket as tight as its relaxations; around a nonlinear optimum the lower level saves many regions.
    /// </summary>
    public double Cutoff(ExtendedProblem problem, ObjectiveLattice? lattice)
    {
        double level = problem.Nonlinear.Length == 0 ? Value : ClosingLevel;
        if (lattice is null || Best is null)
            return level;

        // Over wide ranges the rounding of decimal costs blurs the steps, and may leave too weak a bound beyond such a cutoff.
        double stepBelow = lattice.StepBelow(Value);
        return lattice.RoundUp(stepBelow) >= Value - Tolerance ? Math.Min(level, stepBelow) : level;
    }

    /// <summary>Checks a point, and keeps it if it is better. Returns whether it is feasible.</summary>
    /// <param name="point">By variable.</param>
    /// <param name="isSettled">Whether a local solve has judged its misses small.</param>
    public bool Offer(ReadOnlySpan<double> point, bool isSettled = false)
    {
        if (Check.Check(point, isSettled) is not { } found)
            return false;
        if (Best is not null && !IsBetter(found, Best))
            return true;
        (Best, Version) = (found, Version + 1);
        if (Math.Abs(found.Objective) < 1 && spread < 1)
            spread = Math.Max(spread, SpreadAt(found));
        return true;
    }

    /// <summary>One for another thread, with the same point.</summary>
    public Incumbent Twin() =>
        new(model, settings) { Best = Best, Multipliers = Multipliers, Version = Version, spread = spread };

    /// <summary>Takes the point of a twin if it is better.</summary>
    public void Adopt(Incumbent twin)
    {
        spread = Math.Max(spread, twin.spread);
        if (twin.Best is { } found && !ReferenceEquals(found, Best) && (Best is null || IsBetter(found, Best)))
            (Best, Multipliers, Version) = (found, twin.Multipliers, Version + 1);
    }

    private double SpreadAt(FeasiblePoint found)
    {
        var evaluator = new GraphEvaluator(model.Graph);
        double[] moved = [.. found.Point];
        double total = 0;
        for (int variable = 0; variable < moved.Length && total < 1; variable += 1 + (moved.Length / MostProbes))
        {
            (double value, double change) = (moved[variable], 0);
            foreach (double sign in (ReadOnlySpan<double>)[1, -1])
            {
                double target = value + (sign * (Math.Abs(value) > SmallestSize ? Math.Abs(value) : 1));
                moved[variable] = Math.Clamp(target, model.Variables.Lower[variable], model.Variables.Upper[variable]);
                evaluator.Evaluate(moved);
                change = double.MaxNumber(change, Math.Abs(evaluator[model.Objective] - found.Objective));
            }

            moved[variable] = value;
            total += change;
        }

        return Math.Min(total, 1);
    }

    /// <summary>Between values that differ by rounding, a point that meets every inequality exactly wins.</summary>
    private bool IsBetter(FeasiblePoint found, FeasiblePoint best)
    {
        bool isExact = found.Violation == 0;
        if (isExact != (best.Violation == 0))
            return isExact ? found.Upper <= best.Upper + Tie : found.Upper < best.Upper - Tie;
        double margin = Version == 1 ? Math.Min(Tie, FirstPointMargin * Math.Abs(best.Upper)) : 0;
        return found.Upper < best.Upper - margin;
    }
}
