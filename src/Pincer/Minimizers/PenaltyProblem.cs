using Pincer.Common;
using Pincer.Expressions;
using Pincer.Presolve;

namespace Pincer.Minimizers;

/// <summary>
/// The family of penalty functions <c>F(C, x) = f + C max(g + s, 0)^q</c>, or their sum form, to be minimized within a
/// box and subject to the equalities. Here <c>g</c> is the largest of the inequality rows, each times its scale.
/// </summary>
internal sealed record PenaltyProblem
{
    public required Model Model { get; init; }

    /// <summary>The model's bounds, tightened by rows on one variable. A variable with equal bounds is fixed.</summary>
    public required double[] Lower { get; init; }

    public required double[] Upper { get; init; }

    /// <summary>Within the box, where every formula is defined. Values after the model's own are for lifted kinks.</summary>
    public required double[] Start { get; init; }

    /// <summary>The rows' multipliers in an earlier answer that <see cref="Start"/> came from.</summary>
    public double[]? StartMultipliers { get; init; }

    /// <summary>Whether that answer was carried on to this problem, and so should be very near its own.</summary>
    public bool IsStartPredicted { get; init; }

    public required Scaling Scaling { get; init; }

    /// <summary>For each row, its factor in <c>g</c>; 0 for an equality, and for a row that the box already enforces.</summary>
    public required double[] PenaltyScales { get; init; }

    public required PenaltyForm Form { get; init; }

    public required double Power { get; init; }

    /// <summary>A guess at <c>Λ</c> from the objective's gradient at the start.</summary>
    public double MultiplierGuess { get; init; } = 1;

    public required Deadline Deadline { get; init; }

    /// <summary>
    /// Whether each <c>x(C)</c> is wanted for its own sake. Its objective then needs more digits than the bracket does, since
    /// <c>F</c> can be flat along the way on which <c>f</c> is traded for the penalty.
    /// </summary>
    public bool IsExacting { get; init; }

    public ProgressReporter? Progress { get; init; }

    public int Threads { get; init; } = 1;

    /// <summary>What a minimization aims at, for an objective in scaled units and in those units.</summary>
    public double ScaledAccuracy(Tolerance tolerance, double objective) =>
        Scaling.Objective * tolerance.Accuracy(objective / Scaling.Objective);
}
