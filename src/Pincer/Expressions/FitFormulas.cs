namespace Pincer.Expressions;

/// <summary>
/// The parts of an objective that was written as a fit: nodes of <see cref="Model.FullGraph"/>, with a lane for each observation.
/// </summary>
/// <param name="Observed">The left side.</param>
/// <param name="Fitted">The right side.</param>
/// <param name="Residuals">Their difference, over the standard deviations if those are known.</param>
internal sealed record FitFormulas(int Observed, int Fitted, int Residuals)
{
    /// <summary>Each observation's known standard deviation; null when the residuals are to tell.</summary>
    public double[]? Deviations { get; init; }

    /// <summary>The left side as it was typed.</summary>
    public required string Response { get; init; }

    /// <summary>The right side as it was typed.</summary>
    public required string Curve { get; init; }

    /// <summary>By name, the arrays of data that the right side reads, with a value for each observation.</summary>
    public required IReadOnlyDictionary<string, double[]> Predictors { get; init; }
}
