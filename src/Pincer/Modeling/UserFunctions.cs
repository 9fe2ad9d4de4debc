using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Functions defined by <c>let</c>, which are written out at each call that differs.</summary>
internal static class UserFunctions
{
    /// <summary>Checks a function's names, and predicts how large a call of it is.</summary>
    public static void Define(Binder binder, Symbol function)
    {
        Definition definition = function.Definition!;
        HashSet<string> seen = new(StringComparer.Ordinal);
        if (Array.Find(definition.Arguments!, argument => !seen.Add(argument.Name)) is NameExpression repeated)
            throw new Refusal(Fault.Redefined, repeated.Span, $"two arguments are named `{repeated.Name}`", "rename one");

        FreeNames names = FreeNames.Of(definition);
        foreach (NameExpression use in names.Uses)
            binder.Symbols.Use(use);
        function.OwnSize = names.Size;
        function.FullSize = names.Size;

        // Calls that are spelled alike are computed once.
        seen.Clear();
        foreach (CallExpression call in names.Calls)
        {
            if (binder.Symbols.Find(call.Function.Name) is { FullSize: > 0 } callee
                && seen.Add((binder.DefinitionText ?? binder.Tree.Text).Substring(call.Span.Start, call.Span.Length)))
                function.FullSize += callee.FullSize;
        }
    }

    public static Value Call(Scope scope, CallExpression call, Symbol symbol)
    {
        if (symbol.Definition?.Arguments is not NameExpression[] names)
            return CallQuantity(scope, call, symbol);
        Calls.CheckCount(call, names.Length);
        Budget budget = scope.Binder.Budget;
        if (symbol.FullSize > budget.Limits.Nodes)
            budget.Nodes.Check(symbol.FullSize, call.Span);

        var key = new CallKey(scope.Length, Array.ConvertAll(call.Arguments, scope.Bind));
        if (symbol.Results?.TryGetValue(key, out Value known) == true)
            return known;
        budget.Spend(symbol.OwnSize, call.Span);
        var inner = new Scope(scope.Binder, scope.Length);
        for (int position = 0; position < names.Length; position++)
            inner.With(names[position].Name, key.Arguments[position]);
        Value result;
        try
        {
            result = inner.Bind(symbol.Definition.Value!);
        }
        catch (Refusal refusal)
            when (scope.Binder.DefinitionText is not null && !refusal.IsConsequence && refusal.Fault != Fault.Limit)
        {
            // The fault lies in the model's text, but the diagnostics are about the formula's.
            throw new Refusal(refusal.Fault, call.Span, $"`{call.Function.Name}` cannot take these arguments");
        }

        if (Array.TrueForAll(key.Arguments, argument => argument.Column is null))
            (symbol.Results ??= [])[key] = result;
        return result;
    }

    public static Refusal NotAFunction(CallExpression call) => new(
        Fault.TwoReadings,
        call.Span,
        $"`{call.Function.Name}` has a meaning of its own here, and is not a function",
        $"write `{call.Function.Name}*(...)` for a product, or rename it");

    // After "minimize f(x, y) = ...", f(x, y) is the objective.
    private static Value CallQuantity(Scope scope, CallExpression call, Symbol symbol)
    {
        string name = call.Function.Name;
        if (symbol.Heading?.Arguments is not NameExpression[] names)
            throw NotAFunction(call);
        return names.Select(argument => argument.Name)
            .SequenceEqual(call.Arguments.Select(argument => (argument as NameExpression)?.Name))
            ? Names.ValueOf(scope, symbol, call.Function)
            : throw new Refusal(
                Fault.Arguments,
                call.Span,
                $"`{name}` names the objective, and takes no other arguments",
                $"define a function with `let {name}(a) = ...`");
    }
}

/// <summary>All that the result of a call depends on.</summary>
internal sealed record CallKey(int Length, Value[] Arguments)
{
    public bool Equals(CallKey? other) =>
        other is not null && Length == other.Length && Arguments.AsSpan().SequenceEqual(other.Arguments)
        && Arguments.Zip(other.Arguments)
            .All(pair => double.IsNegative(pair.First.Number) == double.IsNegative(pair.Second.Number));

    public override int GetHashCode() =>
        Arguments.Aggregate(Length, (hash, argument) => HashCode.Combine(hash, argument.Node, argument.Number));
}
