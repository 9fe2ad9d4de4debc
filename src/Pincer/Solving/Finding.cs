using Pincer.Local;
using Pincer.Verified;

namespace Pincer.Solving;

/// <summary>A local solve's result, with what the prover made of it. The objective is the minimized one.</summary>
internal sealed record Finding(LocalResult Result)
{
    public SolutionStatus Status { get; init; } = Result.Status;

    /// <summary>The answer, the best point so far, or the point of least violation; null when there is none.</summary>
    public EvaluatedPoint? Answer { get; init; } = Result.Answer;

    /// <summary>For each row, its multiplier at the answer.</summary>
    public double[]? Multipliers { get; init; } = Result.Dual?.Multipliers;

    /// <summary>A lower bound in floating point.</summary>
    public double Bound { get; init; } = Result.Bound;

    /// <summary>Unless the status is optimal: what went wrong, as a clause.</summary>
    public string? Trouble { get; init; } = Result.Trouble;

    /// <summary>A rigorous lower bound within the tolerance of the answer.</summary>
    public double? ProvedBound { get; init; }

    /// <summary>What was proved unable to hold.</summary>
    public Conflict? Conflict { get; init; }

    /// <summary>The direction of a ray along which the problem was proved unbounded.</summary>
    public double[]? Ray { get; init; }

    /// <summary>An unverified way out, where the answer was not reached from the start and so does not show it.</summary>
    public double[]? Heading { get; init; }

    /// <summary>How many starts it stands for.</summary>
    public int Starts { get; init; } = 1;

    /// <summary>Of the user's own start: how many starts ran to their end, of those that were to be tried.</summary>
    public (int Ended, int Asked)? StartsRun { get; init; }

    /// <summary>The widest bracket accepted at the answer.</summary>
    public double Tolerance => Result.Tolerance.At(Answer!.Objective);

    /// <summary>Whether no retry could say more. Algorithm 1 keeps to its schedule, whatever comes of it.</summary>
    public bool IsFinal =>
        Status is SolutionStatus.Optimal or SolutionStatus.Unbounded or SolutionStatus.Invalid
        || Conflict is not null || Result.Schedule is not null;

    private int Rank => Status switch
    {
        SolutionStatus.Unbounded => Ray is null ? 4 : 5,
        SolutionStatus.Optimal => 3,
        _ when Answer is { IsNearlyFeasible: true } => 2,
        SolutionStatus.Infeasible => 1,
        _ => 0,
    };

    /// <summary>How far a variable of the answer is taken to be able to move.</summary>
    public double SizeOf(int variable) => Result.Problem!.Scaling.SizeOf(variable, Answer!.Point[variable]);

    /// <summary>Whether this says more than another: an optimum most, then a feasible point, then a conflict.</summary>
    public bool IsBetterThan(Finding other) =>
        Rank != other.Rank ? Rank > other.Rank : Answer?.IsBetterThan(other.Answer) ?? false;

    /// <summary>The same point, with the claim withdrawn.</summary>
    public Finding Stalled(string trouble) => this with { Status = SolutionStatus.Stalled, Trouble = trouble };

    /// <summary>The same point, as the best when the time ran out.</summary>
    public Finding OutOfTime() => this with { Status = SolutionStatus.Limit, Trouble = null };
}
