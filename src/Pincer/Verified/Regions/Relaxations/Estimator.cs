using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions.Relaxations;

/// <summary>
/// Linear rows that hold a nonlinear column to its formula from one side. Each holds at every point of the ranges that it was
/// written for, with the column equal to its formula.
/// </summary>
/// <param name="column">The column.</param>
/// <param name="side">Below or above.</param>
internal abstract class Estimator(int column, Sides side)
{
    public int Column { get; } = column;

    /// <summary>1 if it holds the column up from below, and -1 if down from above.</summary>
    public int Sign { get; } = side == Sides.Below ? 1 : -1;

    /// <summary>
    /// Rows that keep their columns, and are rewritten as the ranges change. One that says nothing has no finite side.
    /// </summary>
    public LinearRow[] Rows { get; protected init; } = [];

    /// <summary>Whether its cuts are in the model's variables, so that its arguments need no estimators.</summary>
    public virtual bool IsWhole => false;

    /// <summary>Whether cuts alone can close the gap to the formula on the last ranges, so that no branching is needed.</summary>
    public virtual bool IsConvex => IsWhole;

    /// <summary>Makes <see cref="Rows"/> hold on these ranges, and says whether they changed.</summary>
    public virtual bool Refresh(Interval[] ranges) => false;

    /// <summary>
    /// A row that is as tight as can be at a point, and holds on these ranges; null if <see cref="Rows"/> are the best.
    /// </summary>
    public virtual LinearRow? Cut(ReadOnlySpan<double> point, Interval[] ranges, RowWriter writer) => null;

    protected static LinearRow EmptyRow(params int[] columns) =>
        new(columns, new double[columns.Length], double.NegativeInfinity, double.PositiveInfinity, 0);
}
