using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Modeling.Arrays;
using Pincer.Modeling.Hosting;
using Pincer.Modeling.Tables;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Calls of built-in functions, lowered to the graph's few kinds of node.</summary>
internal static class Calls
{
    public static Value Bind(Scope scope, CallExpression call)
    {
        if (!call.IsSymbolic && scope.Declares(call.Function.Name))
            throw UserFunctions.NotAFunction(call);
        if (!call.IsSymbolic && scope.Binder.Symbols.Use(call.Function) is { IsImplicit: false } symbol)
            return UserFunctions.Call(scope, call, symbol);
        if (!call.IsSymbolic && scope.Binder.Host.Functions.TryGetValue(call.Function.Name, out HostFunction? host))
            return HostCalls.Bind(scope, call, host);
        Function function = Spellings.FunctionNamed(call.Function.Name) ?? throw Unknown(scope.Binder, call);
        Expression[] arguments = call.Arguments;
        if (call is { IsBars: true, Arguments: [CallExpression { IsBars: true, IsBracketed: false } inner] })
            return DoubleBars(scope, call, inner);
        if (function.Unary == UnaryFunctions.Log && arguments.Length == 2 && call.Function.Name.Length == "log".Length)
            return OnEach(scope, call, (lanes, operands) => Logarithm(lanes, call, operands[0], operands[1]));
        CheckCount(call, function.Kind switch
        {
            >= Builtin.Sum and <= Builtin.LogSumExp or Builtin.Csv or Builtin.Mean or Builtin.Std =>
                Math.Max(arguments.Length, 1),
            Builtin.Prev or Builtin.Next => Math.Clamp(arguments.Length, 1, 2),
            Builtin.Hypot => Math.Max(arguments.Length, 2),
            Builtin.Pow or Builtin.Atan2 or Builtin.Huber or Builtin.Dot or Builtin.Mod => 2,
            Builtin.If or Builtin.Interp => 3,
            _ => 1,
        });

        // The functions that nest deepest in practice skip the large stack frame of the others.
        return function.Unary is not null ? Apply(scope, function.Unary, scope.BindTerm(arguments[0]), call.Span)
            : function.Kind is >= Builtin.Hypot and <= Builtin.LogSumExp ? Aggregates.Bind(scope, call, function.Kind)
            : BindOther(scope, call, function.Kind);
    }

    public static Value Apply(Scope scope, UnaryFunction function, Operand argument, TextSpan span) =>
        argument.Value.Array is null
            ? Operations.Apply(scope, function, argument.Value, span)
            : ApplyToEach(scope, function, argument, span);

    // Of a number, ||x|| is an absolute value taken twice; of a vector, it is the norm.
    private static Value DoubleBars(Scope scope, CallExpression outer, CallExpression inner)
    {
        Operand argument = scope.BindTerm(inner.Arguments[0]);
        if (argument.Value.Array is { Rank: > 1 })
            throw new Refusal(Fault.TwoReadings, outer.Span, "a matrix has several norms", "write `norm(A)` for Frobenius's");
        return argument.Value.Array is null
            ? Operations.Apply(scope, UnaryFunctions.Abs, Apply(scope, UnaryFunctions.Abs, argument, inner.Span), outer.Span)
            : Aggregates.OfArrays(scope, outer, Builtin.Norm, [argument]);
    }

    private static Value ApplyToEach(Scope scope, UnaryFunction function, Operand array, TextSpan span) =>
        Elementwise.Apply(scope, [array], span, (lanes, each) => Operations.Apply(lanes, function, each[0].Value, span));

    private static Value OnEach(Scope scope, CallExpression call, Func<Scope, Operand[], Value> operation) =>
        Elementwise.Apply(scope, Array.ConvertAll(call.Arguments, scope.BindTerm), call.Span, operation);

    private static Value BindOther(Scope scope, CallExpression call, Builtin kind) => kind switch
    {
        Builtin.Dot => Aggregates.Dot(scope, call),
        Builtin.Len or Builtin.Rows or Builtin.Cols => Measure(scope, call, kind),
        Builtin.Interp => Interpolation.Bind(scope, call),
        Builtin.If => Conditions.Choose(scope, call),
        >= Builtin.Mean and <= Builtin.CumSum => Statistics.Bind(scope, call, kind),
        >= Builtin.First and <= Builtin.Next => Sets.Step(scope, call, kind),
        Builtin.Csv or Builtin.Columns => throw new Refusal(
            Fault.Arguments,
            call.Span,
            $"`{call.Function.Name}` must be the whole value of a {(kind == Builtin.Csv ? "`param` or a " : "")}`set`",
            "read the data into a parameter first"),
        _ => OnEach(scope, call, (lanes, operands) => OnNumbers(lanes, call, kind, operands[0], operands[^1])),
    };

    private static Value OnNumbers(Scope scope, CallExpression call, Builtin kind, Operand first, Operand last)
    {
        TextSpan span = call.Span;
        return kind switch
        {
            Builtin.Sqr => Operations.Apply(scope, BinaryFunctions.Power, first, new(Value.Of(2), span), span),
            Builtin.Pos => Operations.Combine(scope, Aggregation.Max, [first, new(Value.Of(0), span)], span),
            Builtin.Asec or Builtin.Acsc => Operations.Apply(
                scope,
                kind == Builtin.Asec ? UnaryFunctions.Acos : UnaryFunctions.Asin,
                Operations.Multiply(scope, new(Value.Of(1), span), first, divides: true, span),
                span),
            Builtin.Pow => Operations.Apply(scope, BinaryFunctions.Power, first, last, span),
            Builtin.Atan2 => Operations.Apply(scope, BinaryFunctions.Atan2, first, last, span),
            Builtin.Huber =>
                Operations.Apply(scope, BinaryFunctions.Huber, first, HuberWidth(scope, call.Arguments[1], last.Value), span),
            Builtin.Floor => Operations.Apply(scope, ChoiceFunctions.Floor, first.Value, span),
            Builtin.Ceil => Operations.Apply(scope, ChoiceFunctions.Ceiling, first.Value, span),
            Builtin.Round => Operations.Apply(scope, ChoiceFunctions.Round, first.Value, span),
            Builtin.Sign => Operations.Apply(scope, ChoiceFunctions.Sign, first.Value, span),
            _ => last.Value.IsNode
                ? throw Formulas.NotConstant(scope, call.Arguments[1], "the divisor of `mod`")
                : Remainder(scope, first, last.Value, span),
        };
    }

    public static void CheckCount(CallExpression call, int count)
    {
        if (call.Arguments.Length == count)
            return;
        bool hasComma = call.Arguments.Zip(call.Arguments.Skip(1))
            .Any(pair => pair.First is NumberExpression && pair.First.Span.End + 1 == pair.Second.Span.Start);
        throw new Refusal(
            Fault.Arguments,
            call.Span,
            $"`{call.Function.Name}` takes {Wording.Count(count, "argument")}, not {Wording.Number(call.Arguments.Length)}",
            hasComma && call.Arguments.Length > count ? "write decimals with a point" : null);
    }

    private static Refusal Unknown(Binder binder, CallExpression call)
    {
        string name = call.Function.Name;
        bool mayBeArray = Array.TrueForAll(call.Arguments, argument => argument is NumberExpression)
            || binder.Tree.Words.Exists(word => word.Text == name && word.Count > 2);
        if (call.Arguments.Length > 0 && name.Length == 1 && mayBeArray)
        {
            string indices = binder.Quote(call.Arguments[0].Span.To(call.Arguments[^1].Span));
            return new(
                Fault.RoundIndex,
                call.Span,
                $"`{name}` is not a function",
                $"an index takes square brackets, `{name}[{indices}]`; a function is defined by `let {name}(a) = ...`");
        }

        string? near = name.Length < 3 || ForeignFunctions.Has(name)
            ? null
            : Wording.Suggest(name, Spellings.FunctionNames.Concat(binder.Symbols.Names).Concat(binder.Host.Functions.Keys));
        return new(
            Fault.UnknownFunction,
            call.Function.Span,
            $"there is no function `{Wording.Excerpt(name)}`",
            near ?? $"define it with `let {name}(a) = ...`, or write `{name}*(...)` for a product");
    }

    private static Value Logarithm(Scope scope, CallExpression call, Operand @base, Operand argument)
    {
        string first = scope.Binder.Quote(@base.Span), second = scope.Binder.Quote(argument.Span);
        if (@base.Value.IsNode)
        {
            throw new Refusal(
                Fault.Arguments,
                call.Span,
                "a `log` of two arguments takes a constant base first",
                $"write `log({first})/log({second})` for the base `{second}`");
        }

        if ((@base.Value.Column ?? [@base.Value.Number]).Any(number => number <= 0 || number == 1))
        {
            throw new Refusal(
                Fault.Arguments,
                @base.Span,
                "the base of a logarithm comes first, and must be positive and not 1",
                "write decimals with a point");
        }

        if (!argument.Value.IsNode)
        {
            scope.Binder.Diagnostics.Warn(
                Fault.DoubtfulReading,
                call.Span,
                $"this is read with the base first, as `log({second})/log({first})`",
                "write the quotient to say which");
        }

        UnaryFunction? exact = @base.Value switch
        {
            { Column: null, Number: 2 } => UnaryFunctions.Log2,
            { Column: null, Number: 10 } => UnaryFunctions.Log10,
            { Column: null, Number: Math.E } => UnaryFunctions.Log,
            _ => null,
        };
        Value logarithm = Operations.Apply(scope, exact ?? UnaryFunctions.Log, argument.Value, call.Span);
        return exact is not null
            ? logarithm
            : Operations.Multiply(
                scope,
                new(logarithm, call.Span),
                @base with { Value = Operations.Apply(scope, UnaryFunctions.Log, @base.Value, call.Span) },
                divides: true,
                call.Span);
    }

    private static Operand HuberWidth(Scope scope, Expression formula, Value width)
    {
        if (width.IsNode)
            throw Formulas.NotConstant(scope, formula, "the width of `huber`");
        return (width.Column ?? [width.Number]).Any(number => number < 0)
            ? throw new Refusal(Fault.Arguments, formula.Span, "the width of `huber` cannot be negative")
            : new(width, formula.Span);
    }

    private static Value Measure(Scope scope, CallExpression call, Builtin kind)
    {
        Expression argument = call.Arguments[0];
        Quantity? array = scope.Bind(argument).Array;
        Shape shape = array?.Shape ?? Shape.Scalar;
        string text = scope.Binder.Quote(argument.Span);
        if (shape.IsPerLane || (kind == Builtin.Len && array is { IsSet: true, Rank: > 1 }))
            return Count(scope, call, kind, shape);
        if (shape.Rank == 0 || (argument is NameExpression name && Names.IsImplicit(scope, name)))
            throw new Refusal(Fault.Arguments, argument.Span, $"`{text}` is not a declared array or a set");
        if (kind == Builtin.Len ? shape.Rank > 1 : kind == Builtin.Cols && shape.Rank < 2)
        {
            throw new Refusal(
                Fault.Arguments,
                call.Span,
                $"`{text}` has {Wording.Count(shape.Rank, "index", "indices")}",
                kind == Builtin.Len ? "write `rows` or `cols`" : "write `len`");
        }

        return Value.Of(shape.Rank == 1 && !shape.IsDense ? shape.Count : shape.Axes[kind == Builtin.Cols ? 1 : 0].Count);
    }

    // The length in each lane of a slice, or the number of tuples in a set.
    private static Value Count(Scope scope, CallExpression call, Builtin kind, Shape shape)
    {
        if (kind != Builtin.Len)
            throw new Refusal(Fault.Arguments, call.Span, $"`{scope.Binder.Quote(call.Arguments[0].Span)}` has only a `len`");
        int[] runs = shape.Runs();
        return Value.Of([.. runs.Skip(1).Select((end, run) => (double)(end - runs[run]))]);
    }

    private static Value Remainder(Scope scope, Operand number, Value divisor, TextSpan span)
    {
        if (!number.Value.IsNode)
            return Operations.Zip(scope, number.Value, divisor, span, Modulo);
        int size = scope.NodeOf(divisor, span);
        GraphBuilder builder = scope.Binder.At(span);
        int quotient = builder.Apply(ChoiceFunctions.Floor, builder.Divide(number.Value.Node, size));
        return scope.Binder.Result(builder.Subtract(number.Value.Node, builder.Multiply(size, quotient)), span);
    }

    // The result has the divisor's sign, so that indices wrap round.
    private static double Modulo(double number, double divisor)
    {
        double rest = number % divisor;
        return rest != 0 && (rest < 0) != (divisor < 0) ? rest + divisor : rest + 0.0;
    }
}
