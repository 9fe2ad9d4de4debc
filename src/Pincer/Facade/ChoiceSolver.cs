using Pincer.Common;
using Pincer.Expressions;
using Pincer.Solving;
using Pincer.Verified.Choices;

namespace Pincer.Facade;

/// <summary>
/// Solves a model with choices through its lowering. The closed lowering comes first, since its bound holds for every point.
/// If its answer sits on the wrong side of a jump, the strict sides are moved just past their jumps and it is solved again.
/// </summary>
internal sealed class ChoiceSolver(Model model, SolverOptions options, SolveResult? start, Deadline deadline)
{
    // The share of the objective's size by which its lowered and written values may differ through rounding and residuals.
    private const double SameObjective = 1e-10;

    // A bound within this share of the objective is as good as the answer's own, and is preferred when it holds more widely.
    private const double SameBound = 1e-7;

    public static SolveResult Solve(Model model, SolverOptions options, SolveResult? start, Deadline deadline)
    {
        // Relaxing frees the model's own integers and catalogues. Its choices still have to be made.
        if (options.RelaxesIntegers)
            model = model with { Variables = model.Variables with { IsInteger = null, Catalogues = null } };
        return new ChoiceSolver(model, options with { RelaxesIntegers = false }, start, deadline).Solve();
    }

    private SolveResult Solve()
    {
        Answer? closed = null;
        try
        {
            closed = Solve(Lowering.Closed(model, deadline));
            bool isUnbounded = closed.Result.Status == SolutionStatus.Unbounded;
            if ((closed.IsFaithful && !isUnbounded) || !closed.Lowering.HasStrictSides)
                return closed.Report();
            double[] point = closed.Result.Point ?? new double[model.Variables.Count];
            return Combine(closed, Solve(Lowering.Separated(model, point, deadline)));
        }
        catch (OperationCanceledException)
        {
            string message = deadline.IsCancelled ? "cancelled" : "the time limit passed";
            return closed is { Result.Status: not SolutionStatus.Unbounded }
                ? closed.Report()
                : new() { Status = SolutionStatus.Limit, Message = () => message };
        }
        catch (InsufficientExecutionStackException)
        {
            const string Message = "the choices are nested too deeply for this thread's stack";
            return new() { Status = SolutionStatus.Invalid, Message = () => Message, Errors = [new("P401", Message)] };
        }
    }

    private Answer Solve(Lowering lowering)
    {
        Model lowered = lowering.Model;
        SolveResult? from = start?.Point is double[] point
            ? new() { Message = start.Message, Point = [.. point, .. lowered.Variables.Start.AsSpan(point.Length)] }
            : null;
        SolveResult found = CompiledModel.Compile(lowered, null, deadline).Solve(options, from, deadline);
        SolveResult result = found with
        {
            Conflict =
                [.. found.Conflict.Where(name => !name.Contains(Lowering.HiddenPrefix, StringComparison.Ordinal)).Distinct()],
            Multipliers = ByOriginalRow(lowering, found.Multipliers),
            PenaltyScales = ByOriginalRow(lowering, found.PenaltyScales),
            Direction = found.Direction?[..model.Variables.Count],
            Optima = [],
            Steps = [],
            IsIntegralityToBlame = found.IsIntegralityToBlame && !model.Graph.HasChoices,
        };
        if (found.Point is null)
            return new(lowering, result with { Slacks = null }, true);
        var written = new PointAsWritten(model, lowering, found.Point, found.Violation, found.Residual);
        double loss = model.Sign * (written.Objective - found.Objective);
        bool isFaithful = written.IsFeasible && loss <= SameObjective * written.ObjectiveSize;
        bool hasPoint = written.IsFeasible && double.IsFinite(model.Sign > 0 ? found.Upper : found.Lower);
        double reached = hasPoint ? written.Objective : model.Sign * double.PositiveInfinity;
        result = result with
        {
            Point = written.Point,
            Objective = written.Objective,
            Slacks = written.Slacks,
            Violation = written.Violation,
            Residual = written.Residual,
            Lower = model.Sign > 0 ? Math.Min(found.Lower, reached) : reached,
            Upper = model.Sign > 0 ? reached : Math.Max(found.Upper, reached),
            GlobalBound = Weaker(found.GlobalBound, reached),
        };
        return new(lowering, result, isFaithful || found.Status == SolutionStatus.Infeasible);
    }

    private SolveResult Combine(Answer closed, Answer separated)
    {
        SolveResult relaxed = closed.Result, result = separated.Report();
        result = result with { Nodes = result.Nodes + (relaxed.Nodes ?? 0) };

        // A limit may have left the second solve no time to match the first.
        if (result.Status == SolutionStatus.Limit && relaxed.Status != SolutionStatus.Unbounded
            && !(Reached(result) < Reached(relaxed)))
            return closed.Report();
        double bound = model.Sign > 0 ? relaxed.Lower : relaxed.Upper;
        bool isAsGood = Math.Abs(result.Objective - bound) <= SameBound * Math.Max(1, Math.Abs(result.Objective));
        if (isAsGood && relaxed.Guarantee == result.Guarantee && result.Status != SolutionStatus.Infeasible)
        {
            result = result with { GlobalBound = Weaker(result.GlobalBound, bound) };
            return model.Sign > 0
                ? result with { Lower = Weaker(result.Lower, bound) }
                : result with { Upper = Weaker(result.Upper, bound) };
        }

        Diagnostic note =
            new("P511", "the strict side of each jump is taken to begin one part in 1e9 past it") { IsWarning = true };
        return result.Status == SolutionStatus.Unbounded ? result : result with { Warnings = [.. result.Warnings, note] };
    }

    // As a value to minimize.
    private double Reached(SolveResult result) => model.Sign > 0 ? result.Upper : -result.Lower;

    private double Weaker(double bound, double other) => model.Sign > 0 ? Math.Min(bound, other) : Math.Max(bound, other);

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

    /// <param name="Lowering">What was solved.</param>
    /// <param name="Result">Its answer, in the model's own variables and rows.</param>
    /// <param name="IsFaithful">Whether the point, if there is one, is as good on the formulas as written.</param>
    private sealed record Answer(Lowering Lowering, SolveResult Result, bool IsFaithful)
    {
        public SolveResult Report() => IsFaithful || Result.Status != SolutionStatus.Optimal ? Result : Result with
        {
            Status = SolutionStatus.Limit,
            Message = () => "the best point lies on a jump, where rounding puts it in another branch than the search took",
        };
    }
}
