namespace Pincer.Cli;

/// <summary>What the command solves with where no flag says otherwise.</summary>
internal static class UsualOptions
{
    /// <summary>A single solve looks beyond a local optimum for a moment, which the library does only when asked.</summary>
    public static SolverOptions Solve => new() { DefaultScope = SearchScope.Auto };

    /// <summary>A trace shows the steps of the local solve, so it stays with that.</summary>
    public static SolverOptions For(bool isTraced) => isTraced ? new() : Solve;
}
