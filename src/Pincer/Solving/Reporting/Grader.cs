using Pincer.Expressions;
using Pincer.Penalty;
using Pincer.Penalty.Preparation;
using static Pincer.Common.Numbers;

namespace Pincer.Solving.Reporting;

/// <summary>Turns an ending into a result, claiming no more than its evidence bears.</summary>
internal static class Grader
{
    public static SolveResult Grade(Workspace workspace, Ending ending)
    {
        SolveResult result = Describe(workspace, ending);
        return ending.Status switch
        {
            SolutionStatus.Optimal => Optimal(workspace, ending, result),
            SolutionStatus.Infeasible => InfeasibleReport.Complete(workspace, ending, result),
            SolutionStatus.Unbounded => Unbounded(ending, result),
            SolutionStatus.Invalid => result with
            {
                Message = () => ending.Trouble!,
                Errors = [new("P601", ending.Trouble!) { Mend = "use Algorithm 2, the default, which needs no such hypothesis" }],
            },
            _ => result with { Message = TroubleReport.Explain(workspace, ending) },
        };
    }

    private static SolveResult Describe(Workspace workspace, Ending ending)
    {
        Model model = workspace.Model;
        PenaltyRun? run = ending.Run;
        EvaluatedPoint? answer = ending.Answer;
        double[]? slacks = answer is null ? null : new double[answer.Rows.Length];
        for (int row = 0; row < slacks?.Length; row++)
            slacks[row] = 0 - answer!.Rows[row];
        bool overran = ending.Schedule is { CoefficientBound: > 0 } schedule && run!.Steps.Count > schedule.Coefficients.Count;
        return new()
        {
            Status = ending.Status,
            Message = () => "",
            Point = answer?.Point,
            Objective = (model.Sign * answer?.Objective) + 0.0 ?? double.NaN,
            Violation = answer?.Violation ?? double.NaN,
            Residual = answer?.Residual ?? double.NaN,
            Slacks = slacks,
            Minimizer = run?.Kind
                ?? (workspace.Options.Minimizer == Minimizer.Subgradient ? Minimizer.Subgradient : Minimizer.Newton),
            Shift = ending.Schedule?.Shift ?? run?.Last?.Shift ?? double.NaN,
            PenaltyScales = run?.Problem.PenaltyScales,
            CoefficientBound = ending.Schedule?.CoefficientBound ?? double.NaN,
            Derivation = ending.Schedule?.Derivation,
            Steps = run?.Steps ?? [],
            Warnings = overran
                ? [new("P602", "the last stage was still outside the feasible set, so the constants do not hold; "
                    + "the coefficient was raised further") { IsWarning = true }]
                : [],
        };
    }

    private static SolveResult Optimal(Workspace workspace, Ending ending, SolveResult result)
    {
        EvaluatedPoint answer = ending.Answer!;
        DualPoint dual = Verdicts.Complete(workspace, ending.Evidence!);
        double tolerance = ending.Run!.ToleranceAt(answer), bound = ending.Evidence!.Bound, ceiling = answer.Objective;
        Guarantee guarantee = Guarantee.Local;
        try
        {
            if (workspace.Analysis.IsConvex && workspace.Analysis.Covers(dual.Point))
                guarantee = Guarantee.Convex;
            if ((ending.WasPutToProof ? ending.ProvedBound : Verdicts.ProvedBound(ending)) is { } proved)
            {
                (guarantee, bound) = (Guarantee.Proved, proved);
                ceiling = answer.IsExact ? answer.Ceiling : ceiling;
            }
        }
        catch (OperationCanceledException)
        {
            // The bracket is closed; only the time to grade it higher ran out.
        }

        bound = Math.Min(bound, answer.Objective);
        double gap = ceiling - bound, violation = answer.Violation;
        string? whyLocal = guarantee == Guarantee.Local && workspace.Deadline.HasPassed
            ? "the time ran out before convexity was examined"
            : null;
        Model model = workspace.Model;
        return result with
        {
            Guarantee = guarantee,
            Lower = (model.Sign > 0 ? bound : -ceiling) + 0.0,
            Upper = (model.Sign > 0 ? ceiling : -bound) + 0.0,
            Multipliers = dual.Multipliers,
            Message = () => $"the bracket closed to {Show(gap, 2)}, within the tolerance {Show(tolerance, 2)}"
                + (violation > 0 ? $"; the constraints leave no room inside, and one is missed by {Show(violation, 2)}" : ""),
            WhyLocal = guarantee == Guarantee.Local ? () => whyLocal ?? WhyLocal(model) : null,
        };
    }

    private static SolveResult Unbounded(Ending ending, SolveResult result)
    {
        if (ending.Ray is { } ray)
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
            Direction = Escape.Direction(ending.Run!.Problem.Start, ending.Answer!.Point),
            Message = () => $"feasible points drive the objective to {Show(objective)}, "
                + $"over {Show(Escape.Threshold)} times its size at the start",
            WhyLocal = () => "no straight ray of feasible points was verified",
        };
    }

    // Asked later and perhaps from another thread, so it has an analysis of its own.
    private static string WhyLocal(Model model) =>
        new Verified.ModelAnalysis(model, default) is { IsConvex: false } analysis
            ? analysis.WhyNotConvex()
            : "the bound comes from a point outside the region where the model is shown convex";
}
