using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Intervals;

namespace Pincer.Verified;

/// <summary>Which way a model would like a cell to move.</summary>
[Flags]
internal enum Push : byte
{
    None,

    /// <summary>
    /// The objective and every inequality that reads the cell are nondecreasing in it, and no equality reads it.
    /// </summary>
    Down,

    /// <summary>The same, nonincreasing.</summary>
    Up,
    Both,
}

/// <summary>
/// How the objective and the constraints depend on each cell over a box. It stays true when a convex kink is replaced by
/// any larger number, or a <c>min</c> by any smaller one, because the ranges of kinks are opened that way.
/// </summary>
internal sealed class Influence
{
    private readonly Graph graph;

    private Influence(Graph graph, Interval[] ranges) => (this.graph, Ranges, Pushes) = (graph, ranges, new Push[ranges.Length]);

    public Push[] Pushes { get; }

    /// <summary>Each cell's range, with those of kinks opened.</summary>
    public Interval[] Ranges { get; }

    public static Influence Of(Model model, double[] lower, double[] upper)
    {
        Graph graph = model.Graph;
        var influence = new Influence(graph, OpenedRanges(graph, lower, upper));
        influence.Pushes[graph.Cell(model.Objective)] = Push.Down;
        for (int row = 0; row < model.RowCount; row++)
            influence.Pushes[model.RowCells[row]] |= model.IsEquality[row] ? Push.Both : Push.Down;
        for (int id = graph.Count - 1; id >= 0; id--)
        {
            if (graph[id].Operands.Length > 0)
                influence.PushItems(id);
        }

        return influence;
    }

    private static Interval[] OpenedRanges(Graph graph, double[] lower, double[] upper)
    {
        var evaluator = new IntervalEvaluator(graph);
        for (int id = 0; id < graph.Count; id++)
        {
            evaluator.Evaluate(id, lower, upper);
            Node node = graph[id];
            bool concave = node is { Kind: NodeKind.Aggregate, Aggregation: Aggregation.Min };
            if (!concave && !IsConvexKink(graph, node))
                continue;
            foreach (ref Interval range in graph.Lanes(evaluator.Cells, id))
                range += concave ? Interval.Nonpositive : Interval.Nonnegative;
        }

        return evaluator.Cells;
    }

    private static bool IsConvexKink(Graph graph, Node node) =>
        node is { Kind: NodeKind.Aggregate, Aggregation: Aggregation.Max or Aggregation.Norm }
        || node.Unary == UnaryFunctions.Abs
        || ((node.Unary == UnaryFunctions.Sqrt || graph.Exponent(node) == 0.5) && SumOfSquares.Is(graph, node.Left));

    private static Push Through(Push push, Interval slope) =>
        slope.IsZero ? Push.None
        : slope.Lower >= 0 ? push
        : slope.Upper <= 0 && push != Push.Both ? push ^ Push.Both
        : Push.Both;

    private void PushItems(int id)
    {
        Node node = graph[id];
        for (int lane = 0; lane < node.Length; lane++)
        {
            Push push = Pushes[graph.Cell(id, lane)];
            if (push == Push.None)
                continue;
            int count = node.ItemCount(lane);
            bool positiveFactors = node is { Kind: NodeKind.Aggregate, Aggregation: Aggregation.Product }
                && AreNonnegative(node, lane);
            for (int position = 0; position < count; position++)
            {
                Lane item = node.Item(lane, position);
                if (!graph[item.Node].IsConstant)
                    Pushes[graph.Cell(item)] |= Through(push, positiveFactors ? 1 : Slope(id, lane, position));
            }
        }
    }

    private bool AreNonnegative(Node node, int lane)
    {
        for (int position = 0; position < node.ItemCount(lane); position++)
        {
            if (!(Item(node, lane, position).Lower >= 0))
                return false;
        }

        return true;
    }

    /// <summary>An interval with the signs of a cell's derivative by one item.</summary>
    private Interval Slope(int id, int lane, int position)
    {
        Node node = graph[id];
        switch (node.Kind)
        {
            case NodeKind.Sum:
                return node.IsNegated(position) ? -1 : 1;
            case NodeKind.Multiply:
                return Item(node, lane, 1 - position);
            case NodeKind.Divide:
                Interval divisor = Item(node, lane, 1);
                return position == 0 ? divisor : divisor.ChangesSign ? Interval.Entire : -Item(node, lane, 0);
            case NodeKind.Unary:
                Interval argument = Item(node, lane, 0).Intersect(node.Unary!.Domain);
                return node.Unary.SlopeRanges(argument, Ranges[graph.Cell(id, lane)]).First;
            case NodeKind.Binary:
                return position == 0
                    ? node.Binary!.LeftSlopeRanges(Item(node, lane, 0), Item(node, lane, 1)).First
                    : node.Binary!.RightSlopeRanges(Item(node, lane, 0), Item(node, lane, 1)).First;
            case NodeKind.Aggregate when node.Aggregation is Aggregation.Norm or Aggregation.Product or Aggregation.Host:
                return node.Aggregation == Aggregation.Norm ? Item(node, lane, position) : Interval.Entire;
            default:
                return 1;
        }
    }

    private Interval Item(Node node, int lane, int position) => Ranges[graph.Cell(node.Item(lane, position))];
}
