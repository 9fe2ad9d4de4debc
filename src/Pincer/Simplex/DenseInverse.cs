using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>
/// The inverse of a small basis as the whole tableau, with a row for each position and a slot for each nonbasic variable. A pivot
/// then needs no solve, both algorithms have their exact steepest edges, and a nearby basis is reached by a few pivots.
/// </summary>
internal sealed class DenseInverse(ScaledProgram program) : BasisInverse
{
    private const long Stale = -1;
    private const int MostUpdates = 400;

    /// <summary>
    /// Updates that subtracted products this much larger than any of the first tableau's have cost too many digits.
    /// </summary>
    private const double MostGrowth = 1e6;

    /// <summary>
    /// A pivot below this share of the largest product that an update subtracted is checked against the matrix.
    /// </summary>
    private const double SoundPivotShare = 1e-7;

    private readonly PanelMatrix tableau = new(program.ColumnCount);
    private readonly int[] variableOfSlot = new int[program.ColumnCount];

    // By variable, its position, or the complement of its slot.
    private int[] places = [];
    private int[] variableOfPosition = [];
    private double[] weights = [];
    private int rowCount;
    private long rewriteVersion = Stale;
    private int updateCount;
    private double firstProduct, largestProduct;

    // Scratch.
    private readonly int[] slots = new int[program.ColumnCount];
    private readonly double[] factors = new double[program.ColumnCount];
    private double[] byPosition = [];
    private long ownWork;

    public override int UpdateCount => updateCount;

    public override long Work => (tableau.Work / 2) + ownWork;

    /// <summary>By position, the squared norm of its row of <c>B⁻¹[A, -I]</c>.</summary>
    public double[] Weights => weights;

    public ReadOnlySpan<int> Variables => variableOfPosition.AsSpan(0, rowCount);

    /// <summary>Makes the next basis start from the matrix.</summary>
    public void Forget() => rewriteVersion = Stale;

    /// <summary>
    /// Pivots to the basis of these statuses, as far as that is regular: <see cref="Variables"/> tells what came of it.
    /// </summary>
    public void MoveTo(ReadOnlySpan<BasisStatus> statuses)
    {
        bool startsAnew = rewriteVersion != program.RewriteVersion || IsWornBy(0.5) || !IsNear(statuses);
        if (startsAnew)
            Clear();
        AppendRows();
        double[] isLeaving = byPosition;
        Array.Clear(isLeaving, 0, PanelMatrix.Padded(rowCount));
        for (int position = 0; position < rowCount; position++)
            isLeaving[position] = statuses[variableOfPosition[position]] == BasisStatus.Basic ? 0 : 1;
        for (int slot = variableOfSlot.Length - 1; slot >= 0; slot--)
        {
            if (statuses[variableOfSlot[slot]] != BasisStatus.Basic)
                continue;
            int position = tableau.LargestInColumn(slot, isLeaving);
            if (position < 0 || !(Math.Abs(tableau[position, slot]) >= MarkowitzKernel.SmallestPivot))
                continue;
            tableau.ReadRow(position);
            Exchange(position, slot);
            isLeaving[position] = 0;
        }

        ownWork += program.VariableCount;
        if (startsAnew)
            (updateCount, firstProduct) = (0, largestProduct);
    }

    /// <summary>
    /// To be called before the program loses these rows. The tableau outlasts that if their activities are basic.
    /// </summary>
    public void RemoveRows(ReadOnlySpan<bool> isRemoved)
    {
        int columnCount = program.ColumnCount, oldCount = rowCount;
        for (int row = 0; row < oldCount && rewriteVersion == program.RewriteVersion; row++)
        {
            if (!isRemoved[row])
                continue;
            if (places[columnCount + row] < 0)
                Forget();
            else
                RemovePosition(places[columnCount + row]);
        }

        if (rewriteVersion != program.RewriteVersion)
            return;
        tableau.Resize(rowCount);
        for (int row = 0, variable = columnCount; row < oldCount; row++)
        {
            if (!isRemoved[row])
                Put(variable++, places[columnCount + row]);
        }
    }

    public override double RowWeight() => 1 + tableau.RowSquaredNorm();

    /// <summary>The squared length of the edge along which a nonbasic variable moves.</summary>
    public double ColumnWeight(int variable) => 1 + tableau.ColumnSquaredNorm(~places[variable]);

    public override bool IsWornBy(double share) =>
        updateCount >= share * MostUpdates || largestProduct > MostGrowth * firstProduct;

    /// <summary>Each row's column of B⁻¹ is minus its activity's column of the tableau.</summary>
    public override void Solve(IndexedVector vector)
    {
        Span<double> solution = byPosition.AsSpan(0, PanelMatrix.Padded(rowCount));
        solution.Clear();
        ReadOnlySpan<int> placesOfRows = places.AsSpan(program.ColumnCount);
        double[] values = vector.Values;
        int count = 0;
        foreach (int row in vector.Nonzeros)
        {
            int place = placesOfRows[row];
            if (place >= 0)
                solution[place] = -values[row];
            else
                (slots[count], factors[count++]) = (~place, -values[row]);
        }

        ownWork += vector.Count;
        tableau.AddColumns(slots.AsSpan(0, count), factors, solution);
        solution.CopyTo(values);
        vector.ListNonzeros(rowCount);
    }

    public override void SolveTransposed(IndexedVector vector)
    {
        int columnCount = program.ColumnCount, count = 0;
        for (int slot = 0; slot < columnCount; slot++)
        {
            if (variableOfSlot[slot] >= columnCount)
                slots[count++] = slot;
        }

        Span<double> solution = byPosition.AsSpan(0, PanelMatrix.Padded(rowCount));
        solution.Clear();
        tableau.MultiplyColumns(slots.AsSpan(0, count), vector.Values, factors);
        for (int k = 0; k < count; k++)
            solution[variableOfSlot[slots[k]] - columnCount] = -factors[k];
        foreach (int position in vector.Nonzeros)
        {
            if (variableOfPosition[position] >= columnCount)
                solution[variableOfPosition[position] - columnCount] = -vector.Values[position];
        }

        ownWork += columnCount;
        solution.CopyTo(vector.Values);
        vector.ListNonzeros(rowCount);
    }

    public override void ReadRow(int position, TableauRow row)
    {
        tableau.ReadRow(position);
        (int[] variables, double[] entries) = row.Open(program.ColumnCount);
        ReadOnlySpan<int> rowSlots = tableau.RowColumns;
        for (int k = 0; k < rowSlots.Length; k++)
            variables[k] = variableOfSlot[rowSlots[k]];
        tableau.RowEntries.CopyTo(entries);
        row.Count = rowSlots.Length;
    }

    public override void ReadColumn(int variable, IndexedVector column)
    {
        column.Reset(rowCount);
        tableau.ReadColumn(~places[variable], column.Values);
        column.ListNonzeros(rowCount);
    }

    public override void CombineColumns(ReadOnlySpan<int> variables, ReadOnlySpan<double> amounts, IndexedVector sum)
    {
        sum.Reset(rowCount);
        for (int k = 0; k < variables.Length; k++)
            slots[k] = ~places[variables[k]];
        tableau.AddColumns(slots.AsSpan(0, variables.Length), amounts, sum.Values);
        sum.ListNonzeros(rowCount);
    }

    public override double PivotError(int position, int entering, TableauRow row, IndexedVector column)
    {
        if (Math.Abs(column.Values[position]) > SoundPivotShare * largestProduct)
            return 0;

        // What the column leaves of each row's equation, times the position's row of B⁻¹.
        double error = ResidualOf(variableOfPosition[position], entering, column);
        for (int k = 0; k < row.Count; k++)
            error += row.Entries[k] * ResidualOf(row.Variables[k], entering, column);
        return Math.Abs(error);
    }

    public override bool TryExchange(int position, int entering, IndexedVector column, bool needsWeights)
    {
        Exchange(position, ~places[entering]);
        return double.IsFinite(largestProduct);
    }

    public void CopyFrom(DenseInverse source)
    {
        tableau.CopyFrom(source.tableau);
        (rowCount, rewriteVersion, updateCount) = (source.rowCount, source.rewriteVersion, source.updateCount);
        (firstProduct, largestProduct) = (source.firstProduct, source.largestProduct);
        source.variableOfSlot.CopyTo(variableOfSlot, 0);
        Arrays.Copy(source.places, ref places, program.ColumnCount + rowCount);
        Arrays.Copy(source.variableOfPosition, ref variableOfPosition, rowCount);
        Arrays.Copy(source.weights, ref weights, PanelMatrix.Padded(rowCount));
        Arrays.Reserve(ref byPosition, PanelMatrix.Padded(rowCount));
    }

    /// <summary>
    /// Whether a basis is reached sooner from here than from the matrix, where the first pivots are sparse and cheap.
    /// </summary>
    private bool IsNear(ReadOnlySpan<BasisStatus> statuses)
    {
        const int CheapPivotsPerPivot = 2;
        int fromHere = program.RowCount - rowCount, fromMatrix = 0;
        for (int slot = 0; slot < variableOfSlot.Length; slot++)
        {
            fromHere += statuses[variableOfSlot[slot]] == BasisStatus.Basic ? 1 : 0;
            fromMatrix += statuses[slot] == BasisStatus.Basic ? 1 : 0;
        }

        return CheapPivotsPerPivot * fromHere <= fromMatrix;
    }

    /// <summary>For an activity, by how much its row fails to hold along the edge of a column; 0 for other variables.</summary>
    private double ResidualOf(int variable, int entering, IndexedVector column)
    {
        if (variable < program.ColumnCount)
            return 0;
        ReadOnlySpan<int> columns = program.Rows.Indices(variable - program.ColumnCount);
        ReadOnlySpan<double> values = program.Rows.Values(variable - program.ColumnCount);
        double residual = -RateOf(variable);
        for (int k = 0; k < columns.Length; k++)
            residual += values[k] * RateOf(columns[k]);
        ownWork += columns.Length;
        return residual;

        double RateOf(int other) => other == entering ? 1 : places[other] >= 0 ? -column.Values[places[other]] : 0;
    }

    private void Clear()
    {
        tableau.Resize(rowCount = 0);
        Arrays.Reserve(ref places, program.ColumnCount);
        for (int column = 0; column < program.ColumnCount; column++)
            Put(column, ~column);
        (rewriteVersion, largestProduct) = (program.RewriteVersion, 1);
    }

    /// <summary>Writes the program's new rows over the nonbasic variables, with their activities basic.</summary>
    private void AppendRows()
    {
        int length = PanelMatrix.Padded(program.RowCount);
        tableau.Resize(program.RowCount);
        Arrays.Reserve(ref places, program.VariableCount);
        Arrays.Reserve(ref variableOfPosition, length);
        Arrays.Reserve(ref weights, length);
        Arrays.Reserve(ref byPosition, length);
        for (int row = rowCount; row < program.RowCount; row++)
        {
            weights[row] = 1 + tableau.WriteRow(row, program.Rows.Indices(row), program.Rows.Values(row), places);
            places[program.ColumnCount + row] = row;
            variableOfPosition[row] = program.ColumnCount + row;
        }

        rowCount = program.RowCount;
    }

    private void Exchange(int position, int slot)
    {
        largestProduct = Math.Max(largestProduct, tableau.Exchange(position, slot, weights));
        int leaving = variableOfPosition[position];
        Put(variableOfSlot[slot], position);
        Put(leaving, ~slot);
        updateCount++;
    }

    private void RemovePosition(int position)
    {
        int last = --rowCount;
        tableau.MoveRow(last, position);
        weights[position] = weights[last];
        Put(variableOfPosition[last], position);
    }

    private void Put(int variable, int place)
    {
        places[variable] = place;
        if (place >= 0)
            variableOfPosition[place] = variable;
        else
            variableOfSlot[~place] = variable;
    }
}
