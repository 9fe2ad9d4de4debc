using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Pincer.Intervals;

/// <summary>
/// Arithmetic rounded towards minus or plus infinity. Each operation finds its own rounding error exactly and steps to the
/// next double only when that error calls for it, so an exact result stays exact. Zero times infinity is zero.
/// Rounding up subtracts from zero where it could negate, so that it never gives -0, whose reciprocal is minus infinity.
/// </summary>
internal static class Rounding
{
    /// <summary>Below this size the error of a product may itself underflow.</summary>
    private const double Tiny = 1e-290;

    private const uint BothLanes = 0b11;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double AddDown(double a, double b)
    {
        double sum = a + b, taken = sum - a, error = a - (sum - taken) + (b - taken);
        return double.IsFinite(error) ? StepDown(sum, error) : Math.BitDecrement(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double AddUp(double a, double b) => 0 - AddDown(-a, -b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MultiplyDown(double a, double b)
    {
        double product = a * b;
        return IsOrdinary(product) ? StepDown(product, Math.FusedMultiplyAdd(a, b, -product))
            : a == 0 || b == 0 ? 0
            : BelowExtreme(product);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MultiplyUp(double a, double b) => 0 - MultiplyDown(-a, b);

    /// <summary>From <c>lower + toLower</c>, rounded down, to <c>upper + toUpper</c>, rounded up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval Sums(double lower, double toLower, double upper, double toUpper)
    {
        Vector128<double> a = Ends(lower, upper), b = Ends(toLower, toUpper);
        Vector128<double> sum = a + b, taken = sum - a, error = a - (sum - taken) + (b - taken);

        // An overflow leaves NaN for the error, and steps too.
        Vector128<double> isFiniteBelow = Vector128.GreaterThan(sum, Vector128.Create(double.NegativeInfinity));
        return StepOutward(sum, Vector128.AndNot(isFiniteBelow, Vector128.GreaterThanOrEqual(error, Vector128<double>.Zero)));
    }

    /// <summary>From <c>lower * ofLower</c>, rounded down, to <c>upper * ofUpper</c>, rounded up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval Products(double lower, double ofLower, double upper, double ofUpper)
    {
        Vector128<double> a = Ends(lower, upper), b = Vector128.Create(ofLower, ofUpper);
        Vector128<double> zero = Vector128<double>.Zero, isZero = Vector128.Equals(a, zero) | Vector128.Equals(b, zero);
        Vector128<double> product = Vector128.AndNot(a * b, isZero), size = Vector128.Abs(product);
        Vector128<double> isOrdinary = Vector128.GreaterThanOrEqual(size, Vector128.Create(Tiny))
            & Vector128.LessThanOrEqual(size, Vector128.Create(double.MaxValue));
        return (isOrdinary | isZero).ExtractMostSignificantBits() == BothLanes
            ? StepOutward(product, Vector128.LessThan(Vector128.FusedMultiplyAdd(a, b, -product), zero))
            : ExtremeProducts(lower, ofLower, upper, ofUpper);
    }

    /// <summary>Both roundings of a product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval Product(double a, double b) => Products(a, b, a, b);

    /// <summary>For a divisor that is not negative; by zero, the limit from above.</summary>
    public static double DivideDown(double a, double b)
    {
        double quotient = a / Math.Abs(b);
        return IsOrdinary(quotient) && IsOrdinary(a) ? StepDown(quotient, Math.FusedMultiplyAdd(-quotient, b, a))
            : a == 0 || double.IsInfinity(b) ? 0
            : BelowExtreme(quotient);
    }

    public static double DivideUp(double a, double b) => 0 - DivideDown(-a, b);

    public static double SqrtDown(double a)
    {
        double root = Math.Sqrt(a);
        return IsOrdinary(a) ? StepDown(root, Math.FusedMultiplyAdd(-root, root, a)) : a == 0 ? 0 : Math.BitDecrement(root);
    }

    public static double SqrtUp(double a)
    {
        double root = Math.Sqrt(a);
        return IsOrdinary(a) ? -StepDown(-root, Math.FusedMultiplyAdd(root, root, -a)) : a == 0 ? 0 : Math.BitIncrement(root);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsOrdinary(double value) => Math.Abs(value) is >= Tiny and <= double.MaxValue;

    /// <summary>Steps down when the error is negative, without a branch: its sign is a coin toss.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double StepDown(double value, double error)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        return BitConverter.Int64BitsToDouble(bits - (((bits >> 63) | 1) * (error < 0 ? 1 : 0)));
    }

    /// <summary>The upper end is negated, so that both lanes round down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Ends(double lower, double upper) =>
        Vector128.Create(lower, upper) ^ Vector128.Create(0.0, -0.0);

    /// <summary>Steps down those of <see cref="Ends"/> that the mask marks, none of them zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval StepOutward(Vector128<double> ends, Vector128<double> mask)
    {
        // A mask is -1, which lowers a positive number's bits; a negative number's must rise.
        Vector128<long> isNegative = Vector128.LessThan(ends, Vector128<double>.Zero).AsInt64();
        Vector128<double> stepped = (ends.AsInt64() + ((mask.AsInt64() ^ isNegative) - isNegative)).AsDouble();
        return new(stepped.ToScalar(), 0 - stepped[1]);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Interval ExtremeProducts(double lower, double ofLower, double upper, double ofUpper) =>
        new(MultiplyDown(lower, ofLower), MultiplyUp(upper, ofUpper));

    /// <summary>A positive result that underflowed to zero is still not negative.</summary>
    private static double BelowExtreme(double value) => value == 0 && !double.IsNegative(value) ? 0 : Math.BitDecrement(value);
}
