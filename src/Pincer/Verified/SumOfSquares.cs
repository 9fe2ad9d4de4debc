using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Verified;

/// <summary>Recognizes squares, and the radicands whose square root is a norm.</summary>
internal static class SumOfSquares
{
    /// <summary>Whether every lane is a sum of squares and constants, with no negative constant or coefficient.</summary>
    public static bool Is(Graph graph, int node)
    {
        if (IsPlain(graph, graph[node]))
            return true;

        // Most formulas fail among the first few operands, so the set of those seen is made late.
        var waiting = new GrowingArray<int>(4);
        HashSet<int>? seen = null;
        waiting.Add(node);
        while (waiting.Count > 0)
        {
            Node part = graph[waiting[--waiting.Count]];
            if (!IsPositiveCombination(graph, part))
                return false;
            foreach (int operand in part.Operands)
            {
                if (IsPlain(graph, graph[operand]))
                    continue;
                if (!IsPositiveCombination(graph, graph[operand]))
                    return false;
                if ((seen ??= []).Add(operand))
                    waiting.Add(operand);
            }
        }

        return true;
    }

    /// <summary>Of <c>r^2</c>, <c>r*r</c> or <c>c*r*r</c>: <c>r</c>, and <c>c</c> if there is one. Else -1.</summary>
    public static (int Root, Node? Factor) ReadSquare(Graph graph, Node node)
    {
        if (graph.Exponent(node) == 2 || (node.Kind == NodeKind.Multiply && node.Left == node.Right))
            return (node.Left, null);
        for (int side = 0; node.Kind == NodeKind.Multiply && side < 2; side++)
        {
            int root = node.Operands[side];
            Node scaled = graph[node.Operands[1 - side]];
            for (int position = 0; scaled.Kind == NodeKind.Multiply && position < 2; position++)
            {
                if (scaled.Operands[position] == root && graph[scaled.Operands[1 - position]] is { IsConstant: true } factor)
                    return (root, factor);
            }
        }

        return (-1, null);
    }

    private static bool IsPlain(Graph graph, Node node) => IsSquare(graph, node) || IsNonnegativeConstant(node);

    private static bool IsSquare(Graph graph, Node node) =>
        ReadSquare(graph, node) is { Root: >= 0, Factor: var factor }
        && (factor is null || IsNonnegativeConstant(factor));

    /// <summary>Whether it is a sum of squares when its operands are; a constant factor is then checked as an operand.</summary>
    private static bool IsPositiveCombination(Graph graph, Node node) =>
        node.Kind is not (NodeKind.Constant or NodeKind.Variable) && node.Negated is null && graph.IsLinearStep(node);

    private static bool IsNonnegativeConstant(Node node) => node.IsConstant && Array.TrueForAll(node.Values, value => value >= 0);
}
