namespace Pincer.Local;

/// <summary>How a local solve minimizes.</summary>
internal enum Strategy
{
    /// <summary>Newton's method, with the barrier lowered as fast as the errors allow.</summary>
    Bold,

    /// <summary>Newton's method along the central path: slower, and surer on hard problems.</summary>
    Cautious,
    Subgradient,

    /// <summary>Levenberg-Marquardt; only where <see cref="LocalSolver.SuitsLeastSquares"/>.</summary>
    LeastSquares,
}

/// <summary>Where and how a local solve begins.</summary>
/// <param name="Point">NaN where nothing is wanted. It is moved into the box.</param>
/// <param name="Multipliers">Those of the answer that the point came from, which make the start a warm one.</param>
internal sealed record LocalStart(double[] Point, double[]? Multipliers = null)
{
    /// <summary>Whether that answer was carried on to this problem, and so should be very near its own.</summary>
    public bool IsPredicted { get; init; }

    public Strategy Strategy { get; init; }

    /// <summary>The widest bracket accepted, in place of the options'.</summary>
    public double? Tolerance { get; init; }

    /// <summary>Whether to fill <see cref="LocalResult.Valley"/>.</summary>
    public bool ProbesForValley { get; init; }

    /// <summary>Whether to fill <see cref="LocalResult.WayDown"/> when the model is not shown convex.</summary>
    public bool ProbesForSaddle { get; init; }
}
