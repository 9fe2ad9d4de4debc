using Pincer.Common;
using Pincer.Expressions;
using Pincer.Facade.Hosting;
using Pincer.Solving;
using Pincer.Verified.Choices;

namespace Pincer.Facade;

/// <summary>Solves lowerings of one model, and restates each answer in that model's variables and rows.</summary>
internal sealed class LoweredSolve(Model model, SolverOptions options, SolveResult? start, Deadline deadline)
{
    // The share of the objective's size by which its lowered and written values may differ through rounding and residuals.
    private const double SameObjective = 1e-10;

    /// <summary>The answer, and whether its point, if it has one, is as good on the formulas as written.</summary>
    public (SolveResult Result, bool IsFaithful) Solve(Lowering lowering)
    {
        Model lowered = lowering.Model;
        SolveResult? from = start?.Point is double[] point
            ? new() { Message = start.Message, Point = [.. point, .. lowered.Variables.Start.AsSpan(point.Length)] }
            : null;
        SolveResult found = lowered.Graph.HasHostCalls
            ? new HostSolver(lowered, options, deadline).Solve(from)
            : CompiledModel.Compile(lowered, null, deadline).Solve(options, from, deadline);
        SolveResult result = Restate(lowering, found);
        if (found.Point is null)
            return (result, true);

        // Rounding may leave a vertex a hair to the wrong side of a jump, where its first digits are right.
        var written = new PointAsWritten(model, lowering, found.Point, found.Violation, found.Residual);
        if (!IsFaithful(written) && model.Graph.HasChoices
            && new PointAsWritten(model, lowering, Array.ConvertAll(found.Point, Shorten), 0, 0) is var tidy && IsFaithful(tidy))
            written = tidy;
        bool hasPoint = written.IsFeasible && double.IsFinite(Reached(found));
        result = result with
        {
            Point = written.Point,
            Objective = written.Objective,
            Slacks = written.Slacks,
            Violation = written.Violation,
            Residual = written.Residual,
        };
        result = WithReached(result, hasPoint ? written.Objective : model.Sign * double.PositiveInfinity);
        return (result, IsFaithful(written) || found.Status == SolutionStatus.Infeasible);

        bool IsFaithful(PointAsWritten at) =>
            at.IsFeasible && model.Sign * (at.Objective - found.Objective) <= SameObjective * at.ObjectiveSize;
    }

    /// <summary>The end of the bracket that a point gives, as a value to minimize.</summary>
    public double Reached(SolveResult result) => model.Sign > 0 ? result.Upper : -result.Lower;

    /// <summary>The other end of the bracket, in the user's sense.</summary>
    public double Bound(SolveResult result) => model.Sign > 0 ? result.Lower : result.Upper;

    /// <summary>The result with its bounds no stronger than the given one.</summary>
    public SolveResult Weakened(SolveResult result, double bound) => model.Sign > 0
        ? result with { Lower = Math.Min(result.Lower, bound), GlobalBound = Math.Min(result.GlobalBound, bound) }
        : result with { Upper = Math.Max(result.Upper, bound), GlobalBound = Math.Max(result.GlobalBound, bound) };

    public SolveResult WithReached(SolveResult result, double objective) =>
        Weakened(model.Sign > 0 ? result with { Upper = objective } : result with { Lower = objective }, objective);

    // To twelve digits, or to fourteen decimals if that is fewer.
    private static double Shorten(double value) =>
        Math.Round(value, (int)Math.Clamp(12 - Math.Ceiling(Math.Log10(Math.Abs(value))), 0, 14));

    private SolveResult Restate(Lowering lowering, SolveResult found)
    {
        int count = model.Variables.Count;
        List<string> conflict =
            [.. found.Conflict.Distinct().Where(name => !name.Contains(Lowering.HiddenPrefix, StringComparison.Ordinal))];
        if (found.Conflict.Count > 0 && lowering.LeansOnBounds)
            conflict.Add("the variables' bounds");
        return found with
        {
            Conflict = conflict,
            Slacks = null,
            Multipliers = ByOriginalRow(lowering, WithoutIdleRows(lowering.Model, found)),
            PenaltyScales = ByOriginalRow(lowering, found.PenaltyScales),
            Direction = found.Direction?[..count],
            Optima = [.. found.Optima.Select(optimum => optimum with { Point = optimum.Point[..count] })],
            Steps = [.. found.Steps.Select(step => step with { Point = step.Point?[..count] })],
            IsIntegralityToBlame = found.IsIntegralityToBlame && !model.Graph.HasChoices,
        };
    }

    // A row z*g(x) <= 0 with z = 0 says nothing, and may have any multiplier.
    private double[]? WithoutIdleRows(Model lowered, SolveResult found)
    {
        if (!model.Graph.HasChoices || found is not { Multipliers: double[] multipliers, Point: double[] point })
            return found.Multipliers;
        var evaluator = new GraphEvaluator(lowered.Graph);
        evaluator.Evaluate(point);
        return [.. multipliers.Select((multiplier, row) => IsIdle(row) ? 0 : multiplier)];

        bool IsIdle(int row)
        {
            (ConstraintFamily family, int lane) = lowered.Locate(row);
            return lowered.Graph[family.Node] is { Kind: NodeKind.Multiply } product && evaluator[product.Left, lane] == 0;
        }
    }

    private double[]? ByOriginalRow(Lowering lowering, double[]? values)
    {
        if (values is null)
            return null;
        var totals = new double[model.RowCount];
        for (int row = 0; row < values.Length; row++)
        {
            if (lowering.OriginalRows[row] is >= 0 and int original)
                totals[original] += values[row];
        }

        return totals;
    }
}
