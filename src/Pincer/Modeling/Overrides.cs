using Pincer.Common;
using Pincer.Expressions;
using Pincer.Modeling.Hosting;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Values from outside the text: each replaces a parameter or a set, or fixes a variable, whole or in part.</summary>
internal sealed class Overrides(IReadOnlyDictionary<string, ParameterValue> values)
{
    public static Overrides None { get; } = new(new Dictionary<string, ParameterValue>());

    /// <summary>
    /// The parameters that are left open for a <see cref="ParametricModel"/>, each with its first index there; null for none.
    /// </summary>
    public IReadOnlyDictionary<string, int>? Open { get; init; }

    /// <summary>By variable, the values that <see cref="Finish"/> fixed; null if there are none.</summary>
    public Dictionary<int, double>? Fixings { get; private set; }

    /// <summary>By the name of an array, the keys that set elements of it.</summary>
    private Dictionary<string, List<string>> ElementKeys => field ??= GroupElementKeys();

    /// <summary>How many indices a parameter takes, as far as its statement shows.</summary>
    public static int RankOf(Definition parameter)
    {
        if (parameter.Rank > 0 || parameter.Csv is not null)
            return parameter.Rank > 0 ? parameter.Rank : parameter.Csv!.Arguments.Length == 1 ? 2 : 1;
        int rank = 0;
        for (Expression? level = parameter.Value; level is ListExpression list; level = list.Items.FirstOrDefault())
            rank++;
        return rank;
    }

    public bool Has(string name) => values.ContainsKey(name);

    /// <summary>The value supplied for a parameter, if any; <paramref name="declared"/> is the shape in its brackets.</summary>
    public Quantity? Replace(Binder binder, Definition parameter, Shape declared)
    {
        if (!values.TryGetValue(parameter.Name.Name, out ParameterValue? value))
            return null;
        if (declared.Rank > 0)
            return Arrange(binder, parameter, value, declared);
        int rank = RankOf(parameter);
        Shape shape = value.Members ?? Shape.Counting(value.Shape);
        return !value.IsSet && (shape.Rank == rank || parameter.Value is NameExpression || parameter.IsHosts)
            ? new(shape) { Numbers = value.Values }
            : throw Misfit(parameter.Name.Name, value, rank == 0 ? "one number" : rank == 1 ? "a list" : "a table");
    }

    /// <summary>The members supplied for a set, if any.</summary>
    public Shape? ReplaceSet(Definition set) =>
        !values.TryGetValue(set.Name.Name, out ParameterValue? value) ? null
        : value.IsSet ? value.Members
        : throw Misfit(set.Name.Name, value, "a set");

    /// <summary>A name such as <c>P</c> in <c>P = 6</c> is replaced as a parameter is.</summary>
    public Quantity ReplaceConstant(Binder binder, Definition definition, Quantity quantity) =>
        quantity.Numbers is null ? quantity
        : values.TryGetValue(definition.Name.Name, out ParameterValue? value) ? Arrange(binder, definition, value, quantity.Shape)
        : ReplaceElements(definition, quantity);

    public Quantity ReplaceElements(Definition parameter, Quantity quantity)
    {
        string name = parameter.Name.Name;
        if (values.Count == 0 || !ElementKeys.TryGetValue(name, out List<string>? keys))
            return quantity;
        double[] numbers = [.. quantity.Numbers!];
        foreach (string key in keys)
            numbers[Locate(name, IndexText.SplitName(key).Indices!, quantity.Shape)] = Fit(key, values[key], Shape.Scalar).Number;
        return quantity with { Numbers = numbers };
    }

    /// <summary>A parameter as it is, or as variables if it is left open.</summary>
    public Quantity LeaveOpen(Binder binder, Definition parameter, Quantity quantity)
    {
        if (Open is null || !Open.TryGetValue(parameter.Name.Name, out int first))
            return quantity;
        int[] indices = [.. Enumerable.Range(ParametricModel.FirstParameter + first, quantity.Shape.Count)];
        return quantity with { Numbers = null, Node = binder.At(parameter.Name.Span).Variable(indices) };
    }

    /// <summary>Fixes variables, once all are known, and refuses each name that could not be set.</summary>
    public void Finish(Binder binder)
    {
        // A whole array is set before its elements, whatever order they came in.
        for (int pass = 0; pass < 2 && values.Count > 0; pass++)
        {
            foreach ((string key, ParameterValue value) in values)
            {
                try
                {
                    if (IndexText.SplitName(key).Indices is null == (pass == 0))
                        Fix(binder, key, value, Fixings ??= []);
                }
                catch (Refusal refusal)
                {
                    binder.Report(refusal);
                }
            }
        }

        // A value outside the declared bounds leaves the bounds crossed, and so the model infeasible.
        foreach ((int index, double number) in Fixings ?? [])
        {
            binder.Variables.Lower[index] = Math.Max(binder.Variables.Lower[index], number);
            binder.Variables.Upper[index] = Math.Min(binder.Variables.Upper[index], number);
            binder.Variables.Start[index] = number;
        }
    }

    private void Fix(Binder binder, string key, ParameterValue value, Dictionary<int, double> fixings)
    {
        (string name, string? subscripts) = IndexText.SplitName(key);
        Symbol symbol = binder.Symbols.Find(name)
            ?? throw new Refusal(
                Fault.Override,
                default,
                $"the model has no {(value.IsSet ? "set" : "parameter or variable")} `{Wording.Excerpt(name)}` to set",
                Wording.Suggest(name, binder.Symbols.Names));
        if (symbol.State != SymbolState.Bound || (symbol.Quantity?.Numbers is not null && symbol.Heading is null))
            return;
        if ((symbol.Quantity is { IsSet: true } && subscripts is null) || Open?.ContainsKey(name) == true)
            return;

        // A text need not know all that its host offers, and may use such a name for a formula of its own.
        if (symbol.Quantity is not { IsVariable: true } && ReferenceEquals(binder.Host.Values.GetValueOrDefault(key), value))
            return;
        if (symbol.Quantity is not { IsVariable: true } variable)
            throw new Refusal(Fault.Override, default, $"`{name}` is neither a parameter nor a variable, so it cannot be set");
        if (!Array.TrueForAll(value.Values, double.IsFinite))
        {
            throw new Refusal(
                Fault.Override, default, $"the variable `{Wording.Excerpt(key)}` can be fixed only at a finite number");
        }

        Shape shape = subscripts is null ? variable.Shape : Shape.Scalar;
        int first = variable.FirstVariable + (subscripts is null ? 0 : Locate(name, subscripts, variable.Shape));
        if (value is { Members: { } labels, IsSet: false } && labels.Rank == shape.Rank)
        {
            for (int given = 0; given < labels.Count; given++)
                fixings[first + Locate(name, labels.Subscripts(given)[1..^1], shape)] = value.Values[given];
            return;
        }

        Value numbers = Fit(key, value, shape);
        for (int element = 0; element < shape.Count; element++)
            fixings[first + element] = numbers[element];
    }

    private static Quantity Arrange(Binder binder, Definition definition, ParameterValue value, Shape shape) =>
        value is { Members: { } labels, IsSet: false } && labels.Rank == shape.Rank
            ? new(shape) { Numbers = LabelledValues.Arrange(binder, definition, value, shape) }
            : Quantity.Of(shape, Fit(definition.Name.Name, value, shape));

    private Dictionary<string, List<string>> GroupElementKeys()
    {
        Dictionary<string, List<string>> groups = [];
        foreach (string key in values.Keys)
        {
            if (IndexText.SplitName(key) is (string name, not null) && !groups.TryAdd(name, [key]))
                groups[name].Add(key);
        }

        return groups;
    }

    private static int Locate(string name, string subscripts, Shape shape) =>
        shape.Find(subscripts) is >= 0 and int element
            ? element
            : throw new Refusal(
                Fault.Override, default, $"there is no `{name}[{Wording.Excerpt(subscripts)}]` to set: `{name}` is {shape}");

    private static Value Fit(string name, ParameterValue value, Shape shape) =>
        value.Shape.Length == 0 || (value.Members is null && shape.HasLengthsOf(Shape.Counting(value.Shape)))
            ? Value.Of(value.Values)
            : throw Misfit(name, value, shape.ToString());

    private static Refusal Misfit(string name, ParameterValue value, string expected) =>
        new(
            Fault.Override,
            default,
            $"`{Wording.Excerpt(name)}` is {expected}, but the value supplied is {value}");
}
