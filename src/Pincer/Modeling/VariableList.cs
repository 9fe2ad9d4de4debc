using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Modeling;

/// <summary>The variables so far, with their bounds and starts.</summary>
internal sealed class VariableList
{
    private readonly List<VariableBlock> blocks = [];
    private readonly GrowingArray<double> lower = new(), upper = new(), start = new();
    private List<int>? integers;
    private Dictionary<int, double[]>? catalogues;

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

    /// <summary>Makes a variable whole, and narrows its bounds to the given ones.</summary>
    public void MakeInteger(int variable, double least, double most)
    {
        (integers ??= []).Add(variable);
        Narrow(variable, least, most);
    }

    /// <summary>Lets a variable take only the given values, which are distinct and ascending.</summary>
    public void Restrict(int variable, double[] values)
    {
        Narrow(variable, values[0], values[^1]);
        catalogues ??= [];
        double[] common = catalogues.TryGetValue(variable, out double[]? earlier) ? [.. values.Intersect(earlier)] : values;
        if (common.Length == 0)
            Narrow(variable, values[^1], Math.BitDecrement(values[0]));
        catalogues[variable] = common.Length > 0 ? common : values;
    }

    public VariableTable ToTable()
    {
        bool[]? isInteger = integers is null ? null : new bool[Count];
        for (int position = 0; position < integers?.Count; position++)
            isInteger![integers[position]] = true;
        return new(blocks, lower.ToArray(), upper.ToArray(), start.ToArray()) { IsInteger = isInteger, Catalogues = catalogues };
    }

    public static Func<int, string> ElementNames(string name, Shape shape) => element => name + shape.Subscripts(element);

    private void Narrow(int variable, double least, double most) =>
        (Lower[variable], Upper[variable]) = (Math.Max(Lower[variable], least), Math.Min(Upper[variable], most));
}
