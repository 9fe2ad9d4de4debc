using Pincer.Common;
using Pincer.Expressions;
using Pincer.Local;
using Pincer.Search;
using Pincer.Verified.Regions;

namespace Pincer.Solving.Searching;

/// <summary>
/// A search's best point, given its last digits and its multipliers by the local sequence with the integers held.
/// </summary>
/// <param name="Answer">The local sequence's result if it is as good, and else the point as it is.</param>
/// <param name="IsConfirmed">Whether a claim may rest on the point's being feasible.</param>
internal sealed record Refinement(SolveResult Answer, bool IsConfirmed)
{
    /// <summary>A local optimum this near in value, beside its size or 1, confirms a point.</summary>
    private const double ConfirmingShare = 1e-6;

    /// <summary>Past the deadline the point stays as it is.</summary>
    /// <param name="compiled">The model's tapes.</param>
    /// <param name="model">The model as it was searched.</param>
    /// <param name="search">Has a best point.</param>
    /// <param name="options">The user's.</param>
    /// <param name="deadline">The solve's.</param>
    public static Refinement Of(LocalModel compiled, Model model, SearchResult search, SolverOptions options, Deadline deadline)
    {
        FeasiblePoint best = search.Best!;
        SolveResult? refined = Solve(compiled, model, new(best.Point, search.Multipliers), options, deadline);
        if (refined is { Status: SolutionStatus.Unbounded })
            return new(refined, IsConfirmed: true);
        FeasiblePoint? found =
            refined is { Status: SolutionStatus.Optimal } ? new PointCheck(model).Check(refined.Point, isSettled: true) : null;
        double size = Math.Max(1, Math.Abs(best.Upper)), loss = found?.Upper - best.Upper ?? double.PositiveInfinity;
        double room = search.Ending == SearchEnding.Closed ? search.Bound + search.Tolerance - best.Upper : search.Tolerance;
        if (loss <= Math.Min(room, Minimizers.Tolerance.Relative * size) && (found!.Violation == 0 || best.Violation > 0))
            return new(refined!, IsConfirmed: true);
        SolveResult plain = AsItIs(model, best);
        if (deadline.HasPassed)
            plain = plain with { Status = SolutionStatus.Limit, Message = () => "this is the best point so far" };
        return new(plain, IsConfirmed: (best.IsEvident && refined?.IsRootAtInfinity != true) || loss <= ConfirmingShare * size);
    }

    /// <summary>A point without multipliers, of which nothing more is claimed than that it is feasible.</summary>
    public static SolveResult AsItIs(Model model, FeasiblePoint best) => new()
    {
        Status = SolutionStatus.Stalled,
        Message = () => "the search found this point, and the local solve could not settle near it",
        Point = best.Point,
        Objective = (model.Sign * best.Objective) + 0.0,
        Violation = best.Violation,
        Residual = best.Residual,
    };

    /// <summary>Null if there is nothing to solve for, or no time.</summary>
    private static SolveResult? Solve(
        LocalModel compiled, Model model, LocalStart start, SolverOptions options, Deadline deadline)
    {
        bool hasIntegers = model.Variables.IsInteger is not null;
        VariableTable held = Held(model.Variables, start.Point);
        if (deadline.HasPassed || (hasIntegers && held.Lower.AsSpan().SequenceEqual(held.Upper)))
            return null;
        try
        {
            LocalModel local = hasIntegers ? new(model with { Variables = held }, compiled, deadline) : compiled;
            var plain = new SolverOptions { Threads = options.Threads, Tolerance = options.Tolerance, Trace = options.Trace };
            return new SolveSequence(local, plain, deadline).Run(start);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private static VariableTable Held(VariableTable variables, double[] point)
    {
        double[] lower = [.. variables.Lower], upper = [.. variables.Upper];
        for (int variable = 0; variable < point.Length; variable++)
        {
            if (variables.IsInteger?[variable] == true)
                lower[variable] = upper[variable] = point[variable];
        }

        return variables with { Lower = lower, Upper = upper, IsInteger = null };
    }
}
