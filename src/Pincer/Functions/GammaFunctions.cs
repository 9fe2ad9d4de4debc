using Pincer.Intervals;

namespace Pincer.Functions;

/// <summary>The gamma function, its logarithm and that logarithm's derivatives, in doubles and on intervals.</summary>
internal static class GammaFunctions
{
    // From here on, the asymptotic series are good to the last place.
    private const int Asymptotic = 14;

    // Up to here a product of exact factors is as accurate as Stirling's formula, and gives factorials exactly.
    private const int LargestByProduct = 23;

    // Left of this, x Γ(-x) may overflow, though beside a pole Γ(x) is not quite zero.
    private const double Underflows = -169, LargestUnderflow = 1e-280;

    // Where the gamma function is least on the positive axis, as the sum of two doubles.
    private const double Trough = 1.4616321449683622, TroughRest = 9.549995429965697e-17;
    private const double OneMinusEuler = 0.42278433509846713, LogRootTwoPi = 0.9189385332046728, RootTwoPi = 2.5066282746310007;

    // (ζ(k) - 1)/k from k = 2.
    private static ReadOnlySpan<double> ZetaTerms =>
    [
        0.3224670334241132, 0.0673523010531981, 0.020580808427784546, 0.007385551028673986, 0.0028905103307415234,
        0.001192753911703261, 0.0005096695247430425, 0.00022315475845357936, 9.945751278180853e-05, 4.492623673813314e-05,
        2.0507212775670694e-05, 9.439488275268395e-06, 4.374866789907487e-06, 2.039215753801366e-06, 9.55141213040742e-07,
        4.492469198764566e-07, 2.1207184805554667e-07, 1.00432248239681e-07, 4.769810169363981e-08, 2.2711094608943164e-08,
        1.0838659214896955e-08, 5.183475041970047e-09, 2.4836745438024785e-09, 1.1921401405860912e-09, 5.731367241678862e-10,
        2.7595228851242334e-10,
    ];

    // B2, B4 and so on.
    private static ReadOnlySpan<double> Bernoulli =>
        [1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510, 43867.0 / 798];

    /// <summary>Infinite at 0, and NaN at the other poles.</summary>
    public static double Gamma(double x)
    {
        if (x < -0.5)
            return double.IsInteger(x) ? double.NaN : -Math.PI / SinPi(x) / (x * Gamma(-x));
        if (!(x <= 172))
            return x * double.PositiveInfinity;
        if (x > LargestByProduct)
        {
            double half = Math.Pow(x, (x - 0.5) / 2);
            return RootTwoPi * Math.Exp(StirlingTail(x)) * (half * Math.Exp(-x)) * half;
        }

        if (x < 1.5)
            return x < 0.5 ? Math.Exp(LogGammaNearTwo(x)) / (1 + x) / (x + 0.0) : Math.Exp(LogGammaNearTwo(x - 1)) / x;
        double product = 1;
        while (x > 2.5)
            product *= --x;
        return product * Math.Exp(LogGammaNearTwo(x - 2));
    }

    /// <summary>For positive arguments; accurate at its zeros too.</summary>
    public static double LogGamma(double x) =>
        x >= Asymptotic ? double.IsInfinity(x) ? x : ((x - 0.5) * (Math.Log(x) - 1)) + (LogRootTwoPi - 0.5 + StirlingTail(x))
        : x > 2.5 ? Math.Log(Gamma(x))
        : x >= 1.5 ? LogGammaNearTwo(x - 2)
        : x >= 0.5 ? LogGammaNearTwo(x - 1) - SpecialFunctions.LogOnePlus(x - 1)
        : LogGammaNearTwo(x) - SpecialFunctions.LogOnePlus(x) - Math.Log(x);

    /// <summary>
    /// For positive arguments. It is summed as ψ(x) - ψ(root) with the distance from the root taken out, so nothing cancels.
    /// </summary>
    public static double Digamma(double x)
    {
        if (!(x > 0) || x > 1e17)
            return x == 0 ? double.NegativeInfinity : Math.Log(x);
        double distance = x - Trough - TroughRest, near = 1 / (x + Asymptotic), root = 1 / (Trough + Asymptotic);

        // (near^m - root^m)/(near - root), for m = 1, 2 and so on.
        double quotient = 1, power = 1, tail = 0.5;
        for (int order = 2; order <= 2 * Bernoulli.Length; order++)
        {
            power *= root;
            quotient = (quotient * near) + power;
            tail += order % 2 == 0 ? Bernoulli[(order / 2) - 1] / order * quotient : 0;
        }

        double total = tail * near * root;
        for (int shift = Asymptotic - 1; shift >= 0; shift--)
            total += 1 / ((x + shift) * (Trough + shift));
        return (distance * total) + SpecialFunctions.LogOnePlus(distance * root);
    }

    /// <summary>The size of the digamma function's first, second or third derivative, for positive arguments.</summary>
    public static double Polygamma(int order, double x)
    {
        if (!(x >= 0))
            return double.NaN;
        int shifts = (int)Math.Max(0, Math.Ceiling(Asymptotic - x));
        double inverse = 1 / (x + shifts), weight = 1, total = (1.0 / order) + (inverse / 2);
        for (int term = 1; term <= Bernoulli.Length; term++)
        {
            int even = 2 * term;
            double growth = term == 1 ? (order + 1) / 2.0 : (even + order - 1.0) * (even + order - 2) / (even * (even - 1));
            weight *= inverse * inverse * growth;
            total += Bernoulli[term - 1] * weight;
        }

        total *= WholePower(inverse, order);
        while (shifts-- > 0)
            total += WholePower(1 / Math.Abs(x + shifts), order + 1);
        return total * (order == 3 ? 6 : order);
    }

    public static (double First, double Second) GammaSlopes(double x, double value)
    {
        double digamma = x > 0 ? Digamma(x) : Digamma(1 - x) - (Math.PI / Math.Tan(Math.PI * (x - Math.Round(x))));
        double trigamma = x > 0 ? Polygamma(1, x) : Math.Pow(Math.PI / SinPi(x), 2) - Polygamma(1, 1 - x);
        return (value * digamma, value * ((digamma * digamma) + trigamma));
    }

    public static Interval Gamma(Interval x)
    {
        if (x.IsEmpty || (x.IsPoint && x.Lower <= 0 && double.IsInteger(x.Lower)))
            return Interval.Empty;
        if (x.Lower >= 0)
            return Valley(Gamma, x);
        if (HoldsPole(x))
            return Interval.Entire;

        // Between two poles log|Γ| is convex, so it lies above its tangents and below its ends.
        Interval left = Size(x.Lower), right = Size(x.Upper), slope = AnyDigamma(x);
        Interval size = left.Hull(right);
        if (slope.ChangesSign)
            size = size.Hull(left * Enclosures.Exp(Interval.Min(AnyDigamma(x.Lower), 0) * ((Interval)x.Upper - x.Lower)));
        return double.IsEvenInteger(Math.Floor(x.Lower)) ? size : -size;

        static Interval Size(double x) =>
            x < Underflows ? new(0, LargestUnderflow) : Enclosures.Around(Math.Abs(Gamma(x)), Enclosures.SpecialUlps);
    }

    public static (Interval First, Interval Second) GammaSlopes(Interval x, Interval value)
    {
        if (x.Lower < 0 && HoldsPole(x))
            return (Interval.Entire, Interval.Entire);
        Interval digamma = AnyDigamma(x);
        Interval trigamma = x.Lower >= 0
            ? Polygamma(1, x)
            : (Enclosures.Pi / Enclosures.Sin(Angle(x))).Square() - Polygamma(1, 1 - x);
        return (value * digamma, value * (digamma.Square() + trigamma));
    }

    public static Interval LogGamma(Interval x) =>
        x.Upper > 0 ? Valley(LogGamma, x.Intersect(Interval.Nonnegative)) : Interval.Empty;

    public static Interval Digamma(Interval x) =>
        x.Upper > 0 ? SpecialFunctions.Rising(Digamma, x.Intersect(Interval.Nonnegative)) : Interval.Empty;

    public static Interval Polygamma(int order, Interval x) => x.Upper > 0
        ? SpecialFunctions.Rising(negated => Polygamma(order, -negated), -x.Intersect(Interval.Nonnegative))
            .Intersect(Interval.Nonnegative)
        : Interval.Empty;

    private static bool HoldsPole(Interval x) => Math.Ceiling(x.Lower) <= x.Upper;

    // Between two poles, by the reflection formula.
    private static Interval AnyDigamma(Interval x) =>
        x.Lower >= 0 ? Digamma(x) : Digamma(1 - x) - (Enclosures.Pi * Enclosures.Cos(Angle(x)) / Enclosures.Sin(Angle(x)));

    private static Interval Angle(Interval x) => Enclosures.Pi * (x - Math.Round(x.Lower));

    // A function that falls as far as the trough, and then rises.
    private static Interval Valley(Func<double, double> function, Interval x)
    {
        Interval range = At(x.Lower);
        if (!x.IsPoint)
            range = range.Hull(At(x.Upper));
        return x.Lower < Trough && Trough < x.Upper ? range.Hull(At(Trough)) : range;

        Interval At(double end) => Enclosures.Around(function(end), Enclosures.SpecialUlps);
    }

    // log Γ(2 + t), for |t| <= 1/2.
    private static double LogGammaNearTwo(double t)
    {
        double series = 0;
        for (int term = ZetaTerms.Length - 1; term >= 0; term--)
            series = ZetaTerms[term] - (t * series);
        return t * (OneMinusEuler + (t * series));
    }

    private static double StirlingTail(double x)
    {
        double series = 0, square = 1 / (x * x);
        for (int term = Bernoulli.Length; term >= 1; term--)
            series = (Bernoulli[term - 1] / (2 * term * ((2 * term) - 1))) + (square * series);
        return series / x;
    }

    private static double SinPi(double x)
    {
        double whole = Math.Round(x), sine = Math.Sin(Math.PI * (x - whole));
        return double.IsEvenInteger(whole) ? sine : -sine;
    }

    private static double WholePower(double number, int power) => power == 1 ? number : number * WholePower(number, power - 1);
}
