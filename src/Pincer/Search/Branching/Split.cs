using Pincer.Intervals;

namespace Pincer.Search.Branching;

/// <summary>Two parts of a column's range that together hold every value that it may take.</summary>
/// <param name="Column">The column.</param>
/// <param name="LowEnd">The low part ends here.</param>
/// <param name="HighStart">The high part begins here: at the same number, or at the next whole one.</param>
internal readonly record struct Split(int Column, double LowEnd, double HighStart)
{
    /// <summary>
    /// How far each part moves the relaxation's solution, in the unit of the column's pseudocosts; 0 if unknown.
    /// </summary>
    public (double Low, double High) Distances { get; init; }

    /// <summary>Whether the high part is the likelier to hold a good point.</summary>
    public bool PrefersHigh { get; init; }

    /// <summary>Whether it was made for anything but a fractional integer.</summary>
    public bool IsSpatial => !(Distances.Low > 0);

    public Interval Part(bool isHigh) => isHigh ? new(HighStart, double.PositiveInfinity) : new(double.NegativeInfinity, LowEnd);

    public double Distance(bool isHigh) => isHigh ? Distances.High : Distances.Low;

    /// <summary>
    /// The split of a whole column next to a value, with both parts within a range that holds two whole numbers.
    /// </summary>
    public static Split AtWholeNumber(int column, double value, Interval range)
    {
        // Past 2^53 the next whole number is no double, and the parts share their end.
        double lowEnd = Math.Clamp(Math.Floor(value), range.Lower, Math.Max(range.Lower, range.Upper - 1));
        return new(column, lowEnd, Rounding.AddDown(lowEnd, 1)) { PrefersHigh = value - lowEnd > 0.5 };
    }
}
