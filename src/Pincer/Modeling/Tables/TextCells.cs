using Pincer.Syntax;

namespace Pincer.Modeling.Tables;

/// <summary>
/// Parameters that hold text. Each such element is one of the <see cref="Holes"/>, so it is a fault in arithmetic, and becomes a
/// label where it is compared or used as an index.
/// </summary>
internal static class TextCells
{
    /// <summary>A value as numbers that a parameter can store: labels that are not numbers become holes.</summary>
    public static Value Keep(Scope scope, Value value, Expression formula)
    {
        if (value.Labels is not Axis labels)
            return scope.AsNumber(value, formula);
        return Operations.Map(scope, value, formula.Span, place => double.IsNaN(labels.Numbers[(int)place])
            ? Holes.Label(scope.Binder.Data.Intern(labels.Name((long)place)))
            : labels.Numbers[(int)place]);
    }

    /// <summary>
    /// A value as labels, if it is text; else as it is. A column that mixes text with numbers counts as text only where labels
    /// are expected, since it is more often a column of numbers with a cell such as <c>n/a</c>.
    /// </summary>
    public static Value AsLabels(Scope scope, Expression formula, Value value, bool expectsLabels)
    {
        Binder binder = scope.Binder;
        if (value.IsNode || value.Array is not null || value.Labels is not null || !(expectsLabels || double.IsNaN(value[0])))
            return value;
        if (formula is not ElementExpression element || Elements.ArrayOf(scope, element).Numbers is not double[] column)
        {
            return value.Column is null && Holes.TextOf(binder, value.Number) is string only
                ? Literals.Label(only)
                : AsOwnLabels(scope, formula, value);
        }

        if (!binder.TextColumns.TryGetValue(column, out Axis? labels))
            binder.TextColumns[column] = labels = LabelsOf(binder, column);
        return labels is null || (!expectsLabels && labels.Numbers.AsSpan().ContainsAnyExcept(double.NaN))
            ? value
            : Positions(scope, formula, value, labels);
    }

    private static Value AsOwnLabels(Scope scope, Expression formula, Value value) =>
        value.Column is double[] lanes && Array.TrueForAll(lanes, double.IsNaN)
        && LabelsOf(scope.Binder, lanes, true) is Axis labels
            ? Positions(scope, formula, value, labels)
            : value;

    private static Value Positions(Scope scope, Expression formula, Value value, Axis labels)
    {
        Value places = Operations.Map(scope, value, formula.Span, number =>
            labels.Find(TextOf(scope.Binder, number) ?? throw Holes.Explain(scope.Binder, number, formula.Span)));
        return places with { Labels = labels };
    }

    // Null if no element is text.
    private static Axis? LabelsOf(Binder binder, double[] numbers, bool isPartial = false) =>
        Array.Exists(numbers, number => Holes.TextOf(binder, number) is not null)
            ? Axis.Of(numbers.Select(number => TextOf(binder, number)).OfType<string>().Distinct(), isPartial: isPartial)
            : null;

    private static string? TextOf(Binder binder, double number) =>
        double.IsNaN(number) ? Holes.TextOf(binder, number) : Wording.Number(number);
}
