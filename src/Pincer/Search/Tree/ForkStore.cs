using System.Numerics;
using Pincer.Search.Bounding;

namespace Pincer.Search.Tree;

/// <summary>
/// Hands out forks and takes them back once no node lies under them, so that a search allocates only while its tree grows. Any
/// thread may rent; holding and releasing are for one thread at a time.
/// </summary>
internal sealed class ForkStore
{
    private const int NodeBytes = 100, ForkBytes = 150, ChangeBytes = 24;

    private readonly Lock gate = new();

    /// <summary>By the power of two that is their capacity.</summary>
    private readonly Stack<Fork>?[] spareForks = new Stack<Fork>?[32];
    private readonly Stack<WarmStart> spareStarts = new();

    /// <summary>About the memory of the nodes that are held, counted alike on every run.</summary>
    public long Bytes { get; private set; }

    /// <summary>A fork to fill, with room for this many changes and a warm start to overwrite.</summary>
    public Fork Rent(int changeCount)
    {
        int capacity = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(changeCount, 1));
        lock (gate)
        {
            Fork fork = SparesOf(capacity).TryPop(out Fork? spare) ? spare : new(capacity);
            fork.Start = spareStarts.TryPop(out WarmStart? start) ? start : new();
            return fork;
        }
    }

    /// <summary>Keeps the forks above a node until it is released.</summary>
    public void Hold(Node node)
    {
        Bytes += NodeBytes;
        if (node.Fork is { } own && own.HeldParts++ == 0)
            Bytes += own.Start!.Bytes;
        for (Fork? fork = node.Fork; fork is not null && fork.Holders++ == 0; fork = fork.Parent)
            Bytes += SizeOf(fork);
    }

    /// <summary>All that has come of the node must be held first.</summary>
    public void Release(Node node)
    {
        Bytes -= NodeBytes;
        lock (gate)
        {
            if (node.Fork is { } own && --own.HeldParts == 0)
            {
                Bytes -= own.Start!.Bytes;
                spareStarts.Push(own.Start);
                own.Start = null;
            }

            for (Fork? fork = node.Fork; fork is not null && --fork.Holders == 0; fork = fork.Parent)
            {
                Bytes -= SizeOf(fork);
                SparesOf(fork.Capacity).Push(fork);
            }
        }
    }

    private static long SizeOf(Fork fork) => ForkBytes + (ChangeBytes * (long)fork.Capacity);

    private Stack<Fork> SparesOf(int capacity) => spareForks[BitOperations.Log2((uint)capacity)] ??= new();
}
