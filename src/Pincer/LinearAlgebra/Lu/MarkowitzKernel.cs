namespace Pincer.LinearAlgebra.Lu;

/// <summary>
/// Gaussian elimination on the part of a matrix that no permutation makes triangular. Pivots are chosen for little fill, by
/// Markowitz's count, among the entries that are large in their column (Suhl and Suhl, 1990).
/// </summary>
internal sealed class MarkowitzKernel
{
    /// <summary>A column with no larger entry left depends on the columns before it.</summary>
    public const double SmallestPivot = 1e-11;

    private const int LinesToSearch = 4;
    private const double Unknown = -1;

    private readonly SparseLines rows = new();
    private readonly CountLists rowsByCount = new();
    private readonly CountLists columnsByCount = new();
    private double[] largestInColumn = [];
    private double[] multipliers = [];
    private int[] lastMetIn = [];
    private int[] pivotRowColumns = [];
    private int largestCount;

    /// <summary>A pivot is at least this share of its column's largest entry.</summary>
    public double PivotThreshold { get; set; } = 0.1;

    /// <summary>
    /// The entries still to be eliminated. The caller fills them between <see cref="Reset"/> and <see cref="Start"/>.
    /// </summary>
    public SparseLines Columns { get; } = new();

    /// <summary>For each column, its entries in the rows that have had their pivot.</summary>
    public SparseLines Finished { get; } = new();

    public long Work { get; private set; }

    public void Reset(int columnCount)
    {
        Columns.Reset(columnCount);
        Finished.Reset(columnCount);
    }

    public void Start(int rowCount)
    {
        largestCount = Math.Max(rowCount, Columns.Count);
        rows.Transpose(Columns, rowCount, 0);
        rowsByCount.Reset(rowCount, largestCount);
        columnsByCount.Reset(Columns.Count, largestCount);
        Arrays.Reserve(ref largestInColumn, Columns.Count);
        Arrays.Reserve(ref pivotRowColumns, Columns.Count);
        Arrays.Reserve(ref multipliers, rowCount);
        Arrays.Reserve(ref lastMetIn, rowCount);
        for (int row = 0; row < rowCount; row++)
        {
            if (rows.Length(row) > 0)
                rowsByCount.Add(row, rows.Length(row));
        }
        for (int column = 0; column < Columns.Count; column++)
        {
            columnsByCount.Add(column, Columns.Length(column));
            largestInColumn[column] = Unknown;
        }
    }

    public bool TryFindPivot(out int pivotRow, out int pivotColumn)
    {
        pivotRow = pivotColumn = -1;
        long leastFill = long.MaxValue;
        int searched = 0;
        for (int count = 1; count <= largestCount; count++)
        {
            long unbeatable = (long)(count - 1) * (count - 1);
            for (int column = columnsByCount.First(count); column != CountLists.End; column = columnsByCount.Next(column))
            {
                double least = LeastPivot(column);
                ReadOnlySpan<int> indices = Columns.Indices(column);
                ReadOnlySpan<double> values = Columns.Values(column);
                for (int k = 0; k < indices.Length; k++)
                {
                    long fill = (long)(count - 1) * (rows.Length(indices[k]) - 1);
                    if (fill < leastFill && Math.Abs(values[k]) >= least)
                        (leastFill, pivotRow, pivotColumn) = (fill, indices[k], column);
                }
                Work += count;
                if (pivotRow >= 0 && (++searched >= LinesToSearch || leastFill <= unbeatable))
                    return true;
            }
            for (int row = rowsByCount.First(count); row != CountLists.End; row = rowsByCount.Next(row))
            {
                foreach (int column in rows.Indices(row))
                {
                    long fill = (long)(count - 1) * (Columns.Length(column) - 1);
                    if (fill < leastFill && Math.Abs(Entry(row, column)) >= LeastPivot(column))
                        (leastFill, pivotRow, pivotColumn) = (fill, row, column);
                }
                Work += count;
                if (pivotRow >= 0 && (++searched >= LinesToSearch || leastFill <= unbeatable))
                    return true;
            }
        }
        return pivotRow >= 0;
    }

    /// <summary>Eliminates with a pivot, adds its column of L⁻¹ to <paramref name="lower"/>, and returns its value.</summary>
    public double Eliminate(int pivotRow, int pivotColumn, EtaFile lower)
    {
        double pivot = Columns.Remove(pivotColumn, pivotRow);
        rows.Remove(pivotRow, pivotColumn);
        columnsByCount.Remove(pivotColumn);
        rowsByCount.Remove(pivotRow);
        ReadOnlySpan<int> below = TakeMultipliers(pivotRow, pivotColumn, pivot, lower);

        // Fill may move the rows' storage.
        int length = rows.Length(pivotRow);
        rows.Indices(pivotRow).CopyTo(pivotRowColumns);
        foreach (int column in pivotRowColumns.AsSpan(0, length))
        {
            double entry = Columns.Remove(column, pivotRow);
            if (Math.Abs(entry) > SparseLu.Negligible)
            {
                Finished.Append(column, pivotRow, entry);
                if (!below.IsEmpty)
                    UpdateColumn(column, entry, below);
            }
            largestInColumn[column] = Unknown;
            columnsByCount.Remove(column);
            columnsByCount.Add(column, Columns.Length(column));
        }
        foreach (int row in Columns.Indices(pivotColumn))
        {
            multipliers[row] = 0;
            rowsByCount.Remove(row);
            rowsByCount.Add(row, rows.Length(row));
        }
        Work += 8 * (length + below.Length);
        return pivot;
    }

    /// <summary>Returns the rows that have a multiplier.</summary>
    private ReadOnlySpan<int> TakeMultipliers(int pivotRow, int pivotColumn, double pivot, EtaFile lower)
    {
        ReadOnlySpan<int> indices = Columns.Indices(pivotColumn);
        ReadOnlySpan<double> values = Columns.Values(pivotColumn);
        if (indices.IsEmpty)
            return [];
        int eta = lower.Add(pivotRow, indices.Length);
        for (int k = 0; k < indices.Length; k++)
        {
            int row = indices[k];
            rows.Remove(row, pivotColumn);
            double multiplier = -values[k] / pivot;
            if (Math.Abs(multiplier) > SparseLu.Negligible)
            {
                multipliers[row] = multiplier;
                lastMetIn[row] = -1;
                lower.Etas.Append(eta, row, multiplier);
            }
        }
        return lower.Etas.Indices(eta);
    }

    private void UpdateColumn(int column, double entry, ReadOnlySpan<int> below)
    {
        ReadOnlySpan<int> indices = Columns.Indices(column);
        Span<double> values = Columns.Values(column);
        double[] factors = multipliers;
        int[] metIn = lastMetIn;
        for (int k = 0; k < indices.Length; k++)
        {
            int row = indices[k];
            values[k] += factors[row] * entry;
            metIn[row] = column;
        }
        foreach (int row in below)
        {
            if (metIn[row] != column)
            {
                Columns.Append(column, row, factors[row] * entry);
                rows.Append(row, column, 0);
            }
        }
        Work += indices.Length + below.Length;
    }

    private double Entry(int row, int column) => Columns.Values(column)[Columns.Indices(column).IndexOf(row)];

    private double LeastPivot(int column)
    {
        if (largestInColumn[column] == Unknown)
        {
            double largest = 0;
            foreach (double value in Columns.Values(column))
                largest = double.MaxNative(largest, Math.Abs(value));
            largestInColumn[column] = largest;
        }
        return double.MaxNative(PivotThreshold * largestInColumn[column], SmallestPivot);
    }
}
