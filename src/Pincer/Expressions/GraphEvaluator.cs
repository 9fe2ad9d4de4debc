namespace Pincer.Expressions;

/// <summary>Evaluates every cell of a graph in doubles, in the order that the formulas were written.</summary>
internal sealed class GraphEvaluator(Graph graph)
{
    private double[] items = new double[8];

    /// <summary>The value of each cell at the last point; NaN where a formula is undefined.</summary>
    public double[] Cells { get; } = new double[graph.CellCount];

    public double this[int node, int lane = 0] => Cells[graph.Cell(node, lane)];

    public void Evaluate(ReadOnlySpan<double> point)
    {
        for (int id = 0; id < graph.Count; id++)
        {
            Node node = graph[id];
            Span<double> lanes = graph.Lanes(Cells, id);
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                lanes[lane] = node.Kind switch
                {
                    NodeKind.Constant => node.ValueAt(lane),
                    NodeKind.Variable => point[node.Indices[lane]],
                    NodeKind.Multiply => this[node.Left, lane] * this[node.Right, lane],
                    _ => Arithmetic.Apply(node, Items(node, lane)),
                };
            }
        }
    }

    private ReadOnlySpan<double> Items(Node node, int lane)
    {
        int count = node.ItemCount(lane);
        if (node.Offsets is not null)
            return Cells.AsSpan(graph.Cell(node.Left, node.Offsets[lane]), count);
        if (items.Length < count)
            items = new double[count];
        for (int position = 0; position < count; position++)
            items[position] = Cells[graph.Cell(node.Item(lane, position))];
        return items.AsSpan(0, count);
    }
}
