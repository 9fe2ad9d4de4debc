using Pincer.Intervals;

namespace Pincer.Functions;

/// <summary>Functions that the base library lacks, or computes with cancellation.</summary>
internal static class SpecialFunctions
{
    public const double TwoOverRootPi = 1.1283791670955126, OverRootTwoPi = 0.3989422804014327;
    private const double RootHalf = 0.7071067811865476;

    // Past this many deviations a bell curve and its tail are zero in doubles.
    private const double FarTail = 40;

    // exp(-(k/2)²) from k = 1.
    private static ReadOnlySpan<double> TrapezoidWeights =>
    [
        0.7788007830714049, 0.36787944117144233, 0.10539922456186433, 0.01831563888873418, 0.0019304541362277093,
        0.00012340980408667956, 4.785117392129009e-06, 1.1253517471925912e-07, 1.6052280551856116e-09,
        1.3887943864964021e-11, 7.287724095819692e-14, 2.3195228302435696e-16, 4.4777324417183015e-19,
    ];

    /// <summary>Encloses one of these functions where it is increasing.</summary>
    public static Interval Rising(Func<double, double> function, Interval x, double anchor = double.NaN, double level = 0) =>
        Enclosures.Rising(function, x, anchor, level, Enclosures.SpecialUlps);

    /// <summary><c>log(1 + x)</c>, accurate near zero: the rounding of <c>1 + x</c> is divided out again.</summary>
    public static double LogOnePlus(double x)
    {
        double sum = 1 + x;
        return sum == 1 || double.IsPositiveInfinity(x) ? x : Math.Log(sum) * (x / (sum - 1));
    }

    /// <summary><c>exp(x) - 1</c>, accurate near zero: the rounding of <c>exp(x)</c> is divided out again.</summary>
    public static double ExpMinusOne(double x)
    {
        double power = Math.Exp(x);
        return power == 1 ? x : Math.Abs(x) < 1 ? (power - 1) * (x / Math.Log(power)) : power - 1;
    }

    public static double Sigmoid(double x) => 1 / (1 + Math.Exp(-x));

    public static double Erfc(double x) => x < 0.5 ? 1 - Erf(x) : x > FarTail ? 0 : Bell(x, 1) * ScaledErfc(x);

    public static double NormalDensity(double x) => Math.Abs(x) > FarTail ? 0 : OverRootTwoPi * Bell(x, 0.5);

    // The bell is taken of x itself, since it would magnify the rounding of x/√2.
    public static double NormalDistribution(double x) =>
        x > -1 ? Erfc(-RootHalf * x) / 2 : x < -FarTail ? 0 : Bell(x, 0.5) * ScaledErfc(-RootHalf * x) / 2;

    public static double Softplus(double x) => Math.Max(x, 0) + LogOnePlus(Math.Exp(-Math.Abs(x)));

    /// <summary>The logistic function and its derivative, without overflow.</summary>
    public static (double Value, double Slope) Logistic(double x)
    {
        double small = Math.Exp(-Math.Abs(x)), share = 1 / (1 + small);
        return (x >= 0 ? share : small * share, small * share * share);
    }

    public static double Erf(double x)
    {
        double size = Math.Abs(x), square = x * x;
        if (size < 2)
        {
            // A series of positive terms, nested so that the smallest are added first.
            double series = 1;
            for (int odd = 15 + (2 * (int)(14 * size)); odd >= 3; odd -= 2)
                series = 1 + (2 * square * series / odd);
            return TwoOverRootPi * x * Math.Exp(-square) * series;
        }

        if (size > 6)
            return Math.Sign(x);

        // The continued fraction of the complement.
        double fraction = size;
        for (int depth = 60; depth >= 1; depth--)
            fraction = size + (0.5 * depth / fraction);
        return Math.CopySign(1 - (0.5 * TwoOverRootPi * Math.Exp(-square) / fraction), x);
    }

    // exp(-rate x²) for a rate that is a power of two, with the rounding of the square made good.
    private static double Bell(double x, double rate)
    {
        double square = x * x;
        return Math.Exp(-rate * square) * (1 - (rate * Math.FusedMultiplyAdd(x, x, -square)));
    }

    // exp(x²) erfc(x) from 1/2 on: the trapezoid rule on its integral over the line, whose error is the residue at a pole
    // and a part below exp(-π²/step²) (Chiarella and Reichel, 1968).
    private static double ScaledErfc(double x)
    {
        const double Step = 0.5;
        double square = x * x, total = 0;
        for (int node = TrapezoidWeights.Length; node >= 1; node--)
            total += TrapezoidWeights[node - 1] / ((node * node * Step * Step) + square);
        double residue = x < Math.PI / Step ? 2 * Math.Exp(square) / (Math.Exp(2 * Math.PI * x / Step) - 1) : 0;
        return (2 * Step / Math.PI * x * (total + (0.5 / square))) - residue;
    }
}
