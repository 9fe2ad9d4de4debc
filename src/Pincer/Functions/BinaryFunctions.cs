using Pincer.Intervals;

namespace Pincer.Functions;

/// <summary>The functions of two arguments, a row each.</summary>
internal static class BinaryFunctions
{
    /// <summary><c>a^b</c>. A negative base needs a whole exponent, and <c>a^0</c> is 1 wherever <c>a</c> is defined.</summary>
    public static readonly BinaryFunction Power = new()
    {
        Name = "pow",
        Value = (a, b) => b == 2 ? a * a
            : double.IsNaN(a) || double.IsNaN(b) || (a is < 0 and >= double.MinValue && b != Math.Floor(b)) ? double.NaN
            : Math.Pow(a, b),
        Slopes = (a, b, value) =>
        {
            (double first, double second) = PowerSlopes(a, b, value);
            double log = value == 0 ? 0 : Math.Log(a);
            return new(first, value * log, second, a == 0 ? 0 : value / a * (1 + (b * log)), value * log * log);
        },
        IsDefinedOn = (a, b) => b.IsPoint && double.IsInteger(b.Lower)
            ? b.Lower >= 0 || a.Mignitude > 0
            : a.Lower > 0 || (a.Lower == 0 && b.Lower > 0),
        Range = Enclosures.Power,
        LeftSlopeRanges = PowerSlopeRanges,
        RightSlopeRanges = (a, b) =>
        {
            if (!(a.Lower > 0))
                return (Interval.Entire, Interval.Entire, Interval.Entire);
            Interval log = Enclosures.Log(a), value = Enclosures.Power(a, b);
            return (value * log, value / a * (1 + (b * log)), value * log.Square());
        },
    };

    /// <summary><c>atan2(y, x)</c>, in C's order.</summary>
    public static readonly BinaryFunction Atan2 = new()
    {
        Name = "atan2",
        Value = Math.Atan2,
        Slopes = (y, x, _) =>
        {
            double square = (x * x) + (y * y), across = x / square, up = y / square;
            return new(across, -up, -2 * across * up, (up * up) - (across * across), 2 * across * up);
        },
        IsDefinedOn = (_, _) => true,
        Range = (y, x) =>
            y.IsEmpty || x.IsEmpty ? Interval.Empty
            : MeetsCut(y, x) ? Enclosures.Pi.Hull(-Enclosures.Pi)
            : Angle(y.Lower, x.Lower).Hull(Angle(y.Lower, x.Upper)).Hull(Angle(y.Upper, x.Lower)).Hull(Angle(y.Upper, x.Upper)),
        LeftSlopeRanges = (y, x) =>
        {
            Interval square = x.Square() + y.Square();
            return MeetsCut(y, x) ? (Interval.Entire, Interval.Entire) : (x / square, -2 * x * y / square.Square());
        },
        RightSlopeRanges = (y, x) =>
        {
            Interval square = x.Square() + y.Square(), fourth = square.Square();
            return MeetsCut(y, x)
                ? (Interval.Entire, Interval.Entire, Interval.Entire)
                : (-y / square, (y.Square() - x.Square()) / fourth, 2 * x * y / fourth);
        },
    };

    /// <summary><c>huber(x, d)</c>, where <c>d</c> is a constant that is not negative.</summary>
    public static readonly BinaryFunction Huber = new()
    {
        Name = "huber",
        Value = (x, d) => Math.Abs(x) <= d ? x * x / 2 : d * (Math.Abs(x) - (d / 2)),
        Slopes = (x, d, _) => Math.Abs(x) <= d ? new(x, 0, 1, 0, 0) : new(Math.CopySign(d, x), 0, 0, 0, 0),
        IsDefinedOn = (_, d) => d.Lower >= 0,
        Range = (x, d) => new(HuberAt(x.Mignitude, d.Lower).Lower, HuberAt(x.Magnitude, d.Upper).Upper),
        LeftSlopeRanges = (x, d) =>
            (Interval.Max(Interval.Min(x, d), -d), new(x.Magnitude <= d.Lower ? 1 : 0, x.Mignitude > d.Upper ? 0 : 1)),
        RightSlopeRanges = (_, _) => (Interval.Entire, Interval.Entire, Interval.Entire),
    };

    public static readonly BinaryFunction[] All = [Power, Atan2, Huber];

    /// <summary>The first and second derivative of <c>a^b</c> by <c>a</c>.</summary>
    public static (double First, double Second) PowerSlopes(double a, double b, double value)
    {
        if (b == 0 || b == 1)
            return (b, 0);
        if (!double.IsNormal(value))
            return (b * Math.Pow(a, b - 1), b * (b - 1) * Math.Pow(a, b - 2));
        double first = b * (value / a);
        return (first, (b - 1) * (first / a));
    }

    private static (Interval First, Interval Second) PowerSlopeRanges(Interval a, Interval b)
    {
        if (b.IsPoint && b.Lower is (0 or 1 or 2))
            return b.Lower == 2 ? (a + a, b) : (b, 0);
        bool whole = b.IsPoint && double.IsInteger(b.Lower);
        if (!whole && Math.Ceiling(b.Lower) > b.Upper)
            a = a.Intersect(Interval.Nonnegative);
        if (whole ? b.Lower < 0 && a.ChangesSign : a.Lower < 0)
            return (Interval.Entire, Interval.Entire);
        return (b * Enclosures.Power(a, b - 1), b * (b - 1) * Enclosures.Power(a, b - 2));
    }

    /// <summary>Whether the box touches the half line across which the angle jumps.</summary>
    private static bool MeetsCut(Interval y, Interval x) => y.Contains(0) && x.Lower <= 0;

    private static Interval Angle(double y, double x) => y == 0 ? 0 : Enclosures.Around(Math.Atan2(y, x));

    private static Interval HuberAt(double size, double d) =>
        size <= d ? ((Interval)size).Square() / 2 : d * (size - ((Interval)d / 2));
}
