using System.Runtime.CompilerServices;
using Pincer.Common;
using Pincer.Modeling.Arrays;
using Pincer.Syntax;

namespace Pincer.Modeling.Tables;

/// <summary>Sets of labels and of tuples: making them, testing for their members, and stepping through them.</summary>
internal static class Sets
{
    /// <summary>The members of a formula that stands for one set in all lanes.</summary>
    public static Shape Bind(Scope scope, Expression formula) => formula switch
    {
        BoundSetExpression bound => bound.Members,
        SetExpression literal => BindLiteral(literal),
        SetAlgebraExpression algebra => BindAlgebra(scope, algebra),
        CallExpression call when Spellings.FunctionNamed(call.Function.Name)?.Kind == Builtin.Csv =>
            CsvImport.ReadSet(scope.Binder, call),
        CallExpression { Arguments: [TextExpression] } call
            when Spellings.FunctionNamed(call.Function.Name)?.Kind == Builtin.Columns =>
            CsvImport.ReadColumns(scope.Binder, call),
        _ => Loops.BindSet(scope, formula),
    };

    /// <summary>The truth of <c>(i, j) in Arcs</c> in each lane.</summary>
    public static Value Contains(Scope scope, MembershipExpression test)
    {
        if (test.Parts is [Expression only] && IsOfVariables(scope, only))
            return scope.Bind(AsAlternatives(test, Bind(scope, test.Set)));
        if (test is { Parts: [Expression number], Set: RangeExpression range })
        {
            Value index = scope.BindConstant(number, "a member of a range");
            (Value first, Value last) = (Loops.BindEnd(scope, range.First), Loops.BindEnd(scope, range.Last));
            return Truths(
                scope, test, lane => double.IsInteger(index[lane]) && first[lane] <= index[lane] && index[lane] <= last[lane]);
        }

        Shape set = Bind(scope, test.Set);
        List<Value> parts = [];
        foreach (Expression part in test.Parts)
            parts.AddRange(PartsOf(scope, Elements.BindIndex(scope, part, set.Axes.ElementAtOrDefault(parts.Count)), part.Span));
        TupleLoops.CheckRank(parts.Count, set, test.Span);
        parts.ForEach(part => scope.Binder.RequireDefined(part, test.Span));
        return Truths(scope, test, lane => Holds(set, axis => set.Axes[axis].Find(parts[axis], lane)));
    }

    /// <summary>The parts of an index that stands for a tuple; any other index is its own only part.</summary>
    public static Value[] PartsOf(Scope scope, Value index, TextSpan span)
    {
        if (index.Labels?.Tuples is not Shape set)
            return [index];
        int[] members = Array.ConvertAll(index.Column ?? [index.Number], member => (int)member);
        scope.Binder.Budget.Compute(members.Length, span);
        return [.. set.Axes.Select((_, axis) => TupleLoops.Part(set, axis, members))];
    }

    /// <summary><c>first(S)</c>, <c>last(S)</c>, <c>prev(m)</c> and <c>next(m)</c>; the last two may name their set.</summary>
    public static Value Step(Scope scope, CallExpression call, Builtin kind)
    {
        if (kind is Builtin.First or Builtin.Last)
        {
            Axis all = AxisOf(scope, call.Arguments[0]);
            return all.Count > 0
                ? all.At([kind == Builtin.First ? 0 : all.Count - 1])
                : throw new Refusal(Fault.EmptyAggregate, call.Span, "this set is empty");
        }

        Axis? set = call.Arguments.Length > 1 ? AxisOf(scope, call.Arguments[1]) : null;
        Value index = Elements.BindIndex(scope, call.Arguments[0], set);
        int step = kind == Builtin.Next ? 1 : -1;
        set ??= index.Labels;
        if (set is null)
            return Operations.Map(scope, index, call.Span, number => number + step);
        if (set.IsLiteral)
            throw new Refusal(Fault.Label, call.Span, "this label belongs to no set", $"write `{call.Function.Name}(m, S)`");
        var places = new double[index.Column?.Length ?? 1];
        for (int lane = 0; lane < places.Length; lane++)
        {
            string label = index.Labels?.Name((long)index[lane]) ?? Wording.Number(index[lane]);
            long place = set.Find(index, lane) is >= 0 and long found ? found : throw UnknownLabel(label, set, call.Span);
            if ((places[lane] = place + step) < 0 || places[lane] == set.Count)
            {
                throw new Refusal(
                    Fault.Index,
                    call.Span,
                    $"nothing comes {(step > 0 ? "after" : "before")} `{Wording.Excerpt(label)}` in {set}",
                    $"leave that pass out: `if m != {(step > 0 ? "last" : "first")}(S)`");
            }
        }

        return set.At(places);
    }

    public static Refusal UnknownLabel(string label, Axis set, TextSpan span) => new(
        Fault.Label, span, $"`{Wording.Excerpt(label)}` is not among the labels {set}", Wording.Suggest(label, set.Labels ?? []));

    // An undeclared word may be a label, which must not be bound as a name.
    private static bool IsOfVariables(Scope scope, Expression formula) =>
        (formula is not NameExpression name || scope.Declares(name.Name) || scope.Binder.Symbols.Find(name.Name) is not null)
        && scope.Bind(formula).IsNode;

    // "x in {1, 2}" of a variable is "x == 1 or x == 2".
    private static LogicExpression AsAlternatives(MembershipExpression test, Shape set)
    {
        const int MostAlternatives = 1000;
        if (set is not { Axes: [{ Count: > 0 and <= MostAlternatives } axis] })
            throw new Refusal(Fault.NotConstant, test.Span, $"a variable is tested only against 1 to {MostAlternatives} numbers");
        return new(test.Span, Connective.Or, [.. Enumerable.Range(0, set.Count).Select(IsMember)]);

        Expression IsMember(int member) => new ComparisonExpression(
            test.Span, [test.Parts[0], new TextExpression(test.Set.Span, axis.Name(member))], [new(Relation.Equal, test.Span)]);
    }

    private static Axis AxisOf(Scope scope, Expression formula) =>
        Bind(scope, formula) is var set && set.Rank == 1 ? set.Axes[0] : set.TupleAxis;

    private static Value Truths(Scope scope, Expression test, Func<int, bool> holds)
    {
        scope.Binder.Budget.Compute(scope.Length, test.Span);
        return Value.Of(Array.ConvertAll(Lanes.Counting(scope.Length), lane => holds(lane) ? 1.0 : 0));
    }

    private static bool Holds(Shape set, Func<int, long> placeAlong)
    {
        long key = 0;
        for (int axis = 0; axis < set.Rank; axis++)
        {
            if (placeAlong(axis) is not (>= 0 and long place))
                return false;
            key = (key * set.Axes[axis].Count) + place;
        }

        return set.IsDense || set.Find(key) >= 0;
    }

    private static Shape BindLiteral(SetExpression set)
    {
        var builder = new SetBuilder(set.Rank);
        foreach (TextExpression label in set.Labels)
            builder.Add(label.Text);
        Shape members = builder.Build(set.Span);
        if (builder.FirstRepeat < 0)
            return members;
        TextExpression[] repeat = set.Labels[(builder.FirstRepeat * set.Rank)..][..set.Rank];
        throw new Refusal(
            Fault.Label,
            repeat[0].Span.To(repeat[^1].Span),
            $"the label `{Wording.Excerpt(string.Join(", ", repeat.Select(label => label.Text)))}` is in this set twice",
            "remove one");
    }

    private static Shape BindAlgebra(Scope scope, SetAlgebraExpression algebra)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw Refusal.OutOfStack(algebra.Span);
        Shape result = Operand(0);
        for (int position = 1; position < algebra.Operands.Length; position++)
        {
            (Shape own, Shape other, SetOperator joint) = (result, Operand(position), algebra.Operators[position - 1]);
            TupleLoops.CheckRank(own.Rank, other, algebra.Operands[position].Span);
            var builder = new SetBuilder(own.Rank);
            for (int member = 0; member < own.Count; member++)
            {
                if (joint == SetOperator.Union || Holds(other, PlacesOf(own, member, other)) == (joint == SetOperator.Inter))
                    builder.Add(own, member);
            }

            for (int member = 0; joint == SetOperator.Union && member < other.Count; member++)
                builder.Add(other, member);
            scope.Binder.Budget.Spend(own.Count, algebra.Span);
            result = builder.Build(algebra.Span);
        }

        return result;

        Shape Operand(int position)
        {
            Shape set = Bind(scope, algebra.Operands[position]);
            scope.Binder.Budget.Spend(set.IsDense ? (long)Shape.Combinations(set.Axes) : set.Count, algebra.Span);
            return set;
        }

        static Func<int, long> PlacesOf(Shape set, int member, Shape other) =>
            axis => other.Axes[axis].Find(set.Axes[axis].Name(set.PositionOf(member, axis)));
    }
}
