using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Syntax;

namespace Pincer.Modeling.Arrays;

/// <summary><c>mean</c>, <c>std</c>, <c>cov</c> and <c>cumsum</c>.</summary>
internal static class Statistics
{
    public static Value Bind(Scope scope, CallExpression call, Builtin kind)
    {
        (Binder binder, TextSpan span) = (scope.Binder, call.Span);
        if (kind is Builtin.Mean or Builtin.Std && scope.Reduce(call) is (Scope reduced, int[] lanes))
            return binder.Gather(Bind(reduced, call, kind), lanes, span);
        Expression argument = call.Arguments.Length > 1 ? new ListExpression(span, call.Arguments) : call.Arguments[0];
        Value value = argument is GeneratorExpression terms ? Value.Of(Slices.Collect(scope, terms)) : scope.Bind(argument);
        if (ImplicitVariables.IsUnsurveyed(scope, value))
            return ImplicitVariables.Placeholder(scope, span);
        if (kind == Builtin.Cov)
            return Value.Of(Covariance(binder, call, value.Array));
        if (value.Array is not { IsSet: false, Rank: 1 } vector)
        {
            throw new Refusal(
                Fault.Arguments,
                argument.Span,
                $"`{call.Function.Name}` takes a vector, and `{binder.Quote(argument.Span)}` is none",
                value.Array is { IsSet: false } ? "take a row `A[i, :]` or a column `A[:, j]`" : "declare it with its indices");
        }

        if (kind == Builtin.CumSum)
            return Value.Of(vector.With(vector.Shape, RunningTotals(binder, vector, span)));
        int[] runs = vector.Shape.Runs();
        double[] counts = [.. runs.Skip(1).Select((end, run) => (double)(end - runs[run]))];
        if (Array.FindIndex(counts, count => count < (kind == Builtin.Std ? 2 : 1)) is >= 0 and int few)
            throw new Refusal(Fault.EmptyAggregate, span, $"this `{call.Function.Name}` has too few terms{scope.When(few)}");
        Value result = Mean(binder, vector.All(binder, argument.Span), runs, counts, span);
        if (kind == Builtin.Std)
            result = Deviation(binder, vector, result, runs, Array.ConvertAll(counts, count => count - 1), span);
        return vector.Shape.IsPerLane || !result.IsNode ? result : binder.Gather(result, new int[scope.Length], span);
    }

    private static Value Mean(Binder binder, Value elements, int[] runs, double[] counts, TextSpan span)
    {
        Operand totals = new(Operations.Combine(binder, Aggregation.Sum, elements, runs, span), span);
        return Operations.Multiply(new(binder, counts.Length), totals, new(Value.Of(counts), span), divides: true, span);
    }

    // Of variables it is a norm, which is known to be convex.
    private static Value Deviation(Binder binder, Quantity vector, Value means, int[] runs, double[] freedoms, TextSpan span)
    {
        Scope elements = new(binder, vector.Shape.Count), lanes = new(binder, freedoms.Length);
        Operand centre = new(binder.Gather(means, Elementwise.LanesOf(vector.Shape), span), span);
        Value gaps = Operations.Sum(elements, [new(vector.All(binder, span), span), centre], [false, true], span, span);
        if (!gaps.IsNode)
        {
            Value variances = Mean(binder, Operations.Map(elements, gaps, span, static gap => gap * gap), runs, freedoms, span);
            return Operations.Apply(lanes, UnaryFunctions.Sqrt, variances, span);
        }

        Operand norms = new(Operations.Combine(binder, Aggregation.Norm, gaps, runs, span), span);
        return Operations.Multiply(lanes, norms, new(Value.Of(Array.ConvertAll(freedoms, Math.Sqrt)), span), divides: true, span);
    }

    // Each total is the one before it plus one element, so the graph grows with the length and not with its square.
    private static Value RunningTotals(Binder binder, Quantity vector, TextSpan span)
    {
        int[] lanes = Elementwise.LanesOf(vector.Shape);
        if (vector.Numbers is not null)
        {
            double[] totals = [.. vector.Numbers];
            for (int element = 1; element < totals.Length; element++)
                totals[element] += lanes[element] == lanes[element - 1] ? totals[element - 1] : 0;
            return Value.Of(totals);
        }

        int terms = vector.All(binder, span).Node;
        var nodes = new int[lanes.Length];
        for (int element = 0; element < nodes.Length; element++)
        {
            binder.Budget.Poll(1);
            int term = binder.At(span).Gather(terms, [element]);
            bool continues = element > 0 && lanes[element] == lanes[element - 1];
            nodes[element] = continues ? binder.At(span).Add(nodes[element - 1], term) : term;
        }

        return binder.Result(binder.At(span).Gather(nodes, Lanes.Counting(nodes.Length), new int[nodes.Length]), span);
    }

    private static Quantity Covariance(Binder binder, CallExpression call, Quantity? table)
    {
        if (table is not { Shape: { IsDense: true, IsPerLane: false, Axes: [{ Count: > 1 } down, Axis across] } }
            || table.Numbers is null)
        {
            throw new Refusal(
                Fault.Arguments,
                call.Span,
                "`cov` takes a table of numbers, with a column for each quantity and two or more rows of observations");
        }

        (int rows, int columns) = ((int)down.Count, (int)across.Count);
        binder.Budget.Spend((long)columns * columns, call.Span);
        var centred = new double[columns][];
        for (int column = 0; column < columns; column++)
        {
            double[] values = [.. Enumerable.Range(0, rows).Select(row => table.Numbers[(row * columns) + column])];
            binder.RequireDefined(Value.Of(values), call.Arguments[0].Span);
            double mean = Arithmetic.Aggregate(Aggregation.Sum, values) / rows;
            centred[column] = Array.ConvertAll(values, value => value - mean);
        }

        double[] entries = new double[columns * columns], products = new double[rows];
        for (int first = 0; first < columns; first++)
        {
            for (int second = 0; second <= first; second++)
            {
                binder.Budget.Poll(rows);
                for (int row = 0; row < rows; row++)
                    products[row] = centred[first][row] * centred[second][row];
                entries[(first * columns) + second] = entries[(second * columns) + first] =
                    Arithmetic.Aggregate(Aggregation.Sum, products) / (rows - 1);
            }
        }

        return new(new([across, across])) { Numbers = entries };
    }
}
