using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Modeling.Hosting;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>The state of one binding of one text: the graph being built, the names, and what has been spent.</summary>
internal sealed class Binder
{
    // Each statement that is abandoned costs an exception, and says nothing new if it only follows from another.
    private const int MostFailures = 2000;

    private readonly GraphBuilder builder = new();
    private int failures;

    /// <param name="tree">What is bound.</param>
    /// <param name="budget">What it may spend.</param>
    /// <param name="data">The files that it may read.</param>
    /// <param name="outer">The names of a model that is bound already, in whose scope the text is read.</param>
    public Binder(SyntaxTree tree, Budget budget, DataFiles data, IReadOnlyDictionary<string, Symbol>? outer = null)
    {
        (Tree, Budget, Data) = (tree, budget, data);
        Diagnostics = tree.Diagnostics.Copy();
        Root = new(this, 1);
        Symbols = new(this, outer);
    }

    public SyntaxTree Tree { get; }

    /// <summary>The text that the definitions stand in, when that is an outer model's.</summary>
    public string? DefinitionText { get; init; }

    public Budget Budget { get; }

    public DataFiles Data { get; }

    public DiagnosticList Diagnostics { get; }

    /// <summary>The table of one lane, outside every loop.</summary>
    public Scope Root { get; }

    public SymbolTable Symbols { get; }

    public VariableList Variables { get; } = new();

    /// <summary>The functions that <c>interp</c> has made, by their tables.</summary>
    public Dictionary<string, UnaryFunction> Tables => field ??= new(StringComparer.Ordinal);

    /// <summary>The labels of each column of text that has been used, by its numbers.</summary>
    public Dictionary<double[], Axis?> TextColumns => field ??= [];

    public Overrides Overrides { get; init; } = Overrides.None;

    public HostNames Host { get; init; } = HostNames.None;

    public Gaps Gaps => field ??= new();

    /// <summary>The values of the parameters that only constraints built by a program have.</summary>
    public Func<string, double?>? BuiltParameter { get; init; }

    /// <summary>Whether the text is read for its errors, in the scope of a model whose variables it leaves alone.</summary>
    public bool IsRehearsal { get; init; }

    /// <summary>Makes variables of unknown names; null where those are errors.</summary>
    public ImplicitVariables? Implicit { get; set; }

    /// <summary>How deep in brackets and calls the formula at hand is.</summary>
    public int Nesting { get; set; }

    public bool HasGivenUp => Diagnostics.IsFull || failures > MostFailures;

    public Node this[int node] => builder[node];

    /// <summary>The builder, ready to make the nodes of a stretch of text.</summary>
    public GraphBuilder At(TextSpan span)
    {
        builder.Span = span;
        return builder;
    }

    public string Quote(TextSpan span) => span.End > Tree.Text.Length ? "" : Wording.Excerpt(Tree.Text, span);

    public void Report(Refusal refusal)
    {
        failures++;
        Diagnostics.Add(refusal);
    }

    /// <summary>A node that was just built, as a value.</summary>
    public Value Result(int node, TextSpan span)
    {
        Budget.Cells = builder.CellCount;
        if (Budget.Cells > Budget.Limits.Nodes)
            Budget.Nodes.Check(0, span);
        return builder[node].IsConstant ? Value.Of(builder[node].Values) : Value.OfNode(node);
    }

    /// <summary>The node of a value that has <paramref name="length"/> lanes.</summary>
    public int NodeOf(Value value, int length, TextSpan span)
    {
        if (value.IsNode)
            return value.Node;
        int node = value.Column is null ? At(span).Constant(value.Number, length) : At(span).Constant(value.Column);
        Result(node, span);
        return node;
    }

    /// <summary>The given lanes of a value.</summary>
    public Value Gather(Value value, int[] lanes, TextSpan span)
    {
        if (value.IsNode)
            return Result(At(span).Gather(value.Node, lanes), span);
        if (value.Array is { Shape.IsPerLane: true } array)
            return Value.Of(array.InLanes(this, lanes, span));
        if (value.Column is null)
            return value;
        Budget.Compute(lanes.Length, span);
        return Value.Of(Lanes.Pick(value.Column, lanes)) with { Labels = value.Labels };
    }

    /// <summary>Refuses a NaN that a formula reads, naming the cell that it came from.</summary>
    public void RequireDefined(double number, TextSpan span)
    {
        if (double.IsNaN(number))
            throw Holes.Explain(this, number, span);
    }

    public void RequireDefined(Value value, TextSpan span)
    {
        RequireDefined(value.Number, span);
        foreach (double number in value.Column ?? [])
            RequireDefined(number, span);
    }
}
