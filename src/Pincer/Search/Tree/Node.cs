using Pincer.Search.Bounding;
using Pincer.Search.Branching;
using Pincer.Verified.Regions;

namespace Pincer.Search.Tree;

/// <summary>
/// A region that has been split: the ranges that it narrowed beyond its parent's, and the basis that it ended with.
/// </summary>
internal sealed class Fork(Fork? parent, ColumnRange[] changes)
{
    public Fork? Parent { get; } = parent;

    public ColumnRange[] Changes { get; } = changes;

    public int Depth { get; } = parent is null ? 1 : parent.Depth + 1;

    /// <summary>Whether every split down to this one was of a variable.</summary>
    public required bool IsBoxOfVariables { get; init; }

    /// <summary>How many waiting nodes and other forks lie directly under it.</summary>
    public int Holders { get; set; }
}

/// <summary>A region to examine: one part of a fork's split, or the first region if it has no fork.</summary>
internal sealed record Node(Fork? Fork, Split Split, bool IsHigh, RegionBound Bound)
{
    /// <summary>The value of the parent's relaxation, from which pseudocosts measure the gain; NaN if it had none.</summary>
    public double ParentValue { get; init; } = double.NaN;

    public WarmStart? Start { get; init; }

    public int Depth => Fork?.Depth ?? 0;
}
