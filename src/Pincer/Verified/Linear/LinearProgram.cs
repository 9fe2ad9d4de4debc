using Pincer.Common;
using Pincer.Intervals;

namespace Pincer.Verified.Linear;

/// <summary>
/// The least of <c>Constant + Costs·x</c> over a box, with each row of the matrix between its sides. Numbers are intervals, since
/// folding a formula rounds; what is proved holds for every choice within them.
/// </summary>
/// <param name="Costs">One for each column.</param>
/// <param name="Box">Each column's bounds.</param>
/// <param name="Rows">The columns of each row, none twice.</param>
/// <param name="Entries">Beside the pattern's indices.</param>
/// <param name="Sides">Holds each row's sum at every feasible point.</param>
internal sealed record LinearProgram(Interval[] Costs, Interval[] Box, SparsePattern Rows, Interval[] Entries, Interval[] Sides)
{
    public Interval Constant { get; init; }

    public int ColumnCount => Costs.Length;

    public int RowCount => Sides.Length;

    /// <summary>The columns, and then the rows' sums.</summary>
    public int VariableCount => ColumnCount + RowCount;

    public Interval RangeOf(int variable) => variable < ColumnCount ? Box[variable] : Sides[variable - ColumnCount];

    public ReadOnlySpan<Interval> EntriesOf(int row) => Entries.AsSpan(Rows.Starts[row], Rows.Starts[row + 1] - Rows.Starts[row]);

    /// <summary>The same constraints. A positive bound on this program shows that no point meets them.</summary>
    public LinearProgram WithoutObjective() => this with { Costs = new Interval[ColumnCount], Constant = 0 };
}
