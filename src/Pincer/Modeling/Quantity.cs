using Pincer.Common;

namespace Pincer.Modeling;

/// <summary>A scalar or an array: its elements are numbers, consecutive variables, or the lanes of a node. Or a set.</summary>
internal sealed record Quantity(Shape Shape)
{
    public double[]? Numbers { get; init; }

    public int FirstVariable { get; init; } = -1;

    public int Node { get; init; } = -1;

    public bool IsSet { get; init; }

    /// <summary>Whether it was transposed, so that <c>*</c> is a matrix product. Such a vector is a row.</summary>
    public bool IsTransposed { get; init; }

    /// <summary>Whether it is a product of vectors such as <c>c*x</c>, by which a textbook would mean one number.</summary>
    public bool MayMeanInnerProduct { get; init; }

    /// <summary>Of a long table that is kept sparse: the value of every element that it has no row for.</summary>
    public double? Filler { get; init; }

    public bool IsVariable => FirstVariable >= 0;

    /// <summary>How many indices a formula gives it.</summary>
    public int Rank => Shape.Rank - (Shape.IsPerLane ? 1 : 0);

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

    /// <summary>The same kind of array with other elements.</summary>
    public Quantity With(Shape shape, Value elements) =>
        Of(shape, elements) with { IsTransposed = IsTransposed, MayMeanInnerProduct = MayMeanInnerProduct };

    /// <summary>The array in a scope whose lanes come from the given ones. A shared one is copied into each.</summary>
    public Quantity InLanes(Binder binder, int[] lanes, TextSpan span)
    {
        int[] runs = Shape.Runs();
        Axis[] axes = Shape.InLanes(lanes.Length, Shape.OwnAxes);
        Shape.CheckKeysFit(axes, span);
        long stride = (long)Shape.Combinations(Shape.OwnAxes);
        long count = lanes.Sum(lane => (long)runs[Run(lane) + 1] - runs[Run(lane)]);
        binder.Budget.Nodes.Check(count, span);
        (int[] elements, long[] keys) = (new int[count], new long[count]);
        for (int lane = 0, next = 0; lane < lanes.Length; lane++)
        {
            for (int element = runs[Run(lanes[lane])]; element < runs[Run(lanes[lane]) + 1]; element++, next++)
                (elements[next], keys[next]) = (element, (lane * stride) + (Shape.KeyOf(element) % stride));
        }

        return With(Shape.Listing(axes, keys), Pick(binder, elements, span));

        int Run(int lane) => Shape.IsPerLane ? lane : 0;
    }

    /// <summary>A sparse table with all its elements written out.</summary>
    public Quantity Filled(Budget budget, TextSpan span)
    {
        budget.Nodes.Check(Shape.Combinations(Shape.Axes), span);
        var whole = new Shape(Shape.Axes);
        var numbers = new double[whole.Count];
        Array.Fill(numbers, Filler!.Value);
        for (int element = 0; element < Shape.Count; element++)
            numbers[Shape.KeyOf(element)] = Numbers![element];
        return new(whole) { Numbers = numbers };
    }
}
