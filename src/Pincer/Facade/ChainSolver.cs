using Pincer.Common;
using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Minimizers;
using Pincer.Solving;
using Pincer.Verified;
using Pincer.Verified.Choices;

namespace Pincer.Facade;

/// <summary>
/// Solves a model with long running totals as a modeller would restate it, with stock variables. The totals as written are
/// rounded otherwise, so an answer that misses an inequality by that rounding is sought again a little further inside.
/// </summary>
internal sealed class ChainSolver(Model model, Chains chains, SolverOptions options, SolveResult? start, Deadline deadline)
{
    // A margin is this many times the rounding that was seen.
    private const double Safety = 4;

    private readonly LoweredSolve lowered = new(model, options, start, deadline);
    private readonly FeasibilityCheck check = new(model);

    /// <summary>Whether the options leave the choice of method open.</summary>
    public static bool Suits(SolverOptions options) =>
        options is { Algorithm: not Algorithm.FixedAccuracy, Shift: null, Coefficient: null, Trace: false, Starts: 1 }
        && options.Minimizer != Minimizer.Subgradient && options.Search != CoefficientSearch.Bisection;

    /// <summary>Null if the answer does not carry over, as when a chain magnifies the residuals of its links.</summary>
    /// <exception cref="OperationCanceledException">The deadline passed before a solve began.</exception>
    public SolveResult? Solve()
    {
        (SolveResult result, bool isFaithful) = lowered.Solve(Lowering.Cutting(chains, null, deadline));
        if (result is not { Point: double[] point, Status: SolutionStatus.Optimal or SolutionStatus.Limit })
            return result;
        if (model.Variables.IsInteger is not null && !options.RelaxesIntegers)
            return isFaithful || result.Status == SolutionStatus.Limit ? result : null;
        EvaluatedPoint at = check.Evaluate(point);
        result = Judged(result, at);
        if (result.Status == SolutionStatus.Limit)
            return result;
        if (!at.IsNearlyFeasible || !IsClosed(result, result))
            return null;
        return at.Violation == 0 ? result : MoveInside(result, at) ?? result;
    }

    private SolveResult Judged(SolveResult result, EvaluatedPoint at)
    {
        double reached = !at.IsNearlyFeasible ? double.PositiveInfinity : at.IsExact ? at.ObjectiveUpper : at.Objective;
        return lowered.WithReached(result with { Violation = at.Violation, Residual = at.Residual }, model.Sign * reached);
    }

    private bool IsClosed(SolveResult answer, SolveResult bounded) =>
        model.Sign * (answer.Objective - lowered.Bound(bounded))
        <= (options.Tolerance ?? Math.Max(options.Gap ?? 0, Tolerance.Relative) * Math.Max(1, Math.Abs(answer.Objective)));

    // The first solve's bound and multipliers stand, since only the point is wanted of the second.
    private SolveResult? MoveInside(SolveResult first, EvaluatedPoint at)
    {
        Interval[] ranges = check.RowRanges(at.Point, at.Point);
        var margins = new double[model.RowCount];
        for (int row = 0; row < margins.Length; row++)
        {
            if (chains.IsDownstream(row))
                margins[row] = Safety * (at.Violation + ranges[row].Upper - ranges[row].Lower);
        }

        try
        {
            SolveResult second = lowered.Solve(Lowering.Cutting(chains, margins, deadline)).Result;
            if (second.Point is null || check.Evaluate(second.Point) is not { Violation: 0, IsNearlyFeasible: true } inside
                || !IsClosed(second, first))
                return null;
            return Judged(first with { Point = second.Point, Objective = second.Objective, Slacks = second.Slacks }, inside);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }
}
