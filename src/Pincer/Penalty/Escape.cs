using Pincer.Expressions;
using Pincer.Minimizers;

namespace Pincer.Penalty;

/// <summary>Tells a problem that is unbounded from a penalty function that is.</summary>
internal static class Escape
{
    /// <summary>How many times its first size the objective must have fallen, at feasible points.</summary>
    public const double Threshold = 1e12;

    /// <summary>An ending if the point ran away within the constraints and took the objective with it; else null.</summary>
    public static Ending? Judge(PenaltyRun run, Step step)
    {
        Model model = run.Workspace.Model;
        PenaltyProblem problem = run.Problem;
        EvaluatedPoint far = step.Reading;
        run.Workspace.Written.Evaluate(far.Point);

        // So far out, rounding alone misses an equality by much.
        for (int row = 0; row < far.Rows.Length; row++)
        {
            double miss = model.IsEquality[row] ? Math.Abs(far.Rows[row]) : far.Rows[row];
            if (!(miss <= 1e-9 || miss <= 1e-12 * EvaluatedPoint.TermsOf(model, run.Workspace.Written.Cells, row)))
                return null;
        }

        // Such rounding would also hide a conflict, so some point of ordinary size must be feasible.
        if (run.Inside is null && !far.IsExact
            && run.MinimizeViolation(problem.Start) is var least && least?.Reading.IsNearlyFeasible != true)
            return least?.Outcome == Outcome.Infeasible ? run.Fail(least) : null;
        if (IsFenced(run, far.Point))
            return new(SolutionStatus.Stalled, run, far, step.Minimum)
            {
                Trouble = "the variables run towards bounds that are extremely far away",
            };
        run.Workspace.Written.Evaluate(problem.Start);
        double first = Math.Max(Math.Abs(run.Workspace.Written[model.Objective]), 1 / problem.Scaling.Objective);
        return far.Objective < -Threshold * first
            ? new(SolutionStatus.Unbounded, run, far, step.Minimum)
            : new(SolutionStatus.Stalled, run, far, step.Minimum)
            {
                Trouble = "the variables run away while the objective keeps improving slowly, so there may be no optimum",
            };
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
            direction[variable] = Math.Abs(part) < 1e-6 ? 0 : part;
        }

        return direction;
    }

    // Whether a variable that runs away must meet a bound, however far off. One that stays near may be falling into a pole.
    private static bool IsFenced(PenaltyRun run, double[] far)
    {
        (double[] lower, double[] upper) = run.Workspace.Analysis.PropagatedBox() ?? (run.Problem.Lower, run.Problem.Upper);
        return Direction(run.Problem.Start, far).Index().Any(each =>
            each.Item != 0 && Math.Abs(far[each.Index]) > 1e10 && double.IsFinite((each.Item > 0 ? upper : lower)[each.Index]));
    }
}
