using Pincer.Expressions;

namespace Pincer.Analysis;

/// <summary>Recognizes the radicands whose square root is a norm.</summary>
internal static class SumOfSquares
{
    private const int Deepest = 12;

    /// <summary>Whether every lane is a sum of squares and constants, with no negative constant or coefficient.</summary>
    public static bool Is(Graph graph, int node) => Is(graph, node, Deepest);

    /// <summary>Whether a node raises all its lanes to the given constant.</summary>
    public static bool IsPower(Graph graph, Node node, double exponent) =>
        node.Binary == BinaryFunctions.Power && graph[node.Right].IsUniform && graph[node.Right].Values[0] == exponent;

    private static bool Is(Graph graph, int id, int depth)
    {
        Node node = graph[id];
        if (depth == 0)
            return false;
        switch (node.Kind)
        {
            case NodeKind.Constant:
                return IsNonnegativeConstant(node);
            case NodeKind.Multiply:
                return node.Left == node.Right
                    || IsScaled(graph, graph[node.Left], node.Right)
                    || IsScaled(graph, graph[node.Right], node.Left)
                    || (IsNonnegativeConstant(graph[node.Left]) && Is(graph, node.Right, depth - 1))
                    || (IsNonnegativeConstant(graph[node.Right]) && Is(graph, node.Left, depth - 1));
            case NodeKind.Divide:
                return IsNonnegativeConstant(graph[node.Right]) && Is(graph, node.Left, depth - 1);
            case NodeKind.Gather:
            case NodeKind.Sum when node.Negated is null:
            case NodeKind.Aggregate when node.Aggregation == Aggregation.Sum:
                // A wide sum leaves less depth, so shared subformulas cannot make the walk exponential.
                int left = depth - 1 - (node.Operands.Length > 4 ? 2 : 0);
                foreach (int operand in node.Operands)
                {
                    if (!Is(graph, operand, Math.Max(left, 0)))
                        return false;
                }

                return true;
            default:
                return IsPower(graph, node, 2);
        }
    }

    private static bool IsScaled(Graph graph, Node node, int factor) =>
        node.Kind == NodeKind.Multiply
        && ((node.Right == factor && IsNonnegativeConstant(graph[node.Left]))
            || (node.Left == factor && IsNonnegativeConstant(graph[node.Right])));

    private static bool IsNonnegativeConstant(Node node) => node.IsConstant && Array.TrueForAll(node.Values, value => value >= 0);
}
