using Pincer.Common;
using Pincer.Expressions;
using Pincer.Local;
using Pincer.Penalty;
using Pincer.Presolve;
using Pincer.Verified;
using static Pincer.Common.Numbers;

namespace Pincer.Solving.Reporting;

/// <summary>Turns a finding into a result, claiming no more than its evidence bears.</summary>
internal static class Grader
{
    private const string UseAlgorithm2 = "use Algorithm 2, the default, which needs no such hypothesis";

    public static SolveResult Grade(LocalSolver solver, Finding finding)
    {
        SolveResult result = Describe(solver, finding);
        return finding.Status switch
        {
            SolutionStatus.Optimal => PlateauReport.Add(
                Optimal(solver.Workspace, finding, result), solver.Workspace.Model, finding.Result.FlatVariables),
            SolutionStatus.Infeasible => InfeasibleReport.Complete(solver.Workspace, finding, result),
            SolutionStatus.Unbounded => Unbounded(finding, result),
            SolutionStatus.Invalid => result with
            {
                Message = () => finding.Trouble!,
                Errors = [new("P601", finding.Trouble!) { Mend = UseAlgorithm2 }],
            },
            _ => result with { Message = TroubleReport.Explain(solver, finding) },
        };
    }

    private static SolveResult Describe(LocalSolver solver, Finding finding)
    {
        LocalResult local = finding.Result;
        EvaluatedPoint? answer = finding.Answer;
        double[]? slacks = answer is null ? null : Scratch.Rent<double>(answer.Rows.Length);
        for (int row = 0; row < slacks?.Length; row++)
            slacks[row] = answer == local.Answer && local.TightRows?[row] == true ? 0 : 0 - answer!.Rows[row];
        bool overran = local.Schedule is { CoefficientBound: > 0 } schedule && local.Steps.Count > schedule.Coefficients.Count;
        bool bySubgradients = local.Strategy == Strategy.Subgradient || solver.Options.Minimizer == Minimizer.Subgradient;
        return new()
        {
            Status = finding.Status,
            Message = () => "",
            Point = answer?.Point,
            Objective = (solver.Workspace.Model.Sign * answer?.Objective) + 0.0 ?? double.NaN,
            Violation = answer?.Violation ?? double.NaN,
            Residual = answer?.Residual ?? double.NaN,
            Slacks = slacks,
            IsRootAtInfinity = local.RunawayVariables.Length > 0,
            Minimizer = bySubgradients ? Minimizer.Subgradient : Minimizer.Newton,
            Shift = local.Schedule?.Shift ?? local.LastStep?.Shift ?? double.NaN,
            PenaltyScales = local.Problem?.PenaltyScales,
            CoefficientBound = local.Schedule?.CoefficientBound ?? double.NaN,
            Derivation = local.Schedule?.Derivation,
            Steps = local.Steps,
            Warnings = overran
                ? [new("P602", "the last stage was still outside the feasible set, so the constants do not hold; "
                    + "the coefficient was raised further") { IsWarning = true }]
                : [],
        };
    }

    private static SolveResult Optimal(Workspace workspace, Finding finding, SolveResult result)
    {
        EvaluatedPoint answer = finding.Answer!;
        Guarantee guarantee = finding.ProvedBound is not null ? Guarantee.Proved : Unproved(workspace, finding);
        double lower = Math.Min(finding.ProvedBound ?? finding.Bound, answer.Objective);
        double upper = guarantee == Guarantee.Proved && answer.IsExact ? answer.ObjectiveUpper : answer.Objective;
        double gap = upper - lower, tolerance = finding.Tolerance, violation = answer.Violation;
        string? whyLocal = workspace.Deadline.HasPassed ? "the time ran out before convexity was examined" : null;
        Model model = workspace.Model;
        return result with
        {
            Guarantee = guarantee,
            Lower = (model.Sign > 0 ? lower : -upper) + 0.0,
            Upper = (model.Sign > 0 ? upper : -lower) + 0.0,
            Multipliers = finding.Multipliers,
            Message = () => $"the bracket closed to {Show(gap, 2)}, within the tolerance {Show(tolerance, 2)}"
                + (violation > 0 ? $"; the constraints leave no room inside, and one is missed by {Show(violation, 2)}" : ""),
            WhyLocal = guarantee == Guarantee.Local ? () => whyLocal ?? WhyLocal(model) : null,
        };
    }

    private static Guarantee Unproved(Workspace workspace, Finding finding)
    {
        try
        {
            return ConvexClaim.IsBorneOut(workspace, finding) ? Guarantee.Convex : Guarantee.Local;
        }
        catch (OperationCanceledException)
        {
            // The bracket is closed; only the time to grade it higher ran out.
            return Guarantee.Local;
        }
    }

    private static SolveResult Unbounded(Finding finding, SolveResult result)
    {
        if (finding.Ray is { } ray)
            return result with
            {
                Guarantee = Guarantee.Proved,
                Direction = ray,
                Message = () => "the objective improves without limit along a ray of feasible points",
            };
        double objective = result.Objective;
        return result with
        {
            Guarantee = Guarantee.Local,
            Direction = finding.Heading ?? Runaway.Direction(finding.Result.Problem!.Start, finding.Answer!.Point),
            Message = () => $"feasible points drive the objective to {Show(objective)}, "
                + $"over {Show(Runaway.Threshold)} times its size at the start",
            WhyLocal = () => "no straight ray of feasible points was verified",
        };
    }

    // Asked later and perhaps from another thread, so it has an analysis of its own.
    private static string WhyLocal(Model model) =>
        new Verified.ModelAnalysis(model, default) is { IsConvex: false } analysis
            ? analysis.WhyNotConvex()
            : "the model is convex, but the bound could not be confirmed beyond the neighbourhood of the point";
}
