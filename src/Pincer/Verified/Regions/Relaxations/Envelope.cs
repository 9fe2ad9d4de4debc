using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions.Relaxations;

/// <summary>A line of which the true slope and intercept lie in these intervals.</summary>
internal readonly record struct Line(Interval Slope, Interval Intercept)
{
    /// <summary>A steeper line than this would ruin a linear program.</summary>
    private const double SteepestSlope = 1e12;

    public static Line None => new(Interval.Empty, Interval.Empty);

    public bool Exists => Slope.Magnitude <= SteepestSlope && Intercept.IsFinite;

    public static Line Through(double x, Interval value, Interval slope) => new(slope, value - (slope * x));
}

/// <summary>
/// Lines that stay below a function of one argument, or below its negative, wherever it is defined on an interval: tangents where
/// it is convex, the secant where it is concave, and else the edges of a hull under samples.
/// </summary>
/// <param name="function">The function.</param>
/// <param name="sign">1 for lines below the function; -1 for lines below its negative.</param>
internal sealed class Envelope(IUnivariate function, int sign)
{
    private const int Pieces = 12;

    private readonly double[] knots = new double[Pieces + 1], floors = new double[Pieces + 1];
    private Interval span = Interval.Empty;
    private Jet jet;
    private bool isSampled;

    public bool IsConvex => jet.Second.Lower >= 0;

    public bool IsConcave => jet.Second.Upper <= 0;

    /// <summary>Sets the interval that the lines must hold on.</summary>
    public void Cover(Interval x)
    {
        if (x.Lower == span.Lower && x.Upper == span.Upper)
            return;
        (span, isSampled) = (x, false);
        jet = Expand(x);
    }

    /// <summary>A line that is as high as can be near a point.</summary>
    public Line Below(double point)
    {
        if (!(span.Lower < span.Upper) || jet.Value.IsEmpty)
            return Line.None;
        point = Math.Clamp(point, span.Lower, span.Upper);
        if (IsConvex)
            return TangentNear(point);
        if (!span.IsFinite)
            return FromFiniteEnd();
        return IsConcave ? Secant() : HullEdge(point);
    }

    /// <summary>For a convex function and a whole argument, the chord between the whole numbers around a point.</summary>
    public Line BetweenWholeNumbers(double point)
    {
        const double LargestWhole = 1e6;
        double left = Math.Clamp(Math.Floor(point), span.Lower, Math.Max(span.Lower, span.Upper - 1));
        var step = new Interval(left, left + 1);
        if (!IsConvex || !double.IsInteger(left) || Math.Abs(left) > LargestWhole || !span.Contains(step)
            || !function.IsDefinedOn(step))
            return Line.None;
        Interval value = Range(left);
        return Line.Through(left, value, Range(left + 1) - value);
    }

    /// <summary>A point well inside an interval, and near zero if the interval is open.</summary>
    public static double Inside(Interval x) =>
        x.IsFinite ? x.Middle : x.Lower > -1 ? (2 * Math.Abs(x.Lower)) + 1 : x.Upper < 1 ? -(2 * Math.Abs(x.Upper)) - 1 : 0;

    private Jet Expand(Interval x) => sign > 0 ? function.Expand(x) : -function.Expand(x);

    private Interval Range(Interval x) => sign > 0 ? function.Range(x) : -function.Range(x);

    /// <summary>At the edge of a domain a tangent may be upright, so the point moves inward until it has one.</summary>
    private Line TangentNear(double point)
    {
        double inside = Inside(span);
        foreach (double share in (ReadOnlySpan<double>)[0, 1e-9, 1e-6, 1e-3, 0.1, 0.5, 1])
        {
            double at = Math.Clamp(point + (share * (inside - point)), span.Lower, span.Upper);
            if (!double.IsFinite(at) || !function.IsDefinedOn(at))
                continue;

            // A kink at an end of the span has only the slope from inside.
            Jet there = Expand(at);
            if (Line.Through(at, there.Value, there.First.Intersect(jet.First)) is { Exists: true } tangent)
                return tangent;
        }

        return Line.None;
    }

    /// <summary>A concave function less any line is least at an end.</summary>
    private Line Secant()
    {
        (double left, double right) = (Range(span.Lower).Lower, Range(span.Upper).Lower);
        double slope = (right - left) / (span.Upper - span.Lower);
        return double.IsFinite(slope)
            ? new(slope, Math.Min(Intercept(span.Lower, left, slope), Intercept(span.Upper, right, slope)))
            : Line.None;
    }

    private static double Intercept(double x, double value, double slope) =>
        Rounding.AddDown(value, Rounding.MultiplyDown(-slope, x));

    /// <summary>The mean value theorem, from the one end that there is.</summary>
    private Line FromFiniteEnd()
    {
        (double end, double slope) = double.IsFinite(span.Lower) ? (span.Lower, jet.First.Lower) : (span.Upper, jet.First.Upper);
        return double.IsFinite(end) && double.IsFinite(slope) && function.IsDefinedOn(span) ? Line.Through(end, Range(end), slope)
            : Line.None;
    }

    private Line HullEdge(double point)
    {
        if (!isSampled)
            Sample();

        // The hull's edge over the point is the lowest chord across it.
        double lowest = double.PositiveInfinity, slope = double.NaN;
        for (int left = 0; left < Pieces && knots[left] <= point; left++)
        {
            for (int right = Pieces; right > left && knots[right] >= point; right--)
            {
                double chord = (floors[right] - floors[left]) / (knots[right] - knots[left]);
                double height = floors[left] + (chord * (point - knots[left]));
                if (height < lowest)
                    (lowest, slope) = (height, chord);
            }
        }

        if (!double.IsFinite(slope))
            return Line.None;
        double intercept = double.PositiveInfinity;
        for (int knot = 0; knot <= Pieces; knot++)
            intercept = Math.Min(intercept, Intercept(knots[knot], floors[knot], slope));
        return new(slope, intercept);
    }

    /// <summary>
    /// Finds floors at the knots such that the broken line through them stays below the function. On a piece of width h the
    /// function sags below its chord by at most h²/8 times its largest second derivative.
    /// </summary>
    private void Sample()
    {
        isSampled = true;
        (knots[0], floors[0]) = (span.Lower, double.PositiveInfinity);
        double atLeft = Range(span.Lower).Lower;
        for (int knot = 1; knot <= Pieces; knot++)
        {
            double even = span.Lower + ((span.Upper - span.Lower) * knot / Pieces);
            knots[knot] = knot == Pieces ? span.Upper : Math.Clamp(even, knots[knot - 1], span.Upper);
            var piece = new Interval(knots[knot - 1], knots[knot]);
            Jet over = Expand(piece);
            double atRight = Range(piece.Upper).Lower;
            double sag = (((Interval)piece.Upper - piece.Lower).Square() * Math.Max(over.Second.Upper, 0) / 8).Upper;
            (double left, double right) = (Rounding.AddDown(atLeft, -sag), Rounding.AddDown(atRight, -sag));
            if (!(left + right >= 2 * over.Value.Lower) || !function.IsDefinedOn(piece))
                left = right = over.Value.IsEmpty ? double.NegativeInfinity : over.Value.Lower;
            (floors[knot - 1], floors[knot]) = (Math.Min(floors[knot - 1], left), right);
            atLeft = atRight;
        }
    }
}
