using Pincer.Common;
using Pincer.Expressions;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>A model, with what is needed to read more formulas in its scope. It never changes.</summary>
internal sealed class BoundModel(Model model, Binder binder)
{
    private readonly SyntaxTree tree = binder.Tree;
    private readonly IReadOnlyDictionary<string, Symbol> symbols = binder.Symbols.All;
    private readonly ModelLimits limits = binder.Budget.Limits;
    private readonly DataFiles data = binder.Data;
    private Dictionary<string, ParameterValue>? parameters;

    public Model Model { get; } = model;

    /// <summary>From decoding, parsing and binding.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; } = binder.Diagnostics.Sorted();

    /// <summary>Each parameter's value in this binding.</summary>
    public IReadOnlyDictionary<string, ParameterValue> Parameters => parameters ??= symbols
        .Where(pair => pair.Value.Definition?.Kind == StatementKind.Parameter)
        .ToDictionary(pair => pair.Key, pair => ValueOf(pair.Value.Quantity!), StringComparer.Ordinal);

    /// <summary>A formula of the model's names; an unknown one is an error.</summary>
    public BoundFormula BindFormula(string text, Deadline deadline = default)
    {
        SyntaxTree formula = SyntaxTree.ParseFormula(text, limits, RoleOf);
        return BoundFormula.Of(
            new(formula, new(limits, deadline), data, symbols) { DefinitionText = tree.Text }, Model.Variables);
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
        tree.Statements.ConvertAll(statement => Printer.Print(AsDecided(statement), name => RoleOf(name) != Role.Undeclared));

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

    private Role RoleOf(string name) => symbols.GetValueOrDefault(name) switch
    {
        null => Role.Undeclared,
        { IsImplicit: true } when Spellings.FirmFunctionNamed(name) is not null => Role.Undeclared,
        { Quantity: null } or { Heading.Arguments: not null } => Role.Function,
        _ => Role.Quantity,
    };
}
