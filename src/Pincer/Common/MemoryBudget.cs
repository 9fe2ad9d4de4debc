using System.Globalization;
using System.Runtime.CompilerServices;

namespace Pincer.Common;

/// <summary>Refuses a sparse structure or a factor before it is built, if it would take half of the memory.</summary>
internal static class MemoryBudget
{
    // An entry is held in several copies, each with its index, on its way to the factorization.
    private const double BytesPerEntry = 64;

    // Asking the runtime costs more than analyzing a small matrix.
    private const double NeverTooMany = 1e6;
    private const long AlwaysAffordable = 1 << 21;

    /// <summary>The most doubles that a factor may hold.</summary>
    public static long Limit => Math.Min(HalfOfMemory / sizeof(double), Array.MaxLength);

    private static long HalfOfMemory => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    /// <exception cref="InsufficientMemoryException">It would.</exception>
    public static void Require(double entries, string what)
    {
        if (entries < NeverTooMany)
            return;
        double half = HalfOfMemory;
        if (entries * BytesPerEntry > half || entries > int.MaxValue / 4)
        {
            throw new InsufficientMemoryException(string.Create(
                CultureInfo.InvariantCulture,
                $"{what} would take about {entries * BytesPerEntry / 1e9:G3} GB; "
                    + $"the limit is half of the memory, {half / 1e9:G3} GB"));
        }
    }

    /// <exception cref="InsufficientMemoryException">A factor of so many doubles would.</exception>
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
