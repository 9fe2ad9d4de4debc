using Pincer.Common;
using Pincer.Modeling.Arrays;
using Pincer.Syntax;

namespace Pincer.Modeling.Tables;

/// <summary>Loops over sets of tuples. A part that is known already selects its rows, at a cost in proportion to them.</summary>
internal static class TupleLoops
{
    /// <summary>The table with a lane for each tuple that a loop visits, on the terms of <see cref="Loops.Expand"/>.</summary>
    public static Scope Expand(
        Scope scope, Loop loop, string name, Shape set, Capacity room, List<(string Name, Axis Axis)>? indices)
    {
        TextSpan span = loop.Domain.Span;
        Expression[] parts = loop.Pattern ?? [.. set.Axes.Select((_, axis) => new NameExpression(span, HiddenName(name, axis)))];
        CheckRank(parts.Length, set, parts.Length > 0 ? parts[0].Span.To(span) : span);
        var known = new Value?[parts.Length];
        HashSet<string> fresh = new(StringComparer.Ordinal);
        for (int axis = 0; axis < parts.Length; axis++)
        {
            if (parts[axis] is not NameExpression index || (loop.Pattern is not null && scope.Declares(index.Name)))
                known[axis] = scope.Length == 0 ? Value.Of(0) : BindKnown(scope, parts[axis], set.Axes[axis]);
            else if (!fresh.Add(index.Name) && index.Name != "_")
                throw new Refusal(Fault.Redefined, index.Span, $"the index `{index.Name}` stands twice here", "rename one");
        }

        (int[] owners, int[] members) = Select(scope, set, known, room, span);
        var table = new Scope(scope, owners, span);
        for (int axis = 0; axis < parts.Length; axis++)
        {
            if (known[axis] is not null)
                continue;
            string index = ((NameExpression)parts[axis]).Name;
            table.With(index, Part(set, axis, members));
            indices?.Add((index, set.Axes[axis]));
        }

        Value whole = Value.Of(Array.ConvertAll(members, member => (double)member));
        return loop.Index is null ? table : table.With(name, whole with { Labels = set.TupleAxis });
    }

    /// <summary>
    /// The passes of <c>for i in S if (i, j) in Arcs</c>, found from the tuples and not by trying all of <c>S</c>, and what
    /// is left of the condition. Null for a loop of another form.
    /// </summary>
    /// <param name="scope">The table outside the loop.</param>
    /// <param name="loop">The loop.</param>
    /// <param name="find">From an outer lane and a lane of some indices, that index as the loop has it, or NaN.</param>
    /// <param name="room">What the passes count against.</param>
    public static (int[] Owners, double[] Indices, Expression? Remainder)? Join(
        Scope scope, Loop loop, Func<int, Value, int, double> find, Capacity room)
    {
        Expression[] tests =
            loop.Condition is LogicExpression { Connective: Connective.And } all ? all.Operands : [loop.Condition!];
        if (scope.Length == 0 || loop.Index is not NameExpression index
            || tests[0] is not MembershipExpression { Parts.Length: > 1 } test)
            return null;
        int free = Array.FindIndex(test.Parts, part => (part as NameExpression)?.Name == index.Name);
        if (free < 0 || FreeNames.Of(test).Uses.Count(use => use.Name == index.Name) != 1)
            return null;
        Shape set = Loops.BindSet(scope, test.Set);
        if (test.Parts.Length != set.Rank)
            return null;
        var known = new Value?[set.Rank];
        for (int axis = 0; axis < known.Length; axis++)
            known[axis] = axis == free ? null : Elements.BindIndex(scope, test.Parts[axis], set.Axes[axis]);
        (int[] owners, int[] members) = Select(scope, set, known, scope.Binder.Budget.Nodes, test.Span);
        Value found = Part(set, free, members);
        (int Owner, double Index)[] passes =
            [.. owners.Select((owner, lane) => (owner, find(owner, found, lane))).Where(pass => !double.IsNaN(pass.Item2))];
        Array.Sort(passes);
        if (tests.Length == 1)
            room.Check(passes.Length, test.Span);
        Expression? rest = tests.Length == 1 ? null : new LogicExpression(loop.Condition!.Span, Connective.And, tests[1..]);
        return (Array.ConvertAll(passes, pass => pass.Owner), Array.ConvertAll(passes, pass => pass.Index), rest);
    }

    public static void CheckRank(int parts, Shape set, TextSpan span)
    {
        if (parts != set.Rank)
            throw new Refusal(Fault.Index, span, $"the members of this set have {Wording.Count(set.Rank, "part")}, not {parts}");
    }

    /// <summary>One part of each of the given members.</summary>
    public static Value Part(Shape set, int axis, int[] members) =>
        set.Axes[axis].At(Array.ConvertAll(members, member => (double)set.PositionOf(member, axis)));

    // It begins with a digit, as no name of the text's does.
    private static string HiddenName(string loop, int axis) =>
        FormattableString.Invariant($"{(char.IsAsciiDigit(loop[0]) ? "" : "0")}{loop}.{axis}");

    // A label in quotes that the set lacks is a slip, while one that a loop gives just has no rows.
    private static Value BindKnown(Scope scope, Expression part, Axis axis)
    {
        Value index = Elements.BindIndex(scope, (part as FixedIndexExpression)?.Index ?? part, axis);
        return index.Labels is { IsLiteral: true } label && axis.Find(index, 0) < 0
            ? throw Sets.UnknownLabel(label.Name(0), axis, part.Span)
            : index;
    }

    private static (int[] Owners, int[] Members) Select(Scope scope, Shape set, Value?[] known, Capacity room, TextSpan span)
    {
        var keys = new long[scope.Length];
        long axisBits = 0, count = 0;
        for (int axis = 0; axis < known.Length; axis++)
        {
            if (known[axis] is not Value index)
                continue;
            axisBits |= 1L << axis;
            for (int lane = 0; lane < keys.Length; lane++)
            {
                long place = keys[lane] < 0 ? -1 : set.Axes[axis].Find(index, lane);
                keys[lane] = place < 0 ? -1 : (keys[lane] * set.Axes[axis].Count) + place;
            }
        }

        TupleIndex rows = set.IndexBy(axisBits);
        foreach (long key in keys)
            count += rows.Find(key).Length;
        room.Check(count, span);
        scope.Binder.Budget.Iterate(count, span);
        scope.Binder.Budget.Compute((int)count, span);
        int[] owners = new int[count], members = new int[count];
        for (int lane = 0, next = 0; lane < keys.Length; lane++)
        {
            foreach (int member in rows.Find(keys[lane]))
                (owners[next], members[next++]) = (lane, member);
        }

        return (owners, members);
    }
}
