using Pincer.Common;
using Pincer.Intervals;
using Pincer.Simplex;
using Pincer.Verified.Linear;

namespace Pincer.Local.Vertices;

/// <summary>
/// A linear program in a simplex solver. Other programs with the same matrix are posed on it in turn, so each user sets the
/// bounds and costs that it needs. Variables are the columns, then the rows' sums.
/// </summary>
internal sealed class LoadedProgram
{
    /// <summary>Tighter than a search needs, since each wrong sign weakens the bound that is proved.</summary>
    private const double OptimalityTolerance = 1e-11;

    // Sides that differ by this share of their size differ by rounding alone.
    private const double SideRounding = 1e-12;

    private readonly double[] entries;

    public LoadedProgram(LinearProgram program, Deadline deadline)
    {
        Program = program;
        Solver = new SimplexSolver(program.ColumnCount, deadline) { OptimalityTolerance = OptimalityTolerance };
        entries = new double[program.Rows.EntryCount];
        for (int entry = 0; entry < entries.Length; entry++)
            entries[entry] = program.Entries[entry].Middle;
        Solver.AddRows(program.Rows, entries);
        ResetBounds();
        ResetCosts();
        Solver.Scale();
    }

    public LinearProgram Program { get; }

    public SimplexSolver Solver { get; }

    public int ColumnCount => Program.ColumnCount;

    public int VariableCount => Program.VariableCount;

    public ReadOnlySpan<double> EntriesOf(int row) => entries.AsSpan(Program.Rows.Starts[row], Program.Rows[row].Length);

    public void SetBounds(int variable, double lower, double upper)
    {
        if (variable < ColumnCount)
            Solver.SetBounds(variable, lower, upper);
        else
            Solver.SetRowBounds(variable - ColumnCount, lower, upper);
    }

    /// <summary>A variable's bounds. The sides of an equality differ by rounding at most, and are made one.</summary>
    public Interval BoundsOf(int variable) =>
        variable >= ColumnCount && Program.RangeOf(variable) is { IsFinite: true } sides && IsRounding(sides)
            ? sides.Middle
            : Program.RangeOf(variable);

    public void ResetBounds()
    {
        for (int variable = 0; variable < VariableCount; variable++)
        {
            Interval bounds = BoundsOf(variable);
            SetBounds(variable, bounds.Lower, bounds.Upper);
        }
    }

    /// <summary>Goes back to the program's own bounds and costs, at an optimal basis.</summary>
    public void Reset(OptimalBasis basis)
    {
        ResetBounds();
        ResetCosts();
        Solver.SetBasis(basis.Statuses);
    }

    public void ResetCosts()
    {
        for (int column = 0; column < ColumnCount; column++)
            Solver.SetCost(column, Program.Costs[column].Middle);
    }

    /// <summary>Sets a cost on every variable. That of a row's sum is passed on to its columns.</summary>
    public void SetCosts(double[] costs)
    {
        double[] columnCosts = costs[..ColumnCount];
        AddRows(costs.AsSpan(ColumnCount), 1, columnCosts);
        for (int column = 0; column < ColumnCount; column++)
            Solver.SetCost(column, columnCosts[column]);
    }

    /// <summary>The values of all variables, from those of the columns.</summary>
    public double[] WithRowSums(ReadOnlySpan<double> point)
    {
        double[] values = new double[VariableCount];
        point.CopyTo(values);
        for (int row = 0; row < Program.RowCount; row++)
        {
            ReadOnlySpan<int> columns = Program.Rows[row];
            ReadOnlySpan<double> rowEntries = EntriesOf(row);
            double sum = 0;
            for (int k = 0; k < columns.Length; k++)
                sum += rowEntries[k] * point[columns[k]];
            values[ColumnCount + row] = sum;
        }
        return values;
    }

    /// <summary>The reduced costs of all variables. That of a row's sum is its multiplier.</summary>
    public double[] ReducedCosts(Interval[] costs, ReadOnlySpan<double> multipliers)
    {
        double[] reduced = new double[VariableCount];
        for (int column = 0; column < ColumnCount; column++)
            reduced[column] = costs[column].Middle;
        multipliers.CopyTo(reduced.AsSpan(ColumnCount));
        AddRows(multipliers, -1, reduced);
        return reduced;
    }

    private static bool IsRounding(Interval sides) => sides.Upper - sides.Lower <= SideRounding * sides.Magnitude;

    private void AddRows(ReadOnlySpan<double> weights, double sign, double[] target)
    {
        for (int row = 0; row < weights.Length; row++)
        {
            if (weights[row] == 0)
                continue;
            ReadOnlySpan<int> columns = Program.Rows[row];
            ReadOnlySpan<double> rowEntries = EntriesOf(row);
            for (int k = 0; k < columns.Length; k++)
                target[columns[k]] += sign * weights[row] * rowEntries[k];
        }
    }
}
