using System.Runtime.InteropServices;
using Pincer.Modeling;
using Pincer.Symbolic;

namespace Pincer.Facade.Building;

/// <summary>The parameters that a program made with operators, and no text declares.</summary>
internal sealed class BuiltParameters
{
    private readonly double[] defaults;

    /// <param name="parameters">With their defaults, or NaN. A name may come more than once.</param>
    public BuiltParameters(IEnumerable<KeyValuePair<string, double>> parameters)
    {
        OrderedDictionary<string, double> distinct = [];
        foreach ((string name, double value) in parameters)
            distinct[name] = distinct.TryGetValue(name, out double first) && !double.IsNaN(first) ? first : value;
        List<string> names = [.. distinct.Keys];
        VariableNames.Sort(CollectionsMarshal.AsSpan(names));
        Names = new(names.Count, index => names[index]);
        defaults = [.. names.Select(name => distinct[name])];
    }

    public NameList Names { get; }

    /// <summary>The value of each, NaN where there is none; and the values that are for other names.</summary>
    /// <exception cref="FormulaException">A value does not fit, or is not finite.</exception>
    public (double[] Values, IReadOnlyDictionary<string, ParameterValue> Others) Take(Dictionary<string, ParameterValue> given)
    {
        if (defaults.Length == 0)
            return ([], given);
        double[] values = [.. defaults];
        Dictionary<string, ParameterValue> others = [];

        // A whole array is set before its elements, whatever order they came in.
        foreach (bool isElements in (ReadOnlySpan<bool>)[false, true])
        {
            foreach ((string name, ParameterValue value) in given)
            {
                int own = Names.IndexOf(name);
                if (own >= 0 != isElements)
                    continue;
                if (own >= 0 && value.IsFiniteNumber)
                    values[own] = value.Values[0];
                else if (Names.MeaningOf(name) == Meaning.Unknown)
                    others[name] = value;
                else
                    Set(values, name, value);
            }
        }

        return (values, others);
    }

    /// <exception cref="FormulaException">One has no value.</exception>
    public void RequireAll(double[] values)
    {
        if (Array.FindIndex(values, double.IsNaN) is >= 0 and int index)
        {
            const string Mend = "supply it with `WithParameter`, or give `Formula.Parameter` a value";
            throw new FormulaException([new("P310", $"the parameter `{Names[index]}` has no value") { Mend = Mend }]);
        }
    }

    private void Set(double[] values, string name, ParameterValue value)
    {
        foreach ((int index, double number) in Names.Match(name, value))
        {
            values[index] = double.IsFinite(number)
                ? number
                : throw new FormulaException([new("P311", $"the parameter `{Names[index]}` takes only a finite number")]);
        }
    }
}
