using Pincer.Common;
using Pincer.Expressions;
using Pincer.Intervals;

namespace Pincer.Derivatives;

/// <summary>Turns a graph into a circuit: linear parts become sparse rows, and the rest elements of a few shapes.</summary>
internal sealed class CircuitBuilder
{
    private readonly Graph graph;
    private readonly NodeRoles roles;
    private readonly ShapeReader shapes;
    private readonly Deadline deadline;

    // By cell: the slot of its element, and the slot by which elements read it.
    private readonly int[] elementSlots, inputSlots;

    // By slot: its entry in the combination being gathered, if that is recent enough.
    private readonly GrowingArray<int> entries;
    private readonly GrowingArray<(Lane Lane, double Coefficient)> pending = new();
    private AggregateBuilder? aggregates;
    private Interval[]? ranges;

    /// <param name="graph">With every lane in use.</param>
    /// <param name="roots">The nodes whose lanes are the functions, in order.</param>
    /// <param name="variableCount">How many variables there are.</param>
    /// <param name="earlierTapes">Tapes that need not be written again.</param>
    /// <param name="deadline">Polled as the circuit grows.</param>
    public CircuitBuilder(
        Graph graph, ReadOnlySpan<int> roots, int variableCount, Dictionary<ElementShape, Tape>? earlierTapes, Deadline deadline)
    {
        (this.graph, this.deadline) = (graph, deadline);
        roles = new(graph, roots);
        shapes = new(graph, roles);
        Circuit = new(variableCount, (graph.CellCount / 3) + 4);
        Catalog = new(Circuit, earlierTapes);
        (elementSlots, inputSlots) = (Scratch.Rent<int>(graph.CellCount), Scratch.Rent<int>(graph.CellCount));
        entries = new(variableCount + (graph.CellCount / 3) + 4) { Count = variableCount };
        for (int id = 0; id < graph.Count; id++)
        {
            if (roles.IsElement(id))
                AddElements(id);
            for (int lane = 0; roles.NeedsSlot(id) && lane < graph[id].Length; lane++)
                inputSlots[graph.Cell(id, lane)] = InputSlot(id, lane);
        }

        foreach (int root in roots)
        {
            for (int lane = 0; lane < graph[root].Length; lane++)
                Combine(new(root, lane), unfinished: -1);
        }
    }

    public Circuit Circuit { get; }

    public TemplateCatalog Catalog { get; }

    private void AddElements(int id)
    {
        Node node = graph[id];
        TemplateCatalog.Entry? shape = node.Kind == NodeKind.Aggregate ? null : Catalog.Find(shapes.Read(id));
        for (int lane = 0; lane < node.Length; lane++)
        {
            Poll();
            elementSlots[graph.Cell(id, lane)] = shape is null ? AddAggregate(node, lane) : AddElement(shape, lane);
        }
    }

    private int AddElement(TemplateCatalog.Entry shape, int lane)
    {
        foreach (int input in shapes.Inputs.Span)
            Circuit.AddInput(inputSlots[graph.Cell(input, lane)]);
        foreach (int datum in shapes.Data.Span)
            Circuit.Data.Add(graph[datum].ValueAt(lane));
        return Catalog.AddElement(shape);
    }

    private int AddAggregate(Node node, int lane)
    {
        var items = Scratch.Rent<int>(node.ItemCount(lane));
        for (int position = 0; position < items.Length; position++)
            items[position] = inputSlots[graph.Cell(node.Item(lane, position))];
        if (node.Host is not null)
            return AddCall(node, lane, items);
        return (aggregates ??= new(Circuit, Catalog)).Add(node.Aggregation, items);
    }

    // Each call has a tape of its own, since the room for its differences is its own.
    private int AddCall(Node node, int lane, int[] arguments)
    {
        ranges ??= HostCall.EncloseCells(graph, Circuit.VariableCount, node.Host!.Box);
        var call = new HostCall(node.Host!, Array.ConvertAll(node.Operands, operand => ranges[graph.Cell(operand, lane)]));
        foreach (int argument in arguments)
            Circuit.AddInput(argument);
        return Catalog.AddElement(new(call.ToTape()));
    }

    private int InputSlot(int id, int lane) => graph[id].Kind switch
    {
        NodeKind.Variable => graph[id].Indices[lane],
        NodeKind.Gather => inputSlots[graph.Cell(graph[id].Item(lane, 0))],
        _ => Combine(new(id, lane), unfinished: id),
    };

    /// <summary>
    /// Adds the combination that equals one cell. <paramref name="unfinished"/> is the node whose slots are being made.
    /// </summary>
    private int Combine(Lane top, int unfinished)
    {
        Poll();
        while (entries.Count < Circuit.VariableCount + Circuit.GateCount)
            entries.Add(0);
        double constant = 0;
        pending.Add((top, 1));
        while (pending.Count > 0)
        {
            ((int id, int lane), double coefficient) = pending[--pending.Count];
            Node node = graph[id];
            if (node.IsConstant)
                constant += coefficient * node.ValueAt(lane);
            else if (node.Kind == NodeKind.Variable)
                AddTerm(node.Indices[lane], coefficient);
            else if (!roles.IsLinear(id))
                AddTerm(elementSlots[graph.Cell(id, lane)], coefficient);
            else if (id != unfinished && node.Kind != NodeKind.Gather && roles.NeedsSlot(id))
                constant += CopyTerms(inputSlots[graph.Cell(id, lane)] - Circuit.VariableCount, coefficient);
            else
                Expand(node, lane, coefficient);
        }

        return Circuit.AddCombination(constant);
    }

    private void Expand(Node node, int lane, double coefficient)
    {
        if (node.Kind == NodeKind.Divide)
        {
            pending.Add((new(node.Left, lane), coefficient / graph[node.Right].ValueAt(lane)));
        }
        else if (node.Kind == NodeKind.Multiply)
        {
            (int factor, int rest) = graph[node.Left].IsConstant ? (node.Left, node.Right) : (node.Right, node.Left);
            pending.Add((new(rest, lane), coefficient * graph[factor].ValueAt(lane)));
        }
        else
        {
            for (int position = node.ItemCount(lane) - 1; position >= 0; position--)
                pending.Add((node.Item(lane, position), node.IsNegated(position) ? -coefficient : coefficient));
        }
    }

    private double CopyTerms(int gate, double coefficient)
    {
        for (int entry = Circuit.InputStarts[gate]; entry < Circuit.InputStarts[gate + 1]; entry++)
            AddTerm(Circuit.Inputs[entry], coefficient * Circuit.Coefficients[entry]);
        return coefficient * Circuit.Constants[gate];
    }

    private void AddTerm(int slot, double coefficient)
    {
        // An element with no weight stays, since its domain still counts.
        if (coefficient == 0 && slot < Circuit.VariableCount)
            return;
        if (entries[slot] > Circuit.InputStarts[Circuit.GateCount])
        {
            Circuit.Coefficients[entries[slot] - 1] += coefficient;
            return;
        }

        Circuit.AddInput(slot, coefficient);
        entries[slot] = Circuit.Inputs.Count;
    }

    private void Poll()
    {
        if (Circuit.GateCount % 1024 == 1023)
        {
            deadline.ThrowIfPassed();
            MemoryBudget.Require(Circuit.Inputs.Count, "The model's linear parts");
        }
    }
}
