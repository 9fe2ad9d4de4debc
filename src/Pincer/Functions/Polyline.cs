using System.Globalization;
using Pincer.Intervals;

namespace Pincer.Functions;

/// <summary>Straight lines between two or more points, defined from the first to the last.</summary>
/// <param name="xs">Finite and strictly ascending.</param>
/// <param name="ys">Finite.</param>
internal sealed class Polyline(double[] xs, double[] ys)
{
    public double[] Xs => xs;

    public double[] Ys => ys;

    public int Segments => xs.Length - 1;

    public Interval Domain => new(xs[0], xs[^1]);

    public Interval Range { get; } = new(ys.Min(), ys.Max());

    public Interval Width(int segment) => (Interval)xs[segment + 1] - xs[segment];

    public Interval Slope(int segment) => ((Interval)ys[segment + 1] - ys[segment]) / Width(segment);

    public int SegmentOf(double x) => Array.BinarySearch(xs, x) is var place && place >= 0
        ? Math.Min(place, Segments - 1)
        : Math.Clamp(~place - 1, 0, Segments - 1);

    public double Value(double x)
    {
        int segment = SegmentOf(x);
        return !Domain.Contains(x) ? double.NaN
            : x == xs[^1] ? ys[^1] : ys[segment] + (Slope(segment).Middle * (x - xs[segment]));
    }

    /// <summary>Whether it is convex for a sign of 1, or concave for -1, but for the rounding of its slopes.</summary>
    public bool Bends(int sign)
    {
        for (int segment = 1; segment < Segments; segment++)
        {
            if ((sign * (Slope(segment) - Slope(segment - 1))).Upper < 0)
                return false;
        }

        return true;
    }

    /// <summary>The slope as a formula in <c>x</c>.</summary>
    public string Derivative() => Digits(Slope(0).Middle) + string.Concat(Enumerable.Range(1, Segments - 1)
        .Select(segment => $" + {Digits(Slope(segment).Middle - Slope(segment - 1).Middle)}*(x >= {Digits(xs[segment])})"));

    public override string ToString() => $"[{string.Join(", ", xs.Select(Digits))}], [{string.Join(", ", ys.Select(Digits))}]";

    private static string Digits(double number) => number.ToString(CultureInfo.InvariantCulture);
}
