using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Verified;

namespace Pincer.Local.LeastSquares;

/// <summary>
/// Reads an objective as <c>Σ weight * residual²</c>, or as a function that rises with that sum, such as its root. The
/// weights are pushed down from the objective through sums and constant factors until each meets a square.
/// </summary>
internal sealed class SquaredTerms
{
    private readonly Graph graph;

    // By node and lane: its weight as a term of the sum, and the weight of its square.
    private readonly double[]?[] termWeights, squareWeights;

    private SquaredTerms(Graph graph)
    {
        this.graph = graph;
        termWeights = new double[graph.Count][];
        squareWeights = new double[graph.Count][];
    }

    /// <summary>
    /// The nodes whose lanes are the residuals, and each of those lanes' weight; null if the objective is of another kind.
    /// </summary>
    public static (int[] Nodes, double[] Weights)? Find(Model model)
    {
        var terms = new SquaredTerms(model.Graph);
        (int top, double weight) = terms.InsideRisingFunctions(model.Objective);
        if (model.Graph[top] is { Kind: NodeKind.Aggregate, Aggregation: Aggregation.Norm, Length: 1 })
            terms.AddSquare(new(top, 0), weight);
        else
            terms.Add(terms.termWeights, new(top, 0), weight);
        for (int id = top; id >= 0; id--)
        {
            if (terms.termWeights[id] is { } weights && !terms.PushDown(model.Graph[id], weights))
                return null;
        }

        return terms.Collect();
    }

    /// <summary>Strips constant terms and factors, roots and logarithms. The weight is -1 if the rest is to be raised.</summary>
    private (int Node, double Weight) InsideRisingFunctions(int id)
    {
        double sign = 1;
        while (OnlyVaryingOperand(graph[id]) is var position and >= 0)
        {
            Node node = graph[id];
            bool isRoot = node.Unary == UnaryFunctions.Sqrt || (position == 0 && graph.Exponent(node) is > 0 and < 1);
            double slope = isRoot || node.Unary == UnaryFunctions.Log ? 1 : LinearFactor(node, 0, position);
            if (!double.IsNormal(slope) || graph[node.Operands[position]].Length != 1)
                break;
            sign *= Math.Sign(slope);
            id = node.Operands[position];
        }

        return (id, sign);
    }

    private int OnlyVaryingOperand(Node node)
    {
        int found = -1;
        for (int position = 0; position < node.Operands.Length; position++)
        {
            if (graph[node.Operands[position]].IsConstant)
                continue;
            if (found >= 0)
                return -1;
            found = position;
        }

        return found;
    }

    /// <summary>The constant by which a lane's item is multiplied on its way into that lane; NaN if there is none.</summary>
    private double LinearFactor(Node node, int lane, int position) => node.Kind switch
    {
        NodeKind.Gather => 1,
        NodeKind.Sum => node.IsNegated(position) ? -1 : 1,
        NodeKind.Aggregate when node.Aggregation == Aggregation.Sum => 1,
        NodeKind.Multiply when graph[node.Operands[1 - position]] is { IsConstant: true } factor => factor.ValueAt(lane),
        NodeKind.Divide when position == 0 && graph[node.Right].IsConstant => 1 / graph[node.Right].ValueAt(lane),
        _ => double.NaN,
    };

    /// <summary>Hands a node's weights on to its operands; false if it is neither a square nor linear in them.</summary>
    private bool PushDown(Node node, double[] weights)
    {
        if (node.Kind == NodeKind.Variable)
            return false;
        (int root, Node? factor) = SumOfSquares.ReadSquare(graph, node);
        for (int lane = 0; lane < weights.Length; lane++)
        {
            if (root >= 0)
            {
                AddSquare(new(root, lane), weights[lane] * (factor?.ValueAt(lane) ?? 1));
                continue;
            }

            for (int position = 0; position < node.ItemCount(lane); position++)
            {
                Lane item = node.Item(lane, position);
                if (graph[item.Node].IsConstant)
                    continue;
                double share = weights[lane] * LinearFactor(node, lane, position);
                if (!double.IsFinite(share))
                    return false;
                Add(termWeights, item, share);
            }
        }

        return true;
    }

    // The square of a norm or of an absolute value is that of its items, which have no kink.
    private void AddSquare(Lane root, double weight)
    {
        Node node = graph[root.Node];
        if (node.Unary != UnaryFunctions.Abs && node is not { Kind: NodeKind.Aggregate, Aggregation: Aggregation.Norm })
        {
            Add(squareWeights, root, weight);
            return;
        }

        for (int position = 0; position < node.ItemCount(root.Index); position++)
            Add(squareWeights, node.Item(root.Index, position), weight);
    }

    private void Add(double[]?[] table, Lane lane, double weight) =>
        (table[lane.Node] ??= new double[graph[lane.Node].Length])[lane.Index] += weight;

    private (int[] Nodes, double[] Weights)? Collect()
    {
        GrowingArray<int> nodes = new();
        GrowingArray<double> weights = new();
        for (int id = 0; id < graph.Count; id++)
        {
            if (squareWeights[id] is not { } lanes || graph[id].IsConstant)
                continue;
            nodes.Add(id);
            foreach (double weight in lanes)
            {
                if (!(weight >= 0 && double.IsFinite(weight)))
                    return null;
                weights.Add(weight);
            }
        }

        return nodes.Count == 0 ? null : (nodes.ToArray(), weights.ToArray());
    }
}
