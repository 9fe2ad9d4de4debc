using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Regions.Form;

/// <summary>
/// A model with a column for each distinct nonlinear operation, so that the objective and all rows are linear. Every feasible
/// point of the model within the first box, with each column set to its formula, meets these rows, and its objective here is
/// at most the model's. The variables come first, and every column comes after its arguments.
/// </summary>
internal sealed class ExtendedProblem
{
    public ExtendedProblem(NormalForm form, Column[] columns, Interval[] ranges, LinearRow[] rows, LinearRow objective)
    {
        (Form, Columns, Ranges, Rows, Objective) = (form, columns, ranges, rows, objective);
        GrowingArray<int> lines = new(), places = new();
        for (int row = 0; row < rows.Length; row++)
            AddPairs(row, rows[row].Columns);
        AddPairs(rows.Length, objective.Columns);
        (RowsOf, int[] positions) = SparsePattern.FromPairs(Math.Max(columns.Length, rows.Length + 1), lines.Span, places.Span);
        ValuesOf = new double[positions.Length];
        for (int row = 0, pair = 0; row <= rows.Length; row++)
        {
            foreach (double value in (row < rows.Length ? rows[row] : objective).Values)
                ValuesOf[positions[pair++]] = value;
        }

        lines.Count = places.Count = 0;
        Nonlinear = [.. Enumerable.Range(0, columns.Length).Where(column => columns[column].IsNonlinear)];
        foreach (int column in Nonlinear)
            AddPairs(column, columns[column].Arguments);
        ReadersOf = SparsePattern.FromPairs(columns.Length, lines.Span, places.Span).Pattern;
        Integers = [.. Enumerable.Range(0, VariableCount).Where(column => columns[column].IsInteger && !ranges[column].IsPoint)];

        void AddPairs(int place, int[] members)
        {
            foreach (int member in members)
            {
                lines.Add(member);
                places.Add(place);
            }
        }
    }

    /// <summary>The formulas that this was made from.</summary>
    public NormalForm Form { get; }

    public int VariableCount => Form.VariableCount;

    public Column[] Columns { get; }

    /// <summary>By column, what the first box alone implies.</summary>
    public Interval[] Ranges { get; }

    /// <summary>The model's rows, but for those that the box implies; identities between products; and each sum's row.</summary>
    public LinearRow[] Rows { get; }

    /// <summary>The objective without its constant. Its sides are not used.</summary>
    public LinearRow Objective { get; }

    /// <summary>A lower bound on the objective's constant.</summary>
    public double ObjectiveOffset { get; init; }

    /// <summary>The steps of the optimum, if the first box is the bounds as written.</summary>
    public ObjectiveLattice? Lattice { get; init; }

    /// <summary>Whether a row or a domain was seen to leave no point at all.</summary>
    public bool IsInfeasible { get; init; }

    /// <summary>Whether some formula here only stays below the model's, and does not equal it.</summary>
    public bool HasUnderestimates { get; init; }

    /// <summary>By column, the rows that hold it. The objective counts as the row after the last.</summary>
    public SparsePattern RowsOf { get; }

    /// <summary>Beside the indices of <see cref="RowsOf"/>.</summary>
    public double[] ValuesOf { get; }

    /// <summary>By column, the nonlinear columns of which it is an argument.</summary>
    public SparsePattern ReadersOf { get; }

    public int[] Nonlinear { get; }

    /// <summary>The integer variables that the first box leaves free.</summary>
    public int[] Integers { get; }

    /// <summary>By column, the term of <see cref="Form"/> that is the column times a weight, where there is one.</summary>
    public required IReadOnlyDictionary<int, Weighted> Sources { get; init; }

    public required IReadOnlyDictionary<int, Perspective> Perspectives { get; init; }

    /// <summary>Whether the first box leaves a column just the values 0 and 1.</summary>
    public bool IsBinary(int column) => Columns[column].IsInteger && Ranges[column] is { Lower: 0, Upper: 1 };

    /// <summary>Sets every other column from the variables, in ordinary doubles.</summary>
    public void Evaluate(Span<double> values)
    {
        for (int column = VariableCount; column < Columns.Length; column++)
            values[column] = Columns[column].Evaluate(values);
    }

    /// <summary>Sets the range of every other column from those of the variables.</summary>
    public void Enclose(Span<Interval> ranges)
    {
        for (int column = VariableCount; column < Columns.Length; column++)
            ranges[column] = Columns[column].Enclose(ranges);
    }
}
