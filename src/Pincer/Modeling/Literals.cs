using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Lists, sets and labels that are written out.</summary>
internal static class Literals
{
    public static Value Bind(Scope scope, Expression formula) => formula switch
    {
        TextExpression label => Label(label.Text),
        ListExpression list => Value.Of(BindList(scope, list)),
        SetExpression set => Value.Of(new Quantity(new([BindSet(set)])) { IsSet = true }),
        RangeExpression => throw new Refusal(
            Fault.Index,
            formula.Span,
            "a range can stand only in a `for`, a `set` or the brackets of a declaration",
            "write `sum(x[i] for i in 1..n)` to add up a part of an array"),
        _ => throw new Refusal(
            Fault.Arguments,
            formula.Span,
            "a `for` needs a function that combines its terms, as its only argument",
            "write `sum(F for i in 1..n)`, or declare an array as `name[i in 1..n] = F`"),
    };

    public static Value Label(string text) => Value.Of(0) with { Labels = Axis.Literal(text) };

    private static Axis BindSet(SetExpression set)
    {
        Dictionary<string, int> positions = new(StringComparer.Ordinal);
        foreach (TextExpression label in set.Labels)
        {
            if (!positions.TryAdd(label.Text, positions.Count))
            {
                throw new Refusal(
                    Fault.Label, label.Span, $"the label `{Wording.Excerpt(label.Text)}` is in this set twice", "remove one");
            }
        }

        return new([.. set.Labels.Select(label => label.Text)], positions);
    }

    private static Quantity BindList(Scope scope, ListExpression list)
    {
        List<int> lengths = [];
        for (Expression? level = list; level is ListExpression inner; level = inner.Items.FirstOrDefault())
            lengths.Add(inner.Items.Length);
        List<Expression> items = [list];
        foreach (int length in lengths)
        {
            if (items.Find(item => (item as ListExpression)?.Items.Length != length) is Expression ragged)
            {
                throw new Refusal(
                    Fault.Shape,
                    ragged.Span,
                    $"the rows of a table must be alike, and the first has {Wording.Count(length, "item")}");
            }

            items = [.. items.SelectMany(item => ((ListExpression)item).Items)];
        }

        Scope once = scope.Length == 1 ? scope : scope.Reduce(list) is { Scope: { Length: 1 } reduced } ? reduced
            : throw new Refusal(
                Fault.Shape, list.Span, "a list cannot depend on an index here", "declare a table, or write the terms out");
        Operand[] parts = [.. items.Select(once.BindOperand)];
        int[] ones = new int[parts.Length];
        ones.AsSpan().Fill(1);
        Value elements = Operations.Merge(
            scope.Binder, parts, ones, Lanes.Counting(parts.Length), new int[parts.Length], list.Span);
        return Quantity.Of(Shape.Counting([.. lengths]), elements);
    }
}
