using Pincer.Expressions;
using Pincer.Functions;

namespace Pincer.Presolve;

/// <summary>
/// The bounds that formulas such as <c>sqrt(x)</c> or <c>(1 - x)^1.5</c> imply. An optimum may lie on such an edge, where
/// a minimizer can come to rest only if it knows of the bound.
/// </summary>
internal static class DomainEdges
{
    /// <summary>Returns the model's own arrays when no formula narrows them.</summary>
    public static (double[] Lower, double[] Upper) Narrow(Model model)
    {
        Graph graph = model.Graph;
        (double[] lower, double[] upper) = (model.Variables.Lower, model.Variables.Upper);
        for (int id = 0; id < graph.Count; id++)
        {
            Node node = graph[id];
            for (int lane = 0; (node.Unary is not null || node.Binary == BinaryFunctions.Power) && lane < node.Length; lane++)
            {
                if (!HasEdgeAtZero(graph, node, lane)
                    || Argument(graph, graph[node.Left], lane) is not var (variable, rises, edge))
                    continue;

                // A domain that leaves the box no room is a conflict, which is found like any other.
                if (edge <= lower[variable] || edge >= upper[variable])
                    continue;
                if (lower == model.Variables.Lower)
                    (lower, upper) = ((double[])lower.Clone(), (double[])upper.Clone());
                (rises ? lower : upper)[variable] = edge;
            }
        }

        return (lower, upper);
    }

    // A pole, such as that of log, keeps a minimizer away of itself.
    private static bool HasEdgeAtZero(Graph graph, Node node, int lane) => node.Unary is { } function
        ? function.Domain.Lower == 0 && double.IsFinite(function.Value(0))
        : graph[node.Right] is { IsConstant: true } power && power.ValueAt(lane) > 0 && !double.IsInteger(power.ValueAt(lane));

    /// <summary>
    /// Of <c>x</c>, <c>±x ± c</c> or <c>±c ± x</c>: the variable, whether it is added, and where the sum is zero.
    /// </summary>
    private static (int Variable, bool Rises, double Edge)? Argument(Graph graph, Node argument, int lane)
    {
        if (argument.Kind == NodeKind.Variable)
            return (argument.Indices[lane], true, 0);
        if (argument is not { Kind: NodeKind.Sum, Operands.Length: 2 })
            return null;
        int own = graph[argument.Left].IsConstant ? 1 : 0;
        Node variable = graph[argument.Operands[own]], constant = graph[argument.Operands[1 - own]];
        if (variable.Kind != NodeKind.Variable || !constant.IsConstant)
            return null;
        double edge = argument.IsNegated(0) == argument.IsNegated(1) ? -constant.ValueAt(lane) : constant.ValueAt(lane);
        return (variable.Indices[lane], !argument.IsNegated(own), edge + 0.0);
    }
}
