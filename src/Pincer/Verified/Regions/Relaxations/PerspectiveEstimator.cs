using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions.Relaxations;

/// <summary>
/// Holds <c>w = t·f(u)</c> by the tangents of f, each multiplied by t, which is positive: <c>t·u</c> is affine.
/// </summary>
internal sealed class PerspectiveEstimator : Estimator
{
    private readonly Perspective perspective;
    private readonly Envelope envelope;

    public PerspectiveEstimator(ExtendedProblem problem, int column, Sides side)
        : base(column, side)
    {
        perspective = problem.Perspectives[column];
        envelope = new(perspective.Curve, Sign);
        envelope.Cover(problem.Ranges[perspective.Ratio]);
    }

    public override bool IsWhole => true;

    public override bool IsConvex => envelope.IsConvex;

    public override LinearRow? Cut(ReadOnlySpan<double> point, Interval[] ranges, RowWriter writer)
    {
        double ratio = ValueOf(perspective.Numerator, point) / ValueOf(perspective.Scale, point);
        if (!double.IsFinite(ratio) || envelope.Below(ratio) is not { Exists: true } line)
            return null;
        writer.Add(Column, Sign);
        writer.Add(perspective.Numerator, -line.Slope);
        writer.Add(perspective.Scale, -line.Intercept);
        return writer.Finish(ranges);
    }

    private static double ValueOf(LinearSum sum, ReadOnlySpan<double> point)
    {
        double value = sum.Constant.Lower;
        foreach ((int column, Interval weight) in sum.Items)
            value += weight.Lower * point[column];
        return value;
    }
}
