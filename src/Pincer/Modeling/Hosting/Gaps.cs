using Pincer.Common;
using Pincer.Syntax;

namespace Pincer.Modeling.Hosting;

/// <summary>Numbers the elements of the tables that the host filled, so that one without a value can be named later.</summary>
internal sealed class Gaps
{
    private readonly List<(string Name, Shape Shape, int First)> tables = [];

    public static Refusal Missing(string name, Shape shape, int element, TextSpan span) => new(
        Fault.Override,
        span,
        $"no value was supplied for `{name}{Wording.Excerpt(shape.Subscripts(element))}`",
        "supply one, or write `default 0` after the parameter's declaration");

    /// <summary>The number of the table's first element.</summary>
    public int Add(string name, Shape shape)
    {
        tables.Add((name, shape, tables is [.., var last] ? last.First + last.Shape.Count : 0));
        return tables[^1].First;
    }

    public Refusal? Explain(int number, TextSpan use) =>
        tables.FindLast(table => table.First <= number) is ({ } name, var shape, int first) && number - first < shape.Count
            ? Missing(name, shape, number - first, use)
            : null;
}
