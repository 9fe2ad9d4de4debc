using System.Runtime.InteropServices;

namespace Pincer.Expressions;

/// <summary>Two nodes are the same when they compute the same thing, wherever they stand in the text.</summary>
internal sealed class NodeComparer : IEqualityComparer<Node>
{
    public static NodeComparer Instance { get; } = new();

    public bool Equals(Node? x, Node? y) =>
        x!.Kind == y!.Kind && x.Aggregation == y.Aggregation && x.Length == y.Length
        && ReferenceEquals(x.Unary, y.Unary) && ReferenceEquals(x.Binary, y.Binary) && x.Host == y.Host
        && x.Operands.AsSpan().SequenceEqual(y.Operands) && x.Indices.AsSpan().SequenceEqual(y.Indices)
        && Bits(x.Values).SequenceEqual(Bits(y.Values)) && x.Negated.AsSpan().SequenceEqual(y.Negated)
        && x.Sources.AsSpan().SequenceEqual(y.Sources) && x.Offsets.AsSpan().SequenceEqual(y.Offsets);

    public int GetHashCode(Node node)
    {
        ulong hash = (ulong)node.Kind + ((ulong)node.Aggregation << 4) + ((ulong)node.Length << 8);
        hash = Mix(Mix(Mix(Mix(hash, node.Operands), node.Indices), Bits(node.Values)), node.Offsets);
        foreach (bool negated in node.Negated.AsSpan())
            hash = (hash * 3) + (negated ? 1u : 0u);
        return (int)(hash ^ (hash >> 32));
    }

    // By bits, so that 0 and -0 stay apart.
    private static ReadOnlySpan<int> Bits(double[] values) => MemoryMarshal.Cast<double, int>(values.AsSpan());

    private static ulong Mix(ulong hash, ReadOnlySpan<int> words)
    {
        foreach (int word in words)
            hash = (ulong.RotateLeft(hash, 23) ^ (uint)word) * 0x9E3779B97F4A7C15;
        return hash;
    }
}
