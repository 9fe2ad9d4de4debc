using System.Globalization;
using Pincer.Common;
using Pincer.Expressions;
using Pincer.Syntax;

namespace Pincer.Modeling.Hosting;

/// <summary>Constraints that a program built and added to a text, whose names they use.</summary>
/// <param name="Fragment">The constraints.</param>
/// <param name="Readings">Each of them as text, made only when asked for.</param>
internal sealed record BuiltStatement(Fragment Fragment, IEnumerable<string> Readings) : Statement
{
    /// <summary>The arrays that it names, as a text's words would list them.</summary>
    public IEnumerable<Word> ArrayWords =>
        Fragment.Names.Select(IndexText.SplitName).Where(name => name.Indices is not null).Select(name => name.Stem).Distinct()
            .Select(stem => new Word(stem, default) { IsSubscripted = true });

    public void Bind(Binder binder, ConstraintList constraints)
    {
        Referent[] referents = [.. Fragment.Names.Select(name => Resolve(binder, name))];
        if (binder.Implicit is { IsSurveying: true })
            return;
        int[] ids = Fragment.Graft(Fragment.Graph, binder.At(default), index => referents[index]);
        foreach (ConstraintFamily family in Fragment.Families)
            constraints.Add(family with { Node = ids[family.Node] });
    }

    private static Referent Resolve(Binder binder, string text)
    {
        binder.Budget.Poll(1);
        (string stem, string? indices) = IndexText.SplitName(text);
        var name = new NameExpression(default, stem);
        Symbol? symbol = binder.Symbols.Use(name);
        if (binder.BuiltParameter?.Invoke(text) is double value)
        {
            return symbol is null
                ? new(value)
                : throw new Refusal(Fault.Redefined, default, $"`{stem}` is added as a parameter, but is none in the text");
        }

        if (indices is not null && binder.Implicit is { IsSurveying: true } survey && symbol is null or { IsImplicit: true })
        {
            survey.Record(binder.Root, new(default, name, Array.ConvertAll(IndexText.Split(indices), AsIndex)));
            return default;
        }

        symbol ??= binder.Implicit?.Declare(name) ?? throw Names.Unknown(binder, name);
        if (symbol.Quantity is not { IsSet: false } quantity)
            throw new Refusal(Fault.Index, default, $"`{stem}` is a set or a function, where a number is needed");
        quantity = quantity.Filler is null ? quantity : symbol.Filled ??= quantity.Filled(binder.Budget, default);
        int element = quantity.Shape.FindElement(indices);
        return element < 0
                ? throw new Refusal(Fault.Index, default, $"there is no `{Wording.Excerpt(text)}`: `{stem}` is {quantity.Shape}")
            : quantity.IsVariable ? new(0, quantity.FirstVariable + element)
            : quantity.Numbers is { } numbers ? new(numbers[element])
            : new(0, Formula: new(quantity.Node, element));
    }

    private static Expression AsIndex(string text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long index)
            ? new NumberExpression(default, index)
            : new TextExpression(default, text);
}
