namespace Pincer.LinearAlgebra.Lu;

/// <summary>
/// The factors of a square matrix B whose columns are replaced one at a time, by the update of Forrest and Tomlin (1972):
/// <c>R L⁻¹ B = U</c>, where R gathers one row operation for each replacement. A column's position is the row of its pivot.
/// <see cref="LuFactorizer"/> fills it.
/// </summary>
internal sealed class SparseLu
{
    /// <summary>A smaller entry of a factor or a solution is taken for rounding noise. The matrix should be scaled.</summary>
    public const double Negligible = 1e-14;

    /// <summary>How far the two ways to a new diagonal entry may differ, relative to it.</summary>
    private const double UpdateTolerance = 1e-8;

    private readonly EtaFile lowerByRows = new();
    private readonly EtaFile rowOperations = new();
    private readonly SparseLines transposed = new();

    // What an update needs from the solves before it: R L⁻¹ times the new column, and the old column's row of U⁻¹.
    private readonly IndexedVector spike = new();
    private readonly IndexedVector inverseRow = new();

    public int Size { get; private set; }

    /// <summary>The inverse of L, by columns.</summary>
    public EtaFile Lower { get; } = new();

    public UpperFactor Upper { get; } = new();

    public int UpdateCount { get; private set; }

    /// <summary>The entries that updates have added.</summary>
    public int Growth { get; private set; }

    /// <summary>The entries touched so far.</summary>
    public long Work { get; private set; }

    public void Reset(int size)
    {
        Size = size;
        UpdateCount = 0;
        Growth = 0;
        Lower.Clear();
        lowerByRows.Clear();
        rowOperations.Clear();
        Upper.Reset(size);
    }

    /// <summary>Makes the copies by rows, once the factors are there by columns.</summary>
    public void Complete()
    {
        Upper.Complete();
        if (Lower.Count == 0)
            return;
        transposed.Transpose(Lower.Etas, Size, 0);
        for (int rank = 0; rank < Size; rank++)
        {
            int row = Upper.PivotAt(rank);
            ReadOnlySpan<int> etas = transposed.Indices(row);
            if (etas.IsEmpty)
                continue;
            ReadOnlySpan<double> values = transposed.Values(row);
            int line = lowerByRows.Add(row, etas.Length);
            for (int k = 0; k < etas.Length; k++)
                lowerByRows.Etas.Append(line, Lower.Pivot(etas[k]), values[k]);
        }
    }

    /// <summary>Multiplies by B⁻¹. With <paramref name="isEntering"/>, the vector is the column of the next update.</summary>
    public void Solve(IndexedVector vector, bool isEntering = false)
    {
        Work += Lower.ScatterForward(vector);
        Work += rowOperations.GatherForward(vector);
        if (isEntering)
            spike.CopyFrom(vector, Size);
        Work += Upper.Solve(vector, isTransposed: false);
    }

    /// <summary>Multiplies by the transpose of B⁻¹.</summary>
    public void SolveTransposed(IndexedVector vector)
    {
        Work += Upper.Solve(vector, isTransposed: true);
        FinishTransposed(vector);
    }

    /// <summary>Finds a row of B⁻¹, and prepares for an update at that position.</summary>
    public void InverseRow(int position, IndexedVector row)
    {
        row.Reset(Size);
        row.Add(position, 1);
        Work += Upper.Solve(row, isTransposed: true);
        inverseRow.CopyFrom(row, Size);
        FinishTransposed(row);
    }

    /// <summary>Puts the last entering column at the position of the last <see cref="InverseRow"/>.</summary>
    /// <param name="position">That position.</param>
    /// <param name="pivot">The entry there of the entering column's solution.</param>
    /// <returns>False if accuracy was lost, so that the matrix must be factored anew.</returns>
    public bool TryUpdate(int position, double pivot)
    {
        double oldDiagonal = Upper.Diagonal(position);
        double diagonal = spike.Values[position];
        if (inverseRow.Count > 1)
        {
            int eta = rowOperations.Add(position, inverseRow.Count);
            foreach (int row in inverseRow.Nonzeros)
            {
                if (row == position)
                    continue;
                double multiplier = inverseRow.Values[row] * oldDiagonal;
                rowOperations.Etas.Append(eta, row, multiplier);
                diagonal += multiplier * spike.Values[row];
            }
        }
        Growth += Upper.Replace(position, spike, diagonal) + inverseRow.Count;
        Work += 4 * (spike.Count + inverseRow.Count);
        UpdateCount++;
        return Math.Abs(diagonal - oldDiagonal * pivot) < UpdateTolerance * Math.Abs(diagonal);
    }

    public void CopyFrom(SparseLu source)
    {
        Size = source.Size;
        UpdateCount = source.UpdateCount;
        Growth = source.Growth;
        Lower.CopyFrom(source.Lower);
        lowerByRows.CopyFrom(source.lowerByRows);
        rowOperations.CopyFrom(source.rowOperations);
        Upper.CopyFrom(source.Upper);
    }

    private void FinishTransposed(IndexedVector vector)
    {
        Work += rowOperations.ScatterBackward(vector);
        Work += lowerByRows.ScatterBackward(vector);
    }
}
