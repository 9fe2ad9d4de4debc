using Pincer.Expressions;
using Pincer.Modeling;
using Pincer.Verified.Choices;

namespace Pincer.Facade;

/// <summary>A model with a value for every parameter, and the names by which users reach into it.</summary>
internal sealed class Instance(Model model, IReadOnlyList<Diagnostic>? warnings = null)
{
    private readonly ModelSource? source;
    private readonly Lazy<Chains?> chains = new(() => Chains.Find(model));

    public Instance(Model model, BoundModel bound, ModelSource source) : this(model) => (Bound, this.source) = (bound, source);

    public Model Model { get; } = model;

    /// <summary>Null for a model without long running totals.</summary>
    public Chains? Chains => chains.Value;

    /// <summary>Null for a model that was not read from text.</summary>
    public BoundModel? Bound { get; }

    public NameList VariableNames => field ??= new NameList(Model.Variables.Count, Model.Variables.Name);

    public IReadOnlyList<Diagnostic> Warnings => field ??= [.. Bound?.Warnings ?? warnings ?? []];

    /// <summary>Whether the two can differ only by their parameters.</summary>
    public bool SharesSourceWith(Instance other) => source is null ? Model.Graph == other.Model.Graph : source == other.source;

    /// <summary>The scalar <c>let</c>s at a point.</summary>
    public NamedValues NamedFormulas(double[] point)
    {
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
            values[index] = VariableNames.IndexOf(variables.Name(index)) is >= 0 and var own
                ? point[own]
                : throw new FormulaException([new Diagnostic("P801", $"the model has no variable '{variables.Name(index)}'")]);
        }

        return values;
    }
}
