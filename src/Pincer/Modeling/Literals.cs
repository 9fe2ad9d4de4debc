using Pincer.Modeling.Arrays;
using Pincer.Modeling.Tables;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Lists, sets and labels that are written out.</summary>
internal static class Literals
{
    public static Value Bind(Scope scope, Expression formula) => formula switch
    {
        TextExpression label => Label(label.Text),
        ListExpression { Items: [GeneratorExpression terms] } => Value.Of(Slices.Collect(scope, terms)),
        ListExpression list => Value.Of(BindList(scope, list)),
        SetExpression or SetAlgebraExpression or BoundSetExpression =>
            Value.Of(new Quantity(Sets.Bind(scope, formula)) { IsSet = true }),
        WholeAxisExpression => throw new Refusal(
            Fault.Unexpected, formula.Span, "a colon can stand only for an index: `A[i, :]`"),
        RangeExpression => throw new Refusal(
            Fault.Index,
            formula.Span,
            "a range can stand only in a `for`, a `set` or the brackets after a name",
            "write `[i for i in 1..n]` for the list of its numbers"),
        _ => throw new Refusal(
            Fault.Arguments,
            formula.Span,
            "a `for` needs a function that combines its terms, as its only argument",
            "write `sum(F for i in 1..n)`, or declare an array as `name[i in 1..n] = F`"),
    };

    public static Value Label(string text) => Value.Of(0) with { Labels = Axis.Literal(text) };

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
        Operand[] parts = [.. items.Select(item => new Operand(TextCells.Keep(once, once.Bind(item), item), item.Span))];
        int[] ones = new int[parts.Length];
        ones.AsSpan().Fill(1);
        Value elements = Operations.Merge(
            scope.Binder, parts, ones, Lanes.Counting(parts.Length), new int[parts.Length], list.Span);
        return Quantity.Of(Shape.Counting([.. lengths]), elements);
    }
}
