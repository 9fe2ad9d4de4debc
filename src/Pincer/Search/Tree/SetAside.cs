using Pincer.Search.Bounding;

namespace Pincer.Search.Tree;

/// <summary>
/// The regions that are split no further, and the least of their bounds. Those that only rounding on open columns kept open are
/// doubtful, and wait for a second try.
/// </summary>
internal sealed class SetAside(ForkStore store, bool needsProof)
{
    /// <summary>No more regions than this wait for a second try.</summary>
    private const int MostDoubtful = 50_000;

    private readonly List<Node> doubtful = [];
    private RegionBound settled = RegionBound.Empty, leastDoubtful = RegionBound.Empty;

    public RegionBound Bound => settled.Least(leastDoubtful);

    public bool HasDoubts => doubtful.Count > 0;

    public bool IsSecondTry { get; private set; }

    public bool MayDoubt => !IsSecondTry && doubtful.Count < MostDoubtful;

    /// <summary>Whether some region's bound leaves the bracket open.</summary>
    public bool IsStuck(Incumbent incumbent) =>
        (needsProof ? settled.Proved : settled.Estimate) < incumbent.Value - incumbent.Tolerance;

    public void Add(Batch batch)
    {
        settled = settled.Least(batch.Settled);
        foreach (Node node in batch.Doubtful)
        {
            store.Hold(node);
            doubtful.Add(node);
            leastDoubtful = leastDoubtful.Least(node.Bound);
        }
    }

    public void BeginSecondTry(NodeQueue queue)
    {
        foreach (Node node in doubtful)
        {
            queue.Add(node with { Bound = node.Bound with { Estimate = node.Bound.Proved } });
            store.Release(node);
        }

        doubtful.Clear();
        (leastDoubtful, IsSecondTry) = (RegionBound.Empty, true);
    }
}
