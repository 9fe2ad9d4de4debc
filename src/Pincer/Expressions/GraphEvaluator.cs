using Pincer.Common;

namespace Pincer.Expressions;

/// <summary>Evaluates every cell of a graph in doubles, in the order that the formulas were written.</summary>
/// <param name="graph">The formulas.</param>
/// <param name="isRead">From <see cref="Graph.FindRead"/>, to leave the other nodes' cells unset.</param>
internal sealed class GraphEvaluator(Graph graph, bool[]? isRead = null)
{
    private double[] items = Scratch.Rent<double>(8);
    private bool hasConstants;

    /// <summary>The value of each cell at the last point; NaN where a formula is undefined.</summary>
    public double[] Cells { get; } = Scratch.RentUninitialized<double>(graph.CellCount);

    public double this[int node, int lane = 0] => Cells[graph.Cell(node, lane)];

    public void Evaluate(ReadOnlySpan<double> point)
    {
        for (int id = 0; id < graph.Count; id++)
        {
            if (isRead?[id] == false)
                continue;
            Node node = graph[id];
            Span<double> lanes = graph.Lanes(Cells, id);
            switch (node.Kind)
            {
                case NodeKind.Constant when !hasConstants:
                    if (node.IsUniform)
                        lanes.Fill(node.Values[0]);
                    else
                        node.Values.CopyTo(lanes);
                    break;
                case NodeKind.Constant:
                    break;
                case NodeKind.Variable:
                    for (int lane = 0; lane < lanes.Length; lane++)
                        lanes[lane] = point[node.Indices[lane]];
                    break;
                case NodeKind.Sum:
                    AddUp(node, lanes);
                    break;
                case NodeKind.Multiply when graph.AsScaledVariables(node) is var (numbers, variables):
                    for (int lane = 0; lane < lanes.Length; lane++)
                        lanes[lane] = numbers.ValueAt(lane) * point[variables[lane]];
                    break;
                case NodeKind.Multiply:
                    ReadOnlySpan<double> left = graph.Lanes(Cells, node.Left), right = graph.Lanes(Cells, node.Right);
                    for (int lane = 0; lane < lanes.Length; lane++)
                        lanes[lane] = left[lane] * right[lane];
                    break;
                default:
                    for (int lane = 0; lane < lanes.Length; lane++)
                        lanes[lane] = Arithmetic.Apply(node, Items(node, lane));
                    break;
            }
        }

        hasConstants = true;
    }

    // Operand by operand, which adds each lane's terms in the same order as lane by lane would.
    private void AddUp(Node node, Span<double> lanes)
    {
        for (int position = 0; position < node.Operands.Length; position++)
        {
            ReadOnlySpan<double> terms = graph.Lanes(Cells, node.Operands[position]);
            double sign = node.IsNegated(position) ? -1 : 1;
            for (int lane = 0; lane < lanes.Length; lane++)
                lanes[lane] = position == 0 ? sign * terms[lane] : lanes[lane] + (sign * terms[lane]);
        }
    }

    private ReadOnlySpan<double> Items(Node node, int lane)
    {
        if (node.Kind == NodeKind.Binary)
        {
            (items[0], items[1]) = (this[node.Left, lane], this[node.Right, lane]);
            return items;
        }

        int count = node.ItemCount(lane);
        if (node.Offsets is not null)
            return Cells.AsSpan(graph.Cell(node.Left, node.Offsets[lane]), count);
        if (items.Length < count)
            items = Scratch.Rent<double>(count);
        for (int position = 0; position < count; position++)
            items[position] = Cells[graph.Cell(node.Item(lane, position))];
        return items.AsSpan(0, count);
    }
}
