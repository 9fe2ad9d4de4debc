using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Pincer.LinearAlgebra;

/// <summary>Single instructions by name. Processors with narrow vectors run a group of four doubles as two halves.</summary>
internal static class Lanes
{
    /// <summary>
    /// Whether one instruction multiplies and adds. <c>MultiplyAddEstimate</c> would ask the same, but precompiled code runs that
    /// as a call for each lane.
    /// </summary>
    public static bool CanFuse
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Fma.IsSupported || AdvSimd.Arm64.IsSupported;
    }

    /// <summary>
    /// The larger of two numbers, in one instruction and with no branch to mispredict; the second if either is NaN.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Larger(double one, double other) => Sse2.IsSupported
        ? Sse2.MaxScalar(Vector128.CreateScalarUnsafe(one), Vector128.CreateScalarUnsafe(other)).ToScalar()
        : one > other ? one : other;

    /// <summary>Asks for two cache lines. The address need not be valid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch(double* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
            Sse.Prefetch0(address + 8);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(Vector256<double> lanes)
    {
        Vector128<double> halves = Vector128.MaxNative(lanes.GetLower(), lanes.GetUpper());
        return Larger(halves[0], halves[1]);
    }

    /// <summary>With zeros in place of the numbers that are no larger than <paramref name="negligible"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Flushed(Vector256<double> lanes, double negligible) =>
        lanes & Vector256.GreaterThan(Vector256.Abs(lanes), Vector256.Create(negligible));

    /// <summary>A mask of the lanes from <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> From(long first) =>
        Vector256.GreaterThan(Vector256.Create(1L, 2, 3, 4), Vector256.Create(first)).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> AddProduct(Vector256<double> sum, Vector256<double> left, Vector256<double> right) =>
        CanFuse ? Vector256.FusedMultiplyAdd(left, right, sum) : (left * right) + sum;
}
