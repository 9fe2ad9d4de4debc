using System.Runtime.CompilerServices;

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

    /// <summary>Both roundings of a product, from one error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval Product(double a, double b)
    {
        double product = a * b, error = Math.FusedMultiplyAdd(a, b, -product);
        return IsOrdinary(product)
            ? new(StepDown(product, error), -StepDown(-product, -error))
            : new(MultiplyDown(a, b), MultiplyUp(a, b));
    }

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

    /// <summary>A positive result that underflowed to zero is still not negative.</summary>
    private static double BelowExtreme(double value) => value == 0 && !double.IsNegative(value) ? 0 : Math.BitDecrement(value);
}
