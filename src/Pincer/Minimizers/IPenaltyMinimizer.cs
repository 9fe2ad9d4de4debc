using Pincer.Expressions;

namespace Pincer.Minimizers;

/// <summary>Minimizes the penalty functions of one <see cref="PenaltyProblem"/>, each from where the last one ended.</summary>
internal interface IPenaltyMinimizer
{
    /// <summary>Finds <c>x(C)</c>. A deadline that passes is an outcome, not an exception.</summary>
    Minimum Minimize(Subproblem subproblem);

    /// <summary>Ignores the objective: ends at a point that meets every row, or at one of least violation.</summary>
    Minimum MinimizeViolation(int mostIterations);

    /// <summary>Right after a minimization: a move of the model's variables that may lead down from its point, if any.</summary>
    double[]? FindWayDown(Tolerance tolerance);

    /// <summary>
    /// Right after a minimization: the direction in which <c>F</c> curves least along the constraints, if known.
    /// </summary>
    double[]? FindValley() => null;
}

/// <summary>One member of the family of penalty functions, and how well to minimize it.</summary>
/// <param name="Coefficient"><c>C</c>, in the objective's own units.</param>
/// <param name="Shift"><c>s</c>.</param>
/// <param name="Tolerance">The error in <c>F</c> must be small beside this.</param>
internal sealed record Subproblem(double Coefficient, double Shift, Tolerance Tolerance)
{
    public const int UsualIterations = 3000;

    /// <summary>
    /// Whether the error need only be small beside <c>Λ |g|</c>, the gap that this coefficient leaves in any case.
    /// </summary>
    public bool MayBeRough { get; init; }

    /// <summary>Of Newton's method. The subgradient minimizer sets its own limit, by the number of variables.</summary>
    public int MostIterations { get; init; } = UsualIterations;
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
