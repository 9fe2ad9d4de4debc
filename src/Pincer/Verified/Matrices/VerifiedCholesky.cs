using Pincer.Common;
using Pincer.Intervals;
using Pincer.LinearAlgebra;
using static Pincer.Intervals.Rounding;

namespace Pincer.Verified.Matrices;

/// <summary>
/// Proves a matrix semidefinite by factoring it in ordinary doubles. If Cholesky's method runs to the end on A, then A + E = L Lᵀ
/// exactly, where E has the pattern of L and |E_ij| is at most γ √(A_ii A_jj), with γ about the longest row of L times the unit
/// roundoff. So each diagonal entry is first lowered by enough to dominate its row of E, and of the intervals' radii.
/// </summary>
internal sealed class VerifiedCholesky
{
    private const int LargestUnordered = 40;

    private readonly Deadline deadline;
    private readonly SparsePattern original, ordered;

    /// <summary>When each row is eliminated, and where each entry falls in the ordered matrix; null for no change.</summary>
    private readonly int[]? steps, positions;
    private readonly int[] parents, columnStarts, rowCounts;
    private readonly int longestRow;
    private readonly bool tooLarge;

    /// <param name="pattern">The lower triangle by rows, diagonal included.</param>
    /// <param name="workLimit">A factor that takes more multiplications than this is not tried.</param>
    /// <param name="deadline">Polled on large matrices.</param>
    public VerifiedCholesky(SparsePattern pattern, long workLimit, Deadline deadline)
    {
        int size = pattern.LineCount;
        (this.deadline, original, ordered) = (deadline, pattern, pattern);
        if (size > LargestUnordered)
            (steps, ordered, positions) = Reorder(pattern, deadline);
        (parents, columnStarts, rowCounts) = (new int[size], new int[size + 1], new int[size]);
        var seen = new int[size];
        long work = 0, count = 0;
        for (int row = 0; row < size && !tooLarge; row++)
        {
            (parents[row], seen[row]) = (-1, row);
            foreach (int start in ordered[row])
            {
                for (int column = start; seen[column] != row; column = parents[column])
                {
                    seen[column] = row;
                    parents[column] = parents[column] < 0 ? row : parents[column];
                    work += ++columnStarts[column + 1];
                    rowCounts[row]++;
                }
            }

            longestRow = Math.Max(longestRow, rowCounts[row]);
            tooLarge = work > workLimit || (count += rowCounts[row]) > 20_000_000;
        }

        for (int column = 0; column < size; column++)
            columnStarts[column + 1] += columnStarts[column];
    }

    /// <summary>
    /// Whether all matrices with these entries beside the diagonal, and at least this diagonal, are semidefinite.
    /// </summary>
    public bool Succeeds(Interval[] entries, ReadOnlySpan<double> diagonal)
    {
        if (tooLarge)
            return false;
        int size = diagonal.Length;
        double[] values = new double[entries.Length], scales = new double[size], pivots = new double[size];
        for (int row = 0; row < size; row++)
        {
            // Powers of two bring the diagonal into [1, 4). A row that is all zero is given a 1, which changes nothing.
            int step = steps?[row] ?? row, neighbours = rowCounts[step] + columnStarts[step + 1] - columnStarts[step];
            scales[row] = diagonal[row] == 0 ? double.PositiveInfinity : Math.ScaleB(1, -(Math.ILogB(diagonal[row]) >> 1));
            double scaled = diagonal[row] == 0 ? 1 : MultiplyDown(MultiplyDown(diagonal[row], scales[row]), scales[row]);
            pivots[step] = AddDown(scaled, -4 * (longestRow + 3.0) * 1.2e-16 * (neighbours + 1));
        }

        for (int row = 0; row < size; row++)
        {
            for (int entry = original.Starts[row]; entry < original.Starts[row + 1] - 1; entry++)
            {
                int column = original.Indices[entry];
                if (entries[entry].IsZero)
                    continue;
                Interval scaled = entries[entry] * scales[row] * scales[column];
                if (!scaled.IsFinite)
                    return false;
                double middle = values[positions?[entry] ?? entry] = scaled.Middle, radius = (scaled - middle).Magnitude;
                pivots[steps?[row] ?? row] = AddDown(pivots[steps?[row] ?? row], -radius);
                pivots[steps?[column] ?? column] = AddDown(pivots[steps?[column] ?? column], -radius);
            }
        }

        return Factor(values, pivots);
    }

    private static (int[] Steps, SparsePattern Ordered, int[] Positions) Reorder(SparsePattern pattern, Deadline deadline)
    {
        int size = pattern.LineCount;
        SparsePattern byColumns = pattern.Transpose(size).Pattern;
        int[] order =
            MinimumDegree.Order(new AdjacencyGraph(new SymmetricPattern(size, byColumns.Starts, byColumns.Indices)), deadline);
        int[] steps = new int[size], rows = new int[pattern.EntryCount], columns = new int[pattern.EntryCount];
        for (int step = 0; step < size; step++)
            steps[order[step]] = step;
        for (int row = 0; row < size; row++)
        {
            for (int entry = pattern.Starts[row]; entry < pattern.Starts[row + 1]; entry++)
            {
                int other = steps[pattern.Indices[entry]];
                (rows[entry], columns[entry]) = (Math.Max(steps[row], other), Math.Min(steps[row], other));
            }
        }

        (SparsePattern ordered, int[] positions) = SparsePattern.FromPairs(size, rows, columns);
        return (steps, ordered, positions);
    }

    /// <summary>Finds the factor a row at a time, each by a sparse triangular solve along the elimination tree.</summary>
    private bool Factor(double[] values, double[] pivots)
    {
        int size = pivots.Length;
        double[] line = new double[size], factor = new double[columnStarts[size]];
        int[] factorRows = new int[factor.Length], ends = columnStarts[..size], seen = new int[size], reach = new int[size];
        for (int row = 0; row < size; row++)
        {
            if ((row & 63) == 63)
                deadline.ThrowIfPassed();
            int top = size;
            seen[row] = row;
            for (int entry = ordered.Starts[row]; entry < ordered.Starts[row + 1] - 1; entry++)
            {
                int length = 0;
                line[ordered.Indices[entry]] = values[entry];
                for (int column = ordered.Indices[entry]; seen[column] != row; column = parents[column])
                    (reach[length++], seen[column]) = (column, row);
                while (length > 0)
                    reach[--top] = reach[--length];
            }

            double pivot = pivots[row];
            foreach (int column in reach.AsSpan(top))
            {
                double value = line[column] / pivots[column];
                line[column] = 0;
                for (int entry = columnStarts[column], end = ends[column]; entry < end; entry++)
                    line[factorRows[entry]] -= factor[entry] * value;
                pivot -= value * value;
                (factorRows[ends[column]], factor[ends[column]]) = (row, value);
                ends[column]++;
            }

            if (!(pivot > 1e-100))
                return false;
            pivots[row] = Math.Sqrt(pivot);
        }

        return true;
    }
}
