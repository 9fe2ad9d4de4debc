using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>A value with its place in the text, which its node gets if it is a constant that needs one.</summary>
internal readonly record struct Operand(Value Value, TextSpan Span);

/// <summary>Operations on values, lane by lane: computed at once on numbers, and built into the graph on variables.</summary>
internal static class Operations
{
    public static Value Map(Scope scope, Value value, TextSpan span, Func<double, double> function)
    {
        if (value.Column is not double[] column)
            return Value.Of(function(value.Number));
        scope.Binder.Budget.Compute(column.Length, span);
        var results = new double[column.Length];
        for (int lane = 0; lane < results.Length; lane++)
            results[lane] = function(column[lane]);
        return Value.Of(results);
    }

    public static Value Zip(Scope scope, Value left, Value right, TextSpan span, Func<double, double, double> function)
    {
        if ((left.Column ?? right.Column) is not double[] column)
            return Value.Of(function(left.Number, right.Number));
        scope.Binder.Budget.Compute(column.Length, span);
        var results = new double[column.Length];
        for (int lane = 0; lane < results.Length; lane++)
            results[lane] = function(left[lane], right[lane]);
        return Value.Of(results);
    }

    /// <summary>
    /// Adds from left to right. The constants before the first variable become one term, whose text begins at
    /// <paramref name="start"/>.
    /// </summary>
    public static Value Sum(Scope scope, Operand[] terms, bool[]? negated, TextSpan start, TextSpan span)
    {
        Value head = default;
        int constants = 0;
        for (; constants < terms.Length && !terms[constants].Value.IsNode; constants++)
        {
            (Value term, bool subtracts) = (terms[constants].Value, negated is not null && negated[constants]);
            head = constants > 0 ? Zip(scope, head, term, span, subtracts ? static (a, b) => a - b : static (a, b) => a + b)
                : subtracts ? Map(scope, term, span, static number => -number) : term;
        }

        if (constants == terms.Length)
            return head;
        int skipped = Math.Max(constants - 1, 0);
        var operands = new int[terms.Length - skipped];
        if (constants > 0)
            operands[0] = scope.NodeOf(head, start.To(terms[constants - 1].Span));
        for (int position = constants; position < terms.Length; position++)
            operands[position - skipped] = scope.NodeOf(terms[position].Value, terms[position].Span);
        bool[]? negations = constants == 0 || negated is null ? negated : [false, .. negated.AsSpan(constants)];
        return scope.Binder.Result(scope.Binder.At(span).Sum(operands, negations), span);
    }

    public static Value Multiply(Scope scope, Operand left, Operand right, bool divides, TextSpan span)
    {
        if (!left.Value.IsNode && !right.Value.IsNode)
            return Zip(scope, left.Value, right.Value, span, divides ? static (a, b) => a / b : static (a, b) => a * b);
        (int first, int second) = (scope.NodeOf(left.Value, left.Span), scope.NodeOf(right.Value, right.Span));
        if (!divides && !left.Value.IsNode)
            second = Likelihoods.Protect(scope.Binder, first, second, span);
        else if (!divides && !right.Value.IsNode)
            first = Likelihoods.Protect(scope.Binder, second, first, span);
        GraphBuilder builder = scope.Binder.At(span);
        return scope.Binder.Result(divides ? builder.Divide(first, second) : builder.Multiply(first, second), span);
    }

    public static Value Apply(Scope scope, UnaryFunction function, Value value, TextSpan span) =>
        value.IsNode
            ? scope.Binder.Result(scope.Binder.At(span).Apply(function, value.Node), span)
            : Map(scope, value, span, function.Value);

    public static Value Apply(Scope scope, BinaryFunction function, Operand left, Operand right, TextSpan span)
    {
        if (!left.Value.IsNode && !right.Value.IsNode)
            return Zip(scope, left.Value, right.Value, span, KeepingHoles(function));
        (int first, int second) = (scope.NodeOf(left.Value, left.Span), scope.NodeOf(right.Value, right.Span));
        return scope.Binder.Result(scope.Binder.At(span).Apply(function, first, second), span);
    }

    /// <summary>Combines the same lane of each operand.</summary>
    public static Value Combine(Scope scope, Aggregation aggregation, Operand[] operands, TextSpan span)
    {
        if (Array.Exists(operands, operand => operand.Value.IsNode))
        {
            int[] nodes = Array.ConvertAll(operands, operand => scope.NodeOf(operand.Value, operand.Span));
            return scope.Binder.Result(scope.Binder.At(span).Aggregate(aggregation, nodes), span);
        }

        var results = new double[Array.Exists(operands, operand => operand.Value.Column is not null) ? scope.Length : 1];
        var items = new double[operands.Length];
        scope.Binder.Budget.Compute(results.Length, span);
        for (int lane = 0; lane < results.Length; lane++)
        {
            for (int position = 0; position < items.Length; position++)
                items[position] = operands[position].Value[lane];
            results[lane] = Arithmetic.Aggregate(aggregation, items);
        }

        return Value.Of(results);
    }

    /// <summary>Combines each run of lanes, from one offset to the next.</summary>
    public static Value Combine(Binder binder, Aggregation aggregation, Value items, int[] offsets, TextSpan span)
    {
        if (items.IsNode)
            return binder.Result(binder.At(span).Aggregate(aggregation, items.Node, offsets), span);
        double[] numbers = Quantity.Of(Shape.Counting(offsets[^1]), items).Numbers!, results = new double[offsets.Length - 1];
        for (int run = 0; run < results.Length; run++)
            results[run] = Arithmetic.Aggregate(aggregation, numbers.AsSpan(offsets[run], offsets[run + 1] - offsets[run]));
        return Value.Of(results);
    }

    /// <summary>
    /// Lane <c>k</c> is lane <c>lanes[k]</c> of <c>parts[sources[k]]</c>, which has <c>lengths[sources[k]]</c> lanes.
    /// </summary>
    public static Value Merge(Binder binder, Operand[] parts, int[] lengths, int[] sources, int[] lanes, TextSpan span)
    {
        if (Array.Exists(parts, part => part.Value.IsNode))
        {
            int[] nodes = [.. parts.Select((part, source) => binder.NodeOf(part.Value, lengths[source], part.Span))];
            return binder.Result(binder.At(span).Gather(nodes, sources, lanes), span);
        }

        binder.Budget.Compute(lanes.Length, span);
        var merged = new double[lanes.Length];
        for (int lane = 0; lane < merged.Length; lane++)
            merged[lane] = parts[sources[lane]].Value[lanes[lane]];
        return Value.Of(merged);
    }

    /// <summary>Puts the lanes of a value in the given ascending lanes of a scope, and a number in all others.</summary>
    public static Value Scatter(Scope scope, Value value, int[] places, double elsewhere, TextSpan span)
    {
        if (places.Length == 0 || places.Length == scope.Length)
            return places.Length == 0 ? Value.Of(elsewhere) : value;
        int[] sources = new int[scope.Length], lanes = new int[scope.Length];
        for (int lane = 0; lane < places.Length; lane++)
            (sources[places[lane]], lanes[places[lane]]) = (1, lane);
        return Merge(scope.Binder, [new(Value.Of(elsewhere), span), new(value, span)], [1, places.Length], sources, lanes, span);
    }

    private static Func<double, double, double> KeepingHoles(BinaryFunction function) =>
        (left, right) => double.IsNaN(left) ? left : double.IsNaN(right) ? right : function.Value(left, right);
}
