using Pincer.Common;

namespace Pincer.Simplex;

/// <summary>
/// Minimizes <c>c·x</c> with bounds on x and on the rows <c>Ax</c>, any of them infinite, and solves again from the last basis
/// after any change. Once its arrays have grown it allocates nothing. Its results rest on tolerances, and are hints until
/// verified.
/// </summary>
/// <remarks>A column starts free and without cost. Results stay as they are until the next solve.</remarks>
internal sealed class SimplexSolver
{
    private const long NoVersion = -1;

    private readonly ScaledProgram program;
    private readonly Vertex vertex;
    private readonly SimplexPhases phases;
    private readonly UnscaledResult result;
    private readonly Tableau tableau;
    private SavedState? saved;

    // The version of the costs that the reduced costs belong to, while the factors stand.
    private long pricedVersion = NoVersion;
    private long setupWork;

    public SimplexSolver(int columnCount, Deadline deadline)
    {
        program = new ScaledProgram(columnCount);
        vertex = new Vertex(program);
        phases = new SimplexPhases(vertex, deadline);
        tableau = new Tableau(program, vertex.Basis, phases.Row);
        result = new UnscaledResult(program);
    }

    public int ColumnCount => program.ColumnCount;

    public int RowCount => program.RowCount;

    /// <summary>Of all solves together.</summary>
    public long Iterations => phases.Budget.Iterations;

    /// <summary>Roughly the entries touched so far. It is the same on every run.</summary>
    public long Work => phases.Work + setupWork;

    /// <summary>Once <see cref="Work"/> is about this much, solves end as <see cref="LinearStatus.Limit"/>.</summary>
    public long WorkLimit
    {
        get => phases.Budget.WorkLimit;
        set => phases.Budget.WorkLimit = value;
    }

    /// <inheritdoc cref="Basis.LargestDenseTableau"/>
    public int LargestDenseTableau
    {
        get => vertex.Basis.LargestDenseTableau;
        set => vertex.Basis.LargestDenseTableau = value;
    }

    /// <summary>How far a scaled column or row may be past a bound.</summary>
    public double FeasibilityTolerance { get; set; } = 1e-8;

    /// <summary>How far a scaled reduced cost may have the wrong sign.</summary>
    public double OptimalityTolerance { get; set; } = 1e-9;

    /// <summary>At <see cref="Values"/>. After a cutoff, or a limit in the dual algorithm, that is the dual objective.</summary>
    public double Objective => result.Objective;

    public ReadOnlySpan<double> Values => result.Values.AsSpan(0, ColumnCount);

    public ReadOnlySpan<double> RowActivities => result.Values.AsSpan(ColumnCount, RowCount);

    /// <summary><c>c - Aᵀy</c>.</summary>
    public ReadOnlySpan<double> ReducedCosts => result.ReducedCosts.AsSpan(0, ColumnCount);

    /// <summary>The multipliers y. A positive one presses on its row's lower side; none presses on an infinite side.</summary>
    public ReadOnlySpan<double> Duals => result.ReducedCosts.AsSpan(ColumnCount, RowCount);

    /// <summary>
    /// Multipliers y for which the least of <c>(-Aᵀy)·x</c> over the box, plus each y times the side it presses on, is positive.
    /// They are all zero if two bounds of one column or row cross.
    /// </summary>
    public ReadOnlySpan<double> InfeasibilityRay => result.Ray.AsSpan(ColumnCount, RowCount);

    /// <summary>A direction from <see cref="Values"/> that stays feasible and lowers the objective.</summary>
    public ReadOnlySpan<double> UnboundedRay => result.Ray.AsSpan(0, ColumnCount);

    /// <summary>Of the current basis.</summary>
    public Tableau Tableau
    {
        get
        {
            EnsureFactored();
            return tableau;
        }
    }

    public void SetCost(int column, double cost) => program.SetCost(column, cost);

    public void SetBounds(int column, double lower, double upper) => program.SetBounds(column, lower, upper);

    public void SetRowBounds(int row, double lower, double upper) => program.SetBounds(ColumnCount + row, lower, upper);

    /// <summary>Adds a row, whose activity is basic, and returns its number. Entries of one column add up.</summary>
    public int AddRow(ReadOnlySpan<int> columns, ReadOnlySpan<double> values, double lower, double upper)
    {
        int row = program.AddRow(columns, values);
        SetRowBounds(row, lower, upper);
        vertex.Basis.AddRow();
        result.AddRow(columns, values);
        setupWork += 4 * columns.Length;
        return row;
    }

    /// <summary>Adds many rows at once, which are free until they are given bounds.</summary>
    public void AddRows(SparsePattern rows, ReadOnlySpan<double> values)
    {
        program.Rows.Reserve(rows.EntryCount);
        for (int row = 0; row < rows.LineCount; row++)
            AddRow(rows[row], values[rows.Starts[row]..rows.Starts[row + 1]], double.NegativeInfinity, double.PositiveInfinity);
    }

    /// <summary>Chooses the units now, as a solve otherwise does, but by the size of the bounds too.</summary>
    public void Scale()
    {
        program.Scale();
        program.FitUnitsToBounds();
    }

    /// <summary>The size of a column, or of <see cref="ColumnCount"/> plus a row, that the tolerances take for 1.</summary>
    public double UnitOf(int variable) => program.Units[variable];

    /// <summary>Gives a row new entries in the columns that it was added with. Zeros are allowed.</summary>
    public void SetRowValues(int row, ReadOnlySpan<double> values)
    {
        program.SetRowValues(row, values);
        setupWork += 4 * values.Length;
    }

    /// <summary>Removes rows, basic or not. The others keep their order.</summary>
    public void RemoveRows(ReadOnlySpan<bool> isRemoved)
    {
        if (!isRemoved[..RowCount].Contains(true))
            return;
        vertex.Basis.RemoveRows(isRemoved);
        result.RemoveRows(isRemoved);
        program.RemoveRows(isRemoved);
        setupWork += program.RowCount;
    }

    /// <summary>Solves from the current basis. It may stop once the optimum is known to exceed the cutoff.</summary>
    public LinearStatus Solve(double cutoff = double.PositiveInfinity, int iterationLimit = int.MaxValue)
    {
        program.Scale();
        return Solve(cutoff, iterationLimit, keepsPoint: pricedVersion != program.CostVersion && Iterations > 0);
    }

    /// <summary>Solves from a basis whose point is likely feasible, and so worth keeping.</summary>
    public LinearStatus SolveFromFeasibleBasis()
    {
        program.Scale();
        return Solve(double.PositiveInfinity, int.MaxValue, keepsPoint: true);
    }

    /// <summary>After an optimal solve, makes the results as accurate as doubles allow. This allocates.</summary>
    public void Refine()
    {
        Refinement.RefineValues(vertex);
        Refinement.RefineDuals(vertex);
        result.Read(vertex);
    }

    public BasisStatus ColumnStatus(int column) => vertex.Basis.Statuses[column];

    public BasisStatus RowStatus(int row) => vertex.Basis.Statuses[ColumnCount + row];

    /// <summary>Writes the statuses of the columns, then of the rows, as far as there is room.</summary>
    public void GetBasis(Span<BasisStatus> statuses) =>
        vertex.Basis.Statuses.AsSpan(0, Math.Min(statuses.Length, program.VariableCount)).CopyTo(statuses);

    /// <summary>Rows past the end are basic. A basis that is singular, or of the wrong size, is repaired.</summary>
    public void SetBasis(ReadOnlySpan<BasisStatus> statuses) => vertex.Basis.Set(statuses);

    /// <summary>Keeps the basis, its factors and the results, in the one place that there is for them.</summary>
    public void SaveState()
    {
        program.Scale();

        // Else each trial from here would soon factor anew.
        if (vertex.Basis.IsHalfWorn)
        {
            vertex.Basis.Refactor();
            vertex.Dual.IsCurrent = false;
        }
        Prepare();
        saved ??= new SavedState(program);
        saved.Save(vertex, result);
        setupWork += program.VariableCount;
    }

    /// <summary>
    /// Goes back to the saved state, as often as wanted. Bounds stay. If rows have changed, only the basis returns.
    /// </summary>
    public void RestoreState()
    {
        if (saved is null)
            return;
        pricedVersion = saved.Restore(vertex, result) ? saved.CostVersion : NoVersion;
        setupWork += program.VariableCount;
    }

    /// <summary>
    /// A column, or <see cref="ColumnCount"/> plus a row. Positions change with a solve, a saving, or a change of rows.
    /// </summary>
    public int BasicVariable(int position)
    {
        EnsureFactored();
        return vertex.Basis.Variables[position];
    }

    /// <summary>
    /// The multipliers y for which <c>yᵀ(Ax - r)</c>, with r the activities, has the coefficient 1 on the basic variable of this
    /// position and 0 on the other basic ones.
    /// </summary>
    public void BasisInverseRow(int position, Span<double> rowMultipliers)
    {
        Tableau.ReadInverseRow(position);
        rowMultipliers[..RowCount].Clear();
        for (int k = 0; k < tableau.Indices.Length; k++)
            rowMultipliers[tableau.Indices[k]] = tableau.Values[k];
    }

    private LinearStatus Solve(double cutoff, int iterationLimit, bool keepsPoint)
    {
        Prepare();
        phases.Budget.Start(iterationLimit, program.VariableCount);
        setupWork += 3 * program.VariableCount;
        if (program.HasCrossedBounds(FeasibilityTolerance))
        {
            result.ClearRay();
            return LinearStatus.Infeasible;
        }
        LinearStatus status = phases.Run(cutoff / program.CostUnit, keepsPoint);
        result.Read(vertex);
        if (status == LinearStatus.Infeasible)
            result.ReadInfeasibilityRay(vertex.Basis, phases.Dual.RayPosition, phases.Dual.RaySign);
        if (status == LinearStatus.Unbounded)
            result.ReadUnboundedRay(phases.Primal, vertex.Basis);
        if (status != LinearStatus.Failed && double.IsFinite(Objective))
            return status;

        // The next solve must not start from what went wrong in this one.
        vertex.Basis.Clear();
        return LinearStatus.Failed;
    }

    private void Prepare()
    {
        EnsureFactored();
        vertex.Primal.Tolerance = FeasibilityTolerance;
        vertex.Dual.Tolerance = OptimalityTolerance;
        vertex.Primal.ResetBounds();
        if (pricedVersion != program.CostVersion || !vertex.Dual.IsCurrent)
            vertex.Dual.Reset();
        pricedVersion = program.CostVersion;
    }

    private void EnsureFactored()
    {
        if (vertex.Basis.IsFactored)
            return;
        vertex.Basis.Factor();
        vertex.Dual.IsCurrent = false;
    }
}
