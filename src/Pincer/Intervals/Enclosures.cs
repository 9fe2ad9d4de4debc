namespace Pincer.Intervals;

/// <summary>Elementary functions of intervals, each over the part of its argument where it is defined.</summary>
internal static class Enclosures
{
    /// <summary>
    /// How far the runtime's elementary functions are assumed to be from the truth, in units in the last place.
    /// </summary>
    public const int LibraryUlps = 4;

    /// <summary>The same for Pincer's own special functions, which chain several operations.</summary>
    public const int SpecialUlps = 32;

    private const double Ulp = 2.220446049250313e-16;
    private const int LargestMultipliedPower = 8;

    public static Interval Pi => new(Math.PI, 3.1415926535897936);

    /// <summary>All that a computed value may stand for.</summary>
    public static Interval Around(double value, int ulps = LibraryUlps)
    {
        if (double.IsInfinity(value))
            return value > 0 ? new(double.MaxValue / 2, value) : new(value, double.MinValue / 2);

        // Arithmetic on subnormal numbers is slow, so the margin stays above them.
        double margin = Math.Abs(value) > 1e-290 ? Math.Abs(value) * ((ulps + 1) * Ulp) : 1e-302;
        return new(value - margin, value + margin);
    }

    /// <summary>An infinite constant stands for the largest numbers, as in a limit of <c>inf</c>.</summary>
    public static Interval OfConstant(double value) => double.IsInfinity(value) ? Around(value) : value;

    /// <summary>An increasing function whose value at <paramref name="anchor"/> is exactly <paramref name="level"/>.</summary>
    public static Interval Rising(
        Func<double, double> function, Interval x, double anchor = 0, double level = 0, int ulps = LibraryUlps)
    {
        if (x.IsEmpty)
            return Interval.Empty;
        Interval low = Around(function(x.Lower), ulps), high = x.IsPoint ? low : Around(function(x.Upper), ulps);
        return new(
            x.Lower >= anchor ? Math.Max(low.Lower, level) : low.Lower,
            x.Upper <= anchor ? Math.Min(high.Upper, level) : high.Upper);
    }

    public static Interval Exp(Interval x) => Rising(Math.Exp, x, 0, 1).Intersect(Interval.Nonnegative);

    public static Interval Log(Interval x) => Logarithm(Math.Log, x);

    public static Interval Logarithm(Func<double, double> log, Interval x) =>
        x.Upper > 0 ? Rising(log, x.Intersect(Interval.Nonnegative), 1, 0) : Interval.Empty;

    public static Interval Sinh(Interval x) => Rising(Math.Sinh, x);

    public static Interval Cosh(Interval x) => Rising(Math.Cosh, x.Abs(), 0, 1);

    public static Interval Sin(Interval x) => x.IsZero ? x : Wave(Math.Sin, x, 0.5);

    public static Interval Cos(Interval x) => x.IsZero ? 1 : Wave(Math.Cos, x, 0);

    public static Interval Tan(Interval x) => Cos(x).Contains(0) ? Interval.Entire : x.IsZero ? x : Ends(Math.Tan, x);

    public static Interval Logistic(Interval x) => 1 / (1 + Exp(-x));

    public static Interval XLogX(Interval x)
    {
        x = x.Intersect(Interval.Nonnegative);
        Interval range = At(x.Lower).Hull(At(x.Upper)), least = Exp(-1);
        return x.Intersect(least).IsEmpty ? range : range.Hull(-least);

        static Interval At(double end) => end == 0 ? 0 : end * Log(end);
    }

    public static Interval LogSumExp(ReadOnlySpan<Interval> items)
    {
        Interval top = items[0], below = 0, above = 0;
        foreach (Interval item in items)
            top = Interval.Max(top, item);
        if (top.IsEmpty)
            return top;
        foreach (Interval item in items)
        {
            below += Exp((Interval)item.Lower - top.Lower);
            above += Exp((Interval)item.Upper - top.Upper);
        }

        return new(
            double.IsFinite(top.Lower) ? (top.Lower + Log(below)).Lower : top.Lower,
            double.IsFinite(top.Upper) ? (top.Upper + Log(above)).Upper : top.Upper);
    }

    /// <summary><c>a^b</c>, where a negative base needs a whole exponent.</summary>
    public static Interval Power(Interval a, Interval b)
    {
        if (a.IsEmpty || b.IsEmpty)
            return Interval.Empty;
        if (b.IsPoint && double.IsInteger(b.Lower))
            return WholePower(a, b.Lower);
        if (b.IsPoint && b.Lower is 0.5 or -0.5 or -1.5)
            return b.Lower == 0.5 ? a.Sqrt() : WholePower(a.Sqrt(), 2 * b.Lower);
        if (a.Lower >= 0 || Math.Ceiling(b.Lower) > b.Upper)
            return PositivePower(a.Intersect(Interval.Nonnegative), b);
        double size = PositivePower(a.Abs(), b).Upper;
        return new(-size, size);
    }

    /// <summary>The part of <paramref name="x"/> whose absolute value lies in <paramref name="size"/>.</summary>
    public static Interval WithSize(Interval x, Interval size)
    {
        size = size.Intersect(Interval.Nonnegative);
        return x.Intersect(size).Hull(x.Intersect(-size));
    }

    /// <summary>The part of <paramref name="a"/> where <c>a^power</c> lies in <paramref name="value"/>.</summary>
    public static Interval Root(Interval value, Interval a, double power)
    {
        if (power == 0)
            return a;
        Interval above = PositiveRoot(value, power);
        if (!double.IsInteger(power))
            return a.Intersect(above);
        return a.Intersect(above).Hull(a.Intersect(double.IsEvenInteger(power) ? -above : -PositiveRoot(-value, power)));
    }

    private static Interval PositiveRoot(Interval value, double power) =>
        power == 2 ? value.Sqrt() : PositivePower(value.Intersect(Interval.Nonnegative), 1 / (Interval)power);

    private static Interval WholePower(Interval a, double power)
    {
        if (power == 2)
            return a.Square();
        if (power <= 0)
            return power == 0 ? 1 : 1 / WholePower(a, -power);
        if (power == 1)
            return a;
        if (a.Lower < 0)
        {
            return double.IsEvenInteger(power) ? WholePower(a.Abs(), power)
                : a.Upper <= 0 ? -WholePower(-a, power)
                : new(-WholePower(new(0, -a.Lower), power).Upper, WholePower(new(0, a.Upper), power).Upper);
        }

        if (power > LargestMultipliedPower)
            return PositivePower(a, power);
        Interval even = WholePower(a, Math.Floor(power / 2)).Square();
        return double.IsEvenInteger(power) ? even : even * a;
    }

    /// <summary>Monotone in each argument, so the extremes are at corners.</summary>
    private static Interval PositivePower(Interval a, Interval b)
    {
        if (a.IsEmpty)
            return a;
        Interval range = Corner(a.Lower, b.Lower);
        if (!a.IsPoint)
            range = range.Hull(Corner(a.Upper, b.Lower));
        if (!b.IsPoint)
            range = range.Hull(Corner(a.Lower, b.Upper)).Hull(Corner(a.Upper, b.Upper));
        return range.Intersect(Interval.Nonnegative);

        static Interval Corner(double a, double b) =>
            a == 1 || b == 0 ? 1 : a == 0 && b > 0 ? 0 : Around(Math.Pow(Math.Abs(a), b));
    }

    private static Interval Ends(Func<double, double> function, Interval x)
    {
        Interval low = At(x.Lower);
        return x.IsPoint ? low : low.Hull(At(x.Upper));

        Interval At(double end) => end == 0 ? function(0) : Around(function(end));
    }

    /// <summary>
    /// A wave with crests at even multiples of π past <paramref name="phase"/> times π, and troughs at odd ones.
    /// </summary>
    private static Interval Wave(Func<double, double> function, Interval x, double phase)
    {
        if (x.IsEmpty)
            return x;
        if (x.IsPoint)
            return Ends(function, x).Intersect(Interval.Unit);
        Interval turns = (x / Pi) - phase;
        double first = Math.Ceiling(turns.Lower), last = Math.Floor(turns.Upper);
        if (first < last || !(turns.Magnitude < 1e15))
            return Interval.Unit;
        Interval range = Ends(function, x).Intersect(Interval.Unit);
        return first > last ? range : range.Hull(double.IsEvenInteger(first) ? 1 : -1);
    }
}
