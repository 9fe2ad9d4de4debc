using System.Runtime.CompilerServices;
using Pincer.Expressions;
using Pincer.Functions;

namespace Pincer.Verified.Choices;

/// <summary>Which way the model would have a formula move: down if it only gains when the formula falls.</summary>
[Flags]
internal enum Pressure : byte { Unread = 0, Down = 1, Up = 2, Both = Down | Up }

/// <summary>When a formula counts. Null stands for always.</summary>
internal abstract class Guard
{
    /// <summary>Its truth as a scalar of the lowering, once it has one.</summary>
    public int Truth { get; set; } = -1;
}

/// <summary>When the outer guard holds and the truth in a cell has the given value.</summary>
internal sealed class BranchGuard(Guard? outer, int cell, bool value) : Guard
{
    public Guard? Outer => outer;

    public int Cell => cell;

    public bool Value => value;
}

/// <summary>When one alternative of an <c>or</c> is the one chosen.</summary>
internal sealed class AlternativeGuard : Guard;

/// <summary>When any of several guards holds, for a formula that several branches share.</summary>
internal sealed class SharedGuard(int owner, Guard first) : Guard
{
    public int Owner => owner;

    public List<Guard> Members { get; } = [first];
}

/// <summary>A plain comparison that must hold while its guard does.</summary>
internal sealed record Requirement(int Row, Guard? Guard, int Cell, bool IsEquality);

/// <summary>Alternatives of which one is chosen while the guard holds.</summary>
internal sealed record Disjunction(int Row, Guard? Guard, AlternativeGuard[] Alternatives);

/// <summary>How a model with choices reads each cell of its graph, found from the rows down.</summary>
internal sealed class Usage
{
    private readonly Model model;
    private readonly Graph graph;

    public Usage(Model model)
    {
        (this.model, graph) = (model, model.Graph);
        (Pressures, Guards) = (new Pressure[graph.CellCount], new Guard?[graph.CellCount]);
        Read(new(model.Objective, 0), Pressure.Down, null);
        for (int row = 0; row < model.RowCount; row++)
        {
            (ConstraintFamily family, int lane) = model.Locate(row);
            if (family.IsEquality)
                RequirePlainly(row, new(family.Node, lane), null, isEquality: true);
            else
                Require(row, new(family.Node, lane), null);
        }

        for (int id = graph.Count - 1; id >= 0; id--)
        {
            for (int lane = 0; lane < graph[id].Length; lane++)
                PassDown(id, lane);
        }
    }

    public Pressure[] Pressures { get; }

    public Guard?[] Guards { get; }

    public List<Requirement> Requirements { get; } = [];

    public List<Disjunction> Disjunctions { get; } = [];

    private static Pressure Mirror(Pressure pressure) => pressure == Pressure.Both ? pressure : pressure ^ Pressure.Both;

    private void Require(int row, Lane excess, Guard? guard)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        Node node = graph[(excess = Unwrap(excess)).Node];
        if (node.Binary == ChoiceFunctions.Both)
        {
            Require(row, node.Item(excess.Index, 0), guard);
            Require(row, node.Item(excess.Index, 1), guard);
        }
        else if (node.Binary == ChoiceFunctions.When)
        {
            Lane condition = node.Item(excess.Index, 0);
            Read(condition, Pressure.Both, guard);
            Require(row, node.Item(excess.Index, 1), new BranchGuard(guard, graph.Cell(condition), true));
        }
        else if (node.Binary == ChoiceFunctions.Either)
        {
            List<Lane> parts = Alternatives(excess);
            var choice = new Disjunction(row, guard, [.. parts.Select(_ => new AlternativeGuard())]);
            Disjunctions.Add(choice);
            for (int part = 0; part < parts.Count; part++)
                Require(row, parts[part], choice.Alternatives[part]);
        }
        else if (node is { Kind: NodeKind.Aggregate, Aggregation: Aggregation.Max } && (guard is not null || HoldsChoices(node)))
        {
            for (int position = 0; position < node.ItemCount(excess.Index); position++)
                Require(row, node.Item(excess.Index, position), guard);
        }
        else
        {
            bool isEquality = node.Unary == ChoiceFunctions.Miss;
            RequirePlainly(row, isEquality ? node.Item(excess.Index, 0) : excess, guard, isEquality);
        }
    }

    private bool HoldsChoices(Node node) => Array.Exists(node.Operands, operand => graph[operand].IsChoice);

    private void RequirePlainly(int row, Lane formula, Guard? guard, bool isEquality)
    {
        Read(formula, isEquality ? Pressure.Both : Pressure.Down, guard);
        Requirements.Add(new(row, guard, graph.Cell(formula), isEquality));
    }

    private List<Lane> Alternatives(Lane either)
    {
        List<Lane> parts = [];
        for (Stack<Lane> open = new([either]); open.TryPop(out Lane next);)
        {
            Node node = graph[(next = Unwrap(next)).Node];
            if (node.Binary != ChoiceFunctions.Either)
            {
                parts.Add(next);
                continue;
            }

            open.Push(node.Item(next.Index, 1));
            open.Push(node.Item(next.Index, 0));
        }

        return parts;
    }

    // Through copies, and through the "- 0" of a row whose right side is 0.
    private Lane Unwrap(Lane lane)
    {
        for (Node node = graph[lane.Node]; node.Kind == NodeKind.Gather || SubtractsZero(node); node = graph[lane.Node])
            lane = node.Item(lane.Index, 0);
        return lane;

        bool SubtractsZero(Node node) =>
            node is { Kind: NodeKind.Sum, Negated: [false, true] } && graph[node.Right].Values is [0];
    }

    private void PassDown(int id, int lane)
    {
        (Node node, int cell) = (graph[id], graph.Cell(id, lane));
        if (Pressures[cell] == Pressure.Unread)
            return;
        for (int position = 0; position < node.ItemCount(lane); position++)
        {
            int direction = Direction(node, lane, position);
            Pressure pressure = direction == 0 ? Pressure.Both : direction > 0 ? Pressures[cell] : Mirror(Pressures[cell]);
            bool isLazy = position == 1 && node.Binary is BinaryFunction function
                && (function == ChoiceFunctions.When || function == ChoiceFunctions.And || function == ChoiceFunctions.Or);
            Guard? guard = isLazy
                ? new BranchGuard(Guards[cell], graph.Cell(node.Left, lane), node.Binary != ChoiceFunctions.Or)
                : Guards[cell];
            Read(node.Item(lane, position), pressure, guard);
        }
    }

    // 1 if the node surely rises with this item, -1 if it falls, and else 0.
    private int Direction(Node node, int lane, int position) => node.Kind switch
    {
        NodeKind.Gather => 1,
        NodeKind.Sum => node.IsNegated(position) ? -1 : 1,
        NodeKind.Multiply => SignOf(graph[node.Operands[1 - position]], lane),
        NodeKind.Divide => position == 0 ? SignOf(graph[node.Right], lane) : 0,
        NodeKind.Aggregate => node.Aggregation is Aggregation.Product or Aggregation.Norm or Aggregation.Host ? 0 : 1,
        _ => node.Binary == ChoiceFunctions.When && position == 1 ? 1 : 0,
    };

    private int SignOf(Node factor, int lane) => factor.Kind switch
    {
        NodeKind.Constant => factor.ValueAt(lane) >= 0 ? 1 : -1,
        NodeKind.Variable => model.Variables.Lower[factor.Indices[lane]] >= 0 ? 1 : 0,
        _ => 0,
    };

    private void Read(Lane lane, Pressure pressure, Guard? guard)
    {
        int cell = graph.Cell(lane);
        if (Pressures[cell] == Pressure.Unread || guard is null)
        {
            Guards[cell] = guard;
        }
        else if (Guards[cell] is Guard earlier && earlier != guard)
        {
            SharedGuard shared = earlier is SharedGuard own && own.Owner == cell ? own : new(cell, earlier);
            shared.Members.Add(guard);
            Guards[cell] = shared;
        }

        Pressures[cell] |= pressure;
    }
}
