using Pincer.Common;
using Pincer.Functions;
using Pincer.Modeling.Arrays;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary><c>interp(q, xs, ys)</c>: straight lines between the points of a table.</summary>
internal static class Interpolation
{
    // About what each segment becomes when a call on variables is written out for the search.
    private const long NodesPerSegment = 12;

    public static Value Bind(Scope scope, CallExpression call)
    {
        (Binder binder, TextSpan span) = (scope.Binder, call.Span);
        Operand argument = scope.BindTerm(call.Arguments[0]);
        (double[][] xs, double[][] ys) = (Points(scope, call.Arguments[1]), Points(scope, call.Arguments[2]));
        if (xs.Length == 1 && ys.Length == 1)
        {
            Polyline table = TableOf(scope, call, xs[0], ys[0]);
            return Elementwise.Apply(scope, [argument], span, (lanes, each) => Apply(lanes, call, table, each[0].Value));
        }

        Value numbers = scope.AsNumber(argument.Value, call.Arguments[0]);
        var parts = new Operand[scope.Length];
        for (int lane = 0; lane < parts.Length; lane++)
        {
            Polyline table = TableOf(scope, call, xs[Math.Min(lane, xs.Length - 1)], ys[Math.Min(lane, ys.Length - 1)]);
            parts[lane] = new(Apply(binder.Root, call, table, binder.Gather(numbers, [lane], argument.Span)), span);
        }

        int[] ones = Array.ConvertAll(parts, _ => 1);
        return Operations.Merge(binder, parts, ones, Lanes.Counting(parts.Length), new int[parts.Length], span);
    }

    private static Value Apply(Scope scope, CallExpression call, Polyline table, Value argument)
    {
        foreach (double number in argument.IsNode ? [] : argument.Column ?? [argument.Number])
        {
            scope.Binder.RequireDefined(number, call.Arguments[0].Span);
            if (!table.Domain.Contains(number))
            {
                throw new Refusal(
                    Fault.NotFinite,
                    call.Span,
                    $"{Wording.Number(number)} lies outside this table, which covers {table.Domain}",
                    "add a point to the table");
            }
        }

        if (argument.IsNode)
            scope.Binder.Budget.Spend(NodesPerSegment * table.Segments * scope.Length, call.Span);

        // Calls with the same table share one function, so that equal calls are one node.
        Dictionary<string, UnaryFunction> known = scope.Binder.Tables;
        string key = table.ToString();
        if (!known.TryGetValue(key, out UnaryFunction? function))
            known[key] = function = ChoiceFunctions.Through(table);
        return Operations.Apply(scope, function, argument, call.Span);
    }

    // A list for each lane, or one for all.
    private static double[][] Points(Scope scope, Expression list) =>
        scope.Bind(list).Array is { Rank: 1, Numbers: double[] numbers } array && array.Shape.Runs() is var runs
            ? [.. runs.Skip(1).Select((end, run) => numbers[runs[run]..end])]
            : throw new Refusal(
                Fault.Arguments,
                list.Span,
                $"`{scope.Binder.Quote(list.Span)}` is not a list of numbers",
                "write `interp(q, [0, 10, 20], [0, 50, 70])`");

    private static Polyline TableOf(Scope scope, CallExpression call, double[] xs, double[] ys)
    {
        if (xs.Length != ys.Length || xs.Length < 2)
        {
            throw new Refusal(
                Fault.Shape,
                call.Span,
                $"`interp` needs two lists of the same length, 2 or more, but these have {xs.Length} and {ys.Length} items");
        }

        for (int point = 0; point < xs.Length; point++)
        {
            if (!double.IsFinite(xs[point]))
                throw Holes.Explain(scope.Binder, xs[point], call.Arguments[1].Span);
            if (!double.IsFinite(ys[point]))
                throw Holes.Explain(scope.Binder, ys[point], call.Arguments[2].Span);
            if (point > 0 && xs[point] <= xs[point - 1])
            {
                throw new Refusal(
                    Fault.Arguments,
                    call.Arguments[1].Span,
                    $"the points must ascend, but {Wording.Number(xs[point])} follows {Wording.Number(xs[point - 1])}",
                    "sort them; write a jump with `if`");
            }
        }

        return new(xs, ys);
    }
}
