using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary><c>sum</c>, <c>max</c>, the norms and their kin, over arguments, an array or a generator.</summary>
internal static class Aggregates
{
    public static Value Bind(Scope scope, CallExpression call, Builtin kind)
    {
        Binder binder = scope.Binder;
        Expression[] arguments = call.Arguments is [ListExpression { Items: [not ListExpression, ..] } list]
            ? list.Items
            : call.Arguments;
        if (arguments is [GeneratorExpression generator] && arguments == call.Arguments)
        {
            return scope.Reduce(generator) is (Scope reduced, int[] lanes)
                ? binder.Gather(Generate(reduced, call, kind, generator), lanes, call.Span)
                : Generate(scope, call, kind, generator);
        }

        var operands = new Operand[arguments.Length];
        for (int position = 0; position < arguments.Length; position++)
        {
            Expression argument = arguments[position];
            Value value = scope.Bind(argument);
            if (arguments.Length == 1 && value.Array is { IsSet: false } array)
            {
                return Spread(
                    scope,
                    Combine(scope, call, kind, new(array.All(binder, argument.Span), argument.Span), [0, array.Shape.Count]),
                    call.Span);
            }

            operands[position] = new(Item(scope, kind, new(scope.AsNumber(value, argument), argument.Span)), argument.Span);
        }

        return Operations.Combine(scope, AggregationOf(kind), operands, call.Span);
    }

    public static Value Dot(Scope scope, CallExpression call)
    {
        Binder binder = scope.Binder;
        (Expression left, Expression right) = (call.Arguments[0], call.Arguments[1]);
        (Quantity first, Quantity second) = (ArrayOf(scope, left), ArrayOf(scope, right));
        if (binder.Implicit is { IsSurveying: true } && (first.IsVariable || second.IsVariable))
            return ImplicitVariables.Placeholder(scope, call.Span);

        int count = first.Shape.Count;
        Operand own = new(first.All(binder, left.Span), left.Span);
        Operand paired = new(Pairing.Pair(binder, first.Shape, binder.Quote(left.Span), second, right.Span), right.Span);
        Value products = count == 0 ? default : Operations.Multiply(new(binder, count), own, paired, divides: false, call.Span);
        return Spread(scope, Combine(scope, call, Builtin.Sum, new(products, call.Span), [0, count]), call.Span);
    }

    private static Quantity ArrayOf(Scope scope, Expression argument) =>
        scope.Bind(argument).Array is { IsSet: false } array
            ? array
            : throw new Refusal(
                Fault.Arguments,
                argument.Span,
                $"`dot` takes two arrays, and `{scope.Binder.Quote(argument.Span)}` is none",
                "declare it with its indices");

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
