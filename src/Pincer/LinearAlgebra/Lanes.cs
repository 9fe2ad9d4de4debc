using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Pincer.LinearAlgebra;

/// <summary>Helpers for groups of four doubles. Processors with narrower vectors run each as two halves.</summary>
internal static class Lanes
{
    /// <summary>A mask of the lanes from <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> From(long first) =>
        Vector256.GreaterThan(Vector256.Create(1L, 2, 3, 4), Vector256.Create(first)).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> AddProduct(Vector256<double> sum, Vector256<double> left, Vector256<double> right) =>
        Vector256.MultiplyAddEstimate(left, right, sum);
}
