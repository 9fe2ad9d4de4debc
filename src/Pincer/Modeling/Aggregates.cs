using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Modeling.Arrays;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary><c>sum</c>, <c>max</c>, the norms and their kin, over arguments, an array or a generator.</summary>
internal static class Aggregates
{
    public static Value Bind(Scope scope, CallExpression call, Builtin kind)
    {
        Binder binder = scope.Binder;
        Expression[] arguments =
            call.Arguments is [ListExpression { Items: [not (ListExpression or GeneratorExpression), ..] } list]
            ? list.Items
            : call.Arguments;
        if (arguments is [GeneratorExpression generator] && arguments == call.Arguments)
        {
            return scope.Reduce(generator) is (Scope reduced, int[] lanes)
                ? binder.Gather(Generate(reduced, call, kind, generator), lanes, call.Span)
                : Generate(scope, call, kind, generator);
        }

        if (arguments.Length == 1 && scope.Reduce(arguments[0]) is (Scope fewer, int[] owners))
            return binder.Gather(Bind(fewer, call, kind), owners, call.Span);
        var operands = new Operand[arguments.Length];
        for (int position = 0; position < arguments.Length; position++)
            operands[position] = scope.BindTerm(arguments[position]);
        return Elementwise.HasArray(operands)
            ? OfArrays(scope, call, kind, operands)
            : OfNumbers(scope, kind, operands, call.Span);
    }

    public static Value Dot(Scope scope, CallExpression call)
    {
        if (scope.Reduce(call) is (Scope reduced, int[] lanes))
            return scope.Binder.Gather(Dot(reduced, call), lanes, call.Span);
        Operand[] factors = Array.ConvertAll(call.Arguments, argument => new Operand(scope.Bind(argument), argument.Span));
        if (Array.Exists(factors, factor => ImplicitVariables.IsUnsurveyed(scope, factor.Value)))
            return ImplicitVariables.Placeholder(scope, call.Span);
        foreach ((Value value, TextSpan span) in factors)
        {
            if (value.Array is not { IsSet: false })
            {
                throw new Refusal(
                    Fault.Arguments,
                    span,
                    $"`dot` takes two arrays, and `{scope.Binder.Quote(span)}` is none",
                    "declare it with its indices");
            }
        }

        return MatrixProducts.Inner(scope, factors[0], factors[1], call.Span);
    }

    private static Value OfNumbers(Scope scope, Builtin kind, Operand[] operands, TextSpan span)
    {
        for (int position = 0; position < operands.Length; position++)
            operands[position] = operands[position] with { Value = Item(scope, kind, operands[position]) };
        return Operations.Combine(scope, AggregationOf(kind), operands, span);
    }

    public static Value OfArrays(Scope scope, CallExpression call, Builtin kind, Operand[] operands)
    {
        if (kind == Builtin.Norm && call.Arguments is [_, NumberExpression or NameExpression { Name: "inf" }]
            && operands is [{ Value.Array.Rank: 1 }, { Value.Number: (1 or 2 or double.PositiveInfinity) and var order }])
            (kind, operands) = (order == 1 ? Builtin.Norm1 : order == 2 ? Builtin.Norm : Builtin.NormInf, operands[..1]);
        if (operands is [{ Value.Array: Quantity array, Span: var span }])
        {
            Value totals = Combine(scope, call, kind, new(array.All(scope.Binder, span), span), array.Shape.Runs());
            return array.Shape.IsPerLane ? totals : Spread(scope, totals, call.Span);
        }

        return kind is Builtin.Max or Builtin.Min or Builtin.Hypot && call.Arguments.Length > 1
            ? Elementwise.Apply(scope, operands, call.Span, (lanes, each) => OfNumbers(lanes, kind, each, call.Span))
            : throw new Refusal(
                Fault.WholeArray,
                Array.Find(operands, operand => operand.Value.Array is not null).Span,
                $"`{call.Function.Name}` takes one array, or numbers",
                "to combine along one index, take a slice such as `A[i, :]`");
    }

    private static Value Spread(Scope scope, Value one, TextSpan span) =>
        one.IsNode ? scope.Binder.Gather(one, new int[scope.Length], span) : one;

    private static Value Generate(Scope scope, CallExpression call, Builtin kind, GeneratorExpression generator)
    {
        Scope terms = Loops.Expand(scope, generator.Loops, scope.Binder.Budget.Nodes);
        int[] offsets = scope.Length == 1 ? [0, terms.Length] : SparsePattern.CountStarts(scope.Length, terms.LanesIn(scope));
        return Combine(scope, call, kind, terms.Length == 0 ? default : terms.BindOperand(generator.Body), offsets);
    }

    private static Value Combine(Scope scope, CallExpression call, Builtin kind, Operand items, int[] offsets)
    {
        Aggregation aggregation = AggregationOf(kind);
        bool needsTerms = aggregation is Aggregation.Max or Aggregation.Min or Aggregation.LogSumExp;
        for (int run = 1; needsTerms && run < offsets.Length; run++)
        {
            if (offsets[run] == offsets[run - 1])
            {
                throw new Refusal(
                    Fault.EmptyAggregate,
                    call.Span,
                    $"this `{call.Function.Name}` has no terms{scope.When(run - 1)}",
                    "check its range and its `if`");
            }
        }

        return Operations.Combine(scope.Binder, aggregation, Item(scope, kind, items), offsets, call.Span);
    }

    private static Value Item(Scope scope, Builtin kind, Operand item) =>
        kind is Builtin.Norm1 or Builtin.NormInf
            ? Operations.Apply(scope, UnaryFunctions.Abs, item.Value, item.Span)
            : item.Value;

    private static Aggregation AggregationOf(Builtin kind) => kind switch
    {
        Builtin.Sum or Builtin.Norm1 => Aggregation.Sum,
        Builtin.Prod => Aggregation.Product,
        Builtin.Max or Builtin.NormInf => Aggregation.Max,
        Builtin.Min => Aggregation.Min,
        Builtin.LogSumExp => Aggregation.LogSumExp,
        _ => Aggregation.Norm,
    };
}
