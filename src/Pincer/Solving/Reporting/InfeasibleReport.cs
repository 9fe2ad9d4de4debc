using Pincer.Expressions;
using Pincer.Minimizers;
using Pincer.Minimizers.Newton;
using Pincer.Penalty;
using Pincer.Penalty.Preparation;
using Pincer.Verified;
using static Pincer.Common.Numbers;

namespace Pincer.Solving.Reporting;

/// <summary>Names a small set of constraints and bounds that cannot all hold.</summary>
internal static class InfeasibleReport
{
    private const int MostSolves = 60;

    /// <summary>The result for a variable whose bounds cross; null if there is none.</summary>
    public static SolveResult? IfBoundsCross(Model model)
    {
        VariableTable variables = model.Variables;
        for (int variable = 0; variable < variables.Count; variable++)
        {
            double lower = variables.Lower[variable], upper = variables.Upper[variable];
            if (lower <= upper && lower < double.PositiveInfinity && upper > double.NegativeInfinity)
                continue;
            string name = variables.Name(variable);
            return new()
            {
                Status = SolutionStatus.Infeasible,
                Guarantee = Guarantee.Proved,
                Conflict = [BoundName(model, variable, isUpper: false), BoundName(model, variable, isUpper: true)],
                Message = () => $"the bounds of {name} leave it no value",
            };
        }

        return null;
    }

    public static SolveResult Complete(Workspace workspace, Ending ending, SolveResult result)
    {
        Model model = workspace.Model;
        string miss = Show(Math.Max(result.Violation, result.Residual));
        if (Prove(workspace, ending) is { } conflict)
        {
            return result with
            {
                Guarantee = Guarantee.Proved,
                Conflict =
                [
                    .. conflict.Rows.Select(model.RowName),
                    .. conflict.Bounds.Select(bound => BoundName(model, bound.Variable, bound.IsUpper)).Distinct(),
                ],
                Message = () => $"the constraints cannot all hold; the point of least violation misses by {miss}",
            };
        }

        double[] multipliers = ending.Evidence is { } least
            ? Verdicts.Significant(workspace, Verdicts.Complete(workspace, least)).Multipliers
            : [];
        return result with
        {
            Guarantee = Guarantee.Local,
            Conflict = [.. Enumerable.Range(0, multipliers.Length).Where(row => multipliers[row] != 0).Select(model.RowName)],
            Message = () => $"no point near those tried meets the constraints; the least violation found is {miss}. "
                + "Another start, or several, may find one",
            WhyLocal = () => new ModelAnalysis(model, default) is { IsConvex: false } analysis
                ? analysis.WhyNotConvex()
                : "the conflict could not be proved",
        };
    }

    private static string BoundName(Model model, int variable, bool isUpper)
    {
        double lower = model.Variables.Lower[variable], upper = model.Variables.Upper[variable];
        string relation = lower == upper ? "=" : isUpper ? "<=" : ">=";
        return $"{model.Variables.Name(variable)} {relation} {Show(isUpper ? upper : lower, 15)}";
    }

    private static Conflict? Prove(Workspace workspace, Ending ending)
    {
        Conflict? conflict = ending.Conflict;
        try
        {
            // Rows are left out, many at a time and then one by one, for as long as the rest still conflict.
            int solves = 0;
            for (int chunk = (conflict?.Rows.Length ?? 0) / 2; chunk >= 1 && conflict!.Rows.Length > 2; chunk /= 2)
            {
                for (int first = 0; first < conflict.Rows.Length && solves++ < MostSolves;)
                {
                    int[] rest = [.. conflict.Rows.Where((_, rank) => rank < first || rank >= first + chunk)];
                    if (ConflictAmong(workspace, ending, rest) is { } smaller && smaller.Rows.Length < conflict.Rows.Length)
                        conflict = smaller;
                    else
                        first += chunk;
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The conflict so far is proved, if not the smallest.
        }

        return conflict;
    }

    private static Conflict? ConflictAmong(Workspace workspace, Ending ending, int[] rows)
    {
        if (workspace.Pose(ending.Answer!.Point) is not { } problem)
            return null;
        foreach (int row in Enumerable.Range(0, workspace.Model.RowCount).Except(rows))
            problem.PenaltyScales[row] = problem.Scaling.Rows[row] = 0;
        Minimum least = new NewtonMinimizer(problem, workspace.Form, workspace.Evaluator, new(), cautious: false)
            .MinimizeViolation();
        return least.Outcome == Outcome.Infeasible && Verdicts.ProvesInfeasible(workspace, least)
            ? workspace.Analysis.Conflict
            : null;
    }
}
