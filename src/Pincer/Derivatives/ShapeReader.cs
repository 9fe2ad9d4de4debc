using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;

namespace Pincer.Derivatives;

/// <summary>Reads the shape of an element off the graph, with the nodes that feed its inputs and data.</summary>
internal sealed class ShapeReader(Graph graph, NodeRoles roles)
{
    private const int HighestWholePower = 8;

    private readonly GrowingArray<ShapeStep> steps = new();
    private readonly (int Root, int Step)[] seen = Scratch.Rent<(int, int)>(graph.Count);
    private int root;

    public GrowingArray<int> Inputs { get; } = new();

    public GrowingArray<int> Data { get; } = new();

    /// <summary>The result, <see cref="Inputs"/> and <see cref="Data"/> hold until the next call.</summary>
    public ReadOnlySpan<ShapeStep> Read(int element)
    {
        (root, steps.Count, Inputs.Count, Data.Count) = (element, 0, 0, 0);
        Operation(graph[element]);
        return steps.Span;
    }

    public static int RowOf(object[] table, object function)
    {
        int row = 0;
        while (table[row] != function)
            row++;
        return row;
    }

    // Recursion is as deep as one shape, whose size is capped.
    private int Operand(int id)
    {
        // Equal numbers are not merged, so that terms which differ only in numbers have one shape.
        if (graph[id].IsConstant)
        {
            Data.Add(id);
            return Add(new(ShapeOperation.Datum));
        }

        if (seen[id].Root != root)
        {
            if (roles.IsInput(id))
                Inputs.Add(id);
            seen[id] = (root, roles.IsInput(id) ? Add(new(ShapeOperation.Input)) : Operation(graph[id]));
        }

        return seen[id].Step;
    }

    private int Operation(Node node)
    {
        int left = Operand(node.Left);
        switch (node.Kind)
        {
            case NodeKind.Sum:
                if (node.IsNegated(0))
                    left = Add(new(ShapeOperation.Negate, left));
                for (int position = 1; position < node.Operands.Length; position++)
                    left = Add(new(
                        node.IsNegated(position) ? ShapeOperation.Subtract : ShapeOperation.Add,
                        left,
                        Operand(node.Operands[position])));
                return left;
            case NodeKind.Multiply:
                return Add(new(ShapeOperation.Multiply, left, Operand(node.Right)));
            case NodeKind.Divide:
                return Add(new(ShapeOperation.Divide, left, Operand(node.Right)));
            case NodeKind.Unary:
                return Add(new(ShapeOperation.Unary, left, Detail: RowOf(UnaryFunctions.All, node.Unary!)));
            default:
                return node.Binary == BinaryFunctions.Power
                    && graph[node.Right].Values is [>= 2 and <= HighestWholePower and var power]
                    && double.IsInteger(power)
                    ? Add(new(ShapeOperation.WholePower, left, Detail: (int)power))
                    : Add(new(ShapeOperation.Binary, left, Operand(node.Right), RowOf(BinaryFunctions.All, node.Binary!)));
        }
    }

    private int Add(ShapeStep step)
    {
        steps.Add(step);
        return steps.Count - 1;
    }
}
