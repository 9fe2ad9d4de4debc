using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Enters every name that a text defines in the symbol table, before any is bound.</summary>
internal sealed class Declarations(Binder binder)
{
    /// <summary>What the text defines.</summary>
    public List<Symbol> Symbols { get; } = [];

    /// <summary>The statements such as <c>tau = F</c> that define a name, rather than constrain it.</summary>
    public Dictionary<ConstraintStatement, Symbol> Assignments { get; } = new(ReferenceEqualityComparer.Instance);

    public ObjectiveStatement? Objective { get; private set; }

    /// <summary>Whether there is a <c>var</c> anywhere, so that an unknown name is an error.</summary>
    public bool HasVariables { get; private set; }

    public void Register()
    {
        List<Statement> statements = binder.Tree.Statements;
        foreach (Statement statement in statements)
        {
            HasVariables |= statement is DeclarationStatement { Kind: StatementKind.Variable }
                or InvalidStatement { Meant: StatementKind.Variable };
            foreach (Definition definition in (statement as DeclarationStatement)?.Definitions ?? [])
                Declare(new(definition));
        }

        DeclareHostNames(StatementKind.Set);
        foreach (Statement statement in statements)
        {
            if (statement is ConstraintStatement { ValueSets: [_, ..], Loops: [] } described)
                DeclareSubjects(described);
        }

        foreach (Statement statement in statements)
        {
            if (statement is ObjectiveStatement next)
                DeclareObjective(next);
        }

        foreach (Statement statement in statements)
        {
            if (HasVariables && statement is ConstraintStatement { Assigned: NameExpression name } assignment
                && binder.Symbols.Find(name.Name) is null)
                Declare(Assignments[assignment] = new(new(StatementKind.Let, name) { Value = assignment.Sides[1][0] }));
        }

        foreach (Statement statement in statements)
        {
            foreach (string name in (statement as InvalidStatement)?.Names ?? [])
                binder.Symbols.Poison(name);
        }

        DeclareHostNames(StatementKind.Parameter);
    }

    // A name that the text starts or makes whole is its own variable, which the host's value fixes.
    private void DeclareHostNames(StatementKind kind)
    {
        if (binder.Host.Values.Count == 0)
            return;
        HashSet<string?> variables = [.. binder.Tree.Statements.SelectMany(VariablesOf)];
        foreach ((string name, ParameterValue value) in binder.Host.Values)
        {
            if (value.IsSet == (kind == StatementKind.Set) && binder.Symbols.Find(name) is null && !variables.Contains(name))
                Declare(new(new(kind, new(default, name)) { IsHosts = true }));
        }

        static IEnumerable<string?> VariablesOf(Statement statement) => statement switch
        {
            StartStatement start => start.Values.Select(value => value.Variable.Name),
            ConstraintStatement { ValueSets: [_, ..], Sides: var sides } =>
                sides[sides.Length == 3 ? 1 : 0].Select(subject => (subject as NameExpression)?.Name),
            _ => [],
        };
    }

    private void Declare(Symbol symbol)
    {
        NameExpression name = symbol.Definition!.Name;
        if (binder.Symbols.Find(name.Name) is Symbol earlier)
        {
            string line = Wording.Number(binder.Diagnostics.LineOf(earlier.Definition!.Name.Span));
            binder.Report(new(
                Fault.Redefined, name.Span, $"`{name.Name}` is defined on line {line} too", "rename one, or remove it"));
            return;
        }

        binder.Symbols.Add(name.Name, symbol);
        Symbols.Add(symbol);
    }

    // "int n" and "binary open[Sites]" declare their names, unless something else does.
    private void DeclareSubjects(ConstraintStatement statement)
    {
        foreach (Expression subject in statement.Sides[statement.Sides.Length == 3 ? 1 : 0])
        {
            Expression[] indices = (subject as ElementExpression)?.Indices ?? [];
            if (((subject as ElementExpression)?.Array ?? subject) is not NameExpression name
                || binder.Symbols.Find(name.Name) is not null || !Array.TrueForAll(indices, IsDomain))
                continue;
            if (binder.Tree.Words.Exists(word => word.Count == 1 && word.Text == name.Name))
            {
                string? near = Wording.Suggest(name.Name, binder.Symbols.Names);
                binder.Diagnostics.Warn(Fault.Unused, name.Span, $"nothing else uses the variable `{name.Name}`", near);
            }

            Loop[] loops = Array.ConvertAll(indices, index => new Loop(null, index));
            if (HasVariables || indices.Length > 0)
                Declare(new(new(StatementKind.Variable, name) { Indices = loops, Rank = loops.Length }));
        }

        bool IsDomain(Expression index) =>
            index is RangeExpression
            || (index is NameExpression set && binder.Symbols.Find(set.Name)?.Definition?.Kind == StatementKind.Set);
    }

    private void DeclareObjective(ObjectiveStatement statement)
    {
        if (Objective is not null)
        {
            string line = Wording.Number(binder.Diagnostics.LineOf(Objective.Span));
            binder.Report(new(
                Fault.TwoObjectives,
                statement.Span,
                $"a model has one objective, and line {line} gives it",
                "add them up with weights, or turn one into a constraint"));
            return;
        }

        Objective = statement;
        if (statement.Heading is not Heading heading)
            return;

        // A label is only a label where the name means something else already; "max z = F" then ties a variable z to F.
        Symbol? taken = binder.Symbols.Find(heading.Name.Name);
        bool meansOtherwise = heading.IsEquation
            ? heading.Arguments is null && taken?.Definition!.Kind == StatementKind.Variable
            : taken is not null || Spellings.IsBuiltin(heading.Name.Name)
            || UsesName(statement.Formula, heading.Name.Name);
        if (!meansOtherwise)
            Declare(new(new(StatementKind.Let, heading.Name) { Value = statement.Formula }) { Heading = heading });
    }

    private bool UsesName(Expression formula, string name)
    {
        try
        {
            return binder.Tree.Words.Exists(word => word.Text == name && word.Count > 1)
                && FreeNames.Of(formula).Uses.Exists(use => use.Name == name);
        }
        catch (Refusal)
        {
            return true;
        }
    }
}
