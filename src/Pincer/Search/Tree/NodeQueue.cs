using System.Diagnostics.CodeAnalysis;

namespace Pincer.Search.Tree;

/// <summary>
/// The regions that wait, least bound first. Past a limit on its memory it gives out the newest first, which stops its growth.
/// </summary>
internal sealed class NodeQueue
{
    private const long MostBytes = 300_000_000;
    private const int NodeBytes = 200, ChangeBytes = 24, CutBytes = 60;

    private readonly PriorityQueue<Node, (double Bound, long Order)> heap = new();
    private readonly Stack<Node> newest = new();
    private long added, bytes;

    public int Count => heap.Count + newest.Count;

    public bool IsFull => bytes > MostBytes;

    /// <summary>The least estimate in the queue, leaving aside the few nodes that are taken newest first.</summary>
    public double LeastEstimate => heap.TryPeek(out _, out (double Bound, long) least) ? least.Bound : double.PositiveInfinity;

    public IEnumerable<Node> Nodes => heap.UnorderedItems.Select(item => item.Element).Concat(newest);

    public void Add(Node node)
    {
        // Among equal bounds the newest is nearest to a point. Regions without a bound take turns, so that none starves the rest.
        added++;
        if (IsFull)
            newest.Push(node);
        else
            heap.Enqueue(node, (node.Bound.Estimate, double.IsFinite(node.Bound.Estimate) ? -added : added));
        bytes += SizeOf(node);
        for (Fork? fork = node.Fork; fork is not null && fork.Holders++ == 0; fork = fork.Parent)
            bytes += SizeOf(fork);
    }

    public bool TryTake([NotNullWhen(true)] out Node? node)
    {
        if (!newest.TryPop(out node) && !heap.TryDequeue(out node, out _))
            return false;
        bytes -= SizeOf(node);
        for (Fork? fork = node.Fork; fork is not null && --fork.Holders == 0; fork = fork.Parent)
            bytes -= SizeOf(fork);
        return true;
    }

    private static long SizeOf(Node node) =>
        NodeBytes + (node.Start is { } start ? start.Basis.Length + (CutBytes * (long)start.Cuts.Length) : 0);

    private static long SizeOf(Fork fork) => NodeBytes + (ChangeBytes * (long)fork.Changes.Length);
}
