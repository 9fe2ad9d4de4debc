using Pincer.Expressions;
using Pincer.Modeling;

namespace Pincer.Facade.Building;

/// <summary>What a program has said of variables, each by its name or that of its array.</summary>
/// <param name="Starts">Finite.</param>
/// <param name="Bounds">They replace the declared ones.</param>
/// <param name="Integers">For those that must be whole: whether they must also be 0 or 1.</param>
internal sealed record VariableSettings(
    Assignments<double> Starts, Assignments<(double Lower, double Upper)> Bounds, Assignments<bool> Integers)
{
    /// <summary>The values at which the variables of a model without text are fixed.</summary>
    /// <exception cref="FormulaException">A name is no variable's, or a value does not fit.</exception>
    public static Dictionary<int, double>? Fixings(NameList names, IReadOnlyDictionary<string, ParameterValue> values)
    {
        Dictionary<int, double>? fixings = null;
        foreach ((string name, ParameterValue value) in names.ArraysFirst(values))
        {
            if (names.MeaningOf(name) == Meaning.Unknown)
                throw Fault($"the model has no {(value.IsSet ? "set" : "parameter or variable")} '{name}'");
            if (!Array.TrueForAll(value.Values, double.IsFinite) || (names.IndexOf(name) >= 0 && !value.IsFiniteNumber))
                throw Fault($"'{name}' can be fixed only at a finite number");
            foreach ((int index, double number) in names.Match(name, value))
                (fixings ??= [])[index] = number;
        }

        return fixings;
    }

    /// <summary>A fixed value outside the bounds leaves them crossed, which the solver reports as infeasible.</summary>
    public static VariableTable Fix(VariableTable table, IReadOnlyDictionary<int, double>? fixings)
    {
        if (fixings is null)
            return table;
        table = table with { Lower = [.. table.Lower], Upper = [.. table.Upper] };
        foreach ((int index, double value) in fixings)
            Narrow(table, index, value, value);
        return table;
    }

    public static VariableSettings Create() =>
        new(Assignments<double>.None, Assignments<(double, double)>.None, Assignments<bool>.None);

    /// <exception cref="FormulaException">A name is no variable's.</exception>
    public VariableTable Apply(VariableTable table, NameList names)
    {
        bool[]? isInteger = Integers.IsEmpty ? table.IsInteger : [.. table.IsInteger ?? new bool[table.Count]];
        table =
            table with { Lower = [.. table.Lower], Upper = [.. table.Upper], Start = [.. table.Start], IsInteger = isInteger };
        foreach ((int index, double start) in Each(Starts, names))
            table.Start[index] = start;
        foreach ((int index, (double, double) bounds) in Each(Bounds, names))
        {
            (table.Lower[index], table.Upper[index]) = bounds;
            if (table.Catalogues?.GetValueOrDefault(index) is { } values)
                Narrow(table, index, values[0], values[^1]);
        }

        foreach ((int index, bool isBinary) in Each(Integers, names))
        {
            isInteger![index] = true;
            if (isBinary)
                Narrow(table, index, 0, 1);
        }

        return table;
    }

    private static IEnumerable<(int Index, T Value)> Each<T>(Assignments<T> settings, NameList names)
    {
        foreach ((string name, T value) in names.ArraysFirst(settings.All))
        {
            IReadOnlyList<int>? indices = names.IndexOf(name) is >= 0 and int own ? [own] : names.ElementsOf(name);
            foreach (int index in indices ?? throw Fault($"the model has no variable '{name}'"))
                yield return (index, value);
        }
    }

    private static void Narrow(VariableTable table, int index, double lower, double upper) =>
        (table.Lower[index], table.Upper[index]) = (Math.Max(table.Lower[index], lower), Math.Min(table.Upper[index], upper));

    private static FormulaException Fault(string message) => new([new Diagnostic("P801", message)]);
}
