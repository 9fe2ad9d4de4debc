using Pincer.Search.Bounding;

namespace Pincer.Search.Tree;

/// <summary>A region to examine: one part of a fork's split, or the first region if it has no fork.</summary>
internal readonly record struct Node(Fork? Fork, bool IsHigh, RegionBound Bound)
{
    public int Depth => Fork?.Depth ?? 0;
}
