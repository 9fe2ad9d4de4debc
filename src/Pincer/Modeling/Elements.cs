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
            return survey.Record(scope, element);
        Quantity array = ArrayOf(scope, element);
        return array.Pick(binder, Locate(scope, element, array.Shape), element.Span);
    }

    /// <summary>Each lane's element in an array of the given shape.</summary>
    public static int[] Locate(Scope scope, ElementExpression element, Shape shape)
    {
        if (element.Indices.Length != shape.Rank)
            throw WrongRank(element, shape.Rank);
        var keys = new long[scope.Length];
        for (int position = 0; position < shape.Rank; position++)
        {
            Axis axis = shape.Axes[position];
            Value index = BindIndex(scope, element.Indices[position], axis);
            Axis? labels = index.Labels;
            for (int lane = 0; lane < keys.Length; lane++)
            {
                long place = labels is null ? axis.Find(index[lane])
                    : labels == axis ? (long)index[lane] : axis.Find(labels.Name((long)index[lane]));
                keys[lane] = place >= 0
                    ? (keys[lane] * axis.Count) + place
                    : throw OutOfRange(scope, element, position, axis, index, lane);
            }
        }

        var elements = new int[keys.Length];
        for (int lane = 0; lane < keys.Length; lane++)
        {
            if ((elements[lane] = shape.Find(keys[lane])) < 0)
            {
                string missing = Wording.Excerpt(shape.SubscriptsOfKey(keys[lane])) + scope.When(lane);
                throw new Refusal(Fault.Index, element.Span, $"`{element.Array.Name}` has no element {missing}");
            }
        }

        return elements;
    }

    /// <summary>An index, as numbers or labels. A word that is no name but a label of the axis needs no quotes.</summary>
    public static Value BindIndex(Scope scope, Expression formula, Axis? axis)
    {
        if (formula is NameExpression { Name: string word } && axis?.Labels is not null && axis.Find(word) >= 0
            && !scope.Declares(word) && scope.Binder.Symbols.Find(word) is null or { IsImplicit: true })
            return Literals.Label(word);
        Value index = scope.Bind(formula);
        return index.IsNode ? throw Formulas.NotConstant(scope, formula, "an index")
            : index.Labels is null ? scope.AsNumber(index, formula) : index;
    }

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

    private static Quantity ArrayOf(Scope scope, ElementExpression element)
    {
        if (!scope.Declares(element.Array.Name) && scope.Binder.Symbols.Use(element.Array) is { Quantity: null })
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
