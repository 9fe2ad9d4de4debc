using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Pincer.Simplex;

/// <summary>The statuses of four variables, to be tested in vector lanes.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct StatusLanes(BasisStatus* first)
{
    // Each lane keeps its own byte of the four, in the place where it was.
    private readonly Vector256<uint> bytes = Vector256.Create(*(uint*)first) & InEachLane(byte.MaxValue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> Is(BasisStatus status) => Vector256.Equals(bytes, InEachLane((byte)status)).AsDouble();

    /// <inheritdoc cref="Vertex.IsWrongSign"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> IsWrongSign(Vector256<double> reducedCosts, Vector256<double> tolerance) =>
        Vector256.AndNot(Vector256.GreaterThan(reducedCosts, tolerance), Is(BasisStatus.AtLower))
        | Vector256.AndNot(Vector256.LessThan(reducedCosts, -tolerance), Is(BasisStatus.AtUpper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> InEachLane(uint value) =>
        Vector256.Create(value, value, value << 8, value << 8, value << 16, value << 16, value << 24, value << 24);
}
