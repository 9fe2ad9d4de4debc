using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>
/// The inverse of a basis as sparse factors, from which each line of the tableau is computed when it is wanted.
/// </summary>
internal sealed class SparseInverse : BasisInverse
{
    private const int FewestUpdates = 8;
    private const int MostUpdatesWhenSmall = 100;
    private const int RowsPerFurtherUpdate = 20;

    /// <summary>With fewer products than this share of the columns, listing the nonzeros beats scanning for them.</summary>
    private const double SparseShare = 0.3;

    private readonly ScaledProgram program;
    private readonly Basis basis;
    private readonly SparseLu factors = new();
    private readonly LuFactorizer factorizer;

    // The last row of B⁻¹, and B⁻¹ times it.
    private readonly IndexedVector multipliers = new(), products = new();
    private readonly IndexedVector sums = new();
    private long pricingWork;
    private long factorizationWork;
    private long workLostToUpdates;

    public SparseInverse(ScaledProgram program, Basis basis) =>
        (this.program, this.basis, factorizer) = (program, basis, new(factors));

    public override int UpdateCount => factors.UpdateCount;

    public override long Work => factors.Work + factorizer.Work + pricingWork;

    /// <inheritdoc cref="LuFactorizer.Factor"/>
    public void Factor(int[] choice, int choiceCount, int[] pivotColumns)
    {
        long workBefore = factorizer.Work;
        factorizer.Factor(program.Columns, program.RowCount, choice, choiceCount, pivotColumns);

        // Values and reduced costs are computed anew with each factorization.
        factorizationWork = factorizer.Work - workBefore + program.EntryCount + (4 * program.VariableCount);
        workLostToUpdates = 0;
    }

    /// <summary>From now on, prefers accuracy to sparsity in the factors.</summary>
    public void RaisePivotThreshold() => factorizer.PivotThreshold = 0.5;

    public override double RowWeight() => multipliers.SquaredNorm();

    /// <summary>The factors are worn when the updates have cost the solves as much as a new factorization would.</summary>
    public override bool IsWornBy(double share) =>
        UpdateCount >= share * (MostUpdatesWhenSmall + (program.RowCount / RowsPerFurtherUpdate))
        || (UpdateCount >= FewestUpdates && workLostToUpdates > share * factorizationWork);

    public override void Solve(IndexedVector vector) => factors.Solve(vector);

    public override void SolveTransposed(IndexedVector vector) => factors.SolveTransposed(vector);

    public override void ReadRow(int position, TableauRow row)
    {
        factors.InverseRow(position, multipliers);
        (int[] variables, double[] entries) = row.Open(program.VariableCount);
        (BasisStatus[] statuses, double[] values) = (basis.Statuses, multipliers.Values);
        int count = 0, productCount = 0, columnCount = program.ColumnCount;
        foreach (int index in multipliers.Nonzeros)
        {
            productCount += program.Rows.Length(index);
            (variables[count], entries[count]) = (columnCount + index, -values[index]);
            count += CountOfEntry(values[index], statuses[columnCount + index]);
        }

        sums.Reset(columnCount);
        row.Count = productCount < SparseShare * columnCount
            ? PriceSparsely(variables, entries, count)
            : PriceDensely(variables, entries, count);
        pricingWork += productCount + row.Count;
    }

    public override void ReadColumn(int variable, IndexedVector column)
    {
        column.Reset(program.RowCount);
        program.AddColumn(variable, 1, column);
        factors.Solve(column, isEntering: true);
    }

    public override void CombineColumns(ReadOnlySpan<int> variables, ReadOnlySpan<double> amounts, IndexedVector sum)
    {
        sum.Reset(program.RowCount);
        for (int k = 0; k < variables.Length; k++)
            pricingWork += program.AddColumn(variables[k], amounts[k], sum);
        factors.Solve(sum);
    }

    /// <summary>Without rounding a pivot would be the same from its row and from its column.</summary>
    public override double PivotError(int position, int entering, TableauRow row, IndexedVector column) =>
        Math.Abs(row.EntryOf(entering) - column.Values[position]);

    public override bool TryExchange(int position, int entering, IndexedVector column, bool needsWeights)
    {
        if (needsWeights)
            UpdateWeights(position, column);
        else
            basis.Weights[position] = 1;
        bool isAccurate = factors.TryUpdate(position, column.Values[position]);
        workLostToUpdates += factors.Growth;
        return isAccurate;
    }

    public void CopyFrom(SparseInverse source)
    {
        factorizationWork = source.factorizationWork;
        workLostToUpdates = source.workLostToUpdates;
        factors.CopyFrom(source.factors);
    }

    /// <summary>1 if an entry belongs in the row, else 0: a branch on that could not be predicted.</summary>
    private static int CountOfEntry(double entry, BasisStatus status) =>
        (Math.Abs(entry) > SparseLu.Negligible ? 1 : 0) & (status != BasisStatus.Basic ? 1 : 0);

    private int PriceSparsely(int[] variables, double[] entries, int count)
    {
        foreach (int row in multipliers.Nonzeros)
            sums.AddMultiple(multipliers.Values[row], program.Rows.Indices(row), program.Rows.Values(row));
        (BasisStatus[] statuses, double[] values) = (basis.Statuses, sums.Values);
        foreach (int column in sums.Nonzeros)
        {
            (variables[count], entries[count]) = (column, values[column]);
            count += CountOfEntry(values[column], statuses[column]);
        }

        return count;
    }

    private unsafe int PriceDensely(int[] variables, double[] entries, int count)
    {
        int columnCount = program.ColumnCount;
        fixed (double* sum = sums.Values, entry = entries)
        fixed (int* variable = variables)
        fixed (BasisStatus* status = basis.Statuses)
        {
            SparseLines.View rows = program.Rows.AsView();
            foreach (int row in multipliers.Nonzeros)
                rows.AddTo(row, multipliers.Values[row], sum);
            for (int column = 0; column < columnCount; column++)
            {
                double value = sum[column];
                sum[column] = 0;
                variable[count] = column;
                entry[count] = value;
                count += CountOfEntry(value, status[column]);
            }
        }

        pricingWork += columnCount;
        return count;
    }

    /// <summary>Keeps each weight the squared norm of its row of B⁻¹ (Forrest and Goldfarb, 1992).</summary>
    private void UpdateWeights(int position, IndexedVector column)
    {
        products.CopyFrom(multipliers, program.RowCount);
        factors.Solve(products);
        double[] weights = basis.Weights, entries = column.Values, product = products.Values;
        double pivot = entries[position], newWeight = weights[position] / (pivot * pivot), factor = -2 / pivot;
        foreach (int other in column.Nonzeros)
        {
            double entry = entries[other];
            weights[other] = Pivots.BoundedWeight(weights[other] + (entry * ((newWeight * entry) + (factor * product[other]))));
        }

        weights[position] = Pivots.BoundedWeight(newWeight);
    }
}
