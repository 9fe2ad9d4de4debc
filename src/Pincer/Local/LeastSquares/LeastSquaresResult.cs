namespace Pincer.Local.LeastSquares;

internal enum LeastSquaresOutcome
{
    /// <summary>A residual is undefined or overflows at the start.</summary>
    Undefined,

    /// <summary>The iterations or the time ran out, or the Jacobian's rank stayed short.</summary>
    Unfinished,

    /// <summary>No step helps, but no strict minimum is shown: a plateau, a valley, a saddle or a kink.</summary>
    Stationary,

    /// <summary>To working precision, the gradient vanishes and the Hessian is positive definite.</summary>
    Minimum,
}

/// <summary>Where one least-squares solve ended.</summary>
/// <param name="Outcome">Why it ended.</param>
/// <param name="Point">Within the box.</param>
/// <param name="SumOfSquares">It rises with the objective, but leaves out its constants and outer functions.</param>
/// <param name="Iterations">How many Jacobians it took.</param>
internal sealed record LeastSquaresResult(LeastSquaresOutcome Outcome, double[] Point, double SumOfSquares, int Iterations);
