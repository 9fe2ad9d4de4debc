using Pincer.Syntax;

namespace Pincer.Modeling.Hosting;

/// <summary>Matches the host's numbers to an array's elements by label, as the rows of a CSV file are matched.</summary>
internal static class LabelledValues
{
    /// <summary>A number for each element of a shape. Labels that the shape lacks are left out.</summary>
    public static double[] Arrange(Binder binder, Definition definition, ParameterValue value, Shape shape)
    {
        (NameExpression name, Shape given) = (definition.Name, value.Members!);
        double? filler = definition.Default is { } formula ? binder.Root.BindConstant(formula, "a default").Number : null;

        // A table over [S, T] may have gaps, which are faults only if a formula uses them.
        int firstGap = definition.Indices.Length > 1 && filler is null ? binder.Gaps.Add(name.Name, shape) : -1;
        var numbers = new double[shape.Count];
        for (int element = 0; element < numbers.Length; element++)
        {
            numbers[element] = Find(given, shape, element) is >= 0 and int place ? value.Values[place]
                : filler is not null ? filler.Value
                : firstGap >= 0 ? Holes.Gap(firstGap + element)
                : throw Gaps.Missing(name.Name, shape, element, name.Span);
        }

        return numbers;
    }

    /// <summary>The element of one shape that has the labels of an element of another, or a negative number.</summary>
    public static int Find(Shape within, Shape shape, int element)
    {
        long key = 0;
        for (int axis = 0; axis < shape.Rank; axis++)
        {
            if (within.Axes[axis].Find(shape.Axes[axis].Name(shape.PositionOf(element, axis))) is not (>= 0 and long place))
                return -1;
            key = (key * within.Axes[axis].Count) + place;
        }

        return within.Find(key);
    }
}
