using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Pincer.LinearAlgebra;

/// <summary>Finds the largest positive number of a sequence that comes four at a time, without a branch.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal struct LargestLane()
{
    private Vector256<double> largest;
    private Vector256<double> indicesOfLargest;
    private Vector256<double> indices = Vector256.Create(0.0, 1, 2, 3);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(Vector256<double> values)
    {
        Vector256<double> isLarger = Vector256.GreaterThan(values, largest);
        largest = Vector256.MaxNative(largest, values & Vector256.Equals(values, values));
        indicesOfLargest = Vector256.MaxNative(indicesOfLargest, indices & isLarger);
        indices += Vector256.Create(4.0);
    }

    /// <summary>The first place of the largest number, or -1 if none was positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Index()
    {
        double best = Lanes.Largest(largest);
        Vector256<double> isBest = Vector256.Equals(largest, Vector256.Create(best));
        double first = -Lanes.Largest(Vector256.ConditionalSelect(isBest, -indicesOfLargest, Vector256.Create(double.MinValue)));
        return best > 0 ? double.ConvertToIntegerNative<int>(first) : -1;
    }
}
