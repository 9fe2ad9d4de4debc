using Pincer.Search.Bounding;

namespace Pincer.Search.Tree;

/// <summary>
/// The regions that wait, least bound first. Past a limit on its memory it gives out the newest first, which stops its growth.
/// </summary>
/// <param name="store">Holds each node that is added. Whoever takes one releases it.</param>
/// <param name="mostBytes">The limit.</param>
internal sealed class NodeQueue(ForkStore store, long mostBytes)
{
    private readonly PriorityQueue<Node, Rank> heap = new();
    private readonly Stack<Node> newest = new();
    private double leastOfNewest = double.PositiveInfinity;
    private long added;

    public int Count => heap.Count + newest.Count;

    public bool IsFull => store.Bytes > mostBytes;

    /// <summary>No waiting node has a lower estimate.</summary>
    public double LeastEstimate => heap.TryPeek(out _, out Rank least) ? Math.Min(least.Bound, leastOfNewest) : leastOfNewest;

    /// <summary>The bound on all the waiting regions together.</summary>
    public RegionBound Bound =>
        heap.UnorderedItems.Select(item => item.Element).Concat(newest)
            .Aggregate(RegionBound.Empty, (least, node) => least.Least(node.Bound));

    public void Add(Node node)
    {
        double estimate = node.Bound.Estimate;
        added++;
        if (IsFull)
        {
            newest.Push(node);
            leastOfNewest = Math.Min(leastOfNewest, estimate);
        }
        else
        {
            // Among equal bounds the newest is nearest to a point. Regions without a bound take turns, so that none starves.
            heap.Enqueue(node, new(estimate, double.IsFinite(estimate) ? -added : added));
        }

        store.Hold(node);
    }

    public Node Take()
    {
        if (!newest.TryPop(out Node node))
            return heap.Dequeue();
        if (newest.Count == 0)
            leastOfNewest = double.PositiveInfinity;
        return node;
    }

    private readonly record struct Rank(double Bound, long Order) : IComparable<Rank>
    {
        public int CompareTo(Rank other) => Bound < other.Bound ? -1 : Bound > other.Bound ? 1 : Order.CompareTo(other.Order);
    }
}
