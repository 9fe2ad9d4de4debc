using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions.Relaxations;

/// <summary>
/// Holds a function of two arguments by the mean value theorem, from the corner of their ranges nearest to the point.
/// </summary>
internal sealed class BinaryEstimator(ExtendedProblem problem, int column, Sides side) : Estimator(column, side)
{
    public override LinearRow? Cut(ReadOnlySpan<double> point, Interval[] ranges, RowWriter writer)
    {
        Column operation = problem.Columns[Column];
        (int left, int right) = (operation.Arguments[0], operation.Arguments[1]);
        (Interval leftSlope, Interval rightSlope) = (Sign * operation.Slope(0, ranges), Sign * operation.Slope(1, ranges));
        if (!(ranges[left].IsFinite && ranges[right].IsFinite && leftSlope.IsFinite && rightSlope.IsFinite
            && operation.IsDefinedOn(ranges)))
            return null;
        double leftCorner = AddSlope(left, leftSlope, point[left]), rightCorner = AddSlope(right, rightSlope, point[right]);
        writer.Add(Column, Sign);
        writer.AddConstant(-Sign * operation.Function!.Range(leftCorner, rightCorner));
        return writer.Finish(ranges);

        double AddSlope(int argument, Interval slopes, double value)
        {
            Interval range = ranges[argument];
            (double corner, double slope) = value <= range.Middle ? (range.Lower, slopes.Lower) : (range.Upper, slopes.Upper);
            writer.Add(argument, -slope);
            writer.AddConstant(Rounding.Product(slope, corner));
            return corner;
        }
    }
}
