using Pincer.Common;
using Pincer.Expressions;
using Pincer.Local;
using Pincer.Search;
using Pincer.Verified.Regions;

namespace Pincer.Solving.Searching;

/// <summary>Gives a search's best point its last digits and its multipliers, by the local sequence with the integers held.</summary>
internal static class Refinement
{
    /// <summary>Past the deadline the point is reported as it is.</summary>
    /// <param name="compiled">The model's tapes.</param>
    /// <param name="model">The model as it was searched.</param>
    /// <param name="search">Has a best point.</param>
    /// <param name="options">The user's.</param>
    /// <param name="deadline">The solve's.</param>
    public static SolveResult At(LocalModel compiled, Model model, SearchResult search, SolverOptions options, Deadline deadline)
    {
        FeasiblePoint best = search.Best!;
        VariableTable held = Held(model.Variables, best.Point);
        if (deadline.HasPassed || (held.Lower.AsSpan().SequenceEqual(held.Upper) && model.Variables.IsInteger is not null))
            return AsItIs(model, best);
        SolveResult refined;
        try
        {
            LocalModel local = model.Variables.IsInteger is null ? compiled : new(model with { Variables = held }, compiled, deadline);
            var plain = new SolverOptions { Threads = options.Threads, Tolerance = options.Tolerance, Trace = options.Trace };
            refined = new SolveSequence(local, plain, deadline).Run(new(best.Point));
        }
        catch (OperationCanceledException)
        {
            return AsItIs(model, best);
        }

        FeasiblePoint? found = refined.Status == SolutionStatus.Optimal ? new PointCheck(model).Check(refined.Point, isSettled: true) : null;
        double slack = search.Ending == SearchEnding.Closed ? search.Bound + search.Tolerance - best.Upper : search.Tolerance;
        bool isAsGood = found is not null && found.Upper <= best.Upper + Math.Min(slack, Minimizers.Tolerance.Relative * Math.Max(1, Math.Abs(best.Upper)))
            && (found.Violation == 0 || best.Violation > 0);
        return isAsGood ? refined : AsItIs(model, best);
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
