using Pincer.Minimizers;
using Pincer.Verified;

namespace Pincer.Penalty;

/// <summary>How one run of an algorithm ended, before its claim is graded.</summary>
/// <param name="Status">What the run would claim.</param>
/// <param name="Run">The run; null if it could not begin.</param>
/// <param name="Answer">The answer, the best point so far, or the point of least violation.</param>
/// <param name="Evidence">The minimization whose multipliers back the claim.</param>
internal sealed record Ending(SolutionStatus Status, PenaltyRun? Run, EvaluatedPoint? Answer, Minimum? Evidence = null)
{
    /// <summary>Unless the status is optimal: what went wrong, as a clause.</summary>
    public string? Trouble { get; init; }

    /// <summary>A rigorous lower bound within the tolerance of the answer, if one has been found yet.</summary>
    public double? ProvedBound { get; init; }

    /// <summary>What was proved unable to hold.</summary>
    public Conflict? Conflict { get; init; }

    /// <summary>Whether the prover has been asked for that bound.</summary>
    public bool WasPutToProof { get; init; }

    /// <summary>The direction of a ray along which the problem was proved unbounded.</summary>
    public double[]? Ray { get; init; }

    /// <summary>Algorithm 1's constants.</summary>
    public Schedule? Schedule { get; init; }

    /// <summary>Whether this says more than another ending: an optimum most, then a feasible point, then a conflict.</summary>
    public bool IsBetterThan(Ending other) =>
        Rank != other.Rank ? Rank > other.Rank : Answer?.IsBetterThan(other.Answer) ?? false;

    private int Rank => Status switch
    {
        SolutionStatus.Unbounded => 4,
        SolutionStatus.Optimal => 3,
        _ when Answer is { IsNearlyFeasible: true } => 2,
        SolutionStatus.Infeasible => 1,
        _ => 0,
    };
}
