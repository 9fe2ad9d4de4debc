using System.Runtime.CompilerServices;
using Pincer.Functions;

namespace Pincer.Expressions;

/// <summary>
/// Formulas as written, in an order where operands come first. Every lane of every node has a cell, so a pass keeps
/// its results in one flat array and walks the nodes up or down without recursion.
/// </summary>
internal sealed class Graph
{
    private readonly Node[] nodes;
    private readonly int[] firstCells;

    public Graph(Node[] nodes)
    {
        this.nodes = nodes;
        firstCells = new int[nodes.Length + 1];
        for (int id = 0; id < nodes.Length; id++)
        {
            firstCells[id + 1] = checked(firstCells[id] + nodes[id].Length);
            HasChoices |= nodes[id].IsChoice;
            HasHostCalls |= nodes[id].Host is not null;
        }
    }

    private Graph(Node[] nodes, Graph like) =>
        (this.nodes, firstCells, HasChoices, HasHostCalls) = (nodes, like.firstCells, like.HasChoices, like.HasHostCalls);

    public int Count => nodes.Length;

    public bool HasChoices { get; }

    public bool HasHostCalls { get; }

    public int CellCount => firstCells[^1];

    public Node this[int id] => nodes[id];

    public int Cell(int id, int lane = 0) => firstCells[id] + lane;

    public int Cell(Lane lane) => firstCells[lane.Node] + lane.Index;

    public Node[] CopyNodes() => [.. nodes];

    /// <summary>The graph of a copy of these nodes, in which constants have other values.</summary>
    public Graph WithNumbers(Node[] changed) => new(changed, this);

    /// <summary>The same graph with some nodes replaced by others of the same lanes and operands.</summary>
    public Graph Select(Converter<Node, Node> replace) => new(Array.ConvertAll(nodes, replace));

    /// <summary>
    /// The operands of a product of numbers and variables. Such a product is the bulk of a model with data, so passes read its
    /// columns directly.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Node Numbers, int[] Variables)? AsScaledVariables(Node node)
    {
        if (node.Kind != NodeKind.Multiply)
            return null;
        Node left = nodes[node.Left], right = nodes[node.Right];
        return left.IsConstant && right.Kind == NodeKind.Variable ? (left, right.Indices)
            : right.IsConstant && left.Kind == NodeKind.Variable ? (right, left.Indices)
            : null;
    }

    /// <summary>For each node, whether its cells are read: by the caller, or by any node but those products.</summary>
    public bool[] FindRead(ReadOnlySpan<int> roots)
    {
        var isRead = new bool[nodes.Length];
        foreach (int root in roots)
            isRead[root] = true;
        foreach (Node node in nodes)
        {
            foreach (int operand in AsScaledVariables(node) is null ? node.Operands : [])
                isRead[operand] = true;
        }

        return isRead;
    }

    /// <summary>The part of a per-cell array that belongs to one node.</summary>
    public Span<T> Lanes<T>(T[] cells, int id) => cells.AsSpan(firstCells[id], nodes[id].Length);

    /// <summary>The constant to which a node raises all its lanes; NaN if it is no such power.</summary>
    public double Exponent(Node node) =>
        node.Binary == BinaryFunctions.Power && this[node.Right].IsUniform ? this[node.Right].Values[0] : double.NaN;

    /// <summary>Whether a node is linear in its operands, whatever they are themselves.</summary>
    public bool IsLinearStep(Node node) => node.Kind switch
    {
        NodeKind.Constant or NodeKind.Variable or NodeKind.Gather => true,
        NodeKind.Multiply => this[node.Left].IsConstant || this[node.Right].IsConstant,
        NodeKind.Divide => this[node.Right].IsConstant,
        _ => node.IsSum,
    };
}
