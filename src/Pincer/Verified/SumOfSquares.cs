using Pincer.Expressions;
using Pincer.Functions;

namespace Pincer.Verified;

/// <summary>Recognizes the radicands whose square root is a norm.</summary>
internal static class SumOfSquares
{
    /// <summary>Whether every lane is a sum of squares and constants, with no negative constant or coefficient.</summary>
    public static bool Is(Graph graph, int node)
    {
        List<int> parts = [node];
        HashSet<int> seen = [node];
        for (int next = 0; next < parts.Count; next++)
        {
            Node part = graph[parts[next]];
            if (IsSquare(graph, part) || IsNonnegativeConstant(part))
                continue;
            if (!IsPositiveCombination(graph, part))
                return false;
            foreach (int operand in part.Operands)
            {
                if (seen.Add(operand))
                    parts.Add(operand);
            }
        }

        return true;
    }

    /// <summary>Whether a node raises all its lanes to the given constant.</summary>
    public static bool IsPower(Graph graph, Node node, double exponent) =>
        node.Binary == BinaryFunctions.Power && graph[node.Right].IsUniform && graph[node.Right].Values[0] == exponent;

    private static bool IsSquare(Graph graph, Node node) =>
        node.Kind == NodeKind.Multiply
            ? node.Left == node.Right || IsScaled(graph, graph[node.Left], node.Right)
                || IsScaled(graph, graph[node.Right], node.Left)
            : IsPower(graph, node, 2);

    /// <summary>Whether it is a sum of squares when its operands are; a constant factor is then checked as an operand.</summary>
    private static bool IsPositiveCombination(Graph graph, Node node) => node.Kind switch
    {
        NodeKind.Gather => true,
        NodeKind.Sum => node.Negated is null,
        NodeKind.Aggregate => node.Aggregation == Aggregation.Sum,
        NodeKind.Multiply => graph[node.Left].IsConstant || graph[node.Right].IsConstant,
        NodeKind.Divide => graph[node.Right].IsConstant,
        _ => false,
    };

    private static bool IsScaled(Graph graph, Node node, int factor) =>
        node.Kind == NodeKind.Multiply
        && ((node.Right == factor && IsNonnegativeConstant(graph[node.Left]))
            || (node.Left == factor && IsNonnegativeConstant(graph[node.Right])));

    private static bool IsNonnegativeConstant(Node node) => node.IsConstant && Array.TrueForAll(node.Values, value => value >= 0);
}
