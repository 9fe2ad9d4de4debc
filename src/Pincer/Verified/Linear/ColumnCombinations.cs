using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Matrices;

namespace Pincer.Verified.Linear;

/// <summary>
/// Shows that a column is exactly a combination of others, in its cost and in every row that may have a multiplier. If their
/// reduced costs are zero, then so is its own. The two halves of a split free variable are the common case.
/// </summary>
internal sealed class ColumnCombinations
{
    private const int MostColumnsToEliminate = 40;
    private const int MostRowsToEliminate = 200;

    private readonly LinearProgram program;
    private readonly Interval[] multipliers;
    private readonly SparsePattern columns;
    private readonly int[] entryOf;

    // Over the rows, and then the cost.
    private readonly IntervalSum remainder;

    public ColumnCombinations(LinearProgram program, Interval[] multipliers)
    {
        this.program = program;
        this.multipliers = multipliers;
        (columns, entryOf) = program.Rows.Transpose(program.ColumnCount);
        remainder = new IntervalSum(program.RowCount + 1);
    }

    /// <summary>Sets the reduced cost to zero for each column whose hint is borne out.</summary>
    public void ClearReducedCosts(IReadOnlyList<ColumnHint> combinations, Interval[] reducedCosts)
    {
        foreach (ColumnHint hint in combinations)
        {
            if (reducedCosts[hint.Column].IsZero || !Array.TrueForAll(hint.Indices, other => reducedCosts[other].IsZero))
                continue;
            if (CancelsWithWeights(hint) || CancelsByElimination(hint))
                reducedCosts[hint.Column] = 0;
        }
    }

    private bool CancelsWithWeights(ColumnHint hint)
    {
        remainder.Clear();
        AddColumn(hint.Column, -1);
        for (int k = 0; k < hint.Indices.Length; k++)
            AddColumn(hint.Indices[k], hint.Values[k]);
        foreach (int row in remainder.Touched)
        {
            if (!remainder[row].IsZero)
                return false;
        }
        return true;
    }

    /// <summary>For weights that are no doubles. It goes by the rows that the other way touched.</summary>
    private bool CancelsByElimination(ColumnHint hint)
    {
        int[] rows = remainder.Touched.ToArray(), members = [.. hint.Indices, hint.Column];
        if (members.Length > MostColumnsToEliminate || rows.Length > MostRowsToEliminate)
            return false;
        double[][] matrix = Array.ConvertAll(rows, _ => new double[members.Length]);
        for (int member = 0; member < members.Length; member++)
        {
            remainder.Clear();
            AddColumn(members[member], 1);
            for (int place = 0; place < rows.Length; place++)
            {
                if (remainder[rows[place]] is not { IsPoint: true, IsFinite: true } entry)
                    return false;
                matrix[place][member] = entry.Lower;
            }
        }
        return ExactElimination.DependentColumns(matrix, members.Length) is [.., int last] && last == members.Length - 1;
    }

    private void AddColumn(int column, double weight)
    {
        remainder.Add(program.RowCount, Interval.Weigh(weight, program.Costs[column]));
        for (int place = columns.Starts[column]; place < columns.Starts[column + 1]; place++)
        {
            int row = columns.Indices[place];
            if (!multipliers[row].IsZero)
                remainder.Add(row, Interval.Weigh(weight, program.Entries[entryOf[place]]));
        }
    }
}
