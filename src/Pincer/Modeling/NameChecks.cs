using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Warnings for undeclared variables whose names suggest that something else was meant.</summary>
internal static class NameChecks
{
    private const int LongestProduct = 24;

    public static void Run(Binder binder)
    {
        if (binder.Symbols.EulersNumber is NameExpression euler)
        {
            binder.Diagnostics.Warn(
                Fault.EulersNumber,
                euler.Span,
                "`e` is read as Euler's number, 2.71828...",
                "write `exp(1)` for that; for a variable, rename it or declare it");
        }

        if (binder.Implicit is not { Declared: [_, ..] variables })
            return;

        // Of names that differ only in letter case and underscores, the declared or the first is taken as meant.
        Dictionary<string, string> spellings =
            new(StringComparer.OrdinalIgnoreCase) { ["pi"] = "pi", ["inf"] = "inf", ["infinity"] = "inf" };
        foreach ((string name, Symbol symbol) in binder.Symbols.All)
        {
            if (!symbol.IsImplicit)
                spellings[Bare(name)] = name;
        }

        foreach (NameExpression variable in variables)
        {
            string name = variable.Name;
            string? doubt = !spellings.TryAdd(Bare(name), name) ? $"`{spellings[Bare(name)]}`"
                : SplitIntoFactors(binder.Symbols, name) is string product ? $"`{product}`"
                : Unnumbered(binder.Symbols, name) ?? (IsFunctionToo(binder, name) ? "the function" : null);
            if (doubt is not null)
            {
                binder.Diagnostics.Warn(
                    Fault.SimilarName,
                    variable.Span,
                    $"`{name}` is read as a variable of its own, not as {doubt}",
                    "if that is meant, declare the variables with `var`");
            }
        }
    }

    /// <summary>A name as the product or the call that it may be with its signs left out: <c>x*y</c> for <c>xy</c>.</summary>
    public static string? SplitIntoFactors(SymbolTable symbols, string name)
    {
        if (name.Length is < 2 or > LongestProduct)
            return null;
        var readings = new string?[name.Length];
        for (int start = name.Length - 1; start >= 0; start--)
        {
            if (char.IsAsciiDigit(name[start]))
                continue;
            if (start > 0 && IsKnown(symbols, name[start..]))
                readings[start] = name[start..];
            for (int end = start + 1; end < name.Length && readings[start] is null; end++)
            {
                if (readings[end] is string rest)
                {
                    readings[start] = IsKnown(symbols, name[start..end]) ? $"{name[start..end]}*{rest}"
                        : Spellings.FirmFunctionNamed(name[start..end]) is null ? null : $"{name[start..end]}({rest})";
                }
            }
        }

        return readings[0];
    }

    private static bool IsKnown(SymbolTable symbols, string name) =>
        name is "pi" or "π" || symbols.Find(name) is { IsImplicit: true } or { Definition: not null };

    // Th, ch and their like are common names, and worth a word only where the function is called as well.
    private static bool IsFunctionToo(Binder binder, string name) =>
        Spellings.FirmFunctionNamed(name) is not null
            && (name.Length > 2 || binder.Tree.Words.Exists(word => word.Text == name && word.CallCount > 0));

    private static string Bare(string name) => name.Replace("_", "", StringComparison.Ordinal);

    // What "x2" may mean beside "x".
    private static string? Unnumbered(SymbolTable symbols, string name)
    {
        int letters = name.AsSpan().TrimEnd("0123456789").Length;
        if (letters == name.Length || symbols.Find(name[..letters].TrimEnd('_'))?.Quantity is not Quantity stem)
            return null;
        (string head, string digits) = (name[..letters].TrimEnd('_'), name[letters..]);
        return stem.Shape.Rank > 0 ? $"`{head}[{digits}]`" : $"`{head}^{digits}` or a part of `{head}`";
    }
}
