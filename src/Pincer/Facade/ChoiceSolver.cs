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
    // The narrow gap is far below the tolerance of an answer. The wide one is for when a solve's own tolerances bridge that.
    private const double NarrowGap = 1e-9, WideGap = 1e-7;

    // A bound within this share of the objective is as good as the answer's own, and is preferred when it holds more widely.
    private const double SameBound = 1e-7;

    private readonly LoweredSolve lowered = new(model, options, start, deadline);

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
            Answer narrow = Solve(Lowering.Separated(model, point, NarrowGap, deadline));

            // An ending that no limit of the user's explains comes from tolerances that are wider than the gap.
            bool isCutShort = deadline.HasPassed || narrow.Result.Nodes >= options.NodeLimit
                || options.Scope == SearchScope.Local;
            return isCutShort || narrow.Report().Status != SolutionStatus.Limit
                ? Combine(closed, narrow, NarrowGap)
                : Combine(closed, Solve(Lowering.Separated(model, point, WideGap, deadline)), WideGap);
        }
        catch (OperationCanceledException) when (closed is { Result.Status: not SolutionStatus.Unbounded })
        {
            return closed.Report();
        }
        catch (InsufficientExecutionStackException)
        {
            const string Message = "the choices are nested too deeply for this thread's stack";
            return new() { Status = SolutionStatus.Invalid, Message = () => Message, Errors = [new("P401", Message)] };
        }
    }

    private Answer Solve(Lowering lowering)
    {
        (SolveResult result, bool isFaithful) = lowered.Solve(lowering);
        return new(lowering, result, isFaithful);
    }

    private SolveResult Combine(Answer closed, Answer separated, double gap)
    {
        SolveResult relaxed = closed.Result, result = separated.Report();
        result = result with { Nodes = result.Nodes + (relaxed.Nodes ?? 0) };

        // A limit may have left the second solve no time to match the first.
        if (result.Status == SolutionStatus.Limit && relaxed.Status != SolutionStatus.Unbounded
            && !(lowered.Reached(result) < lowered.Reached(relaxed)))
            return closed.Report();
        double bound = lowered.Bound(relaxed);
        bool isAsGood = Math.Abs(result.Objective - bound) <= SameBound * Math.Max(1, Math.Abs(result.Objective));
        if (isAsGood && relaxed.Guarantee == result.Guarantee && result.Status != SolutionStatus.Infeasible)
            return lowered.Weakened(result, bound);
        string share = gap == NarrowGap ? "1e9" : "1e7";
        Diagnostic note =
            new("P511", $"the strict side of each jump is taken to begin one part in {share} past it") { IsWarning = true };
        return result.Status == SolutionStatus.Unbounded ? result : result with { Warnings = [.. result.Warnings, note] };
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
