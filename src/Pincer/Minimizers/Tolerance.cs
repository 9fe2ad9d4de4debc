namespace Pincer.Minimizers;

/// <summary>The widest bracket accepted: the user's, or one that does not depend on the objective's units.</summary>
internal sealed class Tolerance(double? asked)
{
    /// <summary>Low, since a spread that turns out smaller than was assumed costs another step.</summary>
    public const double FirstGuess = 0.25;

    public const double Relative = 1e-7;

    /// <summary>How much the objective changes when the variables change by their own size; renewed as the point moves.</summary>
    public double Spread { get; set; } = FirstGuess;

    public double At(double objective) => asked ?? ByDefault(objective);

    /// <summary>What a minimization aims at. A loose bracket is no reason for an inexact <c>x(C)</c>.</summary>
    public double Accuracy(double objective) => Math.Min(asked ?? double.PositiveInfinity, ByDefault(objective));

    private double ByDefault(double objective) => Relative * Math.Max(Math.Abs(objective), Math.Clamp(Spread, 1e-200, 1));
}
