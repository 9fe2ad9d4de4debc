using Pincer.Common;
using Pincer.Intervals;

namespace Pincer.Verified.Regions;

/// <summary>
/// Propagates each of two parts of a column's range, and keeps of every range only what one part or the other allows.
/// </summary>
internal sealed class Probing(Region region, Contractor contractor)
{
    private readonly GrowingArray<ColumnRange> firstPart = new(), joint = new();

    /// <summary>False if neither part holds a point.</summary>
    /// <param name="column">Any column.</param>
    /// <param name="low">With <paramref name="high"/>, holds every value that the column may take.</param>
    /// <param name="high">The other part.</param>
    public bool Probe(int column, Interval low, Interval high)
    {
        int mark = region.Mark;
        bool lowHolds = contractor.Restrict(column, low) && contractor.Propagate();
        firstPart.Count = joint.Count = 0;
        foreach (ColumnRange change in region.ChangesSince(mark))
            firstPart.Add(new(change.Column, region.Ranges[change.Column]));
        region.UndoTo(mark);
        bool highHolds = contractor.Restrict(column, high) && contractor.Propagate();
        if (!lowHolds)
            return highHolds;
        foreach ((int changed, Interval range) in firstPart.Span)
            joint.Add(new(changed, highHolds ? range.Hull(region.Ranges[changed]) : range));
        region.UndoTo(mark);
        foreach ((int changed, Interval range) in joint.Span)
        {
            if (!contractor.Tighten(changed, range))
                return false;
        }

        return contractor.Propagate();
    }
}
