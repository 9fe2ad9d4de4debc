using Pincer.Common;
using Pincer.Intervals;
using static Pincer.Intervals.Rounding;

namespace Pincer.Verified.Matrices;

/// <summary>A sparse symmetric matrix of intervals, and rigorous tests that all the matrices in it are semidefinite.</summary>
internal sealed class IntervalMatrix
{
    private readonly SparsePattern pattern;
    private readonly Interval[] entries;
    private VerifiedCholesky? cholesky;

    /// <summary>From entries of the lower triangle, which may repeat and must include the whole diagonal.</summary>
    public IntervalMatrix(int[] variables, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<Interval> values)
    {
        Variables = variables;
        (pattern, int[] positions) = SparsePattern.FromPairs(variables.Length, rows, columns);
        entries = new Interval[pattern.EntryCount];
        for (int pair = 0; pair < positions.Length; pair++)
        {
            ref Interval entry = ref entries[positions[pair]];
            entry = entry.IsZero ? values[pair] : entry + values[pair];
        }
    }

    /// <summary>The variable of each row and column.</summary>
    public int[] Variables { get; }

    public int Size => Variables.Length;

    /// <summary>The least value of a diagonal entry.</summary>
    public double Diagonal(int row) => entries[pattern.Starts[row + 1] - 1].Lower;

    /// <summary>Whether every matrix in it is positive semidefinite, singular ones included where that can be settled.</summary>
    public bool IsSemidefinite(long workLimit, Deadline deadline)
    {
        var margins = new double[Size];
        if (Exceeds(margins, workLimit, deadline))
            return true;

        // Exact elimination is slow, so it is kept for matrices that miss by no more than rounding.
        if (cholesky is null || !ExactElimination.Applies(Size, entries))
            return false;
        for (int row = 0; row < Size; row++)
            margins[row] = -1e-11 * Diagonal(row);
        return Exceeds(margins, workLimit, deadline) && ExactElimination.IsSemidefinite(pattern, entries);
    }

    /// <summary>Whether every matrix in it is still semidefinite with these margins taken off its diagonal.</summary>
    public bool Exceeds(ReadOnlySpan<double> margins, long workLimit, Deadline deadline)
    {
        Span<double> diagonal = Size <= 64 ? stackalloc double[Size] : new double[Size];
        for (int row = 0; row < Size; row++)
        {
            diagonal[row] = AddDown(Diagonal(row), -margins[row]);
            if (!(diagonal[row] >= 0))
                return false;
        }

        return IsDominant(diagonal) || (cholesky ??= new(pattern, workLimit, deadline)).Succeeds(entries, diagonal);
    }

    private bool IsDominant(ReadOnlySpan<double> diagonal)
    {
        Span<double> spare = Size <= 64 ? stackalloc double[Size] : new double[Size];
        diagonal.CopyTo(spare);
        for (int row = 0; row < Size; row++)
        {
            for (int entry = pattern.Starts[row]; entry < pattern.Starts[row + 1] - 1; entry++)
            {
                int column = pattern.Indices[entry];
                spare[row] = AddDown(spare[row], -entries[entry].Magnitude);
                spare[column] = AddDown(spare[column], -entries[entry].Magnitude);
                if (!(spare[row] >= 0 && spare[column] >= 0))
                    return false;
            }
        }

        return true;
    }
}
