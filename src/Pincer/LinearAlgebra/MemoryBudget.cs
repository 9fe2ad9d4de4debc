using System.Runtime.CompilerServices;

namespace Pincer.LinearAlgebra;

/// <summary>Refuses a factor that would take more than half of the memory, before any of it is taken.</summary>
internal static class MemoryBudget
{
    // Asking the runtime costs more than analyzing a small matrix.
    private const long AlwaysAffordable = 1 << 21;

    /// <summary>The most doubles that a factor may hold.</summary>
    public static long Limit => Math.Min(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / (2 * sizeof(double)), Array.MaxLength);

    public static void Demand(long doubles)
    {
        if (doubles > AlwaysAffordable && doubles > Limit)
        {
            throw new InsufficientMemoryException(
                $"Factoring the Newton matrix needs at least {doubles >> 17} MB, and {Limit >> 17} MB may be used.");
        }
    }

    /// <summary>Makes room for <paramref name="length"/> items, keeping those that are there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] array, long length)
    {
        if (length > array.Length)
            Grow(ref array, length);
    }

    private static void Grow<T>(ref T[] array, long length)
    {
        Demand(length);
        Array.Resize(ref array, (int)Math.Clamp(array.Length * 3L / 2, length, Array.MaxLength));
    }
}
