using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>
/// One row of <c>B⁻¹[A, -I]</c>: the basic variable of a position, plus these entries times their nonbasic variables, is zero.
/// </summary>
internal sealed class TableauRow(ScaledProgram program, Basis basis)
{
    /// <summary>With fewer products than this share of the columns, listing the nonzeros beats scanning for them.</summary>
    private const double SparseShare = 0.3;

    private readonly IndexedVector sums = new();
    private int[] variables = [];
    private double[] entries = [];
    private int count;

    /// <summary>The row of B⁻¹.</summary>
    public IndexedVector Multipliers { get; } = new();

    public ReadOnlySpan<int> Variables => variables.AsSpan(0, count);

    public ReadOnlySpan<double> Entries => entries.AsSpan(0, count);

    public long Work { get; private set; }

    public void Compute(int position)
    {
        basis.Factors.InverseRow(position, Multipliers);
        Price();
    }

    /// <summary>Finds the entries from the <see cref="Multipliers"/>.</summary>
    public void Price()
    {
        Arrays.Reserve(ref variables, program.VariableCount + 1);
        Arrays.Reserve(ref entries, program.VariableCount + 1);
        sums.Reset(program.ColumnCount);
        count = 0;
        int products = 0;
        foreach (int row in Multipliers.Nonzeros)
        {
            products += program.Rows.Length(row);
            Keep(program.ColumnCount + row, -Multipliers.Values[row]);
        }
        if (products < SparseShare * program.ColumnCount)
            PriceSparsely();
        else
            PriceDensely();
        Work += products + count;
    }

    public double EntryOf(int variable) => Variables.IndexOf(variable) is >= 0 and int place ? entries[place] : 0;

    private void PriceSparsely()
    {
        foreach (int row in Multipliers.Nonzeros)
            sums.AddMultiple(Multipliers.Values[row], program.Rows.Indices(row), program.Rows.Values(row));
        foreach (int column in sums.Nonzeros)
            Keep(column, sums.Values[column]);
    }

    private unsafe void PriceDensely()
    {
        int kept = count, columnCount = program.ColumnCount;
        fixed (double* sum = sums.Values, entry = entries)
        fixed (int* variable = variables)
        fixed (BasisStatus* status = basis.Statuses)
        {
            SparseLines.View rows = program.Rows.AsView();
            foreach (int row in Multipliers.Nonzeros)
                rows.AddTo(row, Multipliers.Values[row], sum);

            // Written without a branch, which could not be predicted.
            for (int column = 0; column < columnCount; column++)
            {
                double value = sum[column];
                sum[column] = 0;
                variable[kept] = column;
                entry[kept] = value;
                kept += (Math.Abs(value) > SparseLu.Negligible ? 1 : 0) & (status[column] != BasisStatus.Basic ? 1 : 0);
            }
        }
        count = kept;
        Work += columnCount;
    }

    private void Keep(int variable, double entry)
    {
        if (basis.Statuses[variable] != BasisStatus.Basic && Math.Abs(entry) > SparseLu.Negligible)
        {
            variables[count] = variable;
            entries[count++] = entry;
        }
    }
}
