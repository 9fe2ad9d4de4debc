using Pincer.Common;
using Pincer.Expressions;
using Pincer.Modeling.Hosting;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>A model, with what is needed to read more formulas in its scope. It never changes.</summary>
internal sealed class BoundModel(Model model, Binder binder)
{
    private readonly SyntaxTree tree = binder.Tree;
    private readonly IReadOnlyDictionary<string, Symbol> symbols = binder.Symbols.All;
    private Dictionary<string, ParameterValue>? parameters;

    public Model Model { get; } = model;

    public ModelScope Scope { get; } = new(binder);

    /// <summary>By variable, the values at which the host has fixed it; null if it has fixed none.</summary>
    public IReadOnlyDictionary<int, double>? Fixings { get; } = binder.Overrides.Fixings;

    /// <summary>From decoding, parsing and binding.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; } = binder.Diagnostics.Sorted();

    /// <summary>Each parameter's value in this binding.</summary>
    public IReadOnlyDictionary<string, ParameterValue> Parameters => parameters ??= symbols
        .Where(pair => pair.Value.Definition?.Kind == StatementKind.Parameter)
        .ToDictionary(pair => pair.Key, pair => ValueOf(pair.Value.Quantity!), StringComparer.Ordinal);

    /// <summary>A formula of the model's names; an unknown one is an error.</summary>
    public BoundFormula BindFormula(string text, Deadline deadline = default) =>
        BoundFormula.Of(Scope.Open(text, deadline), Model.Variables);

    /// <summary>The value of a parameter, or of an element of one; null if the name is neither.</summary>
    public double? NumberOf(string name)
    {
        (string stem, string? indices) = IndexText.SplitName(name);
        return symbols.GetValueOrDefault(stem)?.Quantity is { Numbers: { } numbers, Shape: var shape }
            && shape.FindElement(indices) is >= 0 and int element ? numbers[element] : null;
    }

    /// <summary>How many indices a name takes; null if it is no quantity.</summary>
    public int? RankOf(string name) => symbols.GetValueOrDefault(name)?.Quantity?.Shape.Rank;

    /// <summary>Whether a name is a variable only because nothing declares it.</summary>
    public bool IsImplicit(string name) => symbols.GetValueOrDefault(name) is { IsImplicit: true };

    /// <summary>The names of the <c>let</c>s that are arrays.</summary>
    public List<string> ArrayFormulas()
    {
        List<string> names = [];
        foreach (Symbol symbol in symbols.Values)
        {
            if (symbol is { Heading: null, Definition: { Kind: StatementKind.Let } definition, Quantity.Shape.Rank: > 0 })
                names.Add(definition.Name.Name);
        }

        return names;
    }

    /// <summary>Each statement as it was read, in the plain spelling.</summary>
    public IReadOnlyList<string> Readings() =>
    [
        .. tree.Statements.SelectMany(statement => (statement as BuiltStatement)?.Readings
            ?? [Printer.Print(AsDecided(statement), name => Scope.RoleOf(name) != Role.Undeclared)]),
    ];

    private static ParameterValue ValueOf(Quantity parameter) =>
        new(
            parameter.Shape.IsDense ? Array.ConvertAll(parameter.Shape.Axes, axis => (int)axis.Count) : [parameter.Shape.Count],
            parameter.Numbers!);

    // "tau = F" is shown as the definition that it turned out to be.
    private Statement AsDecided(Statement statement) =>
        statement is ConstraintStatement { Assigned: NameExpression name }
        && symbols.GetValueOrDefault(name.Name)?.Definition is Definition definition && definition.Name == name
            ? new DeclarationStatement(StatementKind.Let, [definition])
            : statement;
}
