using Pincer.Intervals;
using Pincer.Search.Bounding;
using Pincer.Verified.Regions;

namespace Pincer.Search.Tree;

/// <summary>What the work on the first region leaves for every explorer to read.</summary>
/// <param name="Bound">Holds for the whole tree.</param>
/// <param name="Start">The basis that it ended with.</param>
/// <param name="TighteningWork">What one pass of tightening by optimization may take.</param>
/// <param name="LastBound">Its last safe bound, if it has one, with the ranges that it was computed on.</param>
internal sealed record Root(
    RegionBound Bound, WarmStart Start, long TighteningWork, (SafeBound Safe, Interval[] Ranges)? LastBound)
{
    /// <summary>Narrows the first region by a cutoff that has fallen. False if no point is left.</summary>
    public bool TightenByReducedCosts(Contractor contractor)
    {
        if (LastBound is not var (safe, ranges))
            return true;
        for (int column = 0; column < ranges.Length; column++)
        {
            if (!contractor.Tighten(column, safe.Allowed(column, ranges[column], contractor.CutoffRow.Upper)))
                return false;
        }

        return true;
    }
}
