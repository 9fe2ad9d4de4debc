using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>
/// The program as the simplex method sees it: <c>Ax - r = 0</c>, with bounds on the columns x and on the activities r. These are
/// its variables, in that order. A variable's value as the caller knows it is its value here times its unit.
/// </summary>
internal sealed class ScaledProgram
{
    private readonly double[] givenCosts;
    private readonly SparseLines transposed = new();
    private long transposedVersion = -1;
    private double[] units;
    private double[] lower;
    private double[] upper;
    private bool isMatrixScaled;
    private bool areCostsScaled;
    private bool mayHaveCrossedBounds;

    public ScaledProgram(int columnCount)
    {
        ColumnCount = columnCount;
        givenCosts = new double[columnCount];
        Costs = new double[columnCount];
        units = new double[columnCount];
        lower = new double[columnCount];
        upper = new double[columnCount];
        Array.Fill(units, 1);
        Array.Fill(lower, double.NegativeInfinity);
        Array.Fill(upper, double.PositiveInfinity);
    }

    public int ColumnCount { get; }

    public int RowCount => Rows.Count;

    public int VariableCount => ColumnCount + RowCount;

    public int EntryCount { get; private set; }

    /// <summary>As they were given, so a row may name a column twice.</summary>
    public SparseLines Rows { get; } = new();

    /// <summary>Each names a row at most once. They are made when they are asked for, which a dense inverse never does.</summary>
    public SparseLines Columns => transposedVersion == MatrixVersion ? transposed : TransposeRows();

    public double[] Costs { get; }

    public double CostUnit { get; private set; } = 1;

    public double[] Units => units;

    public double[] Lower => lower;

    public double[] Upper => upper;

    /// <summary>Changes whenever the matrix does.</summary>
    public long MatrixVersion { get; private set; }

    /// <summary>Changes whenever the entries of a row do, but not when rows come or go.</summary>
    public long RewriteVersion { get; private set; }

    /// <summary>Changes whenever the scaled costs do.</summary>
    public long CostVersion { get; private set; }

    public void SetCost(int column, double cost)
    {
        areCostsScaled &= givenCosts[column] == cost;
        givenCosts[column] = cost;
    }

    public void SetBounds(int variable, double newLower, double newUpper)
    {
        double inverse = Scaling.Inverse(units[variable]);
        lower[variable] = newLower * inverse;
        upper[variable] = newUpper * inverse;
        mayHaveCrossedBounds |= newLower > newUpper;
    }

    public bool HasCrossedBounds(double tolerance)
    {
        for (int variable = 0; mayHaveCrossedBounds && variable < VariableCount; variable++)
        {
            if (lower[variable] - upper[variable] > tolerance)
                return true;
        }
        mayHaveCrossedBounds = false;
        return false;
    }

    public int AddRow(ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        int row = Rows.AddLine(columns.Length);
        Arrays.Reserve(ref units, VariableCount);
        Arrays.Reserve(ref lower, VariableCount);
        Arrays.Reserve(ref upper, VariableCount);
        double unit = units[ColumnCount + row] = Scaling.RowUnit(columns, values, units);
        double inverse = Scaling.Inverse(unit);
        for (int k = 0; k < columns.Length; k++)
            Rows.Append(row, columns[k], values[k] * units[columns[k]] * inverse);
        EntryCount += columns.Length;
        MatrixVersion++;
        return row;
    }

    public void SetRowValues(int row, ReadOnlySpan<double> values)
    {
        ReadOnlySpan<int> columns = Rows.Indices(row);
        Span<double> entries = Rows.Values(row);
        double unit = Scaling.RowUnit(columns, values, units);
        bool isChanged = unit != units[ColumnCount + row];
        SetUnit(ColumnCount + row, unit);
        double inverse = Scaling.Inverse(unit);
        for (int k = 0; k < columns.Length; k++)
        {
            double entry = values[k] * units[columns[k]] * inverse;
            isChanged |= entry != entries[k];
            entries[k] = entry;
        }
        if (!isChanged)
            return;
        MatrixVersion++;
        RewriteVersion++;
    }

    public void RemoveRows(ReadOnlySpan<bool> isRemoved)
    {
        Compact(units, isRemoved);
        Compact(lower, isRemoved);
        Compact(upper, isRemoved);
        EntryCount = Rows.RemoveLines(isRemoved);
        MatrixVersion++;
    }

    /// <summary>Closes the gaps that removing rows leaves in an array over the variables.</summary>
    public void Compact<T>(T[] items, ReadOnlySpan<bool> isRemoved)
    {
        int first = isRemoved.IndexOf(true), kept = ColumnCount + first;
        for (int row = first; row < RowCount; row++)
        {
            if (!isRemoved[row])
                items[kept++] = items[ColumnCount + row];
        }
    }

    /// <summary>Brings the units up to date. Those of the columns are chosen once, when there first are rows to go by.</summary>
    public void Scale()
    {
        if (!isMatrixScaled && RowCount > 0)
            ScaleMatrix();
        if (areCostsScaled)
            return;
        CostUnit = Scaling.CostUnit(givenCosts, units);
        for (int column = 0; column < ColumnCount; column++)
            Costs[column] = givenCosts[column] * units[column] / CostUnit;
        areCostsScaled = true;
        CostVersion++;
    }

    /// <summary>Makes all units smaller by one factor, if the bounds are so small that the tolerance would blur them.</summary>
    public void FitUnitsToBounds()
    {
        double factor = Math.Min(Scaling.TypicalSize(lower.AsSpan(0, VariableCount), upper.AsSpan(0, VariableCount)), 1);
        for (int variable = 0; variable < VariableCount; variable++)
            SetUnit(variable, factor * units[variable]);
        areCostsScaled = false;
    }

    /// <summary>Adds a multiple of a variable's column of <c>[A, -I]</c>, and returns the entries touched.</summary>
    public int AddColumn(int variable, double factor, IndexedVector target)
    {
        if (variable >= ColumnCount)
        {
            target.Add(variable - ColumnCount, -factor);
            return 1;
        }
        SparseLines lines = Columns;
        target.AddMultiple(factor, lines.Indices(variable), lines.Values(variable));
        return lines.Length(variable);
    }

    private void ScaleMatrix()
    {
        double[] columnUnits = new double[ColumnCount];
        Scaling.FindColumnUnits(Rows, Columns, columnUnits);
        for (int column = 0; column < ColumnCount; column++)
            SetUnit(column, columnUnits[column]);
        for (int row = 0; row < RowCount; row++)
        {
            ReadOnlySpan<int> columns = Rows.Indices(row);
            Span<double> entries = Rows.Values(row);
            double change = Scaling.RowUnit(columns, entries, units);
            SetUnit(ColumnCount + row, units[ColumnCount + row] * change);
            for (int k = 0; k < columns.Length; k++)
                entries[k] *= units[columns[k]] / change;
        }
        MatrixVersion++;
        RewriteVersion++;
        isMatrixScaled = true;
        areCostsScaled = false;
    }

    private void SetUnit(int variable, double unit)
    {
        double change = units[variable] * Scaling.Inverse(unit);
        lower[variable] *= change;
        upper[variable] *= change;
        units[variable] = unit;
    }

    private SparseLines TransposeRows()
    {
        transposed.Transpose(Rows, ColumnCount, 0);
        transposed.MergeRepeats();
        transposedVersion = MatrixVersion;
        return transposed;
    }
}
