namespace Pincer.Expressions;

/// <summary>
/// A point with the multipliers that make it nearly stationary: what a minimizer offers and a proof checks. Nothing
/// in it is trusted, so wrong numbers can only weaken a bound.
/// </summary>
/// <param name="Point">A value for each variable, within its bounds.</param>
/// <param name="Multipliers">
/// For each row, its weight in <c>L = objective + Σ multiplier * row</c>; not negative for an inequality. Bounds have
/// none: at an active bound the gradient of <c>L</c> simply points into the box.
/// </param>
/// <param name="KinkWeights">
/// By node, the minorant that stands for a kink. For <c>max</c> and <c>min</c>: a weight for each item (see
/// <see cref="Node.ItemStart"/>), each lane's summing to about 1. For <c>abs</c>: each lane's slope in [-1, 1]. For a
/// norm, or the square root of a sum of squares: each lane's radius <c>r</c>, about the value or above it, so that the
/// slopes are <c>item / r</c>. A kink without an entry takes its subgradient at the point.
/// </param>
internal sealed record DualPoint(double[] Point, double[] Multipliers, IReadOnlyDictionary<int, double[]> KinkWeights)
{
    /// <summary>Those of the rows that hold lifted kinks, from which the weights came; null if they came otherwise.</summary>
    public double[]? LiftedMultipliers { get; init; }
}
