using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions.Relaxations;

/// <summary>
/// Turns an inequality <c>Σ a·x + k &gt;= 0</c>, whose numbers are known only to lie in intervals, into a row of doubles that
/// holds all over a region. The row's side takes up what the doubles leave out.
/// </summary>
/// <param name="columnCount">The problem's.</param>
/// <param name="pool">Where its rows come from; by default one of its own, to which none returns.</param>
internal sealed class RowWriter(int columnCount, RowPool? pool = null)
{
    /// <summary>
    /// A coefficient below this share of the largest is moved to the side where it can be: the simplex method suffers from it.
    /// </summary>
    private const double SmallestShare = 1e-9;

    /// <summary>It stays if its term could be this large, since the side would then say nothing.</summary>
    private const double LargestMovedTerm = 1e100;

    private readonly Interval[] coefficients = new Interval[columnCount];
    private readonly bool[] isUsed = new bool[columnCount];
    private readonly GrowingArray<int> used = new(), columns = new();
    private readonly GrowingArray<double> values = new();
    private Interval constant;

    public RowPool Pool { get; } = pool ?? new();

    /// <summary>
    /// Picks the double that stands for a coefficient. What it leaves out goes to the row's uncertainty if it is rounding, and
    /// else to the constant, over the column's range.
    /// </summary>
    public static double Choose(Interval coefficient, Interval range, ref Interval constant, ref double uncertainty)
    {
        const double Rounding = 4e-15;
        double value = coefficient.Middle, radius = (coefficient - value).Magnitude;
        bool isOrdinary = Math.Abs(value) is >= LinearRow.SmallestNumber and <= LinearRow.LargestNumber;
        if (isOrdinary && radius <= (range.IsFinite ? Rounding : LinearRow.LargestUncertainty) * Math.Abs(value))
        {
            uncertainty = Math.Max(uncertainty, 1.01 * radius / Math.Abs(value));
            return value;
        }

        value = range.IsFinite ? value : double.IsFinite(range.Lower) ? coefficient.Upper : coefficient.Lower;
        value = Math.Abs(value) is >= LinearRow.SmallestNumber and <= LinearRow.LargestNumber ? value : 0;
        constant += (coefficient - value) * range;
        return value;
    }

    /// <summary>The lower side of a row with this constant; minus infinity if it says nothing.</summary>
    public static double SideOf(Interval constant) =>
        constant.Upper < double.PositiveInfinity ? Region.Representable(-constant).Lower : double.NegativeInfinity;

    public void Add(int column, Interval coefficient)
    {
        if (!isUsed[column])
            used.Add(column);
        coefficients[column] = isUsed[column] ? coefficients[column] + coefficient : coefficient;
        isUsed[column] = true;
    }

    public void Add(LinearSum sum, Interval factor)
    {
        foreach ((int column, Interval weight) in sum.Items)
            Add(column, Interval.Weigh(weight, factor));
        AddConstant(sum.Constant * factor);
    }

    public void AddConstant(Interval value) => constant += value;

    /// <summary>The row, or null if nothing is left of it. This empties the writer.</summary>
    public LinearRow? Finish(Interval[] ranges)
    {
        double largest = 0, uncertainty = 0;
        foreach (int column in used.Span)
            largest = ranges[column].IsPoint ? largest : Math.Max(largest, coefficients[column].Magnitude);
        columns.Count = values.Count = 0;
        foreach (int column in used.Span)
        {
            isUsed[column] = false;
            (Interval coefficient, Interval range) = (coefficients[column], ranges[column]);
            if ((range.IsPoint || coefficient.Magnitude < SmallestShare * largest)
                && coefficient * range is { Upper: < LargestMovedTerm } term)
            {
                constant += term;
            }
            else if (Choose(coefficient, range, ref constant, ref uncertainty) is not 0 and double value)
            {
                columns.Add(column);
                values.Add(value);
            }
        }

        double side = double.IsFinite(largest) ? SideOf(constant) : double.NegativeInfinity;
        (used.Count, constant) = (0, 0);
        if (!(side > double.NegativeInfinity) || columns.Count == 0)
            return null;
        LinearRow row = Pool.Rent(columns.Span, values.Span);
        (row.Lower, row.Uncertainty) = (side, uncertainty);
        return row;
    }
}
