namespace Pincer.LinearAlgebra.Lu;

/// <summary>
/// Factors a choice of columns of <c>[A, -I]</c>. The choice may be too small, too large or singular: columns that depend on
/// others are left out, and rows without a pivot get their column of -I. Singletons go first, since they need no arithmetic.
/// </summary>
internal sealed class LuFactorizer(SparseLu factors)
{
    /// <summary>In the place of a row's column: it is still to be found.</summary>
    public const int Open = -1;

    private const int Done = -1;

    private readonly MarkowitzKernel kernel = new();

    // The chosen columns, within the rows that were open at the start. A line of the first is named by its place in the choice.
    private readonly SparseLines activeColumns = new();
    private readonly SparseLines activeRows = new();
    private int[] columnCounts = [];
    private int[] rowCounts = [];
    private int[] singletons = [];
    private int[] kernelColumns = [];
    private bool[] isBeforeKernel = [];
    private int[] chosen = [];
    private int[] columnOfRow = [];
    private SparseLines matrix = new();
    private long work;

    public long Work => work + kernel.Work;

    /// <inheritdoc cref="MarkowitzKernel.PivotThreshold"/>
    public double PivotThreshold
    {
        get => kernel.PivotThreshold;
        set => kernel.PivotThreshold = value;
    }

    /// <param name="columns">The columns of A.</param>
    /// <param name="size">Its number of rows.</param>
    /// <param name="choice">The chosen columns of A.</param>
    /// <param name="choiceCount">How many they are.</param>
    /// <param name="pivotColumns">
    /// For each row, <see cref="Open"/> unless its column of -I is chosen. An open row is given the column of A that has its
    /// pivot there, or stays open and has its column of -I.
    /// </param>
    public void Factor(SparseLines columns, int size, int[] choice, int choiceCount, int[] pivotColumns)
    {
        (matrix, chosen, columnOfRow) = (columns, choice, pivotColumns);
        factors.Reset(size);
        Load(size, choiceCount);
        int found = TakeColumnSingletons();
        found += TakeRowSingletons();
        if (found < choiceCount)
            EliminateKernel(choiceCount - found);
        for (int row = 0; row < size; row++)
        {
            if (columnOfRow[row] == Open)
                factors.Upper.AppendPivot(row, -1);
        }
        factors.Complete();
    }

    private void Load(int size, int choiceCount)
    {
        Arrays.Reserve(ref columnCounts, choiceCount);
        Arrays.Reserve(ref kernelColumns, choiceCount);
        Arrays.Reserve(ref rowCounts, size);
        Arrays.Reserve(ref isBeforeKernel, size);
        Arrays.Reserve(ref singletons, Math.Max(size, choiceCount));
        activeColumns.Reset(choiceCount);
        for (int column = 0; column < choiceCount; column++)
        {
            ReadOnlySpan<int> rows = matrix.Indices(chosen[column]);
            ReadOnlySpan<double> values = matrix.Values(chosen[column]);
            activeColumns.Open(column, rows.Length);
            for (int k = 0; k < rows.Length; k++)
            {
                if (columnOfRow[rows[k]] == Open && values[k] != 0)
                    activeColumns.Append(column, rows[k], values[k]);
            }
            columnCounts[column] = activeColumns.Length(column);
            work += 6 * rows.Length;
        }
        activeRows.Transpose(activeColumns, size, 0);
        for (int row = 0; row < size; row++)
        {
            rowCounts[row] = activeRows.Length(row);
            isBeforeKernel[row] = columnOfRow[row] != Open;
            if (isBeforeKernel[row])
                factors.Upper.AppendUnitPivot(row);
        }
        work += 8 * size;
    }

    private int TakeColumnSingletons()
    {
        int waiting = 0, found = 0;
        for (int column = 0; column < activeColumns.Count; column++)
        {
            if (columnCounts[column] == 1)
                singletons[waiting++] = column;
        }
        while (waiting > 0)
        {
            int column = singletons[--waiting];
            if (columnCounts[column] != 1)
                continue;
            ReadOnlySpan<int> rows = activeColumns.Indices(column);
            int place = 0;
            while (isBeforeKernel[rows[place]])
                place++;
            if (!TryTakeSingleton(rows[place], column, activeColumns.Values(column)[place]))
                continue;
            found++;
            foreach (int other in activeRows.Indices(rows[place]))
            {
                if (columnCounts[other] != Done && --columnCounts[other] == 1)
                    singletons[waiting++] = other;
            }
        }
        return found;
    }

    private int TakeRowSingletons()
    {
        int waiting = 0, found = 0;
        for (int row = 0; row < factors.Size; row++)
        {
            if (rowCounts[row] == 1 && !isBeforeKernel[row])
                singletons[waiting++] = row;
        }
        while (waiting > 0)
        {
            int row = singletons[--waiting];
            if (rowCounts[row] != 1)
                continue;
            ReadOnlySpan<int> columns = activeRows.Indices(row);
            int place = 0;
            while (columnCounts[columns[place]] == Done)
                place++;
            double pivot = activeRows.Values(row)[place];
            if (!TryTakeSingleton(row, columns[place], pivot))
                continue;
            found++;
            ReadOnlySpan<int> below = activeColumns.Indices(columns[place]);
            ReadOnlySpan<double> values = activeColumns.Values(columns[place]);
            int eta = factors.Lower.Add(row, below.Length);
            for (int k = 0; k < below.Length; k++)
            {
                if (isBeforeKernel[below[k]])
                    continue;
                factors.Lower.Etas.Append(eta, below[k], -values[k] / pivot);
                if (--rowCounts[below[k]] == 1)
                    singletons[waiting++] = below[k];
            }
        }
        return found;
    }

    private bool TryTakeSingleton(int row, int column, double pivot)
    {
        if (!(Math.Abs(pivot) >= MarkowitzKernel.SmallestPivot))
            return false;
        WritePivot(row, column, pivot, 0);
        isBeforeKernel[row] = true;
        columnCounts[column] = Done;
        return true;
    }

    private void EliminateKernel(int columnCount)
    {
        kernel.Reset(columnCount);
        for (int column = 0, line = 0; column < activeColumns.Count; column++)
        {
            if (columnCounts[column] == Done)
                continue;
            ReadOnlySpan<int> rows = activeColumns.Indices(column);
            ReadOnlySpan<double> values = activeColumns.Values(column);
            kernel.Columns.Open(line, 2 * rows.Length);
            for (int k = 0; k < rows.Length; k++)
            {
                if (!isBeforeKernel[rows[k]])
                    kernel.Columns.Append(line, rows[k], values[k]);
            }
            kernelColumns[line++] = column;
        }
        kernel.Start(factors.Size);
        for (int left = columnCount; left > 0 && kernel.TryFindPivot(out int row, out int line); left--)
        {
            double pivot = kernel.Eliminate(row, line, factors.Lower);
            ReadOnlySpan<int> above = kernel.Finished.Indices(line);
            ReadOnlySpan<double> values = kernel.Finished.Values(line);
            WritePivot(row, kernelColumns[line], pivot, above.Length);
            for (int k = 0; k < above.Length; k++)
                factors.Upper.Columns.Append(row, above[k], values[k]);
        }
    }

    /// <summary>Starts a column of U with the entries that elimination does not change.</summary>
    private void WritePivot(int row, int column, double pivot, int moreRoom)
    {
        ReadOnlySpan<int> rows = matrix.Indices(chosen[column]);
        ReadOnlySpan<double> values = matrix.Values(chosen[column]);
        SparseLines upper = factors.Upper.Columns;
        upper.Open(row, rows.Length - 1 + moreRoom);
        for (int k = 0; k < rows.Length; k++)
        {
            if (isBeforeKernel[rows[k]] && values[k] != 0)
                upper.Append(row, rows[k], values[k]);
        }
        factors.Upper.AppendPivot(row, pivot);
        columnOfRow[row] = chosen[column];
    }
}
