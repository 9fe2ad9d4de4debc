using System.Runtime.CompilerServices;
using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Intervals;

namespace Pincer.Verified.Choices;

/// <summary>
/// Makes a <see cref="Lowering"/>, cell by cell. A choice becomes rows <c>z*g(x) &lt;= 0</c> for a binary <c>z</c>, never a large
/// constant. In a branch that is not taken, a function is given an argument at which it is defined.
/// </summary>
internal sealed class Lowerer
{
    private readonly Model model;
    private readonly Graph graph;
    private readonly double[]? sizes;
    private readonly Deadline deadline;
    private readonly Usage usage;
    private readonly ModelWriter writer;
    private readonly Jumps jumps;
    private readonly int[] scalars;

    // Guards that were needed before their conditions had been lowered, with the variables that stood in for them.
    private readonly Dictionary<Guard, int> promised = [];

    /// <param name="model">The model as written.</param>
    /// <param name="sizes">A value for each cell, by which the gaps at jumps are sized; null for no gaps.</param>
    /// <param name="deadline">When to give up.</param>
    public Lowerer(Model model, double[]? sizes, Deadline deadline)
    {
        (this.model, graph, this.sizes, this.deadline) = (model, model.Graph, sizes, deadline);
        (usage, writer) = (new(model), new(model));
        jumps = new(writer);
        scalars = new int[graph.CellCount];
        Array.Fill(scalars, -1);
    }

    /// <summary>The gap at a jump, as a share of the size of what is compared.</summary>
    public double RelativeGap { get; init; }

    /// <summary>The chains to cut, if there are any.</summary>
    public Chains? Chains { get; init; }

    /// <summary>How far inside each of the model's inequalities a point must be; null for no margins.</summary>
    public double[]? Margins { get; init; }

    public Lowering Run()
    {
        foreach (Disjunction choice in usage.Disjunctions)
            NameAlternatives(choice);
        for (int id = 0; id < graph.Count; id++)
        {
            deadline.ThrowIfPassed();
            writer.Origin = Origin.OfNode(id);
            for (int lane = 0, cell = graph.Cell(id); lane < graph[id].Length; lane++, cell++)
                scalars[cell] = usage.Pressures[cell] == Pressure.Unread ? -1 : Cut(cell, Lower(graph[id], lane, cell));
        }

        foreach ((Guard guard, int standIn) in promised)
            writer.RequireZero(writer.Sum(standIn, ~TruthOf(guard)));
        foreach (Disjunction choice in usage.Disjunctions.Where(choice => !IsPair(choice)))
        {
            writer.Origin = Origin.OfRow(choice.Row);
            writer.RequireZero(writer.Sum([.. choice.Alternatives.Select(TruthOf), ~TruthOf(choice.Guard)]));
        }

        foreach (Requirement requirement in usage.Requirements)
            State(requirement);
        foreach ((int variable, double[] values) in model.Variables.Catalogues?.OrderBy(pair => pair.Key).ToArray() ?? [])
        {
            writer.Origin = Origin.OfCatalogue(variable);
            jumps.Select(writer.Variable(variable), values);
        }

        (Model lowered, int[] rows) = writer.Finish(scalars[graph.Cell(model.Objective)], deadline);
        return new(lowered, rows, jumps.HasStrictSides) { LeansOnBounds = jumps.LeansOnBounds };
    }

    // Two alternatives that always count share one binary variable.
    private static bool IsPair(Disjunction choice) => choice is { Guard: null, Alternatives.Length: 2 };

    private void NameAlternatives(Disjunction choice)
    {
        writer.Origin = Origin.OfRow(choice.Row);
        AlternativeGuard[] alternatives = choice.Alternatives;
        for (int part = 0; part < alternatives.Length; part++)
            alternatives[part].Truth = part == 1 && IsPair(choice) ? writer.Not(alternatives[0].Truth) : writer.NewBinary();
    }

    private void State(Requirement requirement)
    {
        writer.Origin = Origin.OfRow(requirement.Row);
        int formula = writer.Multiply(TruthOf(requirement.Guard), scalars[requirement.Cell]);
        double margin = Margins?[requirement.Row] ?? 0;
        if (requirement.IsEquality)
            writer.RequireZero(formula);
        else
            writer.Require(margin > 0 ? writer.Sum(formula, writer.Constant(margin)) : formula);
    }

    // A curved link becomes a variable only on the side that the model presses, since an equality would hide its convexity.
    private int Cut(int cell, int link)
    {
        Pressure pressure = usage.Pressures[cell];
        if (Chains?.IsCut(cell) != true || (pressure == Pressure.Both && !Chains.IsAffine(cell)))
            return link;

        int total = writer.NewVariable(Interval.Entire, isInteger: false);
        if (Chains.IsAffine(cell))
            writer.RequireZero(writer.Sum(link, ~total));
        else
            writer.Require(pressure == Pressure.Down ? writer.Sum(link, ~total) : writer.Sum(total, ~link));
        return total;
    }

    private int Lower(Node node, int lane, int cell)
    {
        if (node.Operands.Length == 0)
            return node.IsConstant ? writer.Constant(node.ValueAt(lane)) : writer.Variable(node.Indices[lane]);
        var items = new int[node.ItemCount(lane)];
        for (int position = 0; position < items.Length; position++)
            items[position] = scalars[graph.Cell(node.Item(lane, position))];
        if (usage.Guards[cell] is Guard guard)
            MakeDefined(node, items, guard);
        return node.Kind switch
        {
            NodeKind.Gather => items[0],
            NodeKind.Sum => writer.Sum([.. items.Select((item, position) => node.IsNegated(position) ? ~item : item)]),
            NodeKind.Multiply => writer.Multiply(items[0], items[1]),
            NodeKind.Divide => writer.Divide(items[0], items[1]),
            NodeKind.Aggregate => node.Host is { } host ? writer.Call(host, items) : writer.Aggregate(node.Aggregation, items),
            NodeKind.Unary => node.IsChoice ? LowerJump(node, lane, cell, items[0]) : writer.Apply(node.Unary!, items[0]),
            _ => node.IsChoice ? LowerLogic(node, lane, items[0], items[1]) : writer.Apply(node.Binary!, items[0], items[1]),
        };
    }

    private int LowerJump(Node node, int lane, int cell, int argument)
    {
        UnaryFunction function = node.Unary!;
        if (function.Polyline is Polyline table)
        {
            int sign = usage.Pressures[cell] switch { Pressure.Down => 1, Pressure.Up => -1, _ => 0 };
            return sign != 0 && table.Bends(sign) ? jumps.Envelope(table, argument, sign) : jumps.Interpolate(table, argument);
        }

        if (function == ChoiceFunctions.Not || function == ChoiceFunctions.Miss)
            return function == ChoiceFunctions.Not ? writer.Not(argument) : writer.Apply(UnaryFunctions.Abs, argument);
        if (function == ChoiceFunctions.Sign)
        {
            (int below, int above) = jumps.Compare(argument, writer.Constant(0), Gap(node, lane, argument));
            return writer.Sum(above, ~below);
        }

        // A whole number over a whole divisor keeps at least 1/divisor from the next whole number, and half that from a half.
        Node inner = graph[node.Left];
        double divisor = inner.Kind == NodeKind.Divide && graph[inner.Right].IsConstant ? graph[inner.Right].ValueAt(lane) : 0;
        return divisor != 0 && double.IsInteger(divisor) && writer.IsWhole(scalars[graph.Cell(inner.Left, lane)])
            ? jumps.Round(function, argument, 0.25 / Math.Abs(divisor), isGapExact: true)
            : jumps.Round(function, argument, Math.Min(Gap(node, lane, writer.One), 0.25), isGapExact: false);
    }

    private int LowerLogic(Node node, int lane, int left, int right)
    {
        BinaryFunction function = node.Binary!;
        if (function == ChoiceFunctions.When || function == ChoiceFunctions.And)
            return writer.Multiply(left, right);
        if (function == ChoiceFunctions.Or)
            return writer.Not(writer.Multiply(writer.Not(left), writer.Not(right)));
        if (function == ChoiceFunctions.Either || function == ChoiceFunctions.Both)
            return writer.Aggregate(function == ChoiceFunctions.Both ? Aggregation.Max : Aggregation.Min, [left, right]);
        double gap = Gap(node, lane, writer.Sum(left, ~right));
        if (function == ChoiceFunctions.Less)
            return jumps.Exceeds(right, left, gap);
        if (function == ChoiceFunctions.AtMost)
            return writer.Not(jumps.Exceeds(left, right, gap));
        (int below, int above) = jumps.Compare(left, right, gap);
        return writer.Within(writer.Sum(writer.One, ~below, ~above), new(0, 1));
    }

    // A share of the largest operand. Where those are near 0, a share of 1, or of the range of the formula if that is smaller.
    private double Gap(Node node, int lane, int formula)
    {
        if (sizes is null)
            return 0;
        double size = Math.Min(1, writer.Range(formula).Magnitude);
        foreach (int operand in node.Operands)
        {
            double value = Math.Abs(sizes[graph.Cell(operand, lane)]);
            size = double.IsFinite(value) ? Math.Max(size, value) : size;
        }

        return RelativeGap * size;
    }

    // Replaces the item that could leave the node without a value by one that is harmless while the guard is off.
    private void MakeDefined(Node node, int[] items, Guard guard)
    {
        if (node.Kind == NodeKind.Divide && writer.Range(items[1]).Contains(0))
            items[1] = Switch(guard, items[1], 1);
        else if (node.Binary?.IsDefinedOn(writer.Range(items[0]), writer.Range(items[1])) == false)
            items[0] = Switch(guard, items[0], 1);
        else if (node.Unary is UnaryFunction function && !IsDefinedOn(function, writer.Range(items[0])))
            items[0] = Switch(guard, items[0], Inside(function.Domain));

        static double Inside(Interval domain) => domain.IsFinite ? domain.Middle : Math.Max(domain.Lower, 0) + 1;
    }

    private static bool IsDefinedOn(UnaryFunction function, Interval range)
    {
        return function.Domain.Contains(range) && HasValue(range.Lower) && HasValue(range.Upper)
            && (!function.HasPoles || range.Lower > function.LastPole || function.Range(range).IsFinite);

        bool HasValue(double end) => double.IsInfinity(end) || double.IsFinite(function.Value(end));
    }

    private int Switch(Guard guard, int argument, double harmless)
    {
        int truth = IsKnown(guard) ? TruthOf(guard)
            : promised.TryGetValue(guard, out int standIn) ? standIn
            : promised[guard] = writer.NewBinary();
        int switched = writer.Sum(writer.Multiply(truth, argument), writer.Scale(harmless, writer.Not(truth)));
        return writer.Within(switched, writer.Range(argument).Hull(harmless));
    }

    private bool IsKnown(Guard? guard)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return guard switch
        {
            null or { Truth: >= 0 } => true,
            BranchGuard branch => scalars[branch.Cell] >= 0 && IsKnown(branch.Outer),
            _ => ((SharedGuard)guard).Members.TrueForAll(IsKnown),
        };
    }

    private int TruthOf(Guard? guard)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return guard switch
        {
            null => writer.One,
            { Truth: >= 0 } => guard.Truth,
            BranchGuard branch => guard.Truth = writer.Multiply(
                TruthOf(branch.Outer), branch.Value ? scalars[branch.Cell] : writer.Not(scalars[branch.Cell])),
            _ => guard.Truth = writer.Aggregate(Aggregation.Max, [.. ((SharedGuard)guard).Members.Select(TruthOf)]),
        };
    }
}
