using Pincer.Search.Bounding;

namespace Pincer.Search.Tree;

/// <summary>Some nodes that the tree lends to an explorer, what it needs to know of the rest, and what came of them.</summary>
internal sealed class Batch
{
    /// <summary>Least bound first.</summary>
    public List<Node> Lent { get; } = [];

    /// <summary>After this much work, the nodes that have not been begun are given back.</summary>
    public long MostWork { get; set; }

    /// <summary>The least estimate among the nodes that were left in the queue.</summary>
    public double LeastElsewhere { get; set; }

    /// <summary>Whether the queue is full, so that each plunge goes to its end.</summary>
    public bool IsDepthFirst { get; set; }

    /// <summary>Whether regions that only rounding on open columns keeps open may wait for a second try.</summary>
    public bool MayDoubt { get; set; }

    /// <summary>Whether that second try has begun, for which the open columns need ends.</summary>
    public bool IsSecondTry { get; set; }

    /// <summary>How many nodes the tree has examined, if it may start again on a narrower box; else null.</summary>
    public long? NodesBeforeRestart { get; set; }

    /// <summary>Regions that are still to be examined.</summary>
    public List<Node> Open { get; } = [];

    public List<Node> Doubtful { get; } = [];

    /// <summary>The bound on the regions that are split no further.</summary>
    public RegionBound Settled { get; set; } = RegionBound.Empty;

    /// <summary>Whether the first region has no point below the cutoff, which closes the whole tree.</summary>
    public bool IsRootEmpty { get; set; }

    public bool WantsRestart { get; set; }

    public void Clear()
    {
        Lent.Clear();
        Open.Clear();
        Doubtful.Clear();
        (Settled, IsRootEmpty, WantsRestart) = (RegionBound.Empty, false, false);
    }
}
