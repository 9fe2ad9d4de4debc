using Pincer.Expressions;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>A formula on its own, or in a model's scope.</summary>
/// <param name="Graph">Holds just what the formula reads.</param>
/// <param name="Node">The formula: one lane, or a lane for each element when it is a whole array.</param>
/// <param name="Variables">What the graph's variable indices refer to.</param>
/// <param name="ElementName">An element's name, by lane; null for a scalar.</param>
internal sealed record BoundFormula(Graph Graph, int Node, VariableTable Variables, Func<int, string>? ElementName = null)
{
    /// <summary>Of a formula on its own: what was read in one of two possible ways.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; private init; } = [];

    /// <summary>A formula in which every unknown name is a variable.</summary>
    public static BoundFormula Alone(string text, ModelLimits limits)
    {
        SyntaxTree tree = SyntaxTree.ParseFormula(text, limits);
        Expression formula = FormulaOf(tree);
        Binder binder = CreateBinder();
        binder.Implicit = new(
            binder, ImplicitVariables.FindShapes(binder, CreateBinder, surveyor => surveyor.Root.Bind(formula)));
        return Of(binder, null) with { Warnings = binder.Diagnostics.Sorted() };

        Binder CreateBinder()
        {
            var fresh = new Binder(tree, new(limits, default), new(null, isConfined: true));
            new Declarations(fresh).Register();
            fresh.Diagnostics.ThrowIfErrors();
            return fresh;
        }
    }

    /// <summary>The formula that is a binder's whole text, over the given variables or else the binder's own.</summary>
    public static BoundFormula Of(Binder binder, VariableTable? variables)
    {
        Expression formula = FormulaOf(binder.Tree);
        try
        {
            Value value = binder.Root.Bind(formula);
            if (value.IsNode && formula is ComparisonExpression or LogicExpression && !formula.IsBracketed)
            {
                throw new Refusal(
                    Fault.NotConstant, formula.Span, "this is a constraint, not a formula", "put it in brackets for its truth");
            }

            Quantity result = value.Array is { IsSet: false } array
                ? array
                : Quantity.Of(Shape.Scalar, binder.Root.AsNumber(value, formula));
            Span<int> root = [binder.NodeOf(result.All(binder, formula.Span), result.Shape.Count, formula.Span)];
            Graph graph = binder.At(default).Build();
            return new(
                result.Shape.Count == 0 ? graph : GraphPruner.Prune(graph, root),
                root[0],
                variables ?? binder.Variables.ToTable(),
                result.Shape.Rank == 0
                    ? null
                    : VariableList.ElementNames(formula is NameExpression name ? name.Name : "", result.Shape));
        }
        catch (Refusal refusal)
        {
            binder.Report(refusal);
            throw new FormulaException(binder.Diagnostics.Sorted());
        }
    }

    private static Expression FormulaOf(SyntaxTree tree)
    {
        tree.Diagnostics.ThrowIfErrors();
        return ((FormulaStatement)tree.Statements[^1]).Formula;
    }
}
