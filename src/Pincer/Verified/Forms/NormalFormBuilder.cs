using System.Runtime.CompilerServices;
using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Intervals;

namespace Pincer.Verified.Forms;

/// <summary>
/// Rewrites a model's graph as a <see cref="NormalForm"/>. Each cell becomes a multiple of a term, so that copies, signs
/// and constant factors cost nothing later. A variable whose bounds meet is a constant.
/// </summary>
internal sealed class NormalFormBuilder
{
    /// <summary>Stands for the term of a constant, whose value is then the weight.</summary>
    private const int One = -1;

    private readonly Graph graph;
    private readonly TermWriter writer;
    private readonly NormalForm form;
    private readonly Weighted[] cells;
    private readonly double[] lower, upper;
    private readonly GrowingArray<Weighted> items = new();

    /// <summary>
    /// How many more items may be copied out of radicands. Many roots of one long sum would otherwise square the size.
    /// </summary>
    private long copiesLeft;

    private NormalFormBuilder(Model model)
    {
        (graph, lower, upper) = (model.Graph, model.Variables.Lower, model.Variables.Upper);
        cells = Scratch.RentUninitialized<Weighted>(graph.CellCount);
        writer = new(model);
        form = writer.Form;
        copiesLeft = 100_000 + (2L * form.Items.Length);
    }

    public static NormalForm Build(Model model, Deadline deadline)
    {
        var builder = new NormalFormBuilder(model);
        for (int id = 0; id < model.Graph.Count; id++)
        {
            if ((id & 1023) == 1023 || model.Graph[id].Length > 1023)
                deadline.ThrowIfPassed();
            builder.Translate(id);
        }

        builder.form.Objective = builder.Root(new(model.Objective, 0));
        for (int family = 0; family < model.Constraints.Length; family++)
        {
            for (int row = model.FirstRows[family]; row < model.FirstRows[family + 1]; row++)
                builder.form.Rows[row] = builder.Root(new(model.Constraints[family].Node, row - model.FirstRows[family]));
        }

        return builder.form;
    }

    private static Weighted Scale(Interval factor, Weighted value) => new(value.Term, Interval.Weigh(value.Weight, factor));

    private static Weighted Negate(Weighted value) => new(value.Term, -value.Weight);

    private int Root(Lane lane)
    {
        writer.Origin = lane;
        return TermOf(At(lane));
    }

    private void Translate(int id)
    {
        Node node = graph[id];
        if (node.Operands.Length == 0 || graph.AsScaledVariables(node) is not null)
            return;
        Span<Weighted> lanes = graph.Lanes(cells, id);
        (Node left, Node right) = (graph[node.Left], graph[node.Operands[^1]]);
        (int leftCell, int rightCell) = (graph.Cell(node.Left), graph.Cell(node.Operands[^1]));
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            writer.Origin = new(id, lane);
            lanes[lane] = node.Kind switch
            {
                NodeKind.Gather => At(node.Item(lane, 0)),
                NodeKind.Multiply => Multiply(At(left, leftCell, lane), At(right, rightCell, lane)),
                NodeKind.Divide => Divide(At(left, leftCell, lane), At(right, rightCell, lane)),
                NodeKind.Unary => Apply(node.Unary!, At(left, leftCell, lane)),
                NodeKind.Binary => Apply(node.Binary!, At(left, leftCell, lane), At(right, rightCell, lane)),
                _ when node.Kind == NodeKind.Sum || node.Aggregation == Aggregation.Sum => Sum(node, lane),
                _ => node.Host is null ? Aggregate(node, lane) : Call(node, lane),
            };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Weighted At(Lane lane) => At(graph[lane.Node], graph.Cell(lane.Node), lane.Index);

    /// <summary>Constants, variables and their products are read from their nodes, so their cells are never touched.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Weighted At(Node node, int firstCell, int lane) =>
        node.Kind == NodeKind.Constant ? new(One, Enclosures.OfConstant(node.ValueAt(lane)))
        : node.Kind == NodeKind.Variable ? Variable(node.Indices[lane])
        : graph.AsScaledVariables(node) is var (numbers, variables) ? Scaled(numbers.ValueAt(lane), variables[lane])
        : cells[firstCell + lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Weighted Scaled(double factor, int index) => factor != 0 && double.IsFinite(factor) && lower[index] != upper[index]
        ? new(index, factor)
        : Multiply(new(One, Enclosures.OfConstant(factor)), Variable(index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Weighted Variable(int index) =>
        lower[index] == upper[index] ? new(One, Enclosures.OfConstant(lower[index])) : new(index, 1);

    private Weighted Sum(Node node, int lane)
    {
        Interval constant = 0;
        int start = form.ItemCount;
        (Node Numbers, int[] Variables)? run = node.Offsets is null ? null : graph.AsScaledVariables(graph[node.Left]);
        for (int position = 0, count = node.ItemCount(lane); position < count; position++)
        {
            Lane source = node.Item(lane, position);
            Weighted item = run is var (numbers, variables)
                ? Scaled(numbers.ValueAt(source.Index), variables[source.Index])
                : At(source);
            Interval weight = node.IsNegated(position) ? -item.Weight : item.Weight;
            if (item.Term == One)
                constant += weight;
            else
                writer.Accumulate(start, item.Term, weight);
        }

        if (form.ItemCount - start > 1 || (form.ItemCount > start && !constant.IsZero))
            return new(writer.Close(TermKind.Linear, start, constant), 1);
        Weighted only = form.ItemCount == start ? new(One, constant) : new(form.Items[start], form.Weights[start]);
        form.ItemCount = start;
        return only;
    }

    private Weighted Multiply(Weighted a, Weighted b)
    {
        if (a.Term == One || b.Term == One)
        {
            // Zero times a formula keeps the formula's domain, unless it has none to keep.
            Weighted scaled = a.Term == One ? Scale(a.Weight, b) : Scale(b.Weight, a);
            return scaled.Weight.IsZero && scaled.Term != One && form[scaled.Term].IsAffine ? new(One, 0) : scaled;
        }

        (int first, double firstPower) = AsPower(a.Term);
        (int second, double secondPower) = AsPower(b.Term);
        int term = first == second
            ? writer.Add(TermKind.Power, [first], firstPower + secondPower)
            : writer.Add(TermKind.Product, [Math.Min(a.Term, b.Term), Math.Max(a.Term, b.Term)], 0);
        return new(term, Interval.Weigh(a.Weight, b.Weight));
    }

    /// <summary>Only small whole powers merge, since those are defined everywhere.</summary>
    private (int Base, double Power) AsPower(int term) =>
        form[term] is { Kind: TermKind.Power, Constant.Lower: >= 1 and <= 64 and var power } && double.IsInteger(power)
            ? (form.Left(term), power)
            : (term, 1);

    private Weighted Divide(Weighted a, Weighted b) =>
        Multiply(new(a.Term, a.Weight / b.Weight), new(b.Term == One ? One : writer.Add(TermKind.Power, [b.Term], -1), 1));

    private Weighted Apply(UnaryFunction function, Weighted a) =>
        a.Term == One ? new(One, a.Weight.IsEmpty ? a.Weight : function.Range(a.Weight))
        : function == UnaryFunctions.Sqrt ? Power(a, 0.5)
        : new(writer.Add(TermKind.Unary, [TermOf(a)], 0), 1);

    private Weighted Apply(BinaryFunction function, Weighted a, Weighted b)
    {
        if (a.Term == One && b.Term == One)
            return new(One, function.Range(a.Weight, b.Weight));
        if (function == BinaryFunctions.Power && b.Term == One && b.Weight.IsPoint)
            return Power(a, b.Weight.Lower);
        if (function == BinaryFunctions.Power && a.Term == One && a.Weight.Lower > 0)
            return new(writer.Add(TermKind.Unary, [TermOf(Scale(Enclosures.Log(a.Weight), b))], 0), 1);
        return b.Term == One
            ? new(writer.Add(TermKind.Partial, [TermOf(a)], b.Weight), 1)
            : new(writer.Add(TermKind.Binary, [TermOf(a), TermOf(b)], 0), 1);
    }

    private Weighted Power(Weighted a, double exponent)
    {
        if (exponent == 1)
            return a;
        if (exponent == 0.5 && TryCollectSquares(a, out Interval constant))
            return new(writer.Add(TermKind.Norm, items.Span, constant), 1);
        return new(writer.Add(TermKind.Power, [TermOf(a)], exponent), 1);
    }

    /// <summary>Fills <see cref="items"/> with what is squared, if the radicand is a sum of squares.</summary>
    private bool TryCollectSquares(Weighted radicand, out Interval constant)
    {
        constant = 0;
        items.Count = 0;
        items.Add(radicand);
        for (int next = 0; next < items.Count;)
        {
            (int term, Interval weight) = items[next];
            if (form.IsSquare(term) && weight.Lower >= 0)
            {
                items[next++] = new(form.Left(term), weight);
                continue;
            }

            if (form[term].Kind != TermKind.Linear || (copiesLeft -= form[term].ItemCount) < 0)
                return false;
            items[next] = items[--items.Count];
            constant += Interval.Weigh(weight, form[term].Constant);
            for (int item = form[term].Start; item < form[term].End; item++)
                items.Add(new(form.Items[item], Interval.Weigh(weight, form.Weights[item])));
        }

        return constant.Lower >= 0;
    }

    private Weighted Aggregate(Node node, int lane)
    {
        Weighted product = new(One, 1);
        bool mirrored = node.Aggregation == Aggregation.Min;
        items.Count = 0;
        for (int position = 0, count = node.ItemCount(lane); position < count; position++)
        {
            Weighted item = At(node.Item(lane, position));
            if (node.Aggregation == Aggregation.Product)
                product = Multiply(product, item);
            else
                items.Add(new(TermOf(mirrored ? Negate(item) : item), 1));
        }

        return node.Aggregation switch
        {
            Aggregation.Product => product,
            Aggregation.Norm => new(writer.Add(TermKind.Norm, items.Span, 0), 1),
            Aggregation.LogSumExp => new(writer.Add(TermKind.LogSumExp, items.Span, 0), 1),
            _ => new(writer.Add(TermKind.Max, items.Span, 0), mirrored ? -1 : 1),
        };
    }

    /// <summary>A call of the host is a chain of opaque terms, each of which takes in one argument.</summary>
    private Weighted Call(Node node, int lane)
    {
        int call = TermOf(new(One, 0));
        for (int position = 0; position < node.Operands.Length; position++)
            call = writer.Add(TermKind.Binary, [call, TermOf(At(node.Item(lane, position)))], 0);
        return new(call, 1);
    }

    /// <summary>A term that equals the value outright.</summary>
    private int TermOf(Weighted value) =>
        value.Term == One ? writer.Close(TermKind.Linear, form.ItemCount, value.Weight)
        : value.Weight is { Lower: 1, Upper: 1 } ? value.Term
        : writer.Add(TermKind.Linear, [value], 0);
}
