using Pincer.Common;

namespace Pincer.Modeling.Arrays;

/// <summary>
/// Takes an operation on numbers to arrays. The elements become the lanes of a scope of their own, so the graph is that of the
/// generator that the formula stands for.
/// </summary>
internal static class Elementwise
{
    public static bool HasArray(ReadOnlySpan<Operand> operands)
    {
        foreach (ref readonly Operand operand in operands)
        {
            if (operand.Value.Array is not null)
                return true;
        }

        return false;
    }

    public static Value Apply(Scope scope, Operand[] operands, TextSpan span, Func<Scope, Operand[], Value> operation)
    {
        if (!HasArray(operands))
            return operation(scope, operands);
        if (Array.Exists(operands, operand => ImplicitVariables.IsUnsurveyed(scope, operand.Value)))
            return ImplicitVariables.Placeholder(scope, span);
        (Shape shape, Operand[] elements) = Align(scope, operands);
        Quantity[] arrays = [.. operands.Select(operand => operand.Value.Array).OfType<Quantity>()];
        Value result = shape.Count == 0 ? default : operation(new(scope.Binder, shape.Count), elements);
        return Value.Of(Quantity.Of(shape, result) with
        {
            IsTransposed = Array.TrueForAll(arrays, array => array.IsTransposed),
            MayMeanInnerProduct = Array.TrueForAll(arrays, array => array.MayMeanInnerProduct),
        });
    }

    /// <summary>The shape that some arrays and numbers have in common, and each of them with a lane for each element.</summary>
    public static (Shape Shape, Operand[] Elements) Align(Scope scope, Operand[] operands)
    {
        Binder binder = scope.Binder;
        bool isPerLane = Array.Exists(operands, operand => VariesByLane(scope, operand.Value));
        Quantity?[] arrays = Array.ConvertAll(
            operands, operand => operand.Value.Array is null ? null : isPerLane ? PerLane(scope, operand) : operand.Value.Array);
        int leader = Array.FindIndex(arrays, array => array?.Shape.HasLabels == true);
        leader = leader >= 0 ? leader : Array.FindIndex(arrays, array => array is not null);
        Shape shape = arrays[leader]!.Shape;
        var elements = new Operand[operands.Length];
        for (int position = 0; position < elements.Length; position++)
        {
            (Value value, TextSpan span) = operands[position];
            value = arrays[position] is Quantity array
                ? Pairing.Pair(binder, shape, binder.Quote(operands[leader].Span), array, span)
                : value.IsNode || value.Column is not null ? binder.Gather(value, LanesOf(shape), span)
                : value;
            elements[position] = new(value, span);
        }

        return (shape, elements);
    }

    /// <summary>An array with elements of its own in each lane, which are copies if all lanes share it.</summary>
    public static Quantity PerLane(Scope scope, Operand array) => array.Value.Array!.Shape.IsPerLane
        ? array.Value.Array
        : array.Value.Array.InLanes(scope.Binder, new int[scope.Length], array.Span);

    /// <summary>The lane of each element.</summary>
    public static int[] LanesOf(Shape shape)
    {
        var lanes = new int[shape.Count];
        for (int element = 0; shape.IsPerLane && element < lanes.Length; element++)
            lanes[element] = (int)shape.PositionOf(element, 0);
        return lanes;
    }

    private static bool VariesByLane(Scope scope, Value value) =>
        value.Array?.Shape.IsPerLane ?? (scope.Length > 1 && (value.IsNode || value.Column is not null));
}
