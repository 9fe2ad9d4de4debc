using Pincer.Functions;
using Pincer.Modeling.Arrays;
using Pincer.Syntax;

namespace Pincer.Modeling.Hosting;

/// <summary>Binds calls of the host's functions.</summary>
internal static class HostCalls
{
    /// <summary>A function of one number goes over an array element by element. Any other takes the array's elements.</summary>
    public static Value Bind(Scope scope, CallExpression call, HostFunction function)
    {
        Operand[] arguments = Array.ConvertAll(call.Arguments, argument => argument is GeneratorExpression terms
            ? new(Value.Of(Slices.Collect(scope, terms)), terms.Span)
            : scope.BindTerm(argument));
        if (function.Arity == 1 && arguments.Length == 1)
            return Elementwise.Apply(scope, arguments, call.Span, (lanes, each) => Apply(lanes, call, function, each));
        if (Elementwise.HasArray(arguments) && Array.Exists(arguments, item => ImplicitVariables.IsUnsurveyed(scope, item.Value)))
            return ImplicitVariables.Placeholder(scope, call.Span);
        return Apply(scope, call, function, [.. arguments.SelectMany(argument => Spread(scope, argument))]);
    }

    private static IEnumerable<Operand> Spread(Scope scope, Operand argument)
    {
        if (argument.Value.Array is null)
            return [argument];
        Quantity array = Elementwise.PerLane(scope, argument);
        int[] runs = array.Shape.Runs();
        int length = array.Shape.Count / scope.Length;
        if (runs.Where((start, lane) => start != lane * length).Any())
        {
            string text = scope.Binder.Quote(argument.Span);
            throw new Refusal(Fault.Shape, argument.Span, $"`{text}` must have the same length in every pass of the `for`");
        }

        return Enumerable.Range(0, length).Select(position => argument with
        {
            Value = array.Pick(scope.Binder, Array.ConvertAll(runs[..^1], start => start + position), argument.Span),
        });
    }

    private static Value Apply(Scope scope, CallExpression call, HostFunction function, Operand[] arguments)
    {
        if (function.Complaint(arguments.Length) is { } complaint)
            throw new Refusal(Fault.Arguments, call.Span, complaint);
        Binder binder = scope.Binder;
        if (Array.Exists(arguments, argument => argument.Value.IsNode))
        {
            int[] nodes = Array.ConvertAll(arguments, argument => scope.NodeOf(argument.Value, argument.Span));
            return binder.Result(binder.At(call.Span).Call(function, nodes), call.Span);
        }

        var results = new double[Array.Exists(arguments, argument => argument.Value.Column is not null) ? scope.Length : 1];
        binder.Budget.Compute(results.Length, call.Span);
        for (int lane = 0; lane < results.Length; lane++)
        {
            binder.Budget.Deadline.ThrowIfPassed();
            results[lane] = function.Value(Array.ConvertAll(arguments, argument => argument.Value[lane]));
        }

        return Value.Of(results);
    }
}
