using System.Numerics;

namespace Pincer.Derivatives;

/// <summary>Sparse rows whose entries happen to be consecutive, and so can be added in vector lanes.</summary>
internal static class Runs
{
    private const int Shortest = 12;

    /// <summary>Whether a stretch of ascending indices has no gaps, and is long enough to gain by it.</summary>
    public static bool IsRun(int[] indices, int first, int end) =>
        end - first >= Shortest && indices[end - 1] - indices[first] == end - 1 - first;

    public static void AddMultiple(double factor, ReadOnlySpan<double> source, Span<double> target)
    {
        int index = 0;
        for (; index <= source.Length - Vector<double>.Count; index += Vector<double>.Count)
            (new Vector<double>(target[index..]) + (factor * new Vector<double>(source[index..]))).CopyTo(target[index..]);
        for (; index < source.Length; index++)
            target[index] += factor * source[index];
    }
}
