using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>
/// The reduced costs of a basis, and the costs that they come from, which the dual algorithm may shift for a while. An activity's
/// reduced cost is its row's multiplier.
/// </summary>
internal sealed class DualValues(ScaledProgram program, Basis basis)
{
    private readonly IndexedVector multipliers = new();
    private double[] costs = [];
    private double[] reduced = [];

    public double Tolerance { get; set; }

    public double[] Costs => costs;

    public double[] Reduced => reduced;

    public bool IsShifted { get; private set; }

    /// <summary>False when the basis has changed behind these values.</summary>
    public bool IsCurrent { get; set; }

    public long Work { get; private set; }

    /// <summary>Takes the program's costs, which undoes all shifts, and computes the reduced costs.</summary>
    public void Reset()
    {
        Arrays.Reserve(ref costs, program.VariableCount);
        Arrays.Reserve(ref reduced, program.VariableCount);
        program.Costs.CopyTo(costs, 0);
        Array.Clear(costs, program.ColumnCount, program.RowCount);
        IsShifted = false;
        IsCurrent = true;
        Compute();
    }

    public unsafe void Compute()
    {
        ReadOnlySpan<int> basics = basis.Variables.AsSpan(0, program.RowCount);
        multipliers.Reset(basics.Length);
        for (int position = 0; position < basics.Length; position++)
        {
            if (costs[basics[position]] != 0)
                multipliers.Add(position, costs[basics[position]]);
        }
        basis.Inverse.SolveTransposed(multipliers);
        Array.Copy(costs, reduced, program.VariableCount);
        fixed (double* target = reduced)
        {
            foreach (int row in multipliers.Nonzeros)
            {
                double multiplier = multipliers.Values[row];
                Work += program.Rows.AsView().AddTo(row, -multiplier, target);
                target[program.ColumnCount + row] += multiplier;
            }
        }
        foreach (int variable in basics)
            reduced[variable] = 0;
        Work += 2 * basics.Length;
    }

    /// <summary>Changes the cost of a nonbasic variable.</summary>
    public void Shift(int variable, double amount)
    {
        costs[variable] += amount;
        reduced[variable] += amount;
        IsShifted = true;
    }

    /// <summary>Updates the reduced costs for an exchange on the given row of the tableau.</summary>
    public void Exchange(TableauRow row, int entering, int leaving, double pivot)
    {
        double[] target = reduced;
        double step = target[entering] / pivot;
        if (step != 0)
        {
            ReadOnlySpan<int> variables = row.Variables;
            ReadOnlySpan<double> entries = row.Entries;
            for (int k = 0; k < variables.Length; k++)
                target[variables[k]] -= step * entries[k];
            Work += variables.Length;
        }
        target[entering] = 0;
        target[leaving] = -step;
    }

    public void CopyFrom(DualValues source)
    {
        Arrays.Copy(source.costs, ref costs, program.VariableCount);
        Arrays.Copy(source.reduced, ref reduced, program.VariableCount);
        IsShifted = source.IsShifted;
        IsCurrent = source.IsCurrent;
    }
}
