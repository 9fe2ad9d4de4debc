using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions.Relaxations;

/// <summary>
/// A row times a column, by the reformulation-linearization technique of Sherali and Adams: the row's slack times the column's
/// distance from one of its ends is not negative. Each product in that is a known column, or else is bounded by a plane.
/// </summary>
/// <param name="Row">Holds at every point of interest.</param>
/// <param name="Factor">The column that multiplies it.</param>
/// <param name="Products">By entry of the row: as in <see cref="KnownProduct.Product"/>, or <see cref="Unknown"/>.</param>
internal sealed record RowProduct(LinearRow Row, int Factor, int[] Products)
{
    public const int Unknown = -2;

    /// <summary>A row with two sides may be multiplied by the factor itself, whatever its range.</summary>
    public bool IsTwoSided { get; } = double.IsFinite(Row.Lower) && double.IsFinite(Row.Upper);

    /// <summary>For a row with one side, 1 if that is the upper one and else -1.</summary>
    public int Sign { get; } = double.IsFinite(Row.Upper) ? 1 : -1;

    /// <summary>
    /// A point (a, b) whose tangent plane <c>b·z + a·x - a·b</c> stays on the wanted side of a column z times the factor x: the
    /// better of two corners at a point, or for a square from below, the point itself. It is not finite if there is none.
    /// </summary>
    public (double A, double B) PointOfPlane(int column, bool isAbove, ReadOnlySpan<double> point, Interval[] ranges)
    {
        (Interval z, Interval x, double atZ, double atX) = (ranges[column], ranges[Factor], point[column], point[Factor]);
        if (column == Factor && !isAbove)
            return (atX, atX);
        (double first, double second) = isAbove ? (x.Upper, x.Lower) : (x.Lower, x.Upper);
        double firstGap = Math.Abs((atZ - z.Lower) * (atX - first)), secondGap = Math.Abs((atZ - z.Upper) * (atX - second));
        return firstGap <= secondGap || double.IsNaN(secondGap) ? (z.Lower, first) : (z.Upper, second);
    }

    /// <summary>The cut on these ranges, with its planes chosen for a point; null if it needs an open end.</summary>
    /// <param name="direction">1 to measure the factor from its lower end, and -1 from its upper.</param>
    /// <param name="point">Only picks among planes that all hold.</param>
    /// <param name="ranges">The region.</param>
    /// <param name="writer">Is empty, and is left so.</param>
    public LinearRow? Cut(int direction, ReadOnlySpan<double> point, Interval[] ranges, RowWriter writer)
    {
        // sign·(side - Σ a·z)·direction·(x - end) >= 0. With two sides, some side between them makes the first bracket zero.
        double end = IsTwoSided ? 0 : direction > 0 ? ranges[Factor].Lower : ranges[Factor].Upper;
        if (!double.IsFinite(end))
            return null;
        double sign = Sign * direction;
        Interval side = sign * (IsTwoSided ? new Interval(Row.Lower, Row.Upper) : Sign > 0 ? Row.Upper : Row.Lower);
        Interval doubt = 1 + (Row.Uncertainty * Interval.Unit);
        writer.Add(Factor, side);
        writer.AddConstant(side * -end);
        for (int entry = 0; entry < Row.Length; entry++)
        {
            Interval weight = Interval.Weigh(doubt, -sign * Row.Values[entry]);
            if (end != 0)
                writer.Add(Row.Columns[entry], weight * -end);
            if (Products[entry] >= 0)
                writer.Add(Products[entry], weight);
            else if (Products[entry] == KnownProduct.One)
                writer.AddConstant(weight);
            else
                AddPlane(Row.Columns[entry], weight, point, ranges, writer);
        }

        return writer.Finish(ranges);
    }

    /// <summary>Adds a plane that is at least <c>weight·column·factor</c>.</summary>
    private void AddPlane(int column, Interval weight, ReadOnlySpan<double> point, Interval[] ranges, RowWriter writer)
    {
        (double a, double b) = PointOfPlane(column, isAbove: weight.Lower > 0, point, ranges);
        if (!double.IsFinite(a) || !double.IsFinite(b) || weight.Contains(0))
        {
            writer.AddConstant(Interval.Entire);
            return;
        }

        writer.Add(column, weight * b);
        writer.Add(Factor, weight * a);
        writer.AddConstant(weight * Rounding.Product(-a, b));
    }
}
