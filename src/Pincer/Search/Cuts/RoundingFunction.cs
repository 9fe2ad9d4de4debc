using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Search.Cuts;

/// <summary>The coefficients of <see cref="MixedIntegerRounding"/>, in ordinary doubles.</summary>
internal readonly struct RoundingFunction
{
    private const double WholeTolerance = 1e-10;

    private readonly double scale, stretch;

    public RoundingFunction(double side, double divisor)
    {
        scale = 1 / divisor;
        Side = Math.Floor(side * scale);
        Fraction = (side * scale) - Side;
        stretch = 1 / (1 - Fraction);
    }

    public double Side { get; }

    public double Fraction { get; }

    public double OfWhole(double coefficient)
    {
        double scaled = coefficient * scale, whole = Math.Floor(scaled + WholeTolerance);
        return whole + (double.MaxNative(scaled - whole - Fraction, 0) * stretch);
    }

    public double OfOther(double coefficient) => double.MinNative(coefficient * scale, 0) * stretch;
}
