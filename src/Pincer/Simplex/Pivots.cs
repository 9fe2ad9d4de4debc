namespace Pincer.Simplex;

/// <summary>What both algorithms ask of a pivot, and of the moves that break ties between pivots.</summary>
internal static class Pivots
{
    /// <summary>A ratio test takes smaller entries for zeros.</summary>
    public const double Smallest = 1e-9;

    /// <summary>The same, before a program is called infeasible or unbounded.</summary>
    public const double SmallestAsLastResort = 1e-11;

    public const double LargestWeight = 1e30;

    private const double SmallestWeight = 1e-4;

    public static double BoundedWeight(double weight) =>
        double.MinNative(double.MaxNative(weight, SmallestWeight), LargestWeight);

    /// <summary>A number in [1, 2) that looks random, and depends on nothing but the seed.</summary>
    public static double Jitter(long seed)
    {
        ulong bits = (ulong)(seed + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 32)) * 0xBF58476D1CE4E5B9;
        return 1 + (bits >> 40) / (double)(1 << 24);
    }
}
