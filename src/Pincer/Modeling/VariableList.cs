using System.Runtime.InteropServices;
using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Modeling;

/// <summary>The variables so far, with their bounds and starts.</summary>
internal sealed class VariableList
{
    private readonly List<VariableBlock> blocks = [];
    private readonly List<double> lower = [], upper = [], start = [];

    public int Count => lower.Count;

    public Span<double> Lower => CollectionsMarshal.AsSpan(lower);

    public Span<double> Upper => CollectionsMarshal.AsSpan(upper);

    public Span<double> Start => CollectionsMarshal.AsSpan(start);

    /// <summary>Adds a variable for each element of a shape, with no bounds and no start.</summary>
    public Quantity Add(Budget budget, string name, Shape shape, TextSpan span)
    {
        int first = Count;
        budget.Variables(first).Check(shape.Count, span);
        if (shape.Count > 0)
            blocks.Add(new(name, first, shape.Count, shape.Rank == 0 ? null : ElementNames(name, shape)));
        Extend(lower, shape.Count, double.NegativeInfinity);
        Extend(upper, shape.Count, double.PositiveInfinity);
        Extend(start, shape.Count, double.NaN);
        return new(shape) { FirstVariable = first };
    }

    public VariableTable ToTable() => new(blocks, [.. lower], [.. upper], [.. start]);

    public static Func<int, string> ElementNames(string name, Shape shape) => element => name + shape.Subscripts(element);

    private static void Extend(List<double> list, int count, double value)
    {
        CollectionsMarshal.SetCount(list, list.Count + count);
        CollectionsMarshal.AsSpan(list)[^count..].Fill(value);
    }
}
