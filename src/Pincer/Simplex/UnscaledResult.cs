using System.Numerics;
using Pincer.LinearAlgebra;
using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>What a solve found, in the caller's units. The arrays run over the variables: columns, then rows.</summary>
internal sealed class UnscaledResult(ScaledProgram program)
{
    private readonly IndexedVector multipliers = new();
    private double[] values = new double[program.ColumnCount];
    private double[] reducedCosts = new double[program.ColumnCount];
    private double[] ray = new double[program.ColumnCount];

    public double Objective { get; private set; }

    public double[] Values => values;

    public double[] ReducedCosts => reducedCosts;

    /// <summary>Over the columns a direction without end; over the rows a proof of infeasibility.</summary>
    public double[] Ray => ray;

    public void AddRow(ReadOnlySpan<int> columns, ReadOnlySpan<double> entries)
    {
        Arrays.Reserve(ref values, program.VariableCount);
        Arrays.Reserve(ref reducedCosts, program.VariableCount);
        Arrays.Reserve(ref ray, program.VariableCount);
        double activity = 0;
        for (int k = 0; k < columns.Length; k++)
            activity += entries[k] * values[columns[k]];
        values[program.VariableCount - 1] = activity;
        reducedCosts[program.VariableCount - 1] = 0;
    }

    /// <summary>To be called before the program loses these rows.</summary>
    public void RemoveRows(ReadOnlySpan<bool> isRemoved)
    {
        program.Compact(values, isRemoved);
        program.Compact(reducedCosts, isRemoved);
    }

    public void Read(Vertex vertex)
    {
        double[] point = vertex.Primal.Nonbasic, reduced = vertex.Dual.Reduced, units = program.Units;
        for (int position = 0; position < program.RowCount; position++)
            point[vertex.Basis.Variables[position]] = vertex.Primal.Basic[position];
        double costUnit = program.CostUnit;
        int count = program.VariableCount, variable = 0;
        for (; variable + Vector<double>.Count <= count; variable += Vector<double>.Count)
        {
            var unit = new Vector<double>(units, variable);
            (new Vector<double>(point, variable) * unit).CopyTo(values, variable);
            (new Vector<double>(reduced, variable) * costUnit / unit).CopyTo(reducedCosts, variable);
        }
        for (; variable < count; variable++)
        {
            values[variable] = point[variable] * units[variable];
            reducedCosts[variable] = reduced[variable] * costUnit / units[variable];
        }
        for (variable = program.ColumnCount; variable < count; variable++)
        {
            if (reduced[variable] != 0)
                reducedCosts[variable] = Pressing(variable, reducedCosts[variable]);
        }
        Objective = Vectors.Dot(program.Costs, point) * costUnit;
    }

    public void ClearRay() => Array.Clear(ray);

    public void ReadInfeasibilityRay(Basis basis, int position, double sign)
    {
        basis.Inverse.InverseRow(position, program.RowCount, multipliers);
        Array.Clear(ray, program.ColumnCount, program.RowCount);
        foreach (int row in multipliers.Nonzeros)
        {
            int variable = program.ColumnCount + row;
            if (Math.Abs(multipliers.Values[row]) > SparseLu.Negligible)
                ray[variable] = Pressing(variable, sign * multipliers.Values[row]) / program.Units[variable];
        }
    }

    public void ReadUnboundedRay(PrimalSimplex primal, Basis basis)
    {
        ClearRay();
        ray[primal.Entering] = primal.Direction * program.Units[primal.Entering];
        foreach (int position in primal.Column.Nonzeros)
        {
            int variable = basis.Variables[position];
            ray[variable] = -primal.Direction * primal.Column.Values[position] * program.Units[variable];
        }
    }

    public void CopyFrom(UnscaledResult source)
    {
        Objective = source.Objective;
        Arrays.Copy(source.values, ref values, program.VariableCount);
        Arrays.Copy(source.reducedCosts, ref reducedCosts, program.VariableCount);
    }

    /// <summary>A multiplier, or zero if it presses on a side that the row does not have: that would void any bound.</summary>
    private double Pressing(int variable, double multiplier) =>
        double.IsInfinity(multiplier > 0 ? program.Lower[variable] : program.Upper[variable]) ? 0 : multiplier;
}
