namespace Pincer.Minimizers;

/// <summary>The widest bracket accepted: the user's, or one that does not depend on the objective's units.</summary>
/// <param name="Asked">The user's, if any.</param>
/// <param name="Spread">How much the objective changes when the variables change by their own size.</param>
internal sealed record Tolerance(double? Asked, double Spread = Tolerance.FirstGuess)
{
    /// <summary>Low, since a spread that turns out smaller than was assumed costs another step.</summary>
    public const double FirstGuess = 0.25;

    public const double Relative = 1e-7;

    private const double LeastSpread = 1e-200;

    public double At(double objective) => Asked ?? ByDefault(objective);

    /// <summary>What a minimization aims at. A loose bracket is no reason for an inexact <c>x(C)</c>.</summary>
    public double Accuracy(double objective) => Math.Min(Asked ?? double.PositiveInfinity, ByDefault(objective));

    private double ByDefault(double objective) => Relative * Math.Max(Math.Abs(objective), Math.Clamp(Spread, LeastSpread, 1));
}
