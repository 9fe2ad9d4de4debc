using Pincer.Minimizers;
using Pincer.Verified;

namespace Pincer.Penalty;

/// <summary>Tells a problem that is unbounded from a penalty function that is.</summary>
internal static class Runaway
{
    /// <summary>How many times its first size the objective must have fallen, at feasible points.</summary>
    public const double Threshold = 1e12;

    // So far out, rounding alone misses an equality by much: by up to this share of its terms.
    private const double LargestMiss = 1e-9, LargestRelativeMiss = 1e-12;

    // A variable beyond this has run away, and one with less than this share of the largest move has stayed.
    private const double Far = 1e10, LeastPart = 1e-6;

    /// <summary>The ending that a step calls for when it is no minimum. This may look for a feasible point.</summary>
    public static Ending End(PenaltyRun run, Step step) => Pursue(run, step) ?? run.Fail(step);

    /// <summary>An ending if the point ran away within the constraints; else null.</summary>
    public static Ending? Pursue(PenaltyRun run, Step step)
    {
        if (step.Outcome != Outcome.Diverged || !MeetsRowsToRounding(run, step.At))
            return null;
        if (run.Inside is not null || step.At.IsExact)
            return Judge(run, step);

        // Such rounding would also hide a conflict, so some point must be shown feasible.
        Step? least = run.MinimizeViolation(run.Problem.Start);
        if (least is { At.IsInside: true })
            return Judge(run, step);
        return least?.Outcome == Outcome.Infeasible ? run.Fail(least) : null;
    }

    /// <summary>Each variable's part in the move from one point to a far one: the largest is ±1, and small parts are 0.</summary>
    public static double[] Direction(double[] near, double[] far)
    {
        var direction = new double[far.Length];
        double largest = 0;
        for (int variable = 0; variable < far.Length; variable++)
            largest = Math.Max(largest, Math.Abs(far[variable] - near[variable]));
        for (int variable = 0; variable < far.Length && largest > 0; variable++)
        {
            double part = (far[variable] - near[variable]) / largest;
            direction[variable] = Math.Abs(part) < LeastPart ? 0 : part;
        }

        return direction;
    }

    private static bool MeetsRowsToRounding(PenaltyRun run, EvaluatedPoint far)
    {
        double[] sizes = run.Workspace.Check.TermSizes(far.Point);
        for (int row = 0; row < far.Rows.Length; row++)
        {
            double miss = run.Workspace.Model.IsEquality[row] ? Math.Abs(far.Rows[row]) : far.Rows[row];
            if (!(miss <= LargestMiss || miss <= LargestRelativeMiss * sizes[row]))
                return false;
        }

        return true;
    }

    private static Ending Judge(PenaltyRun run, Step step)
    {
        PenaltyProblem problem = run.Problem;
        var stalled = new Ending(SolutionStatus.Stalled, step.At, step.Minimum);
        if (IsFenced(run, step.At.Point))
            return stalled with { Trouble = "the variables run towards bounds that are extremely far away" };
        double first = Math.Abs(run.Workspace.ObjectiveAt(problem.Start[..problem.Lower.Length]));
        if (step.At.Objective < -Threshold * Math.Max(first, 1 / problem.Scaling.Objective))
            return stalled with { Status = SolutionStatus.Unbounded };
        return stalled with
        {
            Trouble = "the variables run away while the objective keeps improving slowly, so there may be no optimum",
        };
    }

    // Whether a variable that runs away must meet a bound, however far off. One that stays near may be falling into a pole.
    private static bool IsFenced(PenaltyRun run, double[] far)
    {
        (double[] lower, double[] upper) = run.Workspace.Analysis.PropagatedBox() ?? (run.Problem.Lower, run.Problem.Upper);
        return Direction(run.Problem.Start, far).Index().Any(each =>
            each.Item != 0 && Math.Abs(far[each.Index]) > Far && double.IsFinite((each.Item > 0 ? upper : lower)[each.Index]));
    }
}
