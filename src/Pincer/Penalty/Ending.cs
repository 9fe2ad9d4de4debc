using Pincer.Minimizers;
using Pincer.Verified;

namespace Pincer.Penalty;

/// <summary>How one run of an algorithm ended, before anything is proved.</summary>
/// <param name="Status">What the run would claim.</param>
/// <param name="Answer">The answer, the best point so far, or the point of least violation.</param>
/// <param name="Evidence">The minimization whose multipliers back the claim.</param>
internal sealed record Ending(SolutionStatus Status, EvaluatedPoint? Answer, Minimum? Evidence = null)
{
    /// <summary>Unless the status is optimal: what went wrong, as a clause.</summary>
    public string? Trouble { get; init; }

    /// <summary>Algorithm 1's constants.</summary>
    public Schedule? Schedule { get; init; }
}
