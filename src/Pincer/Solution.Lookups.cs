using System.Runtime.CompilerServices;
using Pincer.Common;
using Pincer.Syntax;

namespace Pincer;

// The first lookup of a kind indexes the model's names; each later one takes a time that does not depend on their number.
public sealed partial class Solution
{
    /// <summary>
    /// A variable, a scalar <c>let</c>, a parameter, or an element such as <c>u[0,2]</c> or <c>w[AAPL]</c>, at the point.
    /// </summary>
    /// <exception cref="KeyNotFoundException">Nothing has the name.</exception>
    /// <exception cref="InvalidOperationException">There is no point.</exception>
    public double this[string name]
    {
        get
        {
            double[] point = Point;
            return instance!.VariableNames.IndexOf(name) is >= 0 and var index ? point[index]
                : instance.ParameterNamed(name) is double number ? number
                : Values.TryGetValue(name, out double value) ? value
                : ArrayFormulas.TryGetValue(IndexText.SplitName(name).Stem, out SolutionArray? array)
                    && array.Elements.TryGetValue(name, out value) ? value
                : point[instance.VariableNames.Require(name)];
        }
    }

    /// <summary>A variable at the point; or any other formula, as by <see cref="Evaluate(Formula)"/>.</summary>
    /// <inheritdoc cref="Evaluate(Formula)" path="/exception"/>
    [OverloadResolutionPriority(-1)]
    public double this[Formula formula] => formula?.Term.Name is { } name ? this[name] : Evaluate(formula!);

    private Dictionary<string, SolutionArray> ArrayFormulas => field ??= Arrays.ToDictionary(array => array.Name);

    /// <summary>The first of <see cref="Constraints"/> that has a name, such as <c>need</c> or <c>supply[Leeds]</c>.</summary>
    /// <exception cref="KeyNotFoundException">None has.</exception>
    /// <exception cref="InvalidOperationException">There is no point.</exception>
    public ConstraintResult Constraint(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        _ = Point;
        return Constraints[instance!.RowNames.Require(name)];
    }

    /// <summary>
    /// The result of a constraint that was given to <see cref="Problem.SubjectTo(IEnumerable{Pincer.Constraint})"/>, under any
    /// label; or else that of the first one with its name.
    /// </summary>
    /// <exception cref="KeyNotFoundException">The problem lacks it, or it only compares with infinity.</exception>
    /// <exception cref="InvalidOperationException">There is no point.</exception>
    public ConstraintResult Constraint(Constraint constraint)
    {
        ArgumentNullException.ThrowIfNull(constraint);
        _ = Point;
        return instance!.RowOf(constraint.Condition) is >= 0 and int row ? Constraints[row] : Constraint(constraint.Name);
    }

    /// <summary>
    /// A copy of an array of variables, formulas or parameters at the point, with the last index running fastest.
    /// </summary>
    /// <exception cref="FormulaException">The model has no such name.</exception>
    /// <exception cref="InvalidOperationException">There is no point.</exception>
    public double[] Array(string name)
    {
        double[] point = Point;
        if (instance!.Whole is not null && instance.VariableNames.ElementsOf(name) is [int first, ..] elements)
            return point[first..(first + elements.Count)];
        if (instance.Bound?.Scope.Symbols.GetValueOrDefault(name)?.Quantity is { IsVariable: true } declared)
            return point[declared.FirstVariable..(declared.FirstVariable + declared.Shape.Count)];
        return [.. ElementsOf(name).Select(element => element.Value)];
    }

    /// <summary>
    /// A copy of an array with one index at the point, by its labels as they were given and in their order. The array may be of
    /// variables, formulas or parameters.
    /// </summary>
    /// <exception cref="FormulaException">The model has no such name.</exception>
    /// <exception cref="ArgumentException">The array has another number of indices.</exception>
    /// <exception cref="InvalidOperationException">There is no point.</exception>
    public IReadOnlyDictionary<string, double> ByLabel(string name) => ByLabels(name, 1, labels => labels[0]);

    /// <summary>As <see cref="ByLabel"/>, for an array with two indices.</summary>
    /// <inheritdoc cref="ByLabel" path="/exception"/>
    public IReadOnlyDictionary<(string, string), double> ByPair(string name) =>
        ByLabels(name, 2, labels => (labels[0], labels[1]));

    /// <summary>As <see cref="ByLabel"/>, for an array with three indices.</summary>
    /// <inheritdoc cref="ByLabel" path="/exception"/>
    public IReadOnlyDictionary<(string, string, string), double> ByTriple(string name) =>
        ByLabels(name, 3, labels => (labels[0], labels[1], labels[2]));

    // A model that has no text has no arrays, but may well have w[1], w[2] and so on.
    private IEnumerable<KeyValuePair<string, double>> ElementsOf(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        double[] point = Point;
        return Named(point).ElementsOf(name) ?? instance!.BuiltParameters?.ElementsOf(name) ?? EvaluateElements(name);
    }

    private OrderedDictionary<TKey, double> ByLabels<TKey>(string name, int rank, Func<string[], TKey> keyOf)
        where TKey : notnull
    {
        OrderedDictionary<TKey, double> values = [];
        foreach ((string element, double value) in ElementsOf(name))
        {
            int open = element.IndexOf('[', StringComparison.Ordinal);
            string[] labels = open < 0 ? [] : rank == 1 ? [element[(open + 1)..^1]] : IndexText.Split(element[(open + 1)..^1]);
            if (labels.Length != rank || (values.Count == 0 && (instance!.Bound?.RankOf(name) ?? rank) != rank))
                throw new ArgumentException($"'{name}' does not have {Wording.Count(rank, "index", "indices")}.", nameof(name));
            values[keyOf(labels)] = value;
        }

        return values;
    }
}
