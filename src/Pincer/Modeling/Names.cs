using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>What a name means: an index or argument, a declared name, a built-in constant, or else a new variable.</summary>
internal static class Names
{
    public static Value Bind(Scope scope, NameExpression name)
    {
        if (scope.Find(name.Name, name.Span) is Value local)
            return local;
        Binder binder = scope.Binder;
        Symbol? symbol = binder.Symbols.Use(name);
        if (symbol is null && Spellings.ConstantNamed(name.Name) is double constant)
        {
            if (name.Name == "e")
                binder.Symbols.EulersNumber ??= name;
            return Value.Of(double.IsNaN(constant) ? Holes.Typed(name.Span) : constant);
        }

        return ValueOf(scope, symbol ?? binder.Implicit?.Declare(name) ?? throw Unknown(binder, name), name);
    }

    public static Value ValueOf(Scope scope, Symbol symbol, NameExpression name)
    {
        if (symbol.Quantity is not Quantity quantity)
            throw Slips.BareFunction(name.Span, name.Name);
        if (quantity.Filler is not null)
            return Value.Of(symbol.Filled ??= quantity.Filled(scope.Binder.Budget, name.Span));
        if (quantity.Shape.Rank > 0)
            return Value.Of(quantity);
        if (quantity.Numbers is not null)
            return Value.Of(quantity.Numbers[0]);
        return scope.Length > 1
            ? quantity.Pick(scope.Binder, new int[scope.Length], name.Span)
            : symbol.Scalar ??= quantity.All(scope.Binder, name.Span);
    }

    /// <summary>Whether a name is a variable only because nothing declares it.</summary>
    public static bool IsImplicit(Scope scope, NameExpression name) =>
        !scope.Declares(name.Name) && scope.Binder.Symbols.Find(name.Name) is { IsImplicit: true };

    /// <summary>The error for an undeclared name. Its other uses raise no more.</summary>
    public static Refusal Unknown(Binder binder, NameExpression name)
    {
        string? mend =
            NameChecks.SplitIntoFactors(binder.Symbols, name.Name) is string product ? $"write `{product}` if that is meant"
            : Wording.Suggest(name.Name, binder.Symbols.Names.Concat(["pi", "inf"]));
        binder.Symbols.Poison(name.Name);
        return mend is null && Spellings.FirmFunctionNamed(name.Name) is not null
            ? Slips.BareFunction(name.Span, name.Name)
            : new(
                Fault.UnknownName,
                name.Span,
                $"`{Wording.Excerpt(name.Name)}` is not declared",
                mend ?? "declare it with `var`, `param` or `let`, or give an index its `for`");
    }
}
