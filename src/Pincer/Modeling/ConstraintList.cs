using System.Runtime.CompilerServices;
using Pincer.Common;
using Pincer.Expressions;
using Pincer.Modeling.Arrays;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Binds constraints: each comparison of a statement becomes one family.</summary>
internal sealed class ConstraintList(Binder binder)
{
    private readonly HashSet<string> labels = new(StringComparer.Ordinal);
    private long rows;

    public List<ConstraintFamily> Families { get; } = [];

    public Excesses Excesses => field ??= new(binder);

    public void Add(ConstraintStatement statement) => Add(Open(statement.Label, statement.Loops), statement);

    public void Add(ChoiceStatement statement) => Add(Open(statement.Label, statement.Loops), statement, statement.Choice);

    /// <summary>Adds a family whose formula is in the graph already.</summary>
    public void Add(ConstraintFamily family)
    {
        binder.Budget.Constraints(rows).Check(binder[family.Node].Length, family.Span);
        binder.Result(family.Node, family.Span);
        rows += binder[family.Node].Length;
        Families.Add(family);
    }

    private Scope Open(NameExpression? label, Loop[] loops)
    {
        if (label is not null && !labels.Add(label.Name))
        {
            binder.Diagnostics.Warn(
                Fault.RepeatedLabel,
                label.Span,
                $"two constraints are named `{label.Name}`",
                "rename one, to tell them apart in reports");
        }

        return loops.Length == 0 ? binder.Root : Loops.Expand(binder.Root, loops, binder.Budget.Constraints(rows));
    }

    // Conditions without variables only pick members of the family, and may leave an ordinary constraint.
    private void Add(Scope scope, ChoiceStatement statement, Expression choice)
    {
        if (scope.Length == 0)
            return;
        if (choice is ImplicationExpression rule && Conditions.Truth(scope, rule.Condition) is { IsNode: false } truth)
        {
            Add(Where(truth, true), statement, rule.Then);
            if (rule.Else is not null)
                Add(Where(truth, false), statement, rule.Else);
        }
        else if (choice is LogicExpression { Connective: Connective.Or, Operands: [var first, .. var rest] }
            && !Conditions.HasVariables(scope, first))
        {
            if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
                throw Refusal.OutOfStack(choice.Span);
            Expression others = rest is [var only] ? only : new LogicExpression(choice.Span, Connective.Or, rest);
            Add(Where(Conditions.Truth(scope, first), false), statement, others);
        }
        else if (choice is ComparisonExpression chain && Conditions.HasVariables(scope, chain))
        {
            foreach (Sign sign in chain.Signs.Where(sign => sign.Relation is Relation.Less or Relation.Greater))
                ConstraintParser.WarnOfStrictSign(binder.Tree.Text, binder.Diagnostics, sign);
            Add(scope, new(statement.Label, Array.ConvertAll(chain.Sides, side => new[] { side }), chain.Signs, statement.Loops));
        }
        else
        {
            var whole = new ConstraintStatement(statement.Label, [[choice]], [], statement.Loops);
            Value[] indices = Loops.Indices(scope, statement.Loops);
            var name = new ConstraintName(binder.Tree.Text, whole, 0, choice, choice) { Indices = indices };
            AddFamily(Excesses.Of(scope, choice), false, name, choice.Span);
        }

        Scope Where(Value condition, bool value) => new(scope, Lanes.Where(condition, scope.Length, value), choice.Span);
    }

    private void Add(Scope scope, ConstraintStatement statement)
    {
        if (scope.Length == 0)
            return;

        var sides = new Value[statement.Sides.Length][];
        for (int side = 0; side < sides.Length; side++)
        {
            sides[side] = new Value[statement.Sides[side].Length];
            for (int item = 0; item < sides[side].Length; item++)
                sides[side][item] = scope.Bind(statement.Sides[side][item]);
        }

        if (statement.ValueSets.Length > 0)
            ValueSets.Apply(scope, statement, sides);
        Value[] indices = statement.Loops.Length == 0 ? [] : Loops.Indices(scope, statement.Loops);
        for (int sign = 0; sign < statement.Signs.Length; sign++)
        {
            for (int left = 0; left < sides[sign].Length; left++)
            {
                for (int right = 0; right < sides[sign + 1].Length; right++)
                {
                    (Expression first, Expression second) = (statement.Sides[sign][left], statement.Sides[sign + 1][right]);
                    var name = new ConstraintName(binder.Tree.Text, statement, sign, first, second) { Indices = indices };
                    Compare(scope, name, sides[sign][left], sides[sign + 1][right]);
                }
            }
        }
    }

    private void Compare(Scope scope, ConstraintName name, Value left, Value right)
    {
        int length = scope.Length;
        if (left.Array is { IsSet: false } || right.Array is { IsSet: false })
        {
            if (binder.Implicit is { IsSurveying: true })
                return;
            Operand[] sides = [scope.AsTerm(left, name.Left), scope.AsTerm(right, name.Right)];
            CheckArrays(scope, name, left.Array, right.Array);
            (Shape shape, sides) = Elementwise.Align(scope, sides);
            (name.Shape, name.LeftIsArray, name.RightIsArray) = (shape, left.Array is not null, right.Array is not null);
            (left, right, length) = (sides[0].Value, sides[1].Value, shape.Count);
        }

        (left, right) = (scope.AsNumber(left, name.Left), scope.AsNumber(right, name.Right));
        Relation relation = name.Statement.Signs[name.Sign].Relation;
        (Operand small, Operand large) = (new(left, name.Left.Span), new(right, name.Right.Span));
        if (relation is Relation.GreaterOrEqual or Relation.Greater)
            (small, large) = (large, small);

        int first = Math.Min(small.Span.Start, large.Span.Start);
        var span = new TextSpan(first, Math.Max(small.Span.End, large.Span.End) - first);
        if (relation is not (Relation.Equal or Relation.NotEqual) && length > 0
            && BoundedLanes(small.Value, large.Value, length) is int[] lanes)
        {
            (name.Lanes, length) = (lanes, lanes.Length);
            small = small with { Value = binder.Gather(small.Value, lanes, small.Span) };
            large = large with { Value = binder.Gather(large.Value, lanes, large.Span) };
        }

        if (length == 0)
            return;
        binder.Budget.Constraints(rows).Check(length, span);
        (int minuend, int subtrahend) = (binder.NodeOf(small.Value, length, small.Span), binder.NodeOf(
            large.Value, length, large.Span));
        int node = binder.At(span).Subtract(minuend, subtrahend);
        if (relation == Relation.NotEqual)
            node = Excesses.OfDifferent(node, span);
        AddFamily(node, relation == Relation.Equal, name, span);
    }

    private void AddFamily(int node, bool isEquality, ConstraintName name, TextSpan span)
    {
        binder.Result(node, span);
        rows += binder[node].Length;
        Families.Add(new(node, isEquality, name.Of, span));
    }

    // Refuses the comparisons of arrays that may be slips.
    private void CheckArrays(Scope scope, ConstraintName name, Quantity? left, Quantity? right)
    {
        if (left is not null && right is not null)
        {
            if (name is { Left: NameExpression, Right: NameExpression } && !left.Shape.HasLabels && !right.Shape.HasLabels
                && left.Shape.Match(right.Shape) is null)
                throw Pairing.Mismatch(binder, left.Shape, binder.Quote(name.Left.Span), right.Shape, name.Right.Span);
        }
        else
        {
            Excesses.CheckAgainstNumber(left ?? right!, left is null ? name.Right : name.Left);
        }

        // Under a loop, a bare name has most likely lost its index.
        if (name.Statement.Loops.Length > 0 && (left is null || name.Left is NameExpression)
            && (right is null || name.Right is NameExpression))
            scope.AsNumber(Value.Of(left ?? right!), left is null ? name.Right : name.Left);
    }

    // The lanes that say something, if "x <= inf" stands in any.
    private static int[]? BoundedLanes(Value small, Value large, int length)
    {
        if (!Holds(small, double.NegativeInfinity) && !Holds(large, double.PositiveInfinity))
            return null;
        return [.. Enumerable.Range(0, length).Where(IsBounded)];

        bool IsBounded(int lane) => !double.IsNegativeInfinity(small[lane]) && !double.IsPositiveInfinity(large[lane]);

        static bool Holds(Value side, double infinity) =>
            side.Column is null ? side.Number == infinity : side.Column.AsSpan().Contains(infinity);
    }
}
