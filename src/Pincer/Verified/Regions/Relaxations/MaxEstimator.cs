using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions.Relaxations;

/// <summary>
/// Holds a maximum up by each of its arguments. From above, it is at most a level that it surely reaches, plus each argument's
/// excess over that level, and a secant bounds each excess.
/// </summary>
internal sealed class MaxEstimator : Estimator
{
    /// <summary>A secant is given at least this slope, which only loosens it: the simplex method suffers from less.</summary>
    private const double SmallestSlope = 1e-9;

    private readonly int[] arguments;
    private readonly Interval[] written;

    public MaxEstimator(ExtendedProblem problem, int column, Sides side)
        : base(column, side)
    {
        arguments = problem.Columns[column].Arguments;
        written = Array.ConvertAll(arguments, _ => Interval.Empty);
        Rows = side == Sides.Below
            ? Array.ConvertAll(arguments, argument => new LinearRow([column, argument], [1, -1], 0, double.PositiveInfinity, 0))
            : [EmptyRow([column, .. arguments])];
    }

    public override bool IsConvex => Sign > 0;

    public override bool Refresh(Interval[] ranges)
    {
        if (Sign > 0 || !Remember(ranges))
            return false;
        double level = double.NegativeInfinity;
        foreach (Interval range in written)
            level = Math.Max(level, range.Lower);
        LinearRow row = Rows[0];
        Interval constant = double.IsFinite(level) ? level : Interval.Entire;
        row.Values[0] = -1;
        for (int position = 0; position < arguments.Length; position++)
        {
            (double lower, double upper) = (written[position].Lower, written[position].Upper);
            double slope = !(upper > level) || double.IsInfinity(lower) ? 0
                : double.IsInfinity(upper) ? 1
                : Math.Clamp((((Interval)upper - level) / ((Interval)upper - lower)).Upper, SmallestSlope, 1);
            row.Values[1 + position] = slope;
            if (slope > 0)
                constant += Rounding.Product(-slope, lower);
            else if (upper > level)
                constant += double.IsFinite(upper) ? (Interval)upper - level : Interval.Entire;
        }

        row.Lower = RowWriter.SideOf(constant);
        return true;
    }

    private bool Remember(Interval[] ranges)
    {
        bool hasChanged = false;
        for (int position = 0; position < arguments.Length; position++)
        {
            hasChanged |= !written[position].HasSameEnds(ranges[arguments[position]]);
            written[position] = ranges[arguments[position]];
        }

        return hasChanged;
    }
}
