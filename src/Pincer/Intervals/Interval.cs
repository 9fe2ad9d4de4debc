using System.Runtime.CompilerServices;
using static Pincer.Intervals.Rounding;

namespace Pincer.Intervals;

/// <summary>
/// The real numbers between two doubles. Operations round outward, so a result holds the real result for every choice
/// of arguments where it is defined, and the double that ordinary arithmetic gives. NaN ends mean that there is no
/// value; they spread through every operation and fail every comparison.
/// </summary>
internal readonly struct Interval(double lower, double upper)
{
    public readonly double Lower = lower;
    public readonly double Upper = upper;

    public static Interval Entire => new(double.NegativeInfinity, double.PositiveInfinity);

    public static Interval Empty => new(double.NaN, double.NaN);

    public static Interval Nonnegative => new(0, double.PositiveInfinity);

    public static Interval Nonpositive => new(double.NegativeInfinity, 0);

    public static Interval Unit => new(-1, 1);

    public bool IsEmpty => !(Lower <= Upper);

    public bool IsPoint => Lower == Upper;

    public bool IsZero => Lower == 0 && Upper == 0;

    public bool IsFinite => double.IsFinite(Lower) && double.IsFinite(Upper);

    /// <summary>Whether zero lies strictly inside, or there is no value.</summary>
    public bool ChangesSign => !(Lower >= 0 || Upper <= 0);

    /// <summary>The largest absolute value.</summary>
    public double Magnitude => Math.Max(Math.Abs(Lower), Math.Abs(Upper));

    /// <summary>The smallest absolute value.</summary>
    public double Mignitude => Math.Max(Math.Max(Lower, -Upper), 0);

    /// <summary>The distance between the ends, rounded to nearest.</summary>
    public double Width => Upper - Lower;

    /// <summary>A double near the centre of a finite interval.</summary>
    public double Middle => Lower == Upper ? Lower : (0.5 * Lower) + (0.5 * Upper);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Interval(double value) => new(value, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator -(Interval a) => new(-a.Upper, -a.Lower);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator +(Interval a, Interval b) => Sums(a.Lower, b.Lower, a.Upper, b.Upper);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator -(Interval a, Interval b) => Sums(a.Lower, -b.Upper, a.Upper, -b.Lower);

    public static Interval operator *(Interval a, Interval b)
    {
        if (a.IsPoint && a.Lower != 0)
            return Multiple(a.Lower, b);
        if (b.IsPoint && b.Lower != 0)
            return Multiple(b.Lower, a);
        if (a.IsEmpty || b.IsEmpty)
            return Empty;
        if (a.Lower >= 0)
            return Scale(a, b);
        if (a.Upper <= 0)
            return Scale(-a, -b);
        return new(
            Math.Min(MultiplyDown(a.Lower, Math.Max(b.Upper, 0)), MultiplyDown(a.Upper, Math.Min(b.Lower, 0))),
            Math.Max(MultiplyUp(a.Upper, Math.Max(b.Upper, 0)), MultiplyUp(a.Lower, Math.Min(b.Lower, 0))));
    }

    /// <summary>The quotients by every divisor but zero.</summary>
    public static Interval operator /(Interval a, Interval b)
    {
        if (a.IsEmpty || b.IsEmpty || b.IsZero)
            return Empty;
        if (b.Upper <= 0)
            (a, b) = (-a, -b);
        if (b.Lower < 0)
            return a.IsZero ? a : Entire;
        return new(DivideDown(a.Lower, a.Lower >= 0 ? b.Upper : b.Lower), DivideUp(a.Upper, a.Upper > 0 ? b.Lower : b.Upper));
    }

    /// <summary>A product, quicker when the weight is 1 or -1, as most are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval Weigh(Interval weight, Interval value) =>
        !weight.IsPoint ? weight * value : weight.Lower == 1 ? value : weight.Lower == -1 ? -value : weight * value;

    public static Interval Max(Interval a, Interval b) => new(Math.Max(a.Lower, b.Lower), Math.Max(a.Upper, b.Upper));

    public static Interval Min(Interval a, Interval b) => new(Math.Min(a.Lower, b.Lower), Math.Min(a.Upper, b.Upper));

    public bool HasSameEnds(Interval other) => Lower == other.Lower && Upper == other.Upper;

    /// <summary>Whether both surely stand for one number. Equal ends alone may hide two that differ.</summary>
    public bool IsSamePoint(Interval other) => IsPoint && HasSameEnds(other);

    public bool Contains(double value) => Lower <= value && value <= Upper;

    public bool Contains(Interval other) => Lower <= other.Lower && other.Upper <= Upper;

    public Interval Intersect(Interval other)
    {
        double low = Math.Max(Lower, other.Lower), high = Math.Min(Upper, other.Upper);
        return low <= high ? new(low, high) : Empty;
    }

    /// <summary>The least interval that holds both; here alone an empty one is ignored.</summary>
    public Interval Hull(Interval other) =>
        IsEmpty ? other : other.IsEmpty ? this : new(Math.Min(Lower, other.Lower), Math.Max(Upper, other.Upper));

    public Interval Abs() => Lower >= 0 ? this : Upper <= 0 ? -this : new(0, Magnitude);

    public Interval Square()
    {
        Interval size = Abs();
        return Products(size.Lower, size.Lower, size.Upper, size.Upper);
    }

    public Interval Sqrt() => Upper >= 0 ? new(Lower > 0 ? SqrtDown(Lower) : 0, SqrtUp(Upper)) : Empty;

    public override string ToString() => FormattableString.Invariant($"[{Lower}, {Upper}]");

    /// <summary>
    /// A negative factor swaps the ends. That is done on the bits, since the signs of data defeat branch prediction.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Multiple(double factor, Interval b)
    {
        long low = BitConverter.DoubleToInt64Bits(b.Lower), high = BitConverter.DoubleToInt64Bits(b.Upper);
        long swap = (low ^ high) & (BitConverter.DoubleToInt64Bits(factor) >> 63);
        return Products(BitConverter.Int64BitsToDouble(low ^ swap), factor, BitConverter.Int64BitsToDouble(high ^ swap), factor);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Scale(Interval size, Interval b) =>
        Products(b.Lower >= 0 ? size.Lower : size.Upper, b.Lower, b.Upper >= 0 ? size.Upper : size.Lower, b.Upper);
}
