using System.Numerics;
using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Analysis.Matrices;

/// <summary>Settles whether a small singular matrix is semidefinite, by fraction-free elimination in whole numbers.</summary>
internal static class ExactElimination
{
    private const int LargestSize = 40;
    private const int WidestExponents = 200;

    /// <summary>Whether the matrix is small, its entries are exact, and their sizes are near enough to keep the numbers short.</summary>
    public static bool Applies(int size, Interval[] entries)
    {
        int least = int.MaxValue, most = int.MinValue;
        foreach (Interval entry in entries)
        {
            if (!entry.IsPoint || !entry.IsFinite)
                return false;
            if (!entry.IsZero)
                (least, most) = (Math.Min(least, Math.ILogB(entry.Lower)), Math.Max(most, Math.ILogB(entry.Lower)));
        }

        return size <= LargestSize && (long)most - least <= WidestExponents;
    }

    public static bool IsSemidefinite(SparsePattern pattern, Interval[] entries)
    {
        int size = pattern.LineCount, least = int.MaxValue;
        foreach (Interval entry in entries)
            least = entry.IsZero ? least : Math.Min(least, Math.ILogB(entry.Lower) - 52);
        var matrix = new BigInteger[size * size];
        for (int row = 0; row < size; row++)
        {
            for (int entry = pattern.Starts[row]; entry < pattern.Starts[row + 1]; entry++)
                matrix[(row * size) + pattern.Indices[entry]] = new(Math.ScaleB(entries[entry].Lower, -least));
        }

        BigInteger previous = 1;
        for (int step = 0; step < size; step++)
        {
            BigInteger pivot = matrix[(step * size) + step];
            if (pivot.Sign < 0)
                return false;
            for (int row = step + 1; row < size; row++)
            {
                // Beside a zero on the diagonal, a semidefinite matrix has only zeros.
                BigInteger lead = matrix[(row * size) + step];
                if (pivot.IsZero && !lead.IsZero)
                    return false;
                for (int column = step + 1; column <= row && !pivot.IsZero; column++)
                {
                    ref BigInteger entry = ref matrix[(row * size) + column];
                    entry = ((entry * pivot) - (lead * matrix[(column * size) + step])) / previous;
                }
            }

            previous = pivot.IsZero ? previous : pivot;
        }

        return true;
    }
}
