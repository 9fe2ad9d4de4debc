using Pincer.Common;
using Pincer.Expressions;
using Pincer.Facade.Building;
using Pincer.Solving;

namespace Pincer.Facade;

/// <summary>
/// A local solve of a small model from an earlier answer, as a controller makes thousands of. It works in the arrays that the
/// last one left, so that the loop gives the garbage collector little to do.
/// </summary>
internal static class WarmSolve
{
    /// <summary>Beside the solve of a model with more operations than this, binding it and allocating cost little.</summary>
    public const int MostCells = 20_000;

    /// <summary>Whether the solve stays on this thread, calls none of the host's code, and keeps only its last point.</summary>
    public static bool Suits(SolverOptions options, Model model) =>
        options is { Start: not null, Starts: 1, Progress: null, Trace: false, Algorithm: Algorithm.TwoSided }
        && (options.Scope ?? options.DefaultScope) == SearchScope.Local
        && model.Variables.IsInteger is null && model.Graph.CellCount <= MostCells;

    /// <param name="blueprint">Keeps the arrays between solves. Threads that solve at once do not all get them.</param>
    /// <param name="solve">May compile the model too, if it does not keep the result.</param>
    public static SolveResult Run(Blueprint blueprint, Func<SolveResult> solve)
    {
        Scratch scratch = blueprint.TakeScratch();
        SolveResult result;
        using (scratch.Use())
            result = solve();

        // Any other ending may keep the solver's state for its message, and so keeps the arrays too.
        if (result.Status != SolutionStatus.Optimal)
            return result;
        string message = result.Message();
        result = result with
        {
            Message = () => message,
            Point = result.Point?[..],
            Slacks = result.Slacks?[..],
            Multipliers = result.Multipliers?[..],
            PenaltyScales = result.PenaltyScales?[..],
        };
        if (!scratch.IsFull)
            blueprint.Leave(scratch);
        return result;
    }
}
