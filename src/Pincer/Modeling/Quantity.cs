using Pincer.Common;

namespace Pincer.Modeling;

/// <summary>A scalar or an array: its elements are numbers, consecutive variables, or the lanes of a node. Or a set.</summary>
internal sealed record Quantity(Shape Shape)
{
    public double[]? Numbers { get; init; }

    public int FirstVariable { get; init; } = -1;

    public int Node { get; init; } = -1;

    public bool IsSet { get; init; }

    public bool IsVariable => FirstVariable >= 0;

    /// <summary>The quantity whose elements are the lanes of a value.</summary>
    public static Quantity Of(Shape shape, Value elements)
    {
        if (elements.IsNode)
            return new(shape) { Node = elements.Node };
        double[] numbers = elements.Column ?? new double[shape.Count];
        if (elements.Column is null)
            numbers.AsSpan().Fill(elements.Number);
        return new(shape) { Numbers = numbers };
    }

    /// <summary>A lane for each of the given elements. Takes over the array.</summary>
    public Value Pick(Binder binder, int[] elements, TextSpan span)
    {
        if (!IsVariable)
            return binder.Gather(Numbers is null ? Value.OfNode(Node) : Value.Of(Numbers), elements, span);
        foreach (ref int element in elements.AsSpan())
            element += FirstVariable;
        return binder.Result(binder.At(span).Variable(elements), span);
    }

    /// <summary>A lane for each element, in order.</summary>
    public Value All(Binder binder, TextSpan span) =>
        Numbers is not null ? Value.Of(Numbers)
            : IsVariable ? Pick(binder, Lanes.Counting(Shape.Count), span) : Value.OfNode(Node);
}
