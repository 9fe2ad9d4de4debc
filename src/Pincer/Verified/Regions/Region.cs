using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions;

/// <summary>A column with a range: one that it had before, or one that it is to be given.</summary>
internal readonly record struct ColumnRange(int Column, Interval Range);

/// <summary>A range for each column, with a trail of the changes, so that a search can go back.</summary>
internal sealed class Region
{
    private readonly GrowingArray<ColumnRange> trail = new(64);

    public Region(ExtendedProblem problem)
    {
        IsInteger = Array.ConvertAll(problem.Columns, column => column.IsInteger);
        Ranges = new Interval[IsInteger.Length];
        for (int column = 0; column < Ranges.Length; column++)
            Ranges[column] = Representable(IsInteger[column] ? Whole(problem.Ranges[column]) : problem.Ranges[column]);
    }

    /// <summary>By column. Only this class changes them.</summary>
    public Interval[] Ranges { get; }

    public bool[] IsInteger { get; }

    /// <summary>A place in the trail, to go back to.</summary>
    public int Mark => trail.Count;

    /// <summary>The least interval around a range whose ends are within the sizes that <see cref="LinearRow"/> allows.</summary>
    public static Interval Representable(Interval range) => new(Down(range.Lower), 0 - Down(-range.Upper));

    /// <summary>The whole numbers in a range.</summary>
    public static Interval Whole(Interval range) => new(Math.Ceiling(range.Lower), Math.Floor(range.Upper));

    /// <summary>Each change since a mark, with the range that the column had before it.</summary>
    public ReadOnlySpan<ColumnRange> ChangesSince(int mark) => trail.Span[mark..];

    /// <summary>Gives a column a narrower range, which is representable and not empty.</summary>
    public void Set(int column, Interval range)
    {
        trail.Add(new(column, Ranges[column]));
        Ranges[column] = range;
    }

    /// <summary>Takes for good the ranges of another region of the same problem.</summary>
    public void Assume(ReadOnlySpan<Interval> ranges)
    {
        ranges.CopyTo(Ranges);
        Commit();
    }

    public void UndoTo(int mark)
    {
        while (trail.Count > mark)
        {
            (int column, Interval before) = trail[--trail.Count];
            Ranges[column] = before;
        }
    }

    /// <summary>Makes the changes so far permanent.</summary>
    public void Commit() => trail.Count = 0;

    private static double Down(double bound)
    {
        double size = Math.Abs(bound);
        if (size < LinearRow.SmallestNumber)
            return bound >= 0 ? 0 : -LinearRow.SmallestNumber;
        return size > LinearRow.LargestNumber ? bound > 0 ? LinearRow.LargestNumber : double.NegativeInfinity : bound;
    }
}
