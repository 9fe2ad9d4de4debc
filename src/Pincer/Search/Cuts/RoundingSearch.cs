using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Search.Cuts;

/// <summary>
/// Looks for the divisor and the bounds that give a combination of rows its deepest rounding cut at a point, as Marchand and
/// Wolsey (2001) do, and has that cut derived.
/// </summary>
internal sealed class RoundingSearch(Region region)
{
    /// <summary>A right side this near a whole number gives a cut that is weak, or ill-conditioned.</summary>
    private const double SmallestFraction = 0.01;

    private const double SmallestDepth = 1e-4, InsideTolerance = 1e-6;
    private const int MostDivisors = 8;

    private readonly MixedIntegerRounding rounding = new(region);
    private readonly bool[] isFromUpper = new bool[region.Ranges.Length];
    private readonly GrowingArray<Item> wholes = new(), others = new();
    private readonly GrowingArray<double> divisors = new();
    private double side;

    public long Work { get; private set; }

    /// <summary>The cut of a combination as it stands, such as a row of the tableau; null if none cuts the point off.</summary>
    public LinearRow? Plain(Combination combination, ReadOnlySpan<double> point) =>
        Measure(combination, point) && Depth(1) > SmallestDepth ? Derive(combination, 1) : null;

    /// <summary>The best cut of a combination or its negative; null if none cuts the point off.</summary>
    public LinearRow? Best(Combination combination, ReadOnlySpan<double> point)
    {
        if (!Measure(combination, point))
            return null;
        ListDivisors();
        (double best, double depth) = (0, SmallestDepth);
        foreach (double divisor in divisors.Span)
        {
            Try(divisor);
            Try(-divisor);
        }

        if (best == 0)
            return null;
        double first = best;
        for (int halvings = 1; halvings <= 3; halvings++)
            Try(Math.ScaleB(first, -halvings));
        foreach (ref Item item in wholes.Span)
        {
            if (item.Column < 0 || item.Value <= InsideTolerance || !region.Ranges[item.Column].IsFinite)
                continue;
            Flip(ref item);
            if (Depth(best) is double flipped && flipped > depth)
                depth = flipped;
            else
                Flip(ref item);
        }

        return Derive(combination, best);

        void Try(double divisor)
        {
            if (Depth(divisor) is double tried && tried > depth)
                (best, depth) = (divisor, tried);
        }
    }

    private LinearRow? Derive(Combination combination, double divisor)
    {
        const int CostOfIntervals = 12;
        RowMultiple[] rows = combination.Rows.ToArray();
        foreach (ref RowMultiple row in rows.AsSpan())
        {
            row = row with { Multiplier = row.Multiplier / divisor };
            Work += CostOfIntervals * row.Row.Length;
        }

        return rounding.Derive(rows, isFromUpper);
    }

    /// <summary>Measures each column from its nearer bound. False if one has none.</summary>
    private bool Measure(Combination combination, ReadOnlySpan<double> point)
    {
        wholes.Count = others.Count = 0;
        side = combination.Side;
        foreach (int column in combination.Columns)
        {
            (double coefficient, double value, Interval range) = (combination[column], point[column], region.Ranges[column]);
            isFromUpper[column] = range.Upper - value < value - range.Lower;
            double bound = isFromUpper[column] ? range.Upper : range.Lower;
            if (coefficient == 0)
                continue;
            side -= coefficient * bound;
            if (!range.IsPoint)
                (region.IsInteger[column] ? wholes : others)
                    .Add(new(column, isFromUpper[column] ? -coefficient : coefficient, Math.Abs(value - bound), 1));
        }

        for (int index = 0; index < combination.Rows.Length; index++)
        {
            (LinearRow row, double multiplier, bool isRowFromUpper) = combination.Rows[index];
            if (row.Upper - row.Lower <= 2 * row.SideError)
                continue;
            var slack =
                new Item(-1, isRowFromUpper ? multiplier : -multiplier, combination.Slacks[index], row.Values[0] * row.Values[0]);
            (rounding.HasWholeSlack(row, isRowFromUpper) ? wholes : others).Add(slack);
        }

        Work += 3 * combination.Columns.Length;
        return double.IsFinite(side) && wholes.Count > 0;
    }

    private void ListDivisors()
    {
        divisors.Count = 0;
        double largest = 0;
        foreach (Item item in wholes.Span)
        {
            double size = Math.Abs(item.Coefficient);
            largest = Math.Max(largest, size);
            if (item.Value > InsideTolerance && item.Column >= 0 && divisors.Count < MostDivisors
                && !divisors.Span.Contains(size))
                divisors.Add(size);
        }

        if (divisors.Count > 0 && !divisors.Span.Contains(largest))
            divisors.Add(largest);
    }

    private void Flip(ref Item item)
    {
        double width = region.Ranges[item.Column].Upper - region.Ranges[item.Column].Lower;
        side -= item.Coefficient * width;
        item = item with { Coefficient = -item.Coefficient, Value = width - item.Value };
        isFromUpper[item.Column] = !isFromUpper[item.Column];
    }

    /// <summary>About how far the cut with this divisor lies from the point.</summary>
    private double Depth(double divisor)
    {
        const double LargestSide = 1e9;
        double scale = 1 / divisor, right = side * scale, floor = Math.Floor(right), fraction = right - floor;
        if (fraction is < SmallestFraction or > 1 - SmallestFraction || Math.Abs(right) > LargestSide)
            return 0;
        double stretch = 1 / (1 - fraction), excess = -floor, norm = 0;
        foreach (Item item in wholes.Span)
        {
            double scaled = item.Coefficient * scale, whole = Math.Floor(scaled + 1e-10);
            double rounded = whole + (Math.Max(0, scaled - whole - fraction) * stretch);
            (excess, norm) = (excess + (rounded * item.Value), norm + (rounded * rounded * item.SquaredLength));
        }

        foreach (Item item in others.Span)
        {
            double rounded = Math.Min(0, item.Coefficient * scale) * stretch;
            (excess, norm) = (excess + (rounded * item.Value), norm + (rounded * rounded * item.SquaredLength));
        }

        Work += 2 * (wholes.Count + others.Count);
        return norm > 0 ? excess / Math.Sqrt(norm) : 0;
    }

    /// <summary>A column, or -1 for a slack, measured from its bound.</summary>
    private readonly record struct Item(int Column, double Coefficient, double Value, double SquaredLength);
}
