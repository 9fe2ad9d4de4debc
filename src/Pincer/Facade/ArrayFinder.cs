using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Facade;

/// <summary>Finds a model's arrays, and their values at a point.</summary>
internal static class ArrayFinder
{
    /// <summary>The arrays of variables. A model without text has none as such, but may well name w[1], w[2] and so on.</summary>
    public static List<SolutionArray> Variables(Instance instance, double[] point)
    {
        OrderedDictionary<string, List<int>>? members = null;
        foreach (VariableBlock block in instance.Model.Variables.Blocks)
        {
            int bracket = block.Name.IndexOf('[', StringComparison.Ordinal);
            if (block.ElementName is null && !(bracket > 0 && block.Name[^1] == ']'))
                continue;
            string name = bracket > 0 ? block.Name[..bracket] : block.Name;
            (members ??= []).TryAdd(name, []);
            for (int variable = block.First; variable < block.First + block.Count; variable++)
                members[name].Add(variable);
        }

        return members is null ? [] : [.. members.Select(array => Gather(instance, array.Key, array.Value, point))];
    }

    /// <summary>The array <c>let</c>s. One that reads a cell with no number is left out.</summary>
    public static List<SolutionArray> Formulas(Instance instance, double[] point)
    {
        List<SolutionArray> arrays = [];
        foreach (string name in instance.Bound?.ArrayFormulas() ?? [])
        {
            if (TryEvaluate(instance, name, point) is { } array)
                arrays.Add(array);
        }

        return arrays;
    }

    /// <summary>Any formula that is a whole array, under its own text; null for a scalar.</summary>
    /// <exception cref="FormulaException">The formula has errors.</exception>
    public static SolutionArray? Evaluate(Instance instance, string formula, double[] point)
    {
        (NamedValues values, bool isArray) = instance.Evaluate(formula, point);
        return isArray ? new SolutionArray(formula, RankOf(instance, formula, values), isVariable: false, values) : null;
    }

    private static SolutionArray? TryEvaluate(Instance instance, string name, double[] point)
    {
        try
        {
            return Evaluate(instance, name, point);
        }
        catch (FormulaException)
        {
            return null;
        }
    }

    private static SolutionArray Gather(Instance instance, string name, List<int> variables, double[] point)
    {
        var names = new NameList(variables.Count, element => instance.VariableNames[variables[element]]);
        var values = new NamedValues(names, [.. variables.Select(variable => point[variable])]);
        return new SolutionArray(name, RankOf(instance, name, values), isVariable: true, values);
    }

    // Where only the names tell, a comma that some of them lack is part of a label.
    private static int RankOf(Instance instance, string name, NamedValues elements) =>
        instance.Bound?.RankOf(name)
            ?? (elements.Keys.Select(CountIndices).Distinct().Take(2).ToArray() is [var rank] ? rank : 1);

    private static int CountIndices(string element) =>
        IndexText.Split(element[(element.IndexOf('[', StringComparison.Ordinal) + 1)..^1]).Length;
}
