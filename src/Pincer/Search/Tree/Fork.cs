using Pincer.Search.Bounding;
using Pincer.Search.Branching;
using Pincer.Verified.Regions;

namespace Pincer.Search.Tree;

/// <summary>
/// A region that has been split: the ranges that it narrowed beyond its parent's, and the basis that it ended with. It comes
/// from a <see cref="ForkStore"/>, and is filled anew once nothing lies under it.
/// </summary>
/// <param name="capacity">The most changes that it can hold.</param>
internal sealed class Fork(int capacity)
{
    private readonly ColumnRange[] changes = new ColumnRange[capacity];
    private int changeCount;

    public int Capacity => changes.Length;

    public Fork? Parent { get; private set; }

    public ReadOnlySpan<ColumnRange> Changes => changes.AsSpan(0, changeCount);

    public int Depth { get; private set; }

    /// <summary>Whether every split down to this one was of a variable.</summary>
    public bool IsBoxOfVariables { get; private set; }

    public Split Split { get; private set; }

    /// <summary>The value of its relaxation, from which pseudocosts measure the gain; NaN if it had none.</summary>
    public double Value { get; set; }

    /// <summary>Null once both its parts have been examined.</summary>
    public WarmStart? Start { get; set; }

    /// <summary>How many of its two parts the store has been told to hold.</summary>
    public int HeldParts { get; set; }

    /// <summary>Those, and the forks directly under it that are held.</summary>
    public int Holders { get; set; }

    public void Fill(Fork? parent, ReadOnlySpan<ColumnRange> narrowed, Split split, bool isSplitOfVariable)
    {
        narrowed.CopyTo(changes);
        (Parent, changeCount, Split) = (parent, narrowed.Length, split);
        Depth = (parent?.Depth ?? 0) + 1;
        IsBoxOfVariables = isSplitOfVariable && parent?.IsBoxOfVariables != false;
    }
}
