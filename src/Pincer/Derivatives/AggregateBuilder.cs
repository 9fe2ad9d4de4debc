using Pincer.Expressions;
using Pincer.Functions;

namespace Pincer.Derivatives;

/// <summary>Builds a nonlinear aggregate of any length from elements of one or two inputs.</summary>
internal sealed class AggregateBuilder(Circuit circuit, TemplateCatalog catalog)
{
    private static readonly ShapeStep Input = new(ShapeOperation.Input);

    /// <summary>Returns the slot of the element that aggregates <paramref name="items"/>, which are overwritten.</summary>
    public int Add(Aggregation aggregation, Span<int> items) => aggregation switch
    {
        Aggregation.Norm => AddNorm(items),
        Aggregation.Product => AddTree([Input, Input, new(ShapeOperation.Multiply, 0, 1)], items),
        Aggregation.Max => AddTree([Input, Input, new(ShapeOperation.Max, 0, 1)], items),
        Aggregation.Min => AddTree([Input, Input, new(ShapeOperation.Min, 0, 1)], items),

        // log(e^a + e^b) = max + softplus(min - max), which neither overflows nor cancels.
        _ => AddTree(
            [
                Input, Input, new(ShapeOperation.Max, 0, 1), new(ShapeOperation.Min, 0, 1), new(ShapeOperation.Subtract, 3, 2),
                Call(UnaryFunctions.Softplus, 4), new(ShapeOperation.Add, 2, 5),
            ],
            items),
    };

    private static ShapeStep Call(UnaryFunction function, int operand) =>
        new(ShapeOperation.Unary, operand, Detail: ShapeReader.RowOf(UnaryFunctions.All, function));

    private int AddNorm(Span<int> items)
    {
        TemplateCatalog.Entry square = catalog.Find([Input, new(ShapeOperation.WholePower, 0, Detail: 2)]);
        foreach (ref int item in items)
            item = AddElement(square, [item]);
        return AddElement(catalog.Find([Input, Call(UnaryFunctions.Sqrt, 0)]), [AddSum(items)]);
    }

    // Pairs are combined level by level, so that n items cost n log n entries of gradient, not n².
    private int AddTree(ReadOnlySpan<ShapeStep> pair, Span<int> items)
    {
        if (items.Length < 2)
            return AddElement(catalog.Find([Input]), [items.Length == 0 ? circuit.AddCombination(1) : items[0]]);
        TemplateCatalog.Entry shape = catalog.Find(pair);
        for (int count = items.Length; count > 2; count = (count + 1) / 2)
        {
            for (int first = 0; first < count; first += 2)
                items[first / 2] = first + 1 < count ? AddSum([AddElement(shape, items.Slice(first, 2))]) : items[first];
        }

        return AddElement(shape, items[..2]);
    }

    private int AddElement(TemplateCatalog.Entry shape, ReadOnlySpan<int> inputs)
    {
        foreach (int input in inputs)
            circuit.AddInput(input);
        return catalog.AddElement(shape);
    }

    private int AddSum(ReadOnlySpan<int> elements)
    {
        foreach (int element in elements)
            circuit.AddInput(element, 1);
        return circuit.AddCombination(0);
    }
}
