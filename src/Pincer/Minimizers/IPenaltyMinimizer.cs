using Pincer.Expressions;

namespace Pincer.Minimizers;

/// <summary>Minimizes the penalty functions of one <see cref="PenaltyProblem"/>, each from where the last one ended.</summary>
internal interface IPenaltyMinimizer
{
    /// <summary>Finds <c>x(C)</c>. A deadline that passes is an outcome, not an exception.</summary>
    /// <param name="coefficient"><c>C</c>, in the objective's own units.</param>
    /// <param name="shift"><c>s</c>.</param>
    /// <param name="mayBeRough">
    /// Whether it may stop once its error in <c>F</c> is small beside <c>Λ |g|</c>, the gap that this coefficient
    /// leaves in any case. Otherwise the error must be small beside the tolerance.
    /// </param>
    Minimum Minimize(double coefficient, double shift, bool mayBeRough);

    /// <summary>Ignores the objective: ends at a point that meets every row, or at one of least violation.</summary>
    Minimum MinimizeViolation();
}

internal enum Outcome
{
    /// <summary>No more progress, or too many iterations. The bound may still be good enough.</summary>
    Stalled,
    Converged,

    /// <summary>Converged only as far as a rough step must: its bound is an estimate, and closes no bracket.</summary>
    Rough,

    /// <summary>The point or the value of <c>F</c> ran away.</summary>
    Diverged,

    /// <summary>The point minimizes the violation, which is not zero. The multipliers leave the objective out.</summary>
    Infeasible,
    OutOfTime,
}

/// <summary>Where one minimization ended.</summary>
/// <param name="Outcome">Why it ended.</param>
/// <param name="Dual">The point, with multipliers in the user's units; those of rows that the box enforces are 0.</param>
/// <param name="Gradient">
/// The gradient of <c>L</c> by the model's variables, from which the box's rows get their multipliers.
/// </param>
/// <param name="Bound">
/// <c>L</c> at the point, less what its remaining gradient may be worth: a lower bound on the minimized objective, near
/// the point at least. -∞ when there is none.
/// </param>
/// <param name="MultiplierSum"><c>Λ</c>: the sum of the multipliers of the scaled inequalities.</param>
/// <param name="Iterations">How many iterations this minimization took.</param>
internal sealed record Minimum(
    Outcome Outcome, DualPoint Dual, double[] Gradient, double Bound, double MultiplierSum, int Iterations)
{
    /// <summary>With <see cref="Outcome.Stalled"/>: what went wrong, as a clause.</summary>
    public string? Trouble { get; init; }
}
