using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Values from outside the text: each replaces a parameter or fixes a variable, whole or one element.</summary>
internal sealed class Overrides(IReadOnlyDictionary<string, ParameterValue> values)
{
    public static Overrides None { get; } = new(new Dictionary<string, ParameterValue>());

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
    public Quantity? Replace(Definition parameter, Shape declared)
    {
        if (!values.TryGetValue(parameter.Name.Name, out ParameterValue? value))
            return null;
        if (declared.Rank > 0)
            return Quantity.Of(declared, Fit(parameter.Name.Name, value, declared));
        int rank = RankOf(parameter);
        return value.Shape.Length == rank || parameter.Value is NameExpression
            ? new(Shape.Counting(value.Shape)) { Numbers = value.Values }
            : throw Misfit(parameter.Name.Name, value, rank == 0 ? "one number" : rank == 1 ? "a list" : "a table");
    }

    /// <summary>A name such as <c>P</c> in <c>P = 6</c> is replaced as a parameter is.</summary>
    public Quantity ReplaceConstant(Definition definition, Quantity quantity) =>
        quantity.Numbers is null ? quantity
        : values.TryGetValue(definition.Name.Name, out ParameterValue? value)
            ? Quantity.Of(quantity.Shape, Fit(definition.Name.Name, value, quantity.Shape))
        : ReplaceElements(definition, quantity);

    public Quantity ReplaceElements(Definition parameter, Quantity quantity)
    {
        if (values.Count == 0)
            return quantity;
        double[]? numbers = null;
        foreach ((string key, ParameterValue value) in values)
        {
            if (Split(key) is (string name, string subscripts) && name == parameter.Name.Name)
            {
                (numbers ??= [.. quantity.Numbers!])[Locate(name, subscripts, quantity.Shape)] =
                    Fit(key, value, Shape.Scalar).Number;
            }
        }

        return numbers is null ? quantity : quantity with { Numbers = numbers };
    }

    /// <summary>Fixes variables, once all are known, and refuses each name that could not be set.</summary>
    public void Finish(Binder binder)
    {
        // A whole array is set before its elements, whatever order they came in.
        Dictionary<int, double>? fixings = null;
        for (int pass = 0; pass < 2 && values.Count > 0; pass++)
        {
            foreach ((string key, ParameterValue value) in values)
            {
                try
                {
                    if (Split(key).Subscripts is null == (pass == 0))
                        Fix(binder, key, value, fixings ??= []);
                }
                catch (Refusal refusal)
                {
                    binder.Report(refusal);
                }
            }
        }

        // A value outside the declared bounds leaves the bounds crossed, and so the model infeasible.
        foreach ((int index, double number) in fixings ?? [])
        {
            binder.Variables.Lower[index] = Math.Max(binder.Variables.Lower[index], number);
            binder.Variables.Upper[index] = Math.Min(binder.Variables.Upper[index], number);
            binder.Variables.Start[index] = number;
        }
    }

    private static void Fix(Binder binder, string key, ParameterValue value, Dictionary<int, double> fixings)
    {
        (string name, string? subscripts) = Split(key);
        Symbol symbol = binder.Symbols.Find(name)
            ?? throw new Refusal(
                Fault.Override,
                default,
                $"the model has no parameter or variable `{Wording.Excerpt(name)}` to set",
                Wording.Suggest(name, binder.Symbols.Names));
        if (symbol.State != SymbolState.Bound || (symbol.Quantity?.Numbers is not null && symbol.Heading is null))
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
        Value numbers = Fit(key, value, shape);
        for (int element = 0; element < shape.Count; element++)
            fixings[first + element] = numbers[element];
    }

    private static (string Name, string? Subscripts) Split(string key) =>
        key.IndexOf('[', StringComparison.Ordinal) is > 0 and int open && key[^1] == ']'
            ? (key[..open], key[(open + 1)..^1])
            : (key, null);

    private static int Locate(string name, string subscripts, Shape shape) =>
        shape.Find(subscripts) is >= 0 and int element
            ? element
            : throw new Refusal(
                Fault.Override, default, $"there is no `{name}[{Wording.Excerpt(subscripts)}]` to set: `{name}` is {shape}");

    private static Value Fit(string name, ParameterValue value, Shape shape) =>
        value.Shape.Length == 0 || shape.HasLengthsOf(Shape.Counting(value.Shape))
            ? Value.Of(value.Values)
            : throw Misfit(name, value, shape.ToString());

    private static Refusal Misfit(string name, ParameterValue value, string expected) =>
        new(
            Fault.Override,
            default,
            $"`{Wording.Excerpt(name)}` is {expected}, but the value supplied is {Shape.Counting(value.Shape)}");
}
