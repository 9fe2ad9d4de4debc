using Pincer.Common;
using Pincer.Expressions;
using Pincer.Syntax;

namespace Pincer.Modeling.Arrays;

/// <summary>Products in which a factor is an array, and transposes. A vector is a column until it is transposed.</summary>
internal static class MatrixProducts
{
    public static Value Multiply(Scope scope, Operand left, Operand right, Joint joint, TextSpan span)
    {
        if (ImplicitVariables.IsUnsurveyed(scope, left.Value) || ImplicitVariables.IsUnsurveyed(scope, right.Value))
            return ImplicitVariables.Placeholder(scope, span);
        if (joint == Joint.MatrixTimes)
            return Product(scope, left, right, span);
        bool isPlain = joint is Joint.Times or Joint.Touching or Joint.Spaced;
        if (!isPlain || left.Value.Array is not Quantity first || right.Value.Array is not Quantity second)
            return EachProduct(scope, left, right, joint is Joint.Over or Joint.EachOver, span);
        return (first.Rank, first.IsTransposed, second.Rank, second.IsTransposed) switch
        {
            (1, false, 1, false) =>
                Value.Of(EachProduct(scope, left, right, false, span).Array! with { MayMeanInnerProduct = true }),
            (1, false, 1, true) => Outer(scope, left, right, span),
            (1, true, 1, false) or (2, _, 1, false) or (1, true, 2, _) or (2, true, 2, _) or (2, _, 2, true) =>
                Product(scope, left, right, span),
            _ => throw TwoReadings(scope.Binder, left, right, span),
        };
    }

    public static Value Transpose(Scope scope, Operand operand, TextSpan span)
    {
        if (ImplicitVariables.IsUnsurveyed(scope, operand.Value))
            return ImplicitVariables.Placeholder(scope, span);
        Quantity array = operand.Value.Array is { Rank: 1 or 2 } given ? given : throw new Refusal(
            Fault.Shape,
            span,
            $"`{scope.Binder.Quote(operand.Span)}` is not a vector or a matrix, so it has no transpose",
            "declare it with its indices; a name has only letters, digits and `_`");
        return Value.Of((array.Rank == 1 ? array : Swap(scope.Binder, array, span)) with { IsTransposed = !array.IsTransposed });
    }

    /// <summary>The sum of the products of the elements of two arrays.</summary>
    public static Value Inner(Scope scope, Operand left, Operand right, TextSpan span)
    {
        (Shape shape, Operand[] factors) = Elementwise.Align(scope, [left, right]);
        Value sums = SumsOfProducts(scope.Binder, factors[0], factors[1], shape.Runs(), span);
        return shape.IsPerLane || !sums.IsNode ? sums : scope.Binder.Gather(sums, new int[scope.Length], span);
    }

    private static Value EachProduct(Scope scope, Operand left, Operand right, bool divides, TextSpan span) => Elementwise.Apply(
        scope, [left, right], span, (lanes, factors) => Operations.Multiply(lanes, factors[0], factors[1], divides, span));

    private static Value Product(Scope scope, Operand left, Operand right, TextSpan span)
    {
        Binder binder = scope.Binder;
        return (left.Value.Array?.Rank, right.Value.Array?.Rank) switch
        {
            (1, 1) => Inner(scope, left, right, span),
            (2, 1) => Value.Of(ByVector(scope, left, right, span)),
            (1, 2) => Value.Of(
                ByVector(scope, right with { Value = Value.Of(Swap(binder, right.Value.Array!, span)) }, left, span)
                    with
                { IsTransposed = left.Value.Array!.IsTransposed }),
            (2, 2) => Value.Of(ByMatrix(binder, left, right, span)),
            _ => throw new Refusal(Fault.Shape, span, "a matrix product takes vectors and matrices", "write `*` for a multiple"),
        };
    }

    // Only the elements that the matrix has make terms, so a sparse one stays sparse.
    private static Quantity ByVector(Scope scope, Operand left, Operand right, TextSpan span)
    {
        Binder binder = scope.Binder;
        (Quantity matrix, Quantity vector) = (left.Value.Array!, right.Value.Array!);
        if (matrix.Shape.IsPerLane || vector.Shape.IsPerLane)
            (matrix, vector) = (Elementwise.PerLane(scope, left), Elementwise.PerLane(scope, right));
        Axis[] axes = matrix.Shape.Axes;
        (Shape result, Shape inner) = (new(axes[..^1]), new([.. axes[..^2], axes[^1]]));
        int[]? partners = PairInner(binder, inner, left, vector.Shape, right);
        TupleIndex byRow = matrix.Shape.IndexBy((1L << result.Rank) - 1);
        int[] entries = new int[matrix.Shape.Count], factors = new int[entries.Length], runs = new int[result.Count + 1];
        for (int row = 0, term = 0; row < result.Count; runs[++row] = term)
        {
            foreach (int entry in byRow.Find(row))
            {
                int column = (int)((row / axes[^2].Count * axes[^1].Count) + (matrix.Shape.KeyOf(entry) % axes[^1].Count));
                (entries[term], factors[term++]) = (entry, partners?[column] ?? column);
            }
        }

        (left, right) = (Pick(binder, matrix, entries, left), Pick(binder, vector, factors, right));
        return Quantity.Of(result, SumsOfProducts(binder, left, right, runs, span));
    }

    private static Quantity ByMatrix(Binder binder, Operand left, Operand right, TextSpan span)
    {
        (Quantity first, Quantity second) = (Whole(binder, left), Whole(binder, right));
        int[]? partners = PairInner(binder, new([first.Shape.Axes[1]]), left, new([second.Shape.Axes[0]]), right);
        Axis[] axes = [first.Shape.Axes[0], second.Shape.Axes[1]];
        (int depth, int columns) = ((int)first.Shape.Axes[1].Count, (int)axes[1].Count);
        binder.Budget.Nodes.Check(Shape.Combinations(axes) * Math.Max(depth, 1), span);
        var result = new Shape(axes);
        int[] lefts = new int[result.Count * depth], rights = new int[lefts.Length], runs = new int[result.Count + 1];
        for (int entry = 0, term = 0; entry < result.Count; runs[++entry] = term)
        {
            for (int step = 0; step < depth; step++, term++)
            {
                lefts[term] = (entry / columns * depth) + step;
                rights[term] = ((partners?[step] ?? step) * columns) + (entry % columns);
            }
        }

        return Quantity.Of(
            result, SumsOfProducts(binder, Pick(binder, first, lefts, left), Pick(binder, second, rights, right), runs, span));
    }

    private static Value Outer(Scope scope, Operand left, Operand right, TextSpan span)
    {
        (Quantity column, Quantity row) = (Whole(scope.Binder, left), Whole(scope.Binder, right));
        Axis one = new(1, 1);
        return Value.Of(ByMatrix(
            scope.Binder,
            left with { Value = Value.Of(column with { Shape = new([column.Shape.Axes[0], one]) }) },
            right with { Value = Value.Of(row with { Shape = new([one, row.Shape.Axes[0]]) }) },
            span));
    }

    private static int[]? PairInner(Binder binder, Shape columns, Operand left, Shape rows, Operand right)
    {
        (string first, string second) = (binder.Quote(left.Span), binder.Quote(right.Span));
        if (columns.Count == rows.Count || (columns.HasLabels && rows.HasLabels))
            return Pairing.Order(binder, columns, first, rows, right.Span);
        throw new Refusal(
            Fault.Shape,
            right.Span,
            $"`{first}` runs over {left.Value.Array!.Shape} and `{second}` over {right.Value.Array!.Shape}",
            "in a product, the columns on the left pair with the rows on the right; `'` transposes");
    }

    private static Quantity Whole(Binder binder, Operand factor) =>
        factor.Value.Array is { Shape: { IsDense: true, IsPerLane: false } } array ? array : throw new Refusal(
            Fault.Shape,
            factor.Span,
            $"`{binder.Quote(factor.Span)}` lacks some elements or depends on an index, so it can multiply only a vector",
            "write `dot(c, x)` for the sum of the products of like elements, or the product as a `sum`");

    private static Operand Pick(Binder binder, Quantity array, int[] elements, Operand place) =>
        new(array.Pick(binder, elements, place.Span), place.Span);

    private static Value SumsOfProducts(Binder binder, Operand left, Operand right, int[] runs, TextSpan span)
    {
        Value products = runs[^1] == 0 ? default : Operations.Multiply(new(binder, runs[^1]), left, right, divides: false, span);
        return Operations.Combine(binder, Aggregation.Sum, products, runs, span);
    }

    // Exchanges the last two axes.
    private static Quantity Swap(Binder binder, Quantity matrix, TextSpan span)
    {
        Shape shape = matrix.Shape;
        (long rows, long columns) = (shape.Axes[^2].Count, shape.Axes[^1].Count);
        var keys = new long[shape.Count];
        for (int element = 0; element < keys.Length; element++)
        {
            (long lane, long key) = Math.DivRem(shape.KeyOf(element), rows * columns);
            keys[element] = (((lane * columns) + (key % columns)) * rows) + (key / columns);
        }

        int[] elements = Lanes.Counting(keys.Length);
        Array.Sort(keys, elements);
        Shape swapped = Shape.Listing([.. shape.Axes[..^2], shape.Axes[^1], shape.Axes[^2]], keys);
        return Quantity.Of(swapped, matrix.Pick(binder, elements, span));
    }

    private static Refusal TwoReadings(Binder binder, Operand left, Operand right, TextSpan span)
    {
        (string first, string second) = (binder.Quote(left.Span), binder.Quote(right.Span));
        return new(
            Fault.TwoReadings,
            span,
            $"`{binder.Quote(span)}` could be a matrix product, or be taken element by element",
            $"write `{first} @ {second}` or `{first} .* {second}`");
    }
}
