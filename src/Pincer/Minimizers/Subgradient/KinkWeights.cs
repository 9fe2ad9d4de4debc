using Pincer.Expressions;
using Pincer.Functions;

namespace Pincer.Minimizers.Subgradient;

/// <summary>
/// Turns a combination of subgradients into a minorant for each <c>max</c>, <c>min</c> and <c>abs</c>: the average of the
/// branches that the samples took, each counted by how much the kink mattered to that sample's Lagrangian.
/// </summary>
internal sealed class KinkWeights(Model model)
{
    private readonly Graph graph = model.Graph;
    private readonly GraphEvaluator values = new(model.Graph);
    private readonly double[] adjoints = new double[model.Graph.CellCount], totals = new double[model.Graph.CellCount];
    private readonly Dictionary<int, double[]> weights = [];

    public static Dictionary<int, double[]> Of(Model model, PenaltyFunction function, Certificate certificate, double[] centre)
    {
        if (!Enumerable.Range(0, model.Graph.Count).Any(id => IsKink(model.Graph[id])))
            return [];
        var kinks = new KinkWeights(model);
        foreach ((double[] point, double weight) in certificate.Samples)
        {
            function.Evaluate(point);
            kinks.AddSample(point, function.Weights, weight);
        }

        return kinks.Average(centre);
    }

    public static bool IsKink(Node node) =>
        node.Unary == UnaryFunctions.Abs || node is { Kind: NodeKind.Aggregate, Aggregation: Aggregation.Max or Aggregation.Min };

    private void AddSample(double[] point, double[] functionWeights, double weight)
    {
        values.Evaluate(point);
        Array.Clear(adjoints);
        adjoints[graph.Cell(model.Objective)] = weight * functionWeights[0];
        for (int row = 0; row < model.RowCount; row++)
            adjoints[model.RowCells[row]] += weight * functionWeights[1 + row];
        for (int id = graph.Count - 1; id >= 0; id--)
        {
            Node node = graph[id];
            for (int lane = 0; lane < node.Length && node.Operands.Length > 0; lane++)
            {
                double adjoint = adjoints[graph.Cell(id, lane)];
                if (adjoint == 0 || !double.IsFinite(adjoint))
                    continue;
                if (IsKink(node))
                    Count(id, lane, Math.Abs(adjoint));
                int branch = IsKink(node) && node.Unary is null ? Branch(id, lane) : -1;
                for (int position = 0; position < node.ItemCount(lane); position++)
                {
                    double slope = branch < 0 ? Slope(id, lane, position) : position == branch ? 1 : 0;
                    adjoints[graph.Cell(node.Item(lane, position))] += adjoint * slope;
                }
            }
        }
    }

    private Dictionary<int, double[]> Average(double[] centre)
    {
        values.Evaluate(centre);
        foreach ((int id, double[] sums) in weights)
        {
            Node node = graph[id];
            for (int lane = 0; lane < node.Length; lane++)
            {
                if (totals[graph.Cell(id, lane)] == 0)
                    Count(id, lane, 1);
                Span<double> own =
                    node.Unary is null ? sums.AsSpan(node.ItemStart(lane), node.ItemCount(lane)) : sums.AsSpan(lane, 1);
                foreach (ref double sum in own)
                    sum /= totals[graph.Cell(id, lane)];
            }
        }

        return weights;
    }

    private void Count(int id, int lane, double amount)
    {
        Node node = graph[id];
        if (!weights.TryGetValue(id, out double[]? sums))
            weights[id] = sums = new double[node.Unary is null ? node.ItemStart(node.Length) : node.Length];
        totals[graph.Cell(id, lane)] += amount;
        if (node.Unary is null)
            sums[node.ItemStart(lane) + Branch(id, lane)] += amount;
        else
            sums[lane] += amount * Slope(id, lane, 0);
    }

    // At a tie max follows its first item and min its last, as the compiled functions do.
    private int Branch(int id, int lane)
    {
        Node node = graph[id];
        int branch = 0;
        for (int position = 1; position < node.ItemCount(lane); position++)
        {
            double item = Item(node, lane, position), chosen = Item(node, lane, branch);
            if (node.Aggregation == Aggregation.Max ? item > chosen : item <= chosen)
                branch = position;
        }

        return branch;
    }

    private double Slope(int id, int lane, int position)
    {
        Node node = graph[id];
        double value = values[id, lane], item = Item(node, lane, position);
        switch (node.Kind)
        {
            case NodeKind.Sum:
                return node.IsNegated(position) ? -1 : 1;
            case NodeKind.Multiply:
                return Item(node, lane, 1 - position);
            case NodeKind.Divide:
                return (position == 0 ? 1 : -value) / Item(node, lane, 1);
            case NodeKind.Unary:
                return node.Unary!.Slopes(item, value).First;
            case NodeKind.Binary:
                Partials partials = node.Binary!.Slopes(Item(node, lane, 0), Item(node, lane, 1), value);
                return position == 0 ? partials.Left : partials.Right;
            case NodeKind.Aggregate when node.Aggregation is Aggregation.Norm or Aggregation.Product:
                return value == 0 ? 0 : node.Aggregation == Aggregation.Norm ? item / value : value / item;
            case NodeKind.Aggregate when node.Aggregation == Aggregation.LogSumExp:
                return Math.Exp(item - value);
            default:
                return 1;
        }
    }

    private double Item(Node node, int lane, int position) => values.Cells[graph.Cell(node.Item(lane, position))];
}
