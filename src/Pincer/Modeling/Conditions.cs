using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Comparisons, <c>and or not</c> and <c>if</c>, on constants and indices. Truth is 1 and falsehood 0.</summary>
internal static class Conditions
{
    private const string Role = "a condition";
    private const string Mend =
        "write a choice between formulas with `max`, `min`, `abs` or `pos`, or solve each case on its own";

    /// <summary>A condition, which is true where it is not 0.</summary>
    public static Value Truth(Scope scope, Expression condition)
    {
        Value truth = scope.BindNumber(condition);
        if (truth.IsNode)
            throw Formulas.NotConstant(scope, condition, Role, Mend);
        if (condition is not (ComparisonExpression or LogicExpression))
            scope.Binder.RequireDefined(truth, condition.Span);
        return truth;
    }

    public static Value Compare(Scope scope, ComparisonExpression chain)
    {
        Value truth = default, left = BindSide(scope, chain.Sides[0]);
        for (int position = 0; position < chain.Signs.Length; position++)
        {
            Value right = BindSide(scope, chain.Sides[position + 1]);
            (Value a, Value b) = Comparable(scope, chain, position, left, right);
            Value holds = Operations.Zip(scope, a, b, chain.Span, Test(chain.Signs[position].Relation));
            (truth, left) = (position == 0 ? holds : Operations.Zip(scope, truth, holds, chain.Span, Math.Min), right);
        }

        return truth;
    }

    /// <summary>Each operand is bound only in the lanes that those before it left open, so it may rely on them.</summary>
    public static Value Connect(Scope scope, LogicExpression logic)
    {
        if (logic.Connective == Connective.Not)
            return Operations.Map(scope, Truth(scope, logic.Operands[0]), logic.Span, static truth => truth == 0 ? 1 : 0);
        bool needsAll = logic.Connective == Connective.And;
        int[] open = Lanes.Where(Truth(scope, logic.Operands[0]), scope.Length, needsAll);
        for (int position = 1; position < logic.Operands.Length && open.Length > 0; position++)
            open = Lanes.Pick(
                open, Lanes.Where(Truth(new(scope, open, logic.Span), logic.Operands[position]), open.Length, needsAll));

        scope.Binder.Budget.Compute(scope.Length, logic.Span);
        var truths = new double[scope.Length];
        truths.AsSpan().Fill(needsAll ? 0 : 1);
        foreach (int lane in open)
            truths[lane] = needsAll ? 1 : 0;
        return Value.Of(truths);
    }

    /// <summary><c>if(condition, F, G)</c>, where each branch is bound only in the lanes that take it.</summary>
    public static Value Choose(Scope scope, CallExpression call)
    {
        Value truth = Truth(scope, call.Arguments[0]);
        int[][] branches = [Lanes.Where(truth, scope.Length, true), Lanes.Where(truth, scope.Length, false)];
        if (branches[0].Length == 0 || branches[1].Length == 0)
            return scope.BindNumber(call.Arguments[branches[0].Length > 0 ? 1 : 2]);

        var parts = new Operand[2];
        int[] sources = new int[scope.Length], lanes = new int[scope.Length];
        for (int source = 0; source < 2; source++)
        {
            parts[source] = new Scope(scope, branches[source], call.Span).BindOperand(call.Arguments[source + 1]);
            for (int lane = 0; lane < branches[source].Length; lane++)
                (sources[branches[source][lane]], lanes[branches[source][lane]]) = (source, lane);
        }

        return Operations.Merge(scope.Binder, parts, [branches[0].Length, branches[1].Length], sources, lanes, call.Span);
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

    private static Value BindSide(Scope scope, Expression side)
    {
        Value value = scope.Bind(side);
        if (value.IsNode)
            throw Formulas.NotConstant(scope, side, Role, Mend);
        scope.Binder.RequireDefined(value, side.Span);
        return value.Labels is null ? scope.AsNumber(value, side) : value;
    }

    // Labels that are all numbers compare as numbers; others compare by their order in their set.
    private static (Value Left, Value Right) Comparable(
        Scope scope, ComparisonExpression chain, int position, Value left, Value right)
    {
        if (left.Labels is not Axis own || right.Labels is not Axis other || (IsNumeric(own) && IsNumeric(other)))
            return (scope.AsNumber(left, chain.Sides[position]), scope.AsNumber(right, chain.Sides[position + 1]));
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
        if (from.IsLiteral && !set.IsLiteral && set.Find(from.Name(0)) < 0)
        {
            throw new Refusal(
                Fault.Label,
                formula.Span,
                $"`{Wording.Excerpt(from.Name(0))}` is not among the labels {set}",
                Wording.Suggest(from.Name(0), set.Labels!));
        }

        return Operations.Map(scope, labels, formula.Span, place => set.Find(from.Name((long)place)));
    }
}
