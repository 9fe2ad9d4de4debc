using PeterO.Numbers;

namespace Pincer.Tests.Intervals;

/// <summary>
/// A number of 320 bits, with elementary functions from their series: an oracle that shares nothing with the library.
/// </summary>
internal readonly struct Precise(EFloat value)
{
    private const int StirlingShift = 60;
    private static readonly EContext Context = EContext.ForPrecisionAndRounding(320, ERounding.HalfEven).WithUnlimitedExponents();
    private static readonly Precise[] Bernoulli =
    [
        (Precise)1 / 6, (Precise)(-1) / 30, (Precise)1 / 42, (Precise)(-1) / 30, (Precise)5 / 66, (Precise)(-691) / 2730,
        (Precise)7 / 6, (Precise)(-3617) / 510, (Precise)43867 / 798, (Precise)(-174611) / 330,
    ];

    private readonly EFloat value = value;

    public static Precise Pi { get; } = new(EFloat.PI(Context));

    public static implicit operator Precise(double number) => new(EFloat.FromDouble(number));

    public static Precise operator +(Precise a, Precise b) => new(a.value.Add(b.value, Context));

    public static Precise operator -(Precise a, Precise b) => new(a.value.Subtract(b.value, Context));

    public static Precise operator -(Precise a) => new(a.value.Negate());

    public static Precise operator *(Precise a, Precise b) => new(a.value.Multiply(b.value, Context));

    public static Precise operator /(Precise a, Precise b) => new(a.value.Divide(b.value, Context));

    public static bool operator <=(Precise a, Precise b) =>
        !a.value.IsNaN() && !b.value.IsNaN() && a.value.CompareTo(b.value) <= 0;

    public static bool operator >=(Precise a, Precise b) => b <= a;

    public static Precise Abs(Precise x) => new(x.value.Abs());

    public static Precise Square(Precise x) => x * x;

    public static Precise Sqrt(Precise x) => new(x.value.Sqrt(Context));

    public static Precise Exp(Precise x)
    {
        Precise small = x / 65536, term = 1, total = 1;
        for (int order = 1; order < 32; order++)
            total += term = term * small / order;
        for (int halving = 0; halving < 16; halving++)
            total *= total;
        return total;
    }

    public static Precise Log(Precise x)
    {
        Precise guess = Math.Log(x.ToDouble()), ratio = (x / Exp(guess)) - 1, power = -1;
        for (int order = 1; order < 9; order++)
            guess += (power *= -ratio) / order;
        return guess;
    }

    public static Precise Pow(Precise a, Precise b) => Exp(b * Log(a));

    public static Precise Sin(Precise x)
    {
        Precise angle = x - (2 * Pi * Math.Round(x.ToDouble() / (2 * Math.PI))), term = angle, total = angle;
        for (int order = 3; order < 95; order += 2)
            total += term = -term * angle * angle / (order * (order - 1));
        return total;
    }

    public static Precise Cos(Precise x) => Sin(x + (Pi / 2));

    public static Precise Atan(Precise x)
    {
        for (int halving = 0; halving < 5; halving++)
            x /= 1 + Sqrt(1 + (x * x));
        Precise power = x, total = x;
        for (int order = 3; order < 75; order += 2)
            total += (power *= -x * x) / order;
        return 32 * total;
    }

    public static Precise Erf(Precise x)
    {
        Precise term = x, total = x;
        for (int order = 1; order < 60 + (40 * Math.Abs(x.ToDouble())); order++)
            total += (term = -term * x * x / order) / ((2 * order) + 1);
        return 2 * total / Sqrt(Pi);
    }

    /// <summary>In the tail, by Laplace's continued fraction.</summary>
    public static Precise Erfc(Precise x)
    {
        if (x <= 5)
            return 1 - Erf(x);
        Precise fraction = x;
        for (int depth = 120; depth >= 1; depth--)
            fraction = x + (depth / 2.0 / fraction);
        return Exp(-x * x) / Sqrt(Pi) / fraction;
    }

    /// <summary>By Stirling's series, after a shift that leaves its error below 1e-35.</summary>
    public static Precise LogGamma(Precise x)
    {
        Precise product = 1;
        for (int shift = 0; shift < StirlingShift; shift++, x += 1)
            product *= x;
        Precise total = ((x - 0.5) * Log(x)) - x + (Log(2 * Pi) / 2) - Log(product), power = 1 / x;
        for (int term = 1; term <= Bernoulli.Length; term++, power /= x * x)
            total += Bernoulli[term - 1] * power / (2 * term * ((2 * term) - 1));
        return total;
    }

    /// <summary>The first derivative of that series for order 0, and the second for order 1.</summary>
    public static Precise Polygamma(int order, Precise x)
    {
        Precise total = 0;
        for (int shift = 0; shift < StirlingShift; shift++, x += 1)
            total += order == 0 ? -1 / x : 1 / (x * x);
        total += order == 0 ? Log(x) - (0.5 / x) : (1 / x) + (0.5 / (x * x));
        Precise power = 1 / (x * x);
        for (int term = 1; term <= Bernoulli.Length; term++, power /= x * x)
            total += Bernoulli[term - 1] * power / (order == 0 ? -2 * term : x);
        return total;
    }

    public double ToDouble() => value.ToDouble();
}
