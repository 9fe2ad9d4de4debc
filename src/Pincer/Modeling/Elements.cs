using Pincer.Modeling.Arrays;
using Pincer.Modeling.Tables;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Subscripts: finds the element that each lane names.</summary>
internal static class Elements
{
    public static Value Bind(Scope scope, ElementExpression element)
    {
        Binder binder = scope.Binder;
        if (binder.Implicit is { IsSurveying: true } survey && !scope.Declares(element.Array.Name)
            && binder.Symbols.Find(element.Array.Name) is null or { IsImplicit: true })
        {
            return Slices.IsSlice(scope, element)
                ? ImplicitVariables.Placeholder(scope, element.Span)
                : survey.Record(scope, element);
        }

        return Slices.IsSlice(scope, element) ? Slices.Bind(scope, element) : Pick(scope, element, ArrayOf(scope, element), null);
    }

    /// <summary>Each lane's element. <paramref name="owners"/> are its lanes in the array's scope, if that differs.</summary>
    public static Value Pick(Scope scope, ElementExpression element, Quantity array, int[]? owners)
    {
        if (array.Filler is not double filler)
            return array.Pick(scope.Binder, Locate(scope, element, array.Shape, owners), element.Span);
        long[] keys = Keys(scope, element, array.Shape, null);
        return Value.Of(Array.ConvertAll(keys, key => array.Shape.Find(key) is >= 0 and int at ? array.Numbers![at] : filler));
    }

    /// <summary>Each lane's element in an array of the given shape.</summary>
    public static int[] Locate(Scope scope, ElementExpression element, Shape shape, int[]? owners = null)
    {
        long[] keys = Keys(scope, element, shape, owners);
        var elements = new int[keys.Length];
        for (int lane = 0; lane < keys.Length; lane++)
        {
            if ((elements[lane] = shape.Find(keys[lane])) < 0)
            {
                Shape own = shape.IsPerLane ? new(shape.OwnAxes, []) : shape;
                string missing = Wording.Excerpt(own.SubscriptsOfKey(keys[lane])) + scope.When(lane);
                throw new Refusal(Fault.Index, element.Span, $"`{element.Array.Name}` has no element {missing}");
            }
        }

        return elements;
    }

    private static long[] Keys(Scope scope, ElementExpression element, Shape shape, int[]? owners)
    {
        Axis[] axes = shape.OwnAxes;
        var keys = new long[scope.Length];
        for (int lane = 0; shape.IsPerLane && lane < keys.Length; lane++)
            keys[lane] = owners?[lane] ?? lane;
        int next = 0;
        for (int position = 0; position < element.Indices.Length; position++)
        {
            Axis first = next < axes.Length ? axes[next] : throw WrongRank(element, axes.Length);
            Value whole = BindIndex(scope, element.Indices[position], first);
            foreach (Value index in whole.Labels == first ? [whole] : Sets.PartsOf(scope, whole, element.Span))
            {
                Axis axis = next < axes.Length ? axes[next++] : throw WrongRank(element, axes.Length);
                for (int lane = 0; lane < keys.Length; lane++)
                {
                    keys[lane] = axis.Find(index, lane) is >= 0 and long place
                        ? (keys[lane] * axis.Count) + place
                        : throw OutOfRange(scope, element, position, axis, index, lane);
                }
            }
        }

        return next == axes.Length ? keys : throw WrongRank(element, axes.Length);
    }

    /// <summary>An index, as numbers or labels.</summary>
    public static Value BindIndex(Scope scope, Expression formula, Axis? axis)
    {
        Value index = BareLabel(scope, formula, axis) ?? scope.Bind(formula);
        index = TextCells.AsLabels(scope, formula, index, expectsLabels: axis?.Labels is not null);
        return index.IsNode ? throw Formulas.NotConstant(scope, formula, "an index")
            : index.Labels is null ? scope.AsNumber(index, formula) : index;
    }

    /// <summary>A word that is no name but a label of the axis needs no quotes.</summary>
    public static Value? BareLabel(Scope scope, Expression formula, Axis? axis) =>
        formula is NameExpression { Name: string word } && axis is not null && !scope.Declares(word)
        && scope.Binder.Symbols.Find(word) is null or { IsImplicit: true } && axis.Named?.Find(word) >= 0
            ? Literals.Label(word)
            : null;

    public static Refusal NotWhole(Scope scope, Expression index, double number, int lane)
    {
        scope.Binder.RequireDefined(number, index.Span);
        return new(
            Fault.Index,
            index.Span,
            $"an index must be a whole number, but this is {Wording.Number(number)}{scope.When(lane)}",
            "round it with `floor` or `round`");
    }

    public static Refusal WrongRank(ElementExpression element, int rank) => new(
        Fault.Index,
        element.Span,
        rank == 0
            ? $"`{element.Array.Name}` is not an array"
            : $"`{element.Array.Name}` takes {Wording.Count(rank, "index", "indices")}, not {element.Indices.Length}",
        rank == 0 ? "declare it with its indices, or write a product with round brackets" : null);

    public static Quantity ArrayOf(Scope scope, ElementExpression element)
    {
        Symbol? symbol = scope.Declares(element.Array.Name) ? null : scope.Binder.Symbols.Use(element.Array);
        if (symbol?.Quantity is { Filler: not null } table)
            return table;
        if (symbol is { Quantity: null })
            throw new Refusal(Fault.Index, element.Span, $"`{element.Array.Name}` is a function", "call it with round brackets");
        Quantity array = scope.Bind(element.Array).Array ?? throw WrongRank(element, 0);
        return array.IsSet
            ? throw new Refusal(
                Fault.Index, element.Span, $"`{element.Array.Name}` is a set, not an array", "write a label in quotes")
            : array;
    }

    private static Refusal OutOfRange(Scope scope, ElementExpression element, int position, Axis axis, Value index, int lane)
    {
        Expression formula = element.Indices[position];
        if (index.Labels is null && axis.Labels is null && index[lane] != Math.Floor(index[lane]))
            return NotWhole(scope, formula, index[lane], lane);
        string text = index.Labels?.Name((long)index[lane]) ?? Wording.Number(index[lane]);
        string which = element.Indices.Length == 1 ? "its index" : $"its index {Wording.Number(position + 1)}";
        return new(
            Fault.Index,
            formula.Span,
            $"`{element.Array.Name}` has no element at `{Wording.Excerpt(text)}`{scope.When(lane)}: {which} runs over {axis}",
            axis.Labels is not null ? Wording.Suggest(text, axis.Labels)
                : text == "0" && axis.First == 1 ? "lists count from 1" : null);
    }
}
