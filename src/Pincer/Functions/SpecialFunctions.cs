namespace Pincer.Functions;

/// <summary>Functions that the base library lacks, or computes with cancellation.</summary>
internal static class SpecialFunctions
{
    public const double TwoOverRootPi = 1.1283791670955126;

    /// <summary><c>log(1 + x)</c>, accurate near zero: the rounding of <c>1 + x</c> is divided out again.</summary>
    public static double LogOnePlus(double x)
    {
        double sum = 1 + x;
        return sum == 1 || double.IsPositiveInfinity(x) ? x : Math.Log(sum) * (x / (sum - 1));
    }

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
}
