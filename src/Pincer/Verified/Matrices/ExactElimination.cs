using System.Numerics;
using Pincer.Common;
using Pincer.Intervals;

namespace Pincer.Verified.Matrices;

/// <summary>Settles what rounding would hide in a small singular matrix, by fraction-free elimination in whole numbers.</summary>
internal static class ExactElimination
{
    private const int LargestSize = 40;
    private const int WidestExponents = 200;

    /// <summary>
    /// Whether the matrix is small, its entries are exact, and their sizes are near enough to keep the numbers short.
    /// </summary>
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
        int size = pattern.LineCount;
        BigInteger[] whole = WholeMultiple(Array.ConvertAll(entries, entry => entry.Lower));
        var matrix = new BigInteger[size * size];
        for (int row = 0; row < size; row++)
        {
            for (int entry = pattern.Starts[row]; entry < pattern.Starts[row + 1]; entry++)
                matrix[(row * size) + pattern.Indices[entry]] = whole[entry];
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

    /// <summary>The columns that are exact combinations of earlier ones.</summary>
    public static int[] DependentColumns(double[][] rows, int width)
    {
        BigInteger[][] matrix = Array.ConvertAll(rows, WholeMultiple);
        var dependent = new GrowingArray<int>();
        BigInteger previous = 1;
        for (int column = 0, rank = 0; column < width; column++)
        {
            int found = Array.FindIndex(matrix, rank, row => !row[column].IsZero);
            if (found < 0)
            {
                dependent.Add(column);
                continue;
            }

            BigInteger[] pivot = matrix[found];
            (matrix[found], matrix[rank]) = (matrix[rank], pivot);
            foreach (BigInteger[] row in matrix.AsSpan(++rank))
            {
                for (int later = column + 1; later < width; later++)
                    row[later] = ((row[later] * pivot[column]) - (row[column] * pivot[later])) / previous;
            }

            previous = pivot[column];
        }

        return dependent.ToArray();
    }

    /// <summary>Finite numbers times one power of two that makes them all whole.</summary>
    private static BigInteger[] WholeMultiple(double[] values)
    {
        int least = int.MaxValue;
        foreach (double value in values)
            least = value == 0 ? least : Math.Min(least, Split(value).Exponent);
        var whole = new BigInteger[values.Length];
        for (int index = 0; index < whole.Length; index++)
        {
            if (values[index] != 0 && Split(values[index]) is var (odd, exponent))
                whole[index] = new BigInteger(odd) << (exponent - least);
        }

        return whole;
    }

    /// <summary>A finite number other than zero, as an odd one times a power of two.</summary>
    private static (long Odd, int Exponent) Split(double value)
    {
        const int FractionBits = 52;
        int exponent = Math.ILogB(value) - FractionBits;
        long whole = (long)Math.ScaleB(value, -exponent);
        int zeros = BitOperations.TrailingZeroCount(whole);
        return (whole >> zeros, exponent + zeros);
    }
}
