using Pincer.Common;
using Pincer.Functions;

namespace Pincer.Expressions;

/// <summary>
/// Builds a graph. Equal subformulas get the same id, and a part without a variable becomes the doubles that it
/// evaluates to, NaN included. Nothing else is rearranged, since feasibility is judged on formulas as written.
/// Arrays that are passed in are kept, and must not be changed afterwards.
/// </summary>
internal sealed class GraphBuilder
{
    private readonly List<Node> nodes = [];
    private readonly Dictionary<Node, int> ids = new(NodeComparer.Instance);

    /// <summary>The place in the text that new nodes are given.</summary>
    public TextSpan Span { get; set; }

    public int Count => nodes.Count;

    /// <summary>The lanes of all nodes so far: the size of the formulas if they were written out.</summary>
    public long CellCount { get; private set; }

    public Node this[int id] => nodes[id];

    public Graph Build() => new([.. nodes]);

    public int Constant(double value, int length = 1) =>
        Intern(new() { Kind = NodeKind.Constant, Length = length, Values = [value], Span = Span });

    public int Constant(double[] values) =>
        values.Length > 1 && !values.AsSpan().ContainsAnyExcept(values[0])
            ? Constant(values[0], values.Length)
            : Intern(new() { Kind = NodeKind.Constant, Length = values.Length, Values = values, Span = Span });

    public int Variable(params int[] indices) =>
        Intern(new() { Kind = NodeKind.Variable, Length = indices.Length, Indices = indices, Span = Span });

    /// <summary>The given lanes of a node, in any order and with repeats.</summary>
    public int Gather(int operand, int[] lanes)
    {
        Node source = nodes[operand];
        if (lanes.Length == source.Length && IsIdentity(lanes))
            return operand;
        if (source.IsUniform)
            return Constant(source.Values[0], lanes.Length);
        if (source.Kind == NodeKind.Variable)
            return Variable(Array.ConvertAll(lanes, lane => source.Indices[lane]));
        return Add(new() { Kind = NodeKind.Gather, Length = lanes.Length, Operands = [operand], Indices = lanes, Span = Span });
    }

    /// <summary>Lane <c>k</c> is lane <c>lanes[k]</c> of <c>operands[sources[k]]</c>.</summary>
    public int Gather(int[] operands, int[] sources, int[] lanes) =>
        Add(new()
        {
            Kind = NodeKind.Gather,
            Length = lanes.Length,
            Operands = operands,
            Sources = sources,
            Indices = lanes,
            Span = Span,
        });

    public int Sum(int[] operands, bool[]? negated = null)
    {
        if (negated is not null && !negated.AsSpan().Contains(true))
            negated = null;
        if (operands.Length == 1 && negated is null)
            return operands[0];

        // In 0.1 + 0.2 + x the first two terms are a part without a variable.
        int constants = 0;
        while (constants < operands.Length && nodes[operands[constants]].IsConstant)
            constants++;
        if (constants > 1 && constants < operands.Length)
        {
            int head = Sum(operands[..constants], negated?[..constants]);
            return Sum([head, .. operands.AsSpan(constants)], negated is null ? null : [false, .. negated.AsSpan(constants)]);
        }

        return Add(new()
        {
            Kind = NodeKind.Sum,
            Length = LengthOf(operands),
            Operands = operands,
            Negated = negated,
            Span = Span,
        });
    }

    public int Add(int left, int right) => Sum([left, right]);

    public int Subtract(int left, int right) => Sum([left, right], [false, true]);

    public int Negate(int operand) => Sum([operand], [true]);

    public int Multiply(int left, int right) => Lanewise(NodeKind.Multiply, [left, right]);

    public int Divide(int left, int right) => Lanewise(NodeKind.Divide, [left, right]);

    public int Power(int left, int right) => Apply(BinaryFunctions.Power, left, right);

    public int Square(int operand) => Power(operand, Constant(2, nodes[operand].Length));

    public int Apply(UnaryFunction function, int operand) =>
        Add(new() { Kind = NodeKind.Unary, Length = nodes[operand].Length, Operands = [operand], Unary = function, Span = Span });

    public int Apply(BinaryFunction function, int left, int right) => Lanewise(NodeKind.Binary, [left, right], function);

    public int Call(HostFunction function, int[] arguments) =>
        Add(new()
        {
            Kind = NodeKind.Aggregate,
            Aggregation = Aggregation.Host,
            Host = function,
            Length = LengthOf(arguments),
            Operands = arguments,
            Span = Span,
        });

    /// <summary>Combines one or more operands lane by lane, as in <c>max(a, b, c)</c>.</summary>
    public int Aggregate(Aggregation aggregation, int[] operands)
    {
        if (aggregation == Aggregation.Sum)
            return Sum(operands);
        if (operands.Length == 1)
            return aggregation == Aggregation.Norm ? Apply(UnaryFunctions.Abs, operands[0]) : operands[0];
        if (aggregation == Aggregation.Product)
            return operands.Aggregate(Multiply);
        return Add(new()
        {
            Kind = NodeKind.Aggregate,
            Aggregation = aggregation,
            Length = LengthOf(operands),
            Operands = operands,
            Span = Span,
        });
    }

    /// <summary>
    /// Combines runs of lanes: lane <c>k</c> covers <c>offsets[k]</c> up to <c>offsets[k + 1]</c>, and the runs cover the
    /// operand. Only a sum, a product or a norm may have an empty run.
    /// </summary>
    public int Aggregate(Aggregation aggregation, int operand, int[] offsets) =>
        Add(new()
        {
            Kind = NodeKind.Aggregate,
            Aggregation = aggregation,
            Length = offsets.Length - 1,
            Operands = [operand],
            Offsets = offsets,
            Span = Span,
        });

    /// <summary>Adds a node whose operands are ids of this builder.</summary>
    public int Add(Node node)
    {
        if (node.Length == 0)
            return Constant([]);
        if (node.Operands.Length == 0)
            return Intern(node);
        foreach (int operand in node.Operands)
        {
            if (nodes[operand] is { IsConstant: false, Length: > 0 })
                return Intern(node);
        }

        return Fold(node);
    }

    private static bool IsIdentity(int[] lanes)
    {
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            if (lanes[lane] != lane)
                return false;
        }

        return true;
    }

    private int Lanewise(NodeKind kind, int[] operands, BinaryFunction? function = null) =>
        Add(new() { Kind = kind, Length = LengthOf(operands), Operands = operands, Binary = function, Span = Span });

    private int LengthOf(int[] operands)
    {
        int length = nodes[operands[0]].Length;
        foreach (int operand in operands)
        {
            if (nodes[operand].Length != length)
                throw new ArgumentException("The operands differ in their number of lanes.", nameof(operands));
        }

        return length;
    }

    private int Fold(Node node)
    {
        bool uniform = node.IsLanewise && Array.TrueForAll(node.Operands, operand => nodes[operand].IsUniform);
        var values = new double[uniform ? 1 : node.Length];
        double[] items = [];
        for (int lane = 0; lane < values.Length; lane++)
        {
            int count = node.ItemCount(lane);
            if (items.Length < count)
                items = new double[count];
            for (int position = 0; position < count; position++)
            {
                Lane item = node.Item(lane, position);
                items[position] = nodes[item.Node].ValueAt(item.Index);
            }

            values[lane] = Arithmetic.Apply(node, items.AsSpan(0, count));
        }

        return uniform ? Constant(values[0], node.Length) : Constant(values);
    }

    private int Intern(Node node)
    {
        if (!ids.TryAdd(node, nodes.Count))
            return ids[node];
        nodes.Add(node);
        CellCount += node.Length;
        return nodes.Count - 1;
    }
}
