using PeterO.Numbers;

namespace Pincer.Tests.Intervals;

/// <summary>
/// A number of 320 bits, with elementary functions from their series: an oracle that shares nothing with the library.
/// </summary>
internal readonly struct Precise(EFloat value)
{
    private static readonly EContext Context = EContext.ForPrecisionAndRounding(320, ERounding.HalfEven).WithUnlimitedExponents();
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

    public double ToDouble() => value.ToDouble();
}
