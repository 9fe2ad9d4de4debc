using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>Which variables are basic, at which positions, and the factors of their columns.</summary>
internal sealed class Basis
{
    private const long Stale = -1;
    private const int FewestUpdates = 8;
    private const int MostUpdatesWhenSmall = 100;
    private const int RowsPerFurtherUpdate = 20;

    private readonly ScaledProgram program;
    private readonly LuFactorizer factorizer;
    private BasisStatus[] statuses;
    private int[] variables = [];
    private double[] weights = [];
    private readonly int[] basicColumns;

    // Positions change with each factorization, so across one the weights are kept by variable.
    private double[] weightOfVariable;
    private bool areWeightsByPosition;
    private long factoredVersion = Stale;
    private long factorizationWork;
    private long workLostToUpdates;

    public Basis(ScaledProgram program)
    {
        this.program = program;
        factorizer = new LuFactorizer(Factors);
        statuses = new BasisStatus[program.ColumnCount];
        weightOfVariable = new double[program.ColumnCount];
        basicColumns = new int[program.ColumnCount];
        Array.Fill(statuses, BasisStatus.Free);
    }

    public SparseLu Factors { get; } = new();

    public BasisStatus[] Statuses => statuses;

    /// <summary>The basic variable at each position.</summary>
    public int[] Variables => variables;

    /// <summary>For each position, about the squared norm of that row of B⁻¹.</summary>
    public double[] Weights => weights;

    public bool IsFactored => factoredVersion == program.MatrixVersion;

    /// <summary>Whether the factors have had no update.</summary>
    public bool IsFresh => IsFactored && Factors.UpdateCount == 0;

    /// <summary>Whether the updates have cost the solves as much as a new factorization would.</summary>
    public bool IsWorn => IsWornBy(1);

    public bool IsHalfWorn => IsWornBy(0.5);

    public long Work => Factors.Work + factorizer.Work;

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
        program.Compact(statuses, isRemoved);
        program.Compact(weightOfVariable, isRemoved);
    }

    /// <summary>
    /// Takes new statuses; variables past their end are basic. The factors stay if the same variables are basic.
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

    /// <summary>Factors the basic columns. Those that depend on others give way to activities, and become free.</summary>
    public void Factor()
    {
        Invalidate();
        int columnCount = program.ColumnCount, rowCount = program.RowCount, count = 0;
        Arrays.Reserve(ref variables, rowCount);
        Arrays.Reserve(ref weights, rowCount);
        for (int column = 0; column < columnCount; column++)
        {
            if (statuses[column] != BasisStatus.Basic)
                continue;
            basicColumns[count++] = column;
            statuses[column] = BasisStatus.Free;
        }
        for (int row = 0; row < rowCount; row++)
            variables[row] = statuses[columnCount + row] == BasisStatus.Basic ? columnCount + row : LuFactorizer.Open;
        long workBefore = factorizer.Work;
        factorizer.Factor(program.Columns, rowCount, basicColumns, count, variables);
        for (int position = 0; position < rowCount; position++)
        {
            if (variables[position] == LuFactorizer.Open)
            {
                variables[position] = columnCount + position;
                weightOfVariable[columnCount + position] = 1;
            }
            statuses[variables[position]] = BasisStatus.Basic;
            weights[position] = weightOfVariable[variables[position]];
        }

        // Values and reduced costs are computed anew with each factorization.
        factorizationWork = factorizer.Work - workBefore + program.EntryCount + 4 * program.VariableCount;
        workLostToUpdates = 0;
        areWeightsByPosition = true;
        factoredVersion = program.MatrixVersion;
    }

    /// <summary>Swaps the variable at a position for another, after the two solves that the update needs.</summary>
    public void Exchange(int position, int entering, double pivot, BasisStatus leavingStatus)
    {
        statuses[variables[position]] = leavingStatus;
        statuses[entering] = BasisStatus.Basic;
        variables[position] = entering;
        if (!Factors.TryUpdate(position, pivot))
            factoredVersion = Stale;
        workLostToUpdates += Factors.Growth;
    }

    /// <summary>From now on, prefers accuracy to sparsity in the factors.</summary>
    public void RaisePivotThreshold() => factorizer.PivotThreshold = 0.5;

    public void CopyFrom(Basis source, int variableCount)
    {
        Arrays.Copy(source.statuses, ref statuses, variableCount);
        Arrays.Copy(source.variables, ref variables, source.Factors.Size);
        Arrays.Copy(source.weights, ref weights, source.Factors.Size);
        Arrays.Reserve(ref weightOfVariable, variableCount);
        areWeightsByPosition = source.areWeightsByPosition;
        factoredVersion = source.factoredVersion;
        factorizationWork = source.factorizationWork;
        workLostToUpdates = source.workLostToUpdates;
        Factors.CopyFrom(source.Factors);
    }

    /// <summary>Makes the activities basic, and no column.</summary>
    public void Clear()
    {
        Invalidate();
        statuses.AsSpan(0, program.ColumnCount).Fill(BasisStatus.Free);
        Array.Fill(statuses, BasisStatus.Basic, program.ColumnCount, program.RowCount);
        weightOfVariable.AsSpan().Fill(1);
    }

    /// <summary>Gives up the factors.</summary>
    public void Invalidate()
    {
        if (areWeightsByPosition)
        {
            for (int position = 0; position < Factors.Size; position++)
                weightOfVariable[variables[position]] = weights[position];
        }
        areWeightsByPosition = false;
        factoredVersion = Stale;
    }

    private bool IsWornBy(double share) => !IsFactored
        || Factors.UpdateCount >= share * (MostUpdatesWhenSmall + program.RowCount / RowsPerFurtherUpdate)
        || (Factors.UpdateCount >= FewestUpdates && workLostToUpdates > share * factorizationWork);
}
