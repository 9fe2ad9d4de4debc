namespace Pincer.Verified.Regions.Form;

/// <summary>
/// <c>Lower - u·Σ|a·x| &lt;= Σ a·x &lt;= Upper + u·Σ|a·x|</c>, where the values a are doubles and u is the row's
/// <see cref="Uncertainty"/>. That covers coefficients that are known only to rounding, and lets the row be used in ordinary
/// arithmetic with one allowance for all errors.
/// </summary>
internal sealed class LinearRow(int[] columns, double[] values, double lower, double upper, double uncertainty)
{
    /// <summary>
    /// Coefficients and finite bounds are zero or within this factor of 1, so that no product of two overflows or underflows.
    /// </summary>
    public const double LargestNumber = 1e150, SmallestNumber = 1 / LargestNumber;

    /// <summary>A coefficient less certain than this, relative to its size, cannot stand in a row.</summary>
    public const double LargestUncertainty = 1e-11;

    /// <summary>A little more than the relative error of one operation on doubles.</summary>
    public const double Roundoff = 1.2e-16;

    public int[] Columns { get; } = columns;

    public double[] Values { get; } = values;

    public double Lower { get; set; } = lower;

    public double Upper { get; set; } = upper;

    public double Uncertainty { get; set; } = uncertainty;

    /// <summary>How much further out a side may lie than the true one.</summary>
    public double SideError { get; init; }

    /// <summary>The row of the model that this stands for, or -1.</summary>
    public int Source { get; init; } = -1;

    /// <summary>Whether it came from a <see cref="RowPool"/>, and is written anew once it has been returned.</summary>
    public bool IsRented { get; init; }

    public int Length => Columns.Length;

    public double Activity(ReadOnlySpan<double> point)
    {
        double activity = 0;
        for (int entry = 0; entry < Columns.Length; entry++)
            activity += Values[entry] * point[Columns[entry]];
        return activity;
    }

    /// <summary>By how much a point misses the row; not positive if it meets it.</summary>
    public double Violation(ReadOnlySpan<double> point)
    {
        double activity = Activity(point);
        return Math.Max(Lower - activity, activity - Upper);
    }
}
