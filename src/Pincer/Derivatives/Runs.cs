namespace Pincer.Derivatives;

/// <summary>Sparse rows whose entries happen to be consecutive, and so can be added in vector lanes.</summary>
internal static class Runs
{
    private const int Shortest = 12;

    /// <summary>Whether a stretch of ascending indices has no gaps, and is long enough to gain by it.</summary>
    public static bool IsRun(int[] indices, int first, int end) =>
        end - first >= Shortest && indices[end - 1] - indices[first] == end - 1 - first;
}
