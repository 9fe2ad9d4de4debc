using Pincer.Common;
using Pincer.Expressions;
using Pincer.Modeling;

namespace Pincer.Facade.Building;

/// <summary>
/// A small text that is bound with its supplied parameters left open, so that a loop of warm solves need not bind it for each.
/// It serves every recipe that supplies the same names in the same shapes, and the same values for those that are not open.
/// </summary>
internal sealed class TextTemplate
{
    private readonly Recipe recipe;
    private readonly NameList names;
    private readonly VariableTable declared, settled;
    private readonly IReadOnlyDictionary<int, double>? fixings;
    private readonly ParametricModel? parametric;
    private readonly double[] numbers = [];

    // What each supplied name of an open parameter overwrites: whole arrays first, and then elements.
    private readonly (string Key, int First, int Count)[] targets = [];
    private readonly HashSet<string> openKeys = [];

    /// <param name="recipe">Has a text and values.</param>
    /// <param name="example">What it binds to.</param>
    /// <param name="earlier">A template of the same text, which knows parameters that cannot be left open.</param>
    /// <param name="deadline">When to give up.</param>
    public TextTemplate(Recipe recipe, Instance example, TextTemplate? earlier, Deadline deadline)
    {
        BoundModel bound = example.Bound!;
        (this.recipe, names, Closed) = (recipe, example.VariableNames, earlier?.Closed ?? []);
        (declared, settled, fixings) = (bound.Model.Variables, example.Model.Variables, bound.Fixings);
        Dictionary<string, ParameterValue> values = recipe.Values!.All;
        ModelSource source = recipe.Blueprint.Extended(deadline).Source;
        string[] open = [.. values.Keys.Select(Stem).Distinct().Where(MayBeOpen)];
        if (open.Length == 0 || !Suits(example))
            return;
        if ((parametric = Bind(open)) is null)
        {
            Closed = [.. Closed, .. open.Where(name => open.Length == 1 || Bind([name]) is null)];
            open = [.. open.Except(Closed)];
            if (open.Length == 0 || (parametric = Bind(open)) is null)
                return;
        }

        Dictionary<string, int> firsts = Firsts(bound, open);
        numbers = [.. open.SelectMany(name => QuantityOf(name).Numbers!)];
        openKeys = [.. values.Keys.Where(key => firsts.ContainsKey(Stem(key)))];
        targets = [.. openKeys.OrderBy(key => key != Stem(key)).Select(Target)];

        bool MayBeOpen(string name) =>
            source.TakesValue(name) && !Closed.Contains(name) && values.GetValueOrDefault(name)?.Members is null
            && bound.Scope.Symbols.GetValueOrDefault(name)?.Quantity is { Numbers.Length: > 0, Filler: null };

        ParametricModel? Bind(string[] some) => source.BindOpen(values, Firsts(bound, some), deadline);

        Quantity QuantityOf(string name) => bound.Scope.Symbols[name].Quantity!;

        (string, int, int) Target(string key) => IndexText.SplitName(key) is (string name, string indices)
            ? (key, firsts[name] + QuantityOf(name).Shape.Find(indices), 1)
            : (key, firsts[key], QuantityOf(key).Shape.Count);
    }

    /// <summary>The parameters whose numbers the text needs, as those of a range, a bound or a condition.</summary>
    private HashSet<string> Closed { get; }

    /// <summary>Whether a recipe of the same text differs from this one's only where that is left open.</summary>
    public bool Serves(Recipe other)
    {
        Dictionary<string, ParameterValue> own = recipe.Values!.All, theirs = other.Values!.All;
        if (own.Count != theirs.Count)
            return false;
        foreach ((string key, ParameterValue value) in own)
        {
            if (!theirs.TryGetValue(key, out ParameterValue? given) || given.Members != value.Members
                || !given.Shape.AsSpan().SequenceEqual(value.Shape)
                || !(openKeys.Contains(key) || given.Values == value.Values || given.Values.AsSpan().SequenceEqual(value.Values)))
                return false;
        }

        return true;
    }

    /// <summary>Null if the text must be bound after all.</summary>
    /// <param name="other">A recipe that this serves.</param>
    /// <param name="whole">Binds it in full, for whoever asks the answer for more than its variables and constraints.</param>
    public Instance? Fill(Recipe other, Func<Instance> whole)
    {
        if (parametric is null)
            return null;
        double[] filled = [.. numbers];
        foreach ((string key, int first, int count) in targets)
        {
            ParameterValue value = other.Values!.All[key];
            if (value.Shape.Length == 0)
                filled.AsSpan(first, count).Fill(value.Values[0]);
            else
                value.Values.CopyTo(filled, first);
        }

        VariableTable table = other.Settings == recipe.Settings ? settled : other.Settle(declared, fixings, names);
        return parametric.Fill(filled, table) is { } model
            ? new(model, other.Blueprint) { VariableNames = names, Whole = whole }
            : null;
    }

    private static string Stem(string key) => IndexText.SplitName(key).Stem;

    private static bool Suits(Instance example) =>
        example is { Model: { Fit: null, HasChoices: false, Variables.IsInteger: null }, BuiltParameters: null or { Count: 0 } }
        && example.Model.Graph.CellCount <= WarmSolve.MostCells && example.Chains is null;

    private static Dictionary<string, int> Firsts(BoundModel bound, string[] parameters)
    {
        Dictionary<string, int> firsts = [];
        int next = 0;
        foreach (string name in parameters)
        {
            firsts[name] = next;
            next += bound.Scope.Symbols[name].Quantity!.Shape.Count;
        }

        return firsts;
    }
}
