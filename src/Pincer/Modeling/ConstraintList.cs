using Pincer.Common;
using Pincer.Expressions;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Binds constraints: each comparison of a statement becomes one family.</summary>
internal sealed class ConstraintList(Binder binder)
{
    private readonly HashSet<string> labels = new(StringComparer.Ordinal);
    private long rows;

    public List<ConstraintFamily> Families { get; } = [];

    public void Add(ConstraintStatement statement)
    {
        if (statement.Label is NameExpression label && !labels.Add(label.Name))
        {
            binder.Diagnostics.Warn(
                Fault.RepeatedLabel,
                label.Span,
                $"two constraints are named `{label.Name}`",
                "rename one, to tell them apart in reports");
        }

        Scope scope = statement.Loops.Length == 0
            ? binder.Root
            : Loops.Expand(binder.Root, statement.Loops, binder.Budget.Constraints(rows));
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
        if ((left.Array ?? right.Array) is { IsSet: false, Shape: Shape shape } && name.Statement.Loops.Length == 0)
        {
            (name.Shape, name.LeftIsArray, name.RightIsArray, length) =
                (shape, left.Array is not null, right.Array is not null, shape.Count);
            (left, right) = (Spread(left, name.Left, shape, name.Left), Spread(right, name.Right, shape, name.Left));
        }

        (left, right) = (scope.AsNumber(left, name.Left), scope.AsNumber(right, name.Right));
        Relation relation = name.Statement.Signs[name.Sign].Relation;
        (Operand small, Operand large) = (new(left, name.Left.Span), new(right, name.Right.Span));
        if (relation is Relation.GreaterOrEqual or Relation.Greater)
            (small, large) = (large, small);

        int first = Math.Min(small.Span.Start, large.Span.Start);
        var span = new TextSpan(first, Math.Max(small.Span.End, large.Span.End) - first);
        if (relation != Relation.Equal && length > 0 && BoundedLanes(small.Value, large.Value, length) is int[] lanes)
        {
            (name.Lanes, length) = (lanes, lanes.Length);
            small = small with { Value = binder.Gather(small.Value, lanes, small.Span) };
            large = large with { Value = binder.Gather(large.Value, lanes, large.Span) };
        }

        if (length == 0)
            return;
        binder.Budget.Constraints(rows).Check(length, span);
        rows += length;
        (int minuend, int subtrahend) = (binder.NodeOf(small.Value, length, small.Span), binder.NodeOf(
            large.Value, length, large.Span));
        int node = binder.At(span).Subtract(minuend, subtrahend);
        binder.Result(node, span);
        Families.Add(new(node, relation == Relation.Equal, name.Of, span));
    }

    // A lane for each element of an array, from that array, from another over the same indices, or from a scalar.
    private Value Spread(Value side, Expression formula, Shape shape, Expression owner)
    {
        if (side.Array is not { IsSet: false } array)
            return side.IsNode ? binder.Gather(side, new int[shape.Count], formula.Span) : side;
        if (array.Shape == shape)
            return array.All(binder, formula.Span);
        if (shape.Match(array.Shape) is int[] matches)
            return array.Pick(binder, matches, formula.Span);
        return formula is ListExpression && shape.HasLengthsOf(array.Shape)
            ? array.All(binder, formula.Span)
            : throw Pairing.Mismatch(binder, shape, binder.Quote(owner.Span), array, formula.Span);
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
