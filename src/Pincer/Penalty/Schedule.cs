namespace Pincer.Penalty;

/// <summary>What Algorithm 1 fixes before it minimizes.</summary>
/// <param name="Shift"><c>s</c>.</param>
/// <param name="CoefficientBound">
/// <c>C̄</c>, beyond which every <c>x(C)</c> is feasible; NaN when the user listed the coefficients.
/// </param>
/// <param name="Coefficients"><c>φ(1)</c> to <c>φ(N)</c>.</param>
/// <param name="Derivation">The route to them, with the values used.</param>
internal sealed record Schedule(double Shift, double CoefficientBound, IReadOnlyList<double> Coefficients, string Derivation);
