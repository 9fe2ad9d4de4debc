using Pincer.Expressions;
using Pincer.Presolve;
using Pincer.Verified;
using static Pincer.Common.Numbers;

namespace Pincer.Solving.Reporting;

/// <summary>Names a small set of constraints and bounds that cannot all hold.</summary>
internal static class InfeasibleReport
{
    /// <summary>The result for a variable whose bounds cross; null if there is none.</summary>
    public static SolveResult? IfBoundsCross(Model model)
    {
        VariableTable variables = model.Variables;
        for (int variable = 0; variable < variables.Count; variable++)
        {
            double lower = variables.Lower[variable], upper = variables.Upper[variable];
            if (!(lower <= upper && lower < double.PositiveInfinity && upper > double.NegativeInfinity))
                return Crossed(variable, variables.Name(variable));
        }

        return null;

        SolveResult Crossed(int variable, string name) => new()
        {
            Status = SolutionStatus.Infeasible,
            Guarantee = Guarantee.Proved,
            Conflict = [BoundName(model, variable, isUpper: false), BoundName(model, variable, isUpper: true)],
            Message = () => $"the bounds of {name} leave it no value",
        };
    }

    public static SolveResult Complete(Workspace workspace, Finding finding, SolveResult result)
    {
        Model model = workspace.Model;
        string miss = Show(Math.Max(result.Violation, result.Residual));
        if (finding.Conflict is { } conflict)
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

        double[] multipliers = finding.Result.Dual is null ? [] : new Verdicts(workspace).Significant(finding.Result).Multipliers;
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
}
