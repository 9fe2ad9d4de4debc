using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Intervals;

namespace Pincer.Presolve;

/// <summary>
/// The edges that formulas such as <c>sqrt(2*x - 1)</c> or <c>(x + y)^1.5</c> give the domain. An optimum may lie on one, where a
/// minimizer can come to rest only if it knows of it. A pole, such as that of log, keeps a minimizer away of itself.
/// </summary>
internal static class DomainEdges
{
    private const int NoVariable = -1, ManyVariables = -2, Deepest = 6, MostNudges = 20;

    /// <summary>The bounds, narrowed by each edge on one variable; the model's own arrays when there is none.</summary>
    public static (double[] Lower, double[] Upper) Narrow(Model model)
    {
        Graph graph = model.Graph;
        (double[] lower, double[] upper) = (model.Variables.Lower, model.Variables.Upper);
        for (int id = 0; id < graph.Count; id++)
        {
            Node node = graph[id];
            for (int lane = 0; MayHaveEdge(node) && lane < node.Length; lane++)
            {
                Interval domain = ClosedDomain(graph, node, lane);
                if (domain.Contains(Interval.Entire)
                    || Read(graph, new(node.Left, lane), 0, Deepest) is not { Variable: >= 0 } line)
                    continue;
                foreach (bool isLowEnd in (ReadOnlySpan<bool>)[true, false])
                {
                    // A domain that leaves the box no room is a conflict, which is found like any other.
                    double edge = Edge(graph, new(node.Left, lane), line, domain, isLowEnd);
                    if (!(edge >= lower[line.Variable] && edge <= upper[line.Variable]))
                        continue;
                    if (lower == model.Variables.Lower)
                        (lower, upper) = (lower[..], upper[..]);
                    (isLowEnd == line.Slope > 0 ? lower : upper)[line.Variable] = edge;
                }
            }
        }

        return (lower, upper);
    }

    /// <summary>
    /// Whether a lane's argument must not be negative, and is linear in several variables, so that no bound says so.
    /// </summary>
    public static bool IsSlanted(Graph graph, Node node, int lane) =>
        MayHaveEdge(node) && ClosedDomain(graph, node, lane).Lower == 0
        && Read(graph, new(node.Left, lane), 0, Deepest) is { Variable: ManyVariables };

    public static bool MayHaveEdge(Node node) => node.Unary is { } function
        ? double.IsFinite(function.Domain.Lower)
        : node.Binary == BinaryFunctions.Power;

    // Entire, unless the function has a value at its domain's ends.
    private static Interval ClosedDomain(Graph graph, Node node, int lane)
    {
        if (node.Unary is { } function)
            return double.IsFinite(function.Value(function.Domain.Lower)) ? function.Domain : Interval.Entire;
        Node power = graph[node.Right];
        return power.IsConstant && power.ValueAt(lane) > 0 && !double.IsInteger(power.ValueAt(lane))
            ? Interval.Nonnegative
            : Interval.Entire;
    }

    // The outermost value of the variable at which the argument, rounding included, is in the domain; NaN if none is found.
    private static double Edge(Graph graph, Lane argument, Line line, Interval domain, bool isLowEnd)
    {
        double edge = (((isLowEnd ? domain.Lower : domain.Upper) - line.Value.Middle) / line.Slope) + 0.0;
        double nudge = (isLowEnd == line.Slope > 0 ? Math.BitIncrement(edge) : Math.BitDecrement(edge)) - edge;
        for (int count = 0; count < MostNudges && double.IsFinite(edge); count++)
        {
            if (domain.Contains(Read(graph, argument, edge, Deepest)!.Value))
                return edge;
            edge += nudge;
            nudge *= 2;
        }

        return double.NaN;
    }

    /// <summary>A lane as a linear formula, where every variable has the given value; null if it is not plainly linear.</summary>
    private static Line? Read(Graph graph, Lane lane, double at, int depth)
    {
        Node node = graph[lane.Node];
        if (node.IsConstant)
            return new(NoVariable, 0, node.ValueAt(lane.Index));
        if (node.Kind == NodeKind.Variable)
            return new(node.Indices[lane.Index], 1, at);
        bool adds = node.IsSum || node.Kind == NodeKind.Gather;
        if (depth == 0 || !(adds || node.Kind is NodeKind.Multiply or NodeKind.Divide))
            return null;
        var total = new Line(NoVariable, 0, 0);
        for (int position = 0; position < node.ItemCount(lane.Index); position++)
        {
            if (Read(graph, node.Item(lane.Index, position), at, depth - 1) is not { } item)
                return null;
            if (adds || position == 0)
                total = total.Plus(node.IsNegated(position) ? item.Times(-1) : item);
            else if (item.Variable == NoVariable)
                total = node.Kind == NodeKind.Multiply ? total.Times(item.Value) : total.Over(item.Value);
            else if (total.Variable == NoVariable && node.Kind == NodeKind.Multiply)
                total = item.Times(total.Value);
            else
                return null;
        }

        return total;
    }

    private sealed record Line(int Variable, double Slope, Interval Value)
    {
        public Line Times(Interval factor) => new(Variable, Slope * factor.Middle, Value * factor);

        public Line Over(Interval divisor) => new(Variable, Slope / divisor.Middle, Value / divisor);

        public Line Plus(Line other)
        {
            bool differ = Variable != NoVariable && other.Variable != NoVariable && Variable != other.Variable;
            int variable = Variable == NoVariable ? other.Variable : Variable;
            return new(differ ? ManyVariables : variable, Slope + other.Slope, Value + other.Value);
        }
    }
}
