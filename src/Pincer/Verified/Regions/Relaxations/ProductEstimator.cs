using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions.Relaxations;

/// <summary>
/// McCormick's envelope of <c>w = x·y</c>: at a corner (a, b) of the ranges, <c>(x - a)(y - b)</c> has a known sign.
/// </summary>
internal sealed class ProductEstimator : Estimator
{
    /// <summary>A corner further out than this would ruin a linear program.</summary>
    private const double FurthestCorner = 1e11;

    private readonly int left, right;

    /// <summary>A binary factor keeps the range [0, 1], since the envelope is exact at both its values.</summary>
    private readonly bool isLeftBinary, isRightBinary;
    private Interval leftRange = Interval.Empty, rightRange = Interval.Empty;

    public ProductEstimator(ExtendedProblem problem, int column, Sides side)
        : base(column, side)
    {
        (left, right) = (problem.Columns[column].Arguments[0], problem.Columns[column].Arguments[1]);
        (isLeftBinary, isRightBinary) = (problem.IsBinary(left), problem.IsBinary(right));

        // Under two binaries the plane through the origin says only what the column's own range does.
        Rows = isLeftBinary && isRightBinary && side == Sides.Below
            ? [EmptyRow(column, left, right)]
            : [EmptyRow(column, left, right), EmptyRow(column, left, right)];
    }

    public override bool Refresh(Interval[] ranges)
    {
        Interval x = isLeftBinary ? new(0, 1) : ranges[left], y = isRightBinary ? new(0, 1) : ranges[right];
        if (x.HasSameEnds(leftRange) && y.HasSameEnds(rightRange))
            return false;
        (leftRange, rightRange) = (x, y);
        if (Rows.Length > 1)
            Write(Rows[0], x, x.Lower, y, Sign > 0 ? y.Lower : y.Upper);
        Write(Rows[^1], x, x.Upper, y, Sign > 0 ? y.Upper : y.Lower);
        return true;
    }

    /// <summary>
    /// <c>sign·(w - b·x - a·y + a·b) &gt;= 0</c>. Where one factor is fixed, the other's corner may be anywhere.
    /// </summary>
    private void Write(LinearRow row, Interval x, double a, Interval y, double b)
    {
        (a, b) = x.IsPoint ? (a, 0) : y.IsPoint ? (0, b) : (a, b);
        bool exists = Math.Abs(a) <= FurthestCorner && Math.Abs(b) <= FurthestCorner;
        row.Values[0] = Sign;
        row.Values[1] = exists ? -Sign * b : 0;
        row.Values[2] = exists ? -Sign * a : 0;
        row.Lower = exists ? RowWriter.SideOf(Rounding.Product(Sign * a, b)) : double.NegativeInfinity;
    }
}
