using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions.Relaxations;

/// <summary>Holds a column that is a curve by lines of its <see cref="Envelope"/>.</summary>
internal sealed class CurveEstimator : Estimator
{
    /// <summary>The rows touch the envelope this share of the way in from each end.</summary>
    private const double Inset = 0.15;

    private readonly Curve curve;
    private readonly int argument;
    private readonly bool isArgumentWhole, keepsRows;

    /// <summary>
    /// In the argument of the curve's function, whose domain has exact ends; and in the column, which may be whole.
    /// </summary>
    private readonly Envelope outer, direct;
    private Interval written = Interval.Empty;

    /// <param name="problem">Holds the column.</param>
    /// <param name="column">A curve.</param>
    /// <param name="side">Below or above.</param>
    /// <param name="keepsTangents">Whether rows of a convex curve stay as first written, which saves refactoring a basis.</param>
    public CurveEstimator(ExtendedProblem problem, int column, Sides side, bool keepsTangents)
        : base(column, side)
    {
        (curve, argument) = (problem.Columns[column].Curve!, problem.Columns[column].Arguments[0]);
        isArgumentWhole = problem.Columns[argument].IsInteger;
        outer = new(curve with { Scale = 1, Offset = 0 }, Sign);
        direct = new(curve, Sign);
        outer.Cover(curve.OuterArgument(problem.Ranges[argument]));
        keepsRows = keepsTangents && outer.IsConvex;
        Rows = outer.IsConcave ? [EmptyRow(column, argument)] : [EmptyRow(column, argument), EmptyRow(column, argument)];
    }

    public override bool IsConvex => outer.IsConvex;

    public override bool Refresh(Interval[] ranges)
    {
        Interval x = ranges[argument];
        if (x.HasSameEnds(written) || ((keepsRows || x.IsPoint) && written.Contains(x)))
            return false;
        written = x;
        double inside = Envelope.Inside(x), reach = x.IsFinite ? (0.5 - Inset) * (x.Upper - x.Lower) : 1 + Math.Abs(inside);
        for (int slot = 0; slot < Rows.Length; slot++)
            Write(Rows[slot], LineAt(slot == 0 ? inside - reach : inside + reach, x), x);
        return true;
    }

    public override LinearRow? Cut(ReadOnlySpan<double> point, Interval[] ranges, RowWriter writer)
    {
        Interval x = ranges[argument];
        outer.Cover(curve.OuterArgument(x));
        if (outer.IsConcave && !outer.IsConvex)
            return null;
        LinearRow row = writer.Pool.Rent([Column, argument], []);
        Write(row, LineAt(point[argument], x), x);
        if (row.Lower > double.NegativeInfinity)
            return row;
        writer.Pool.Return(row);
        return null;
    }

    private Line LineAt(double point, Interval x)
    {
        outer.Cover(curve.OuterArgument(x));
        if (isArgumentWhole && outer.IsConvex)
        {
            direct.Cover(x);
            if (direct.BetweenWholeNumbers(point) is { Exists: true } chord)
                return chord;
        }

        Line line = outer.Below((curve.Scale.Lower * point) + curve.Offset.Lower);
        return curve.IsShifted ? new(line.Slope * curve.Scale, line.Intercept + (line.Slope * curve.Offset)) : line;
    }

    /// <summary><c>sign·w - slope·x - intercept &gt;= 0</c>.</summary>
    private void Write(LinearRow row, Line line, Interval x)
    {
        Interval constant = -line.Intercept;
        double uncertainty = 0;
        row.Values[0] = Sign;
        row.Values[1] = line.Exists ? RowWriter.Choose(-line.Slope, x, ref constant, ref uncertainty) : 0;
        row.Lower = line.Exists ? RowWriter.SideOf(constant) : double.NegativeInfinity;
        row.Uncertainty = uncertainty;
    }
}
