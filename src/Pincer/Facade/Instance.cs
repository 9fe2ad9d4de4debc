using System.Runtime.CompilerServices;
using Pincer.Expressions;
using Pincer.Facade.Building;
using Pincer.Modeling;
using Pincer.Symbolic;
using Pincer.Verified.Choices;

namespace Pincer.Facade;

/// <summary>A model with a value for every parameter, and the names by which users reach into it.</summary>
internal sealed class Instance(Model model, Blueprint blueprint)
{
    private readonly Blueprint blueprint = blueprint;
    private volatile StrongBox<Chains?>? chains;

    public Model Model { get; } = model;

    /// <summary>Null for a model without long running totals.</summary>
    public Chains? Chains => Whole is null ? (chains ??= new(Chains.Find(Model))).Value : null;

    /// <summary>Null for a model that was not read from text.</summary>
    public BoundModel? Bound { get => field ?? Whole?.Invoke().Bound; init; }

    /// <summary>Of a model that was filled in from a template: binds its text, which alone has the other names.</summary>
    public Func<Instance>? Whole { get; init; }

    public required NameList VariableNames { get; init; }

    public NameList RowNames => field ??= new(Model.RowCount, Model.RowName);

    public IReadOnlyList<Diagnostic> Warnings { get => Whole?.Invoke().Warnings ?? field; init; } = [];

    /// <summary>The values of the parameters that a program made, if there are any.</summary>
    public NamedValues? BuiltParameters { get; init; }

    private Dictionary<Condition, int> BuiltRows => field ??= IndexBuiltRows();

    /// <summary>Whether the two can differ only by their values.</summary>
    public bool SharesSourceWith(Instance other) => blueprint == other.blueprint;

    /// <summary>The value of a parameter or of an element of one; null if the name is neither.</summary>
    public double? ParameterNamed(string name) =>
        BuiltParameters?.TryGetValue(name, out double value) == true ? value : Bound?.NumberOf(name);

    /// <summary>The first row of a constraint that a program built, if possible one with its label; or -1.</summary>
    public int RowOf(Condition condition) =>
        BuiltRows.TryGetValue(condition, out int row) || BuiltRows.TryGetValue(condition.Unlabelled, out row) ? row : -1;

    /// <summary>The scalar <c>let</c>s at a point.</summary>
    public NamedValues NamedFormulas(double[] point)
    {
        if (Whole is not null)
            return Whole().NamedFormulas(point);
        IReadOnlyList<NamedFormula> formulas = Model.NamedFormulas;
        if (formulas.Count == 0)
            return NamedValues.Empty;
        int[] roots = [.. formulas.Select(formula => formula.Node)];
        var evaluator = new GraphEvaluator(GraphPruner.Prune(Model.FullGraph, roots));
        evaluator.Evaluate(point);
        var values = new double[roots.Length];
        for (int index = 0; index < roots.Length; index++)
            values[index] = evaluator[roots[index]];
        return new NamedValues(new NameList(values.Length, index => formulas[index].Name), values);
    }

    public static FormulaException WholeArray(string formula) =>
        new([new Diagnostic("P802", $"`{formula}` is a whole array, not one formula") { Mend = "give an index, or use `sum`" }]);

    public BoundFormula BindFormula(string text) => Bound?.BindFormula(text) ?? ModelSource.BindFormula(text);

    /// <summary>A formula at a point: one value under its own text, or one for each element of an array.</summary>
    /// <exception cref="FormulaException">The formula has errors, or names what the model lacks.</exception>
    public (NamedValues Values, bool IsArray) Evaluate(string text, double[] point)
    {
        BoundFormula formula = BindFormula(text);
        var evaluator = new GraphEvaluator(formula.Graph);
        evaluator.Evaluate(Bound is null ? ByName(formula.Variables, point) : point);
        double[] values = formula.Graph.Lanes(evaluator.Cells, formula.Node).ToArray();
        return (new NamedValues(new NameList(values.Length, formula.ElementName ?? (_ => text)), values),
            formula.ElementName is not null);
    }

    private double[] ByName(VariableTable variables, double[] point)
    {
        var values = new double[variables.Count];
        for (int index = 0; index < values.Length; index++)
        {
            string name = variables.Name(index);
            values[index] = VariableNames.IndexOf(name) is >= 0 and var own
                ? point[own]
                : ParameterNamed(name) ?? throw new FormulaException([new("P801", $"the model has no variable '{name}'")]);
        }

        return values;
    }

    private Dictionary<Condition, int> IndexBuiltRows()
    {
        var members = Model.Constraints.SelectMany((family, index) =>
            (family.Handles ?? []).Select((handle, lane) => (Condition: (Condition)handle, Row: Model.FirstRows[index] + lane)));
        Dictionary<Condition, int> rows = [];
        foreach ((Condition condition, int row) in members)
            rows.TryAdd(condition, row);
        foreach ((Condition condition, int row) in members)
            rows.TryAdd(condition.Unlabelled, row);
        return rows;
    }
}
