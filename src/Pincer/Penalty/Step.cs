using Pincer.Minimizers;
using Pincer.Verified;

namespace Pincer.Penalty;

/// <summary>One minimization of <c>F(C, ·)</c>, and what the formulas say at its point.</summary>
/// <param name="Coefficient"><c>C</c>.</param>
/// <param name="Shift"><c>s</c>.</param>
/// <param name="Minimum">What the minimizer found.</param>
/// <param name="At">The formulas at <c>x(C)</c>.</param>
/// <param name="Constraint"><c>g</c> there; -∞ when nothing is penalized.</param>
internal sealed record Step(double Coefficient, double Shift, Minimum Minimum, EvaluatedPoint At, double Constraint)
{
    public Outcome Outcome => Minimum.Outcome;

    /// <summary>Whether the point is <c>x(C)</c>, as far as was asked.</summary>
    public bool IsMinimum => Outcome is Outcome.Converged or Outcome.Rough;

    public bool IsInside => At.IsInside && Outcome != Outcome.Diverged;
}
