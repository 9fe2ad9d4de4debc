using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Modeling;

/// <summary>The variables so far, with their bounds and starts.</summary>
internal sealed class VariableList
{
    private readonly List<VariableBlock> blocks = [];
    private readonly GrowingArray<double> lower = new(), upper = new(), start = new();

    public int Count => lower.Count;

    public Span<double> Lower => lower.Span;

    public Span<double> Upper => upper.Span;

    public Span<double> Start => start.Span;

    /// <summary>Adds a variable for each element of a shape, with no bounds and no start.</summary>
    public Quantity Add(Budget budget, string name, Shape shape, TextSpan span)
    {
        int first = Count;
        budget.Variables(first).Check(shape.Count, span);
        if (shape.Count > 0)
            blocks.Add(new(name, first, shape.Count, shape.Rank == 0 ? null : ElementNames(name, shape)));
        lower.Add(double.NegativeInfinity, shape.Count);
        upper.Add(double.PositiveInfinity, shape.Count);
        start.Add(double.NaN, shape.Count);
        return new(shape) { FirstVariable = first };
    }

    public VariableTable ToTable() => new(blocks, lower.ToArray(), upper.ToArray(), start.ToArray());

    public static Func<int, string> ElementNames(string name, Shape shape) => element => name + shape.Subscripts(element);
}
