using System.Numerics;
using System.Runtime.CompilerServices;

namespace Pincer.LinearAlgebra.Lu;

/// <summary>
/// A matrix that is upper triangular once its rows and columns are put in the order of the pivots. It is held both by rows and by
/// columns, so that either solve can skip the zeros of its result.
/// </summary>
internal sealed class UpperFactor
{
    /// <summary>A result that is expected to fill less than this share is found without visiting every pivot.</summary>
    private const double HypersparseShare = 0.15;

    private const double WeightOfLastCount = 0.1;
    private const int RoomForUpdates = 2;

    private readonly SparseLines rows = new();
    private double[] inverseDiagonal = [];

    // A pivot that moved to the end leaves the size in its old place: there every vector has a zero.
    private int[] order = [];
    private int[] ranks = [];
    private int orderLength;
    private int size;

    // The first so many pivots are those of columns of -I.
    private int unitCount;

    // One bit for each rank whose entry waits to be eliminated. All are clear between solves.
    private ulong[] pending = [];

    /// <summary>The entries off the diagonal.</summary>
    public SparseLines Columns { get; } = new();

    public void Reset(int newSize)
    {
        size = newSize;
        orderLength = unitCount = 0;
        Arrays.Reserve(ref order, size);
        Columns.Reset(size);
        Arrays.Reserve(ref inverseDiagonal, size + 1);
        Arrays.Reserve(ref ranks, size);
    }

    /// <summary>Adds a column of -I. All such come before any other pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AppendUnitPivot(int pivot)
    {
        inverseDiagonal[pivot] = -1;
        ranks[pivot] = orderLength;
        order[orderLength++] = pivot;
        unitCount++;
    }

    public void AppendPivot(int pivot, double diagonal)
    {
        Arrays.Reserve(ref order, orderLength + 1);
        inverseDiagonal[pivot] = 1 / diagonal;
        ranks[pivot] = orderLength;
        order[orderLength++] = pivot;
    }

    public int PivotAt(int rank) => order[rank];

    public double Diagonal(int pivot) => 1 / inverseDiagonal[pivot];

    /// <summary>To be called when all pivots and columns are in.</summary>
    public void Complete() => rows.Transpose(Columns, size, RoomForUpdates);

    /// <summary>Clears a pivot's row, gives it a new column, and makes it the last. Returns the growth in entries.</summary>
    public int Replace(int pivot, IndexedVector column, double diagonal)
    {
        int growth = -Columns.Length(pivot) - rows.Length(pivot);
        foreach (int row in Columns.Indices(pivot))
            rows.Remove(row, pivot);
        foreach (int other in rows.Indices(pivot))
            Columns.Remove(other, pivot);
        rows.Clear(pivot);
        Columns.Open(pivot, column.Count);
        foreach (int row in column.Nonzeros)
        {
            double value = column.Values[row];
            if (row != pivot && Math.Abs(value) > SparseLu.Negligible)
            {
                Columns.Append(pivot, row, value);
                rows.Append(row, pivot, value);
            }
        }
        order[ranks[pivot]] = size;
        AppendPivot(pivot, diagonal);
        return growth + Columns.Length(pivot);
    }

    /// <summary>Solves in place, and returns the entries touched.</summary>
    public int Solve(IndexedVector vector, bool isTransposed)
    {
        bool isHypersparse = Math.Max(vector.Count, vector.UsualCount) < HypersparseShare * size;
        int work = isHypersparse ? VisitNonzeros(vector, isTransposed)
            : isTransposed ? VisitAllRows(vector)
            : VisitAllColumns(vector);
        vector.UsualCount += WeightOfLastCount * (vector.Count - vector.UsualCount);
        return work;
    }

    public void CopyFrom(UpperFactor source)
    {
        size = source.size;
        unitCount = source.unitCount;
        orderLength = source.orderLength;
        rows.CopyFrom(source.rows);
        Columns.CopyFrom(source.Columns);
        Arrays.Copy(source.inverseDiagonal, ref inverseDiagonal, size);
        Arrays.Copy(source.order, ref order, orderLength);
        Arrays.Copy(source.ranks, ref ranks, size);
    }

    private unsafe int VisitAllColumns(IndexedVector vector)
    {
        vector.Count = 0;
        int work = Eliminate(vector, Columns, orderLength - 1, unitCount - 1, step: -1), count = vector.Count;
        fixed (double* values = vector.Values)
        fixed (int* listed = vector.Indices)
        {
            // Written without a branch, which could not be predicted.
            foreach (int pivot in order.AsSpan(0, unitCount))
            {
                double value = values[pivot];
                int isKept = Math.Abs(value) > SparseLu.Negligible ? 1 : 0;
                ((long*)values)[pivot] = BitConverter.DoubleToInt64Bits(-value) & -(long)isKept;
                listed[count] = pivot;
                count += isKept;
            }
        }
        vector.Count = count;
        return work + orderLength;
    }

    private unsafe int VisitAllRows(IndexedVector vector)
    {
        int count = 0, work = 0, first = orderLength;
        fixed (double* values = vector.Values)
        {
            SparseLines.View lines = rows.AsView();

            // Nothing fills in at a unit column, so only those that are listed need a visit.
            foreach (int pivot in vector.Nonzeros)
            {
                first = Math.Min(first, Math.Max(ranks[pivot], unitCount));
                if (ranks[pivot] >= unitCount)
                    continue;
                vector.Indices[count++] = pivot;
                work += lines.AddTo(pivot, values[pivot], values);
                values[pivot] = -values[pivot];
            }
        }
        vector.Count = count;
        return work + Eliminate(vector, rows, first, orderLength, step: 1) + orderLength - first;
    }

    /// <summary>
    /// Eliminates the pivots of a run of ranks, adds those that are not zero to the list, and returns the work.
    /// </summary>
    private unsafe int Eliminate(IndexedVector vector, SparseLines lines, int first, int end, int step)
    {
        int count = vector.Count, work = 0;
        SparseLines.View view = lines.AsView();
        fixed (double* values = vector.Values, inverse = inverseDiagonal)
        fixed (int* listed = vector.Indices, pivots = order)
        {
            for (int rank = first; rank != end; rank += step)
            {
                int pivot = pivots[rank];
                double value = values[pivot];
                values[pivot] = 0;
                if (!(Math.Abs(value) > SparseLu.Negligible))
                    continue;
                values[pivot] = value *= inverse[pivot];
                listed[count++] = pivot;
                work += view.AddTo(pivot, -value, values);
            }
        }
        vector.Count = count;
        return work;
    }

    private unsafe int VisitNonzeros(IndexedVector vector, bool isTransposed)
    {
        SparseLines lines = isTransposed ? rows : Columns;
        int words = (orderLength >> 6) + 1;
        Arrays.Reserve(ref pending, words);
        int step = isTransposed ? 1 : -1, end = isTransposed ? words : -1;
        int count = 0, work = words;
        fixed (double* values = vector.Values)
        fixed (int* listed = vector.Indices, rankOf = ranks)
        fixed (ulong* bits = pending)
        {
            foreach (int index in vector.Nonzeros)
                bits[rankOf[index] >> 6] |= 1UL << rankOf[index];
            for (int word = isTransposed ? 0 : words - 1; word != end; word += step)
            {
                while (bits[word] != 0)
                {
                    int bit = isTransposed ? BitOperations.TrailingZeroCount(bits[word]) : BitOperations.Log2(bits[word]);
                    bits[word] ^= 1UL << bit;
                    int pivot = order[(word << 6) + bit];
                    double value = values[pivot] * inverseDiagonal[pivot];
                    if (!(Math.Abs(value) > SparseLu.Negligible))
                    {
                        values[pivot] = 0;
                        continue;
                    }
                    values[pivot] = value;
                    listed[count++] = pivot;
                    ReadOnlySpan<int> indices = lines.Indices(pivot);
                    ReadOnlySpan<double> entries = lines.Values(pivot);
                    for (int k = 0; k < indices.Length; k++)
                    {
                        int index = indices[k];
                        values[index] -= value * entries[k];
                        bits[rankOf[index] >> 6] |= 1UL << rankOf[index];
                    }
                    work += 2 + indices.Length;
                }
            }
        }
        vector.Count = count;
        return work;
    }
}
