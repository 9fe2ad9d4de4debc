using System.Globalization;

namespace Pincer.Common;

/// <summary>Refuses a sparse structure before it is built, if it would take half of the memory.</summary>
internal static class MemoryBudget
{
    // An entry is held in several copies, each with its index, on its way to the factorization.
    private const double BytesPerEntry = 64;
    private const double NeverTooMany = 1e6;

    /// <exception cref="InsufficientMemoryException">It would.</exception>
    public static void Require(double entries, string what)
    {
        if (entries < NeverTooMany)
            return;
        double half = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2.0;
        if (entries * BytesPerEntry > half || entries > int.MaxValue / 4)
        {
            throw new InsufficientMemoryException(string.Create(
                CultureInfo.InvariantCulture,
                $"{what} would take about {entries * BytesPerEntry / 1e9:G3} GB; "
                    + $"the limit is half of the memory, {half / 1e9:G3} GB"));
        }
    }
}
