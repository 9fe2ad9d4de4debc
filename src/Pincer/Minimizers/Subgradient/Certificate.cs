namespace Pincer.Minimizers.Subgradient;

/// <summary>What a bundle shows of its centre.</summary>
/// <param name="Multipliers">For each row.</param>
/// <param name="Gradient">The combined subgradient of the Lagrangian, without the box's part.</param>
/// <param name="Bound">The lower bound on the objective.</param>
/// <param name="IsTight">Whether the centre minimizes the penalty function to well within the accuracy.</param>
/// <param name="Samples">The points whose subgradients were combined, with weights that sum to 1.</param>
internal sealed record Certificate(
    double[] Multipliers, double[] Gradient, double Bound, bool IsTight, IReadOnlyList<(double[] Point, double Weight)> Samples);
