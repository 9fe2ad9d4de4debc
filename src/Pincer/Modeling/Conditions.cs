using Pincer.Common;
using Pincer.Functions;
using Pincer.Modeling.Arrays;
using Pincer.Modeling.Tables;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>
/// Comparisons, <c>and or not</c> and <c>if</c>. Truth is 1 and falsehood 0. On constants and indices they are settled at once;
/// on variables they become choices in the graph.
/// </summary>
internal static class Conditions
{
    /// <summary>The condition of a <c>for</c>, which is true where it is not 0.</summary>
    public static Value Filter(Scope scope, Expression condition) => Truth(scope, condition) is { IsNode: false } truth
        ? truth
        : throw Formulas.NotConstant(scope, condition, "the condition of a `for`", "write the term as `if(CONDITION, F, 0)`");

    /// <summary>A condition: a constant that is true where it is not 0, or a node that is 1 or 0.</summary>
    public static Value Truth(Scope scope, Expression condition) => AsTruth(scope, scope.BindNumber(condition), condition);

    private static Value AsTruth(Scope scope, Value truth, Expression condition)
    {
        if (condition is ComparisonExpression or LogicExpression or MembershipExpression)
            return truth;
        scope.Binder.RequireDefined(truth, condition.Span);
        TextSpan span = condition.Span;
        return truth.IsNode ? Test(scope, Relation.NotEqual, new(truth, span), new(Value.Of(0), span), span) : truth;
    }

    /// <summary>Whether a condition, which may compare whole arrays, depends on variables.</summary>
    public static bool HasVariables(Scope scope, Expression condition)
    {
        if (condition is LogicExpression logic)
            return Array.Exists(logic.Operands, operand => HasVariables(scope, operand));
        Axis? labels = null;
        foreach (Expression side in (condition as ComparisonExpression)?.Sides ?? [condition])
        {
            Value value = Elements.BareLabel(scope, side, labels) ?? scope.Bind(side);
            if (value.IsNode || value.Array is { IsSet: false, Numbers: null })
                return true;
            labels = TextCells.AsLabels(scope, side, value, expectsLabels: false).Labels;
        }

        return false;
    }

    public static Value Compare(Scope scope, ComparisonExpression chain)
    {
        bool hasText = Array.Exists(chain.Sides, side => side is TextExpression)
            && chain.Signs is [{ Relation: Relation.Equal or Relation.NotEqual }];
        Value truth = default, left = BindSide(scope, chain.Sides[0], null, hasText);
        for (int position = 0; position < chain.Signs.Length; position++)
        {
            Value right = BindSide(scope, chain.Sides[position + 1], left.Labels, hasText);
            (Value a, Value b) = Comparable(scope, chain, position, left, right);
            (Operand first, Operand second) = (new(a, chain.Sides[position].Span), new(b, chain.Sides[position + 1].Span));
            (Relation relation, TextSpan span) = (chain.Signs[position].Relation, chain.Span);
            Value holds = Elementwise.Apply(
                scope, [first, second], span, (lanes, each) => Test(lanes, relation, each[0], each[1], span));
            truth = position == 0 ? holds : Elementwise.Apply(
                scope,
                [new(truth, span), new(holds, span)],
                span,
                (lanes, each) => Join(lanes, true, each[0].Value, each[1].Value, span));
            left = right;
        }

        return truth;
    }

    /// <summary>Each operand is bound only in the lanes that those before it left open, so it may rely on them.</summary>
    public static Value Connect(Scope scope, LogicExpression logic)
    {
        if (logic.Connective == Connective.Not)
            return Negate(scope, Truth(scope, logic.Operands[0]), logic.Span);
        bool needsAll = logic.Connective == Connective.And;
        int[] open = Lanes.Counting(scope.Length);
        Scope rest = scope;

        // What the operands with variables come to in the open lanes.
        Value pending = Value.Of(needsAll ? 1 : 0);
        for (int position = 0; position < logic.Operands.Length && open.Length > 0; position++)
        {
            Value truth = Truth(rest, logic.Operands[position]);
            if (truth.IsNode)
            {
                pending = pending.IsNode ? Join(rest, needsAll, pending, truth, logic.Span) : truth;
                continue;
            }

            int[] kept = Lanes.Where(truth, open.Length, needsAll);
            (open, pending) = (Lanes.Pick(open, kept), scope.Binder.Gather(pending, kept, logic.Span));
            rest = new(scope, open, logic.Span);
        }

        return Operations.Scatter(scope, pending, open, needsAll ? 0 : 1, logic.Span);
    }

    public static Value Negate(Scope scope, Value truth, TextSpan span) => truth.IsNode
        ? Operations.Apply(scope, ChoiceFunctions.Not, truth, span)
        : Operations.Map(scope, truth, span, static truth => truth == 0 ? 1 : 0);

    /// <summary><c>if(condition, F, G)</c>. If that is constant, a branch is bound only in the lanes that take it.</summary>
    public static Value Choose(Scope scope, CallExpression call)
    {
        Operand condition = scope.BindTerm(call.Arguments[0]);
        if (condition.Value.IsNode || condition.Value.Array is not null)
        {
            Operand[] operands = [condition, scope.BindTerm(call.Arguments[1]), scope.BindTerm(call.Arguments[2])];
            return Elementwise.Apply(scope, operands, call.Span, (lanes, each) => Select(lanes, call, each));
        }

        Value truth = AsTruth(scope, condition.Value, call.Arguments[0]);
        int[][] branches = [Lanes.Where(truth, scope.Length, true), Lanes.Where(truth, scope.Length, false)];
        if (branches[0].Length == 0 || branches[1].Length == 0)
            return BindBranch(scope, call.Arguments[branches[0].Length > 0 ? 1 : 2]).Value;
        var parts = new Operand[2];
        int[] sources = new int[scope.Length], lanes = new int[scope.Length];
        for (int source = 0; source < 2; source++)
        {
            parts[source] = BindBranch(new(scope, branches[source], call.Span), call.Arguments[source + 1]);
            _ = scope.AsNumber(parts[source].Value, call.Arguments[source + 1]);
            for (int lane = 0; lane < branches[source].Length; lane++)
                (sources[branches[source][lane]], lanes[branches[source][lane]]) = (source, lane);
        }

        return Operations.Merge(scope.Binder, parts, [branches[0].Length, branches[1].Length], sources, lanes, call.Span);
    }

    private static Operand BindBranch(Scope scope, Expression branch) =>
        scope.Bind(branch) is var value && value.Array is { IsSet: false }
            ? new(value, branch.Span)
            : new(TextCells.Keep(scope, value, branch), branch.Span);

    // From a condition and two branches that are all bound already.
    private static Value Select(Scope scope, CallExpression call, Operand[] operands)
    {
        Value truth = AsTruth(scope, operands[0].Value, call.Arguments[0]);
        (Operand then, Operand otherwise, TextSpan span) = (operands[1], operands[2], call.Span);
        if (!truth.IsNode)
        {
            int[] lanes = Lanes.Counting(scope.Length), sources = Array.ConvertAll(lanes, lane => truth[lane] != 0 ? 0 : 1);
            return Operations.Merge(scope.Binder, [then, otherwise], [scope.Length, scope.Length], sources, lanes, span);
        }

        Value taken = Operations.Apply(scope, ChoiceFunctions.When, new(truth, span), then, span);
        if (otherwise.Value == Value.Of(0))
            return taken;
        Value other = Operations.Apply(scope, ChoiceFunctions.When, new(Negate(scope, truth, span), span), otherwise, span);
        return scope.Binder.Result(scope.Binder.At(span).Add(taken.Node, other.Node), span);
    }

    private static Value Join(Scope scope, bool needsAll, Value left, Value right, TextSpan span) =>
        left.IsNode || right.IsNode
            ? Operations.Apply(
                scope, needsAll ? ChoiceFunctions.And : ChoiceFunctions.Or, new(left, span), new(right, span), span)
            : Operations.Zip(scope, left, right, span, needsAll ? Math.Min : Math.Max);

    private static Value Test(Scope scope, Relation relation, Operand left, Operand right, TextSpan span)
    {
        if (!left.Value.IsNode && !right.Value.IsNode)
            return Operations.Zip(scope, left.Value, right.Value, span, Test(relation));
        if (relation is Relation.GreaterOrEqual or Relation.Greater)
            (left, right) = (right, left);
        BinaryFunction test = relation is Relation.Equal or Relation.NotEqual ? ChoiceFunctions.Equal
            : relation is Relation.Less or Relation.Greater ? ChoiceFunctions.Less : ChoiceFunctions.AtMost;
        Value truth = Operations.Apply(scope, test, left, right, span);
        return relation == Relation.NotEqual ? Negate(scope, truth, span) : truth;
    }

    private static Func<double, double, double> Test(Relation relation) => relation switch
    {
        Relation.LessOrEqual => static (a, b) => a <= b ? 1 : 0,
        Relation.GreaterOrEqual => static (a, b) => a >= b ? 1 : 0,
        Relation.Equal => static (a, b) => a == b ? 1 : 0,
        Relation.Less => static (a, b) => a < b ? 1 : 0,
        Relation.Greater => static (a, b) => a > b ? 1 : 0,
        _ => static (a, b) => a != b ? 1 : 0,
    };

    private static Value BindSide(Scope scope, Expression side, Axis? others, bool expectsLabels)
    {
        Value value = Elements.BareLabel(scope, side, others) ?? scope.Bind(side);
        value = TextCells.AsLabels(scope, side, value, expectsLabels);
        scope.Binder.RequireDefined(value, side.Span);
        foreach (double number in value.Array?.Numbers ?? [])
            scope.Binder.RequireDefined(number, side.Span);
        return value.Labels is null ? scope.AsTerm(value, side).Value : value;
    }

    // Labels that are all numbers compare as numbers; others compare by their order in their set.
    private static (Value Left, Value Right) Comparable(
        Scope scope, ComparisonExpression chain, int position, Value left, Value right)
    {
        if (left.Labels is not Axis own || right.Labels is not Axis other || (IsNumeric(own) && IsNumeric(other)))
            return (scope.AsTerm(left, chain.Sides[position]).Value, scope.AsTerm(right, chain.Sides[position + 1]).Value);
        if (own == other)
            return (left, right);
        if (own.IsLiteral && !other.IsLiteral)
            return (InSet(scope, left, other, chain.Sides[position]), right);
        if (!other.IsLiteral && chain.Signs[position].Relation is not (Relation.Equal or Relation.NotEqual))
        {
            throw new Refusal(
                Fault.Label,
                chain.Signs[position].Span,
                "labels of different sets have no order",
                "compare them with `==` or `!=`");
        }

        return (left, InSet(scope, right, own, chain.Sides[position + 1]));

        static bool IsNumeric(Axis set) => !set.Numbers.AsSpan().Contains(double.NaN);
    }

    private static Value InSet(Scope scope, Value labels, Axis set, Expression formula)
    {
        Axis from = labels.Labels!;
        if (from.IsLiteral && set is { IsLiteral: false, IsPartial: false } && set.Find(from.Name(0)) < 0)
            throw Sets.UnknownLabel(from.Name(0), set, formula.Span);
        return Operations.Map(scope, labels, formula.Span, place => set.Find(from.Name((long)place)));
    }
}
