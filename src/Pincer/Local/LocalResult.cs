using Pincer.Expressions;
using Pincer.Minimizers;
using Pincer.Penalty;
using Pincer.Presolve;
using Pincer.Verified;

namespace Pincer.Local;

/// <summary>What one local solve found. All of it is a hint: nothing is proved, and the objective is the minimized one.</summary>
/// <param name="Status">
/// <see cref="SolutionStatus.Optimal"/> when it converged, <see cref="SolutionStatus.Limit"/> when the deadline passed, and
/// <see cref="SolutionStatus.Stalled"/> also when the budget ran out.
/// </param>
/// <param name="Answer">The answer, the best point so far, or the point of least violation; null when there is none.</param>
/// <param name="Tolerance">What the answer was judged by.</param>
internal sealed record LocalResult(SolutionStatus Status, EvaluatedPoint? Answer, Tolerance Tolerance)
{
    public bool HasConverged => Status == SolutionStatus.Optimal;

    /// <summary>Whether every inequality is shown to hold at the answer, and every equality nearly does.</summary>
    public bool IsFeasible => Answer is { IsInside: true };

    /// <summary>The last minimization's point, with a multiplier for every row, those that presolve took included.</summary>
    public DualPoint? Dual { get; init; }

    /// <summary>Whether <see cref="Dual"/> is that of least violation, and so leaves the objective out.</summary>
    public bool IsLeastViolation { get; init; }

    /// <summary>The Lagrangian's gradient at <see cref="Dual"/>, without the rows that presolve took.</summary>
    public double[]? Gradient { get; init; }

    /// <summary>
    /// The lower bound that the multipliers give, in floating point and near the answer; -∞ when there is none.
    /// </summary>
    public double Bound { get; init; } = double.NegativeInfinity;

    /// <summary>The work done, in iterations of the minimizer.</summary>
    public int Iterations { get; init; }

    /// <summary>Unless it converged: what went wrong, as a clause.</summary>
    public string? Trouble { get; init; }

    /// <summary>The start, the box and the scales that the minimizer was given; null if it never ran.</summary>
    public PenaltyProblem? Problem { get; init; }

    /// <summary>The box after presolve; null if it was found empty.</summary>
    public PresolvedBox? Box { get; init; }

    public Strategy Strategy { get; init; }

    public IReadOnlyList<StepRecord> Steps { get; init; } = [];

    /// <summary>The last step, whose point may have run away.</summary>
    public Step? LastStep { get; init; }

    /// <summary>The best step's point inside the feasible set.</summary>
    public double[]? InsidePoint { get; init; }

    /// <summary>Algorithm 1's constants.</summary>
    public Schedule? Schedule { get; init; }

    /// <summary>A move from the answer that may lead further down, if one was asked for and found.</summary>
    public double[]? WayDown { get; init; }

    /// <summary>The flattest direction at the last step's point, if it was asked for and found.</summary>
    public double[]? Valley { get; init; }

    /// <summary>If polishing replaced the answer and its multipliers: the result as it was.</summary>
    public LocalResult? Unpolished { get; init; }

    /// <summary>After polishing: for each row, whether it is zero to rounding.</summary>
    public bool[]? TightRows { get; init; }

    /// <summary>After polishing: the variables that can move from the answer at no cost, in ascending order.</summary>
    public int[] FlatVariables { get; init; } = [];

    /// <summary>If polishing withdrew the answer: the variables that met an equality only by running off.</summary>
    public int[] RunawayVariables { get; init; } = [];

    /// <summary>A start for a similar problem.</summary>
    public LocalStart? AsStart() => Answer is null ? null : new(Answer.Point, HasConverged ? Dual?.Multipliers : null);
}
