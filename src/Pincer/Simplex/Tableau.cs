using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>
/// Lines of the simplex tableau, sparse and in the caller's units. Variables are the columns, then the rows' activities. A line
/// holds until the next is asked for.
/// </summary>
internal sealed class Tableau(ScaledProgram program, Basis basis, TableauRow row)
{
    /// <summary>A smaller scaled entry is taken for rounding.</summary>
    private const double SmallestEntry = 1e-11;

    private readonly IndexedVector column = new(), multipliers = new();
    private int[] indices = [];
    private double[] values = [];
    private int count;

    public ReadOnlySpan<int> Indices => indices.AsSpan(0, count);

    public ReadOnlySpan<double> Values => values.AsSpan(0, count);

    /// <summary>
    /// By row, the multipliers that give a position's basic variable the coefficient 1, and the other basic ones 0.
    /// </summary>
    public void ReadInverseRow(int position)
    {
        double unit = program.Units[basis.Variables[position]];
        basis.Inverse.InverseRow(position, program.RowCount, multipliers);
        Start();
        foreach (int index in multipliers.Nonzeros)
        {
            double multiplier = multipliers.Values[index];
            if (Math.Abs(multiplier) > SparseLu.Negligible)
                Add(index, multiplier * unit / program.Units[program.ColumnCount + index]);
        }
    }

    /// <summary>By nonbasic variable, how fast a position's basic variable falls as that one rises.</summary>
    public void ReadRow(int position)
    {
        double unit = program.Units[basis.Variables[position]];
        basis.Inverse.ReadRow(position, row);
        Start();
        for (int k = 0; k < row.Variables.Length; k++)
        {
            if (Math.Abs(row.Entries[k]) > SmallestEntry)
                Add(row.Variables[k], row.Entries[k] * unit / program.Units[row.Variables[k]]);
        }
    }

    /// <summary>By basic variable, how fast it falls as the given nonbasic one rises.</summary>
    public void ReadColumn(int variable)
    {
        basis.Inverse.CombineColumns([variable], [1], column);
        Start();
        foreach (int position in column.Nonzeros)
        {
            int basic = basis.Variables[position];
            if (Math.Abs(column.Values[position]) > SmallestEntry)
                Add(basic, column.Values[position] * program.Units[basic] / program.Units[variable]);
        }
    }

    private void Start()
    {
        Arrays.Reserve(ref indices, program.VariableCount);
        Arrays.Reserve(ref values, program.VariableCount);
        count = 0;
    }

    private void Add(int index, double value)
    {
        indices[count] = index;
        values[count++] = value;
    }
}
