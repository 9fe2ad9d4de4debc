using Pincer.Common;
using Pincer.Syntax;

namespace Pincer.Modeling.Arrays;

/// <summary>A set that is bound already, for the loops that a slice stands for.</summary>
internal sealed class BoundSetExpression(TextSpan span, Shape members) : Expression(span)
{
    public Shape Members { get; } = members;
}

/// <summary>Arrays that loops make: slices such as <c>A[i, :]</c> and <c>x[2..n]</c>, and <c>[F for i in S]</c>.</summary>
internal static class Slices
{
    public static bool IsSlice(Scope scope, ElementExpression element)
    {
        foreach (Expression index in element.Indices)
        {
            if (IsFree(scope, index))
                return true;
        }

        return false;
    }

    /// <summary>A colon keeps its axis and a set brings its own, while a range counts from 1 again.</summary>
    public static Value Bind(Scope scope, ElementExpression slice)
    {
        if (scope.Reduce(slice) is { Scope: { Length: 1 } once })
            scope = once;
        Quantity array = Elements.ArrayOf(scope, slice);
        (Expression[] indices, List<Loop> loops) = ToLoops(scope, slice, array);
        List<(string Name, Axis Axis)> free = [];
        Scope table = Loops.Expand(scope, [.. loops], scope.Binder.Budget.Nodes, free);
        int[] owners = table.LanesIn(scope);
        List<Axis> axes = [];
        List<Value> columns = [];
        foreach (Expression index in slice.Indices.Where(index => IsFree(scope, index)))
        {
            foreach ((string name, Axis axis) in free.Where(part => part.Name.Split(':')[0] + ":" == NameFor(index)))
            {
                Value column = table.Find(name, slice.Span)!.Value;
                (Axis own, column) = index is RangeExpression range ? Recount(table, column, range) : (axis, column);
                axes.Add(own);
                columns.Add(column);
            }
        }

        Value elements = table.Length == 0 ? default : Elements.Pick(table, new(slice.Span, slice.Array, indices), array, owners);
        return Value.Of(Quantity.Of(ShapeOf(scope, owners, [.. axes], [.. columns], slice.Span), elements));
    }

    /// <summary>The terms of a generator as a vector. Over a whole set it has that set's labels.</summary>
    public static Quantity Collect(Scope scope, GeneratorExpression generator)
    {
        if (scope.Reduce(generator) is { Scope: { Length: 1 } once })
            scope = once;
        List<(string Name, Axis Axis)> free = [];
        Scope table = Loops.Expand(scope, generator.Loops, scope.Binder.Budget.Nodes, free);
        int[] owners = table.LanesIn(scope);
        var places = new double[owners.Length];
        for (int lane = 0; lane < places.Length; lane++)
            places[lane] = lane > 0 && owners[lane] == owners[lane - 1] ? places[lane - 1] + 1 : 1;
        Value terms = table.Length == 0 ? default : table.BindNumber(generator.Body);
        if (free is [(string name, { Labels: not null } set)] && set.Count * scope.Length == table.Length)
            return Quantity.Of(ShapeOf(scope, owners, [set], [table.Find(name, generator.Span)!.Value], generator.Span), terms);
        Axis axis = new(1, (long)places.DefaultIfEmpty().Max());
        return Quantity.Of(ShapeOf(scope, owners, [axis], [Value.Of(places)], generator.Span), terms);
    }

    private static (Axis Axis, Value Column) Recount(Scope table, Value indices, RangeExpression range)
    {
        if (table.Length == 0)
            return (new(1, 0), indices);
        Value column =
            Operations.Zip(table, indices, table.BindNumber(range.First), range.Span, static (at, first) => at - first + 1);
        return (new(1, (long)(column.Column?.Max() ?? column.Number)), column);
    }

    private static Shape ShapeOf(Scope scope, int[] owners, Axis[] axes, Value[] columns, TextSpan span)
    {
        if (scope.Length > 1)
        {
            axes = Shape.InLanes(scope.Length, axes);
            columns = [Value.Of(Array.ConvertAll(owners, lane => (double)lane)), .. columns];
        }

        return Shape.Listing(axes, Shape.KeysOf(axes, columns, owners.Length, span));
    }

    // The element that the slice names in each pass, and the loops that make the passes.
    private static (Expression[] Indices, List<Loop> Loops) ToLoops(Scope scope, ElementExpression slice, Quantity array)
    {
        Axis[] axes = array.Shape.OwnAxes;
        bool hasAllIndices = slice.Indices.Length == axes.Length;
        if (!hasAllIndices && Array.Exists(slice.Indices, index => index is WholeAxisExpression))
            throw Elements.WrongRank(slice, axes.Length);

        // Of a sparse array only the elements that it has are visited.
        bool selects = hasAllIndices && array is { Shape: { IsDense: false, IsPerLane: false }, Filler: null };
        Expression[] indices = [.. slice.Indices], pattern = [.. slice.Indices];
        List<Loop> loops = [];
        for (int position = 0; position < indices.Length; position++)
        {
            Expression index = indices[position];
            if (!IsFree(scope, index))
            {
                pattern[position] = new FixedIndexExpression(index);
                continue;
            }

            var name = new NameExpression(index.Span, NameFor(index));
            indices[position] = pattern[position] = name;
            if (index is not WholeAxisExpression)
                loops.Add(new(name, index));
            else if (!selects)
                loops.Add(new(name, new BoundSetExpression(index.Span, new([axes[position]]))));
        }

        if (selects)
            loops.Add(new(null, new BoundSetExpression(slice.Span, array.Shape)) { Pattern = pattern });
        return (indices, loops);
    }

    private static bool IsFree(Scope scope, Expression index) =>
        index is WholeAxisExpression or RangeExpression or SetExpression
        || (index is NameExpression name && (scope.Declares(name.Name)
            ? scope.HoldsSet(name.Name)
            : scope.Binder.Symbols.Find(name.Name)?.Definition?.Kind == StatementKind.Set));

    // A name that begins with a digit can be no name of the text's, and is left out of messages.
    private static string NameFor(Expression index) => FormattableString.Invariant($"{index.Span.Start}:");
}

/// <summary>A part of a pattern that selects by its value, though it may be a plain name.</summary>
internal sealed class FixedIndexExpression(Expression index) : Expression(index.Span)
{
    public Expression Index { get; } = index;
}
