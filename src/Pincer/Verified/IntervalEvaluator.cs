using Pincer.Common;
using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified;

/// <summary>Encloses every cell of a graph, at a point or over a box, in the order that the formulas were written.</summary>
/// <param name="graph">The formulas.</param>
/// <param name="isRead">From <see cref="Graph.FindRead"/>, to leave the other nodes' cells unset at a point.</param>
internal sealed class IntervalEvaluator(Graph graph, bool[]? isRead = null)
{
    private Interval[] items = [];
    private bool hasConstants;
    private GraphEvaluator? written;

    public Interval[] Cells { get; } =
        isRead is null ? Scratch.Rent<Interval>(graph.CellCount) : Scratch.RentUninitialized<Interval>(graph.CellCount);

    /// <summary>
    /// Encloses the real values and those of ordinary doubles. A cell that is not shown to be defined and finite at the
    /// point has NaN ends, so <c>Upper &lt;= 0</c> is an exact test of an inequality.
    /// </summary>
    public void EvaluateAt(ReadOnlySpan<double> point)
    {
        CallHostAt(point);
        for (int id = 0; id < graph.Count; id++)
        {
            Node node = graph[id];
            if ((node.IsConstant && hasConstants) || isRead?[id] == false)
                continue;
            if (graph.AsScaledVariables(node) is var (numbers, variables))
            {
                ScaleAtPoint(numbers, variables, point, graph.Lanes(Cells, id));
                continue;
            }

            if (node.Kind == NodeKind.Multiply && node.Left != node.Right)
            {
                MultiplyAtPoint(graph.Lanes(Cells, node.Left), graph.Lanes(Cells, node.Right), graph.Lanes(Cells, id));
                continue;
            }

            EvaluateNodeAt(id, point);
            Span<Interval> lanes = graph.Lanes(Cells, id);
            if (node.Kind is not (NodeKind.Unary or NodeKind.Binary or NodeKind.Divide))
            {
                foreach (ref Interval lane in lanes)
                    lane = lane.IsFinite ? lane : Interval.Empty;
                continue;
            }

            Span<Interval> left = graph.Lanes(Cells, node.Left), right = graph.Lanes(Cells, node.Operands[^1]);
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                if (!IsInDomain(node, left[lane], right[lane]) || !lanes[lane].IsFinite)
                    lanes[lane] = Interval.Empty;
            }
        }

        hasConstants = true;
    }

    /// <summary>
    /// Encloses the real values at a point, overflows too, which <see cref="EvaluateAt"/> gives up on. False unless every formula
    /// is shown to be defined there.
    /// </summary>
    public bool EvaluateThroughOverflow(ReadOnlySpan<double> point)
    {
        CallHostAt(point);
        for (int id = 0; id < graph.Count; id++)
        {
            EvaluateNodeAt(id, point);
            Node node = graph[id];
            if (node.Host is not null && graph.Lanes(Cells, id).ToArray().Any(value => value.IsEmpty))
                return false;
            for (int lane = 0; node.Kind is NodeKind.Unary or NodeKind.Binary or NodeKind.Divide && lane < node.Length; lane++)
            {
                Interval left = Cells[graph.Cell(node.Left, lane)], right = Cells[graph.Cell(node.Operands[^1], lane)];
                Interval value = Cells[graph.Cell(id, lane)];
                bool mayBeOnPole = !value.IsFinite && node.Unary is { } function
                    && (function.HasPoles || left.Lower == function.Domain.Lower || left.Upper == function.Domain.Upper)
                    && left.IsFinite;
                if (value.IsEmpty || mayBeOnPole || !IsInDomain(node, left, right))
                    return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Encloses one node over the part of the box where it is defined, from what <see cref="Cells"/> holds for its operands; NaN
    /// ends when there is no such part.
    /// </summary>
    public void Evaluate(int id, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        Node node = graph[id];
        Span<Interval> lanes = graph.Lanes(Cells, id);
        switch (node.Kind)
        {
            case NodeKind.Constant:
                hasConstants = false;
                for (int lane = 0; lane < lanes.Length; lane++)
                    lanes[lane] = Enclosures.OfConstant(node.ValueAt(lane));
                break;
            case NodeKind.Variable:
                for (int lane = 0; lane < lanes.Length; lane++)
                    lanes[lane] = new(lower[node.Indices[lane]], upper[node.Indices[lane]]);
                break;
            case NodeKind.Gather:
                for (int lane = 0; lane < lanes.Length; lane++)
                    lanes[lane] = Cells[graph.Cell(node.Item(lane, 0))];
                break;
            case NodeKind.Sum:
                Add(node, lanes);
                break;
            case NodeKind.Aggregate when node.Host is not null:
                lanes.Fill(Interval.Entire);
                break;
            case NodeKind.Aggregate:
                for (int lane = 0; lane < lanes.Length; lane++)
                    lanes[lane] = Aggregate(node.Aggregation, Items(node, lane));
                break;
            default:
                Apply(node, lanes);
                break;
        }
    }

    private static bool IsInDomain(Node node, Interval left, Interval right) =>
        node.Unary?.Domain.Contains(left) ?? node.Binary?.IsDefinedOn(left, right) ?? right.Mignitude > 0;

    private static void ScaleAtPoint(Node numbers, int[] variables, ReadOnlySpan<double> point, Span<Interval> lanes)
    {
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            (double number, double value) = (numbers.ValueAt(lane), point[variables[lane]]);
            Interval product = Rounding.Product(number, value);
            lanes[lane] = double.IsFinite(number * value) && product.IsFinite ? product : Interval.Empty;
        }
    }

    private static void MultiplyAtPoint(ReadOnlySpan<Interval> left, ReadOnlySpan<Interval> right, Span<Interval> lanes)
    {
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            (Interval a, Interval b) = (left[lane], right[lane]);
            Interval product = a.IsPoint && b.IsPoint ? Rounding.Product(a.Lower, b.Lower) : a * b;
            lanes[lane] = product.IsFinite ? product : Interval.Empty;
        }
    }

    private static Interval Aggregate(Aggregation aggregation, ReadOnlySpan<Interval> items)
    {
        if (aggregation is Aggregation.Norm or Aggregation.LogSumExp)
            return aggregation == Aggregation.Norm ? Norm(items) : Enclosures.LogSumExp(items);
        if (items.IsEmpty)
            return aggregation == Aggregation.Product ? 1 : 0;
        if (aggregation == Aggregation.Sum && LongSums.TryAdd(items, out Interval sum))
            return sum;
        Interval total = items[0];
        foreach (Interval item in items[1..])
        {
            total = aggregation switch
            {
                Aggregation.Sum => total + item,
                Aggregation.Product => total * item,
                Aggregation.Max => Interval.Max(total, item),
                _ => Interval.Min(total, item),
            };
        }

        return total;
    }

    private static Interval Norm(ReadOnlySpan<Interval> items)
    {
        double largest = 0;
        foreach (Interval item in items)
            largest = Math.Max(largest, double.IsFinite(item.Magnitude) ? item.Magnitude : item.Mignitude);

        // A power of two scales exactly, and keeps the squares in range.
        double scale = largest > 1e100 ? Math.ScaleB(1, 600) : largest < 1e-100 ? Math.ScaleB(1, -600) : 1;
        Interval squares = 0;
        foreach (Interval item in items)
            squares += (scale == 1 ? item : item / scale).Square();
        Interval norm = squares.Sqrt() * scale;

        // Other ways to compute a norm may land on the neighbouring doubles.
        return norm.IsPoint || norm.IsEmpty
            ? norm
            : new(Math.Max(Math.BitDecrement(norm.Lower), 0), Math.BitIncrement(norm.Upper));
    }

    private void CallHostAt(ReadOnlySpan<double> point)
    {
        if (graph.HasHostCalls)
            (written ??= new(graph)).Evaluate(point);
    }

    // A host's function has no meaning but what it returns for the doubles that it is given.
    private void EvaluateNodeAt(int id, ReadOnlySpan<double> point)
    {
        Evaluate(id, point, point);
        Node node = graph[id];
        for (int lane = 0; node.Host is not null && lane < node.Length; lane++)
        {
            bool isDefined = double.IsFinite(written![id, lane]);
            foreach (Interval argument in Items(node, lane))
                isDefined &= !argument.IsEmpty;
            Cells[graph.Cell(id, lane)] = isDefined ? written[id, lane] : Interval.Empty;
        }
    }

    private void Add(Node node, Span<Interval> lanes)
    {
        for (int position = 0; position < node.Operands.Length; position++)
        {
            Span<Interval> terms = graph.Lanes(Cells, node.Operands[position]);
            bool negated = node.IsNegated(position);
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                Interval term = negated ? -terms[lane] : terms[lane];
                lanes[lane] = position == 0 ? term : lanes[lane] + term;
            }
        }
    }

    private void Apply(Node node, Span<Interval> lanes)
    {
        Span<Interval> left = graph.Lanes(Cells, node.Left), right = graph.Lanes(Cells, node.Operands[^1]);
        bool same = node.Left == node.Operands[^1];
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            lanes[lane] = node.Kind switch
            {
                NodeKind.Multiply => same ? left[lane].Square() : left[lane] * right[lane],
                NodeKind.Divide => left[lane] / right[lane],
                NodeKind.Unary => left[lane].IsEmpty ? Interval.Empty : node.Unary!.Range(left[lane]),
                _ => node.Binary!.Range(left[lane], right[lane]),
            };
        }
    }

    private ReadOnlySpan<Interval> Items(Node node, int lane)
    {
        int count = node.ItemCount(lane);
        if (node.Offsets is not null)
            return Cells.AsSpan(graph.Cell(node.Left, node.Offsets[lane]), count);
        if (items.Length < count)
            items = Scratch.Rent<Interval>(count);
        for (int position = 0; position < count; position++)
            items[position] = Cells[graph.Cell(node.Operands[position], lane)];
        return items.AsSpan(0, count);
    }
}
