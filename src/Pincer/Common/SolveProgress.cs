namespace Pincer;

/// <summary>Where a running solve stands.</summary>
/// <param name="Step">The minimization under way, counted from 1.</param>
/// <param name="Iterations">The minimizer's iterations so far, over all steps.</param>
/// <param name="Objective">The objective at the current point, in the user's sense.</param>
/// <param name="Violation">The worst violation of a constraint at the current point.</param>
/// <param name="StartsDone">How many starts have ended.</param>
public readonly record struct SolveProgress(int Step, int Iterations, double Objective, double Violation, int StartsDone)
{
    /// <summary>During a search, its bracket; the objective is then the best point's. Otherwise null.</summary>
    public SearchStep? Search { get; init; }
}
