namespace Pincer.Presolve;

/// <summary>Powers of two that bring a model to ordinary magnitudes. Lifted variables and rows follow the model's own.</summary>
/// <param name="Objective">The factor on the objective.</param>
/// <param name="Rows">The factor on each row; 0 for a row that the box already enforces, which minimizers leave out.</param>
/// <param name="Units">A typical change of each variable: 1, unless the model shows it to be far from that.</param>
internal sealed record Scaling(double Objective, double[] Rows, double[] Units)
{
    /// <summary>A guess at the objective's <see cref="ObjectiveSpread"/>, where its gradient is too small to tell.</summary>
    public double? Spread { get; init; }

    /// <summary>How far a variable is taken to be able to move, when judging what a gradient is worth.</summary>
    public double SizeOf(int variable, double value) => Math.Max(Math.Abs(value), Units[variable]);
}
