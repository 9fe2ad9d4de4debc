using Pincer.Common;
using Pincer.Modeling.Hosting;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>What a name, or an element such as <c>x[3]</c>, stands for in a model.</summary>
internal enum Meaning : byte
{
    /// <summary>Nothing has that name.</summary>
    Unknown,

    /// <summary>Something has that name, but no such element.</summary>
    Misfit,

    /// <summary>It rests on a value that is still to be supplied.</summary>
    Pending,
    Number,
    Variable,

    /// <summary>A whole array of variables.</summary>
    Variables,
    Formula,
}

/// <summary>The names of a finished binding, in which more text can be read. Threads may share it.</summary>
internal sealed class ModelScope(Binder binder)
{
    private readonly string text = binder.Tree.Text;
    private readonly ModelLimits limits = binder.Budget.Limits;
    private readonly DataFiles data = binder.Data;
    private readonly HostNames host = binder.Host;

    public IReadOnlyDictionary<string, Symbol> Symbols { get; } = binder.Symbols.All;

    /// <summary>Whether the text has no <c>var</c>, so that any new name would be a variable.</summary>
    public bool IsOpen { get; } = binder.Implicit is not null;

    public Meaning MeaningOf(string name)
    {
        (string stem, string? indices) = IndexText.SplitName(name);
        Symbol? symbol = Symbols.GetValueOrDefault(stem);
        if (symbol?.Quantity is not { IsSet: false } quantity)
            return symbol is null ? Meaning.Unknown : symbol.State == SymbolState.Failed ? Meaning.Pending : Meaning.Misfit;
        if (quantity.Shape.FindElement(indices) >= 0)
            return quantity.IsVariable ? Meaning.Variable : quantity.Numbers is null ? Meaning.Formula : Meaning.Number;
        return indices is null ? quantity.IsVariable ? Meaning.Variables : Meaning.Misfit
            : symbol.IsImplicit && quantity.Rank == IndexText.Split(indices).Length ? Meaning.Unknown : Meaning.Misfit;
    }

    /// <summary>A binder for one formula of these names.</summary>
    public Binder Open(string formula, Deadline deadline) =>
        Inner(SyntaxTree.ParseFormula(formula, limits, RoleOf), deadline, isRehearsal: false);

    /// <summary>
    /// The words of some constraints, if they have no error in this scope; else null. The cost is that of their text, and a few
    /// errors that only the whole model shows are missed.
    /// </summary>
    public IEnumerable<string>? Rehearse(string constraints)
    {
        Binder inner = Inner(SyntaxTree.Parse(constraints, null, limits, default, DeclaredRoleOf), default, isRehearsal: true);
        inner.Implicit = IsOpen ? new(inner, null) : null;
        return ModelAssembler.Rehearse(inner) ? inner.Tree.Words.Select(word => word.Text) : null;
    }

    public Role RoleOf(string name) => Symbols.GetValueOrDefault(name) switch
    {
        null => host.RoleOf(name),
        { IsImplicit: true } when Spellings.FirmFunctionNamed(name) is not null => Role.Undeclared,
        { State: SymbolState.Failed, Definition.Arguments: null } => Role.Quantity,
        { Quantity: null } or { Heading.Arguments: not null } => Role.Function,
        _ => Role.Quantity,
    };

    private Role DeclaredRoleOf(string name) =>
        Symbols.GetValueOrDefault(name) is { IsImplicit: true } ? Role.Undeclared : RoleOf(name);

    private Binder Inner(SyntaxTree tree, Deadline deadline, bool isRehearsal) =>
        new(tree, new(limits, deadline), data, Symbols) { DefinitionText = text, Host = host, IsRehearsal = isRehearsal };
}
