using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>A model's names. Each is bound when it is first needed, so statements may stand in any order.</summary>
/// <param name="binder">The binding that the names belong to.</param>
/// <param name="outer">The names of a finished binding, which is only read.</param>
internal sealed class SymbolTable(Binder binder, IReadOnlyDictionary<string, Symbol>? outer)
{
    private readonly Dictionary<string, Symbol> symbols = new(StringComparer.Ordinal);

    public IReadOnlyDictionary<string, Symbol> All => symbols;

    public IEnumerable<string> Names =>
        (outer ?? symbols).Where(pair => pair.Value.Definition is not null || pair.Value.IsImplicit).Select(pair => pair.Key);

    /// <summary>The first <c>e</c> that was taken for Euler's number without a power.</summary>
    public NameExpression? EulersNumber { get; set; }

    public Symbol? Find(string name)
    {
        if (symbols.TryGetValue(name, out Symbol? symbol) || outer?.GetValueOrDefault(name) is not Symbol finished)
            return symbol;

        // Numbers and variables carry over, but nodes belong to the other binding's graph. A rehearsal lets any variables stand
        // in for those, since they may be dear to bind again.
        Quantity? quantity = binder.IsRehearsal && finished.Quantity is { Node: >= 0 } formula
            ? formula with { Node = -1, FirstVariable = 0 }
            : finished.Quantity;
        bool carriesOver = quantity is { Node: < 0 } || finished.State == SymbolState.Failed;
        return symbols[name] = new(finished.Definition)
        {
            Heading = finished.Heading,
            IsImplicit = finished.IsImplicit,
            Quantity = carriesOver ? quantity : null,
            State = carriesOver ? finished.State : SymbolState.Waiting,
        };
    }

    public void Add(string name, Symbol symbol) => symbols[name] = symbol;

    /// <summary>Silences the uses of a name about which an error has been reported.</summary>
    public void Poison(string name) => symbols.TryAdd(name, new(null) { State = SymbolState.Failed });

    /// <summary>The bound symbol of a name, or null if it is unknown.</summary>
    public Symbol? Use(NameExpression name)
    {
        if (Find(name.Name) is not Symbol symbol)
            return null;
        symbol.IsUsed = true;
        if (symbol.State == SymbolState.Waiting)
            BindWithNeeds(symbol);
        return symbol.State switch
        {
            SymbolState.Bound => symbol,
            SymbolState.Binding => throw new Refusal(
                Fault.Recursive,
                name.Span,
                $"`{name.Name}` is defined in terms of itself",
                "write a recurrence as variables with equalities, or as a `sum`"),
            _ => throw Refusal.Consequence(),
        };
    }

    /// <summary>Binds a definition, and records its error if it has one.</summary>
    public void Bind(Symbol symbol)
    {
        int nesting = binder.Nesting;
        try
        {
            (symbol.State, binder.Nesting) = (SymbolState.Binding, 0);
            if (!binder.HasGivenUp)
                Definitions.Bind(binder, symbol);
            symbol.State = binder.HasGivenUp ? SymbolState.Failed : SymbolState.Bound;
        }
        catch (Refusal refusal)
        {
            symbol.State = SymbolState.Failed;
            binder.Report(refusal);
        }

        binder.Nesting = nesting;
    }

    // Binds what a definition needs first, from a stack of our own, since a chain of definitions may be of any length.
    private void BindWithNeeds(Symbol first)
    {
        Stack<(Symbol Symbol, bool NeedsAreBound)> stack = new([(first, false)]);
        while (stack.TryPop(out (Symbol Symbol, bool NeedsAreBound) top))
        {
            if (top.NeedsAreBound)
                Bind(top.Symbol);
            if (top.Symbol.State != SymbolState.Waiting)
                continue;
            top.Symbol.State = SymbolState.Binding;
            stack.Push((top.Symbol, true));
            foreach (NameExpression use in FreeNames.Of(top.Symbol.Definition!).Uses)
            {
                if (Find(use.Name) is { State: SymbolState.Waiting } need)
                    stack.Push((need, false));
            }
        }
    }
}
