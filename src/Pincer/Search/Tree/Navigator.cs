using Pincer.Common;
using Pincer.Intervals;
using Pincer.Search.Branching;
using Pincer.Verified.Regions;

namespace Pincer.Search.Tree;

/// <summary>Moves the workbench's region about the tree.</summary>
internal sealed class Navigator(Workbench bench, ForkStore store)
{
    private readonly Region region = bench.Region;
    private readonly GrowingArray<ColumnRange> changes = new();
    private readonly bool[] isListed = new bool[bench.Ranges.Length];

    /// <summary>Where the current node's own changes begin in the trail.</summary>
    private int mark;

    public void GoToRoot()
    {
        region.UndoTo(0);
        mark = 0;
        bench.Witness?.Locate();
    }

    /// <summary>
    /// From the first region to a node's. False if the first region has since narrowed so that nothing is left of it.
    /// </summary>
    public bool GoTo(Node node)
    {
        for (Fork? fork = node.Fork; fork is not null; fork = fork.Parent)
        {
            foreach ((int column, Interval range) in fork.Changes)
            {
                if (range.Contains(region.Ranges[column]))
                    continue;
                Interval both = range.Intersect(region.Ranges[column]);
                if (both.IsEmpty)
                    return false;
                region.Set(column, both);
            }
        }

        if (node.Fork is not null)
            bench.Relaxation.Load(node.Fork.Start!);
        bench.Contractor.WakeObjective();
        return Descend(node);
    }

    /// <summary>From the region that has just been split to one of its parts.</summary>
    public bool Descend(Node node)
    {
        mark = region.Mark;
        bool isKept = node.Fork?.Split is not { } split || bench.Contractor.Restrict(split.Column, split.Part(node.IsHigh));
        bench.Witness?.Locate();
        return isKept;
    }

    /// <summary>Records the current region, which is a node's, as about to be split.</summary>
    public Fork Fork(Node node, Split split)
    {
        changes.Count = 0;
        foreach ((int column, _) in region.ChangesSince(mark))
        {
            if (!isListed[column])
                changes.Add(new(column, region.Ranges[column]));
            isListed[column] = true;
        }

        foreach ((int column, _) in changes.Span)
            isListed[column] = false;
        Fork fork = store.Rent(changes.Count);
        fork.Fill(node.Fork, changes.Span, split, isSplitOfVariable: split.Column < bench.Problem.VariableCount);
        _ = bench.Relaxation.Save(fork.Start!);
        return fork;
    }
}
