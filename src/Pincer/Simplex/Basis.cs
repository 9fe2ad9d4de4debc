using System.Runtime.InteropServices;
using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>Which variables are basic, at which positions, and the inverse of their columns.</summary>
internal sealed class Basis
{
    private const long Stale = -1;
    private const double LargestErrorOfUpdatedPivot = 1e-7, LargestErrorOfFreshPivot = 1e-2;

    private readonly ScaledProgram program;
    private readonly int[] basicColumns;
    private SparseInverse? sparse;
    private DenseInverse? dense;
    private BasisStatus[] statuses;
    private int[] variables = [];
    private double[] sparseWeights = [];

    // Positions change with each sparse factorization, so across one the weights are kept by variable.
    private double[] weightOfVariable;
    private int weightsByPosition;
    private long factoredVersion = Stale;

    public Basis(ScaledProgram program)
    {
        this.program = program;
        statuses = new BasisStatus[program.ColumnCount];
        weightOfVariable = new double[program.ColumnCount];
        basicColumns = new int[program.ColumnCount];
        Array.Fill(statuses, BasisStatus.Free);
    }

    /// <summary>A tableau of at most so many entries is held whole. This many fit a processor's second cache.</summary>
    public int LargestDenseTableau { get; set; } = 100_000;

    /// <summary>There is one from the first factorization on.</summary>
    public BasisInverse Inverse { get; private set; } = null!;

    public BasisStatus[] Statuses => statuses;

    /// <summary>The basic variable at each position.</summary>
    public int[] Variables => variables;

    /// <summary>For each position, about its <see cref="BasisInverse.RowWeight"/>. It has room for whole panels.</summary>
    public double[] Weights => Inverse == dense ? dense.Weights : sparseWeights;

    public bool IsFactored => factoredVersion == program.MatrixVersion;

    /// <summary>Whether the inverse has had no update.</summary>
    public bool IsFresh => IsFactored && Inverse.UpdateCount == 0;

    public bool IsWorn => !IsFactored || Inverse.IsWornBy(1);

    public bool IsHalfWorn => !IsFactored || Inverse.IsWornBy(0.5);

    public long Work => (sparse?.Work ?? 0) + (dense?.Work ?? 0);

    /// <summary>Makes the activity of the program's newest row basic.</summary>
    public void AddRow()
    {
        Invalidate();
        Arrays.Reserve(ref statuses, program.VariableCount);
        Arrays.Reserve(ref weightOfVariable, program.VariableCount);
        statuses[program.VariableCount - 1] = BasisStatus.Basic;
        weightOfVariable[program.VariableCount - 1] = 1;
    }

    /// <summary>To be called before the program loses these rows.</summary>
    public void RemoveRows(ReadOnlySpan<bool> isRemoved)
    {
        Invalidate();
        dense?.RemoveRows(isRemoved);
        program.Compact(statuses, isRemoved);
        program.Compact(weightOfVariable, isRemoved);
    }

    /// <summary>
    /// Takes new statuses; variables past their end are basic. The inverse stays if the same variables are basic.
    /// </summary>
    public void Set(ReadOnlySpan<BasisStatus> given)
    {
        for (int variable = 0; variable < program.VariableCount; variable++)
        {
            BasisStatus status = variable < given.Length ? given[variable] : BasisStatus.Basic;
            if ((status == BasisStatus.Basic) != (statuses[variable] == BasisStatus.Basic))
            {
                Invalidate();
                weightOfVariable[variable] = 1;
            }
            statuses[variable] = status;
        }
    }

    /// <summary>Inverts the basic columns. Those that depend on others give way, and become free.</summary>
    public void Factor()
    {
        Invalidate();
        Arrays.Reserve(ref variables, program.RowCount);
        if ((long)program.ColumnCount * PanelMatrix.Padded(program.RowCount) <= LargestDenseTableau)
            FactorDensely();
        else
            FactorSparsely();
        factoredVersion = program.MatrixVersion;
    }

    /// <summary>Inverts them from the matrix, which sheds the rounding of all updates.</summary>
    public void Refactor()
    {
        dense?.Forget();
        Factor();
    }

    /// <summary>Whether the entry that the last row and the last column of the tableau share is more than rounding.</summary>
    public bool IsSoundPivot(int position, int entering, TableauRow row, IndexedVector column) =>
        Inverse.PivotError(position, entering, row, column)
            < (IsFresh ? LargestErrorOfFreshPivot : LargestErrorOfUpdatedPivot) * Math.Abs(column.Values[position]);

    /// <summary>
    /// Swaps the variable at a position for another, whose row and column of the tableau were the last to be read.
    /// </summary>
    public void Exchange(int position, int entering, IndexedVector column, BasisStatus leavingStatus, bool needsWeights)
    {
        statuses[variables[position]] = leavingStatus;
        statuses[entering] = BasisStatus.Basic;
        variables[position] = entering;
        if (!Inverse.TryExchange(position, entering, column, needsWeights))
            factoredVersion = Stale;
    }

    /// <summary>From now on, prefers accuracy to sparsity.</summary>
    public void RaisePivotThreshold() => sparse?.RaisePivotThreshold();

    /// <summary>The source must be factored.</summary>
    public void CopyFrom(Basis source)
    {
        Arrays.Copy(source.statuses, ref statuses, program.VariableCount);
        Arrays.Copy(source.variables, ref variables, program.RowCount);
        Arrays.Reserve(ref weightOfVariable, program.VariableCount);
        weightsByPosition = source.weightsByPosition;
        factoredVersion = source.factoredVersion;
        if (source.Inverse is DenseInverse tableau)
        {
            Inverse = dense ??= new(program);
            dense.CopyFrom(tableau);
            return;
        }
        Inverse = sparse ??= new(program, this);
        sparse.CopyFrom(source.sparse!);
        Arrays.Copy(source.sparseWeights, ref sparseWeights, program.RowCount);
    }

    /// <summary>Makes the activities basic, and no column.</summary>
    public void Clear()
    {
        Invalidate();
        dense?.Forget();
        statuses.AsSpan(0, program.ColumnCount).Fill(BasisStatus.Free);
        Array.Fill(statuses, BasisStatus.Basic, program.ColumnCount, program.RowCount);
        weightOfVariable.AsSpan().Fill(1);
    }

    private void Invalidate()
    {
        for (int position = 0; position < weightsByPosition; position++)
            weightOfVariable[variables[position]] = sparseWeights[position];
        weightsByPosition = 0;
        factoredVersion = Stale;
    }

    private void FactorDensely()
    {
        Inverse = dense ??= new(program);
        Span<BasisStatus> all = statuses.AsSpan(0, program.VariableCount);
        dense.MoveTo(all);
        dense.Variables.CopyTo(variables);
        MemoryMarshal.AsBytes(all).Replace((byte)BasisStatus.Basic, (byte)BasisStatus.Free);
        foreach (int variable in dense.Variables)
            all[variable] = BasisStatus.Basic;
    }

    private void FactorSparsely()
    {
        Inverse = sparse ??= new(program, this);
        int columnCount = program.ColumnCount, rowCount = program.RowCount, count = 0;
        Arrays.Reserve(ref sparseWeights, PanelMatrix.Padded(rowCount));
        for (int column = 0; column < columnCount; column++)
        {
            if (statuses[column] != BasisStatus.Basic)
                continue;
            basicColumns[count++] = column;
            statuses[column] = BasisStatus.Free;
        }
        for (int row = 0; row < rowCount; row++)
            variables[row] = statuses[columnCount + row] == BasisStatus.Basic ? columnCount + row : LuFactorizer.Open;
        sparse.Factor(basicColumns, count, variables);
        for (int position = 0; position < rowCount; position++)
        {
            if (variables[position] == LuFactorizer.Open)
            {
                variables[position] = columnCount + position;
                weightOfVariable[columnCount + position] = 1;
            }
            statuses[variables[position]] = BasisStatus.Basic;
            sparseWeights[position] = Pivots.BoundedWeight(weightOfVariable[variables[position]]);
        }
        weightsByPosition = rowCount;
    }
}
