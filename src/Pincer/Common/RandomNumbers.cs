namespace Pincer.Common;

/// <summary>Random numbers by SplitMix64, so that a seed means the same on every version of the runtime.</summary>
internal sealed class RandomNumbers(long seed)
{
    private ulong state = (ulong)seed * 0xD1342543DE82EF95;

    /// <summary>Uniform in [0, 1).</summary>
    public double Next()
    {
        ulong bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return ((bits ^ (bits >> 31)) >> 11) / (double)(1UL << 53);
    }
}
