using Pincer.Common;
using Pincer.Expressions;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Takes a text's statements to a model: first its names, then its data and variables, then its formulas.</summary>
internal sealed class ModelAssembler
{
    private readonly Binder binder;
    private readonly ConstraintList constraints;
    private readonly List<Symbol> symbols = [];
    private readonly Dictionary<ConstraintStatement, Symbol> assignments = new(ReferenceEqualityComparer.Instance);
    private ObjectiveStatement? objective;
    private bool declaresVariables;
    private int goal = -1;

    private ModelAssembler(Binder binder) => (this.binder, constraints) = (binder, new(binder));

    /// <summary>Binds every statement, in a binder that <paramref name="createBinder"/> makes afresh if it must be done twice.</summary>
    /// <exception cref="FormulaException">The text, its data or an override is at fault.</exception>
    public static BoundModel Assemble(Func<Binder> createBinder)
    {
        var assembler = new ModelAssembler(createBinder());
        assembler.DeclareNames();
        if (!assembler.declaresVariables)
            assembler.binder.Implicit = new(assembler.binder, Survey(assembler.binder, createBinder, binder => new ModelAssembler(binder).BindForSurvey()));
        assembler.BindStatements();
        return assembler.Finish();
    }

    /// <summary>The shapes of the undeclared arrays, found by binding the text once more if it has any.</summary>
    public static Dictionary<string, Shape> Survey(Binder binder, Func<Binder> createBinder, Action<Binder> bind)
    {
        if (!binder.Tree.Words.Exists(word => word.IsSubscripted && binder.Symbols.Find(word.Text) is null))
            return [];
        Binder surveyor = createBinder();
        surveyor.Implicit = new(surveyor, null);
        try
        {
            bind(surveyor);
            foreach (Diagnostic limit in surveyor.Diagnostics.Sorted().Where(found => found.Code == DiagnosticList.Code(Fault.Limit)))
                throw Refusal.Of(limit);
            return surveyor.Implicit.Shapes();
        }
        catch (Refusal refusal)
        {
            binder.Report(refusal);
            throw new FormulaException(binder.Diagnostics.Sorted());
        }
    }

    private void BindForSurvey()
    {
        DeclareNames();
        BindStatements();
    }

    private void DeclareNames()
    {
        List<Statement> statements = binder.Tree.Statements;
        foreach (Statement statement in statements)
        {
            declaresVariables |= statement is DeclarationStatement { Kind: StatementKind.Variable } or InvalidStatement { Meant: StatementKind.Variable };
            foreach (Definition definition in (statement as DeclarationStatement)?.Definitions ?? [])
                Declare(new(definition));
        }

        foreach (Statement statement in statements)
        {
            if (statement is ObjectiveStatement next)
                DeclareObjective(next);
        }

        foreach (Statement statement in statements)
        {
            if (declaresVariables && statement is ConstraintStatement { Assigned: NameExpression name } assignment && binder.Symbols.Find(name.Name) is null)
                Declare(assignments[assignment] = new(new(StatementKind.Let, name) { Value = assignment.Sides[1][0] }));
        }

        foreach (Statement statement in statements)
        {
            foreach (string name in (statement as InvalidStatement)?.Names ?? [])
                binder.Symbols.Poison(name);
        }
    }

    private void Declare(Symbol symbol)
    {
        NameExpression name = symbol.Definition!.Name;
        if (binder.Symbols.Find(name.Name) is Symbol earlier)
        {
            string line = Wording.Number(binder.Diagnostics.LineOf(earlier.Definition!.Name.Span));
            binder.Report(new(Fault.Redefined, name.Span, $"`{name.Name}` is defined on line {line} too", "rename one, or remove it"));
            return;
        }

        binder.Symbols.Add(name.Name, symbol);
        symbols.Add(symbol);
    }

    private void DeclareObjective(ObjectiveStatement statement)
    {
        if (objective is not null)
        {
            string line = Wording.Number(binder.Diagnostics.LineOf(objective.Span));
            binder.Report(new(Fault.TwoObjectives, statement.Span, $"a model has one objective, and line {line} gives it", "add them up with weights, or turn one into a constraint"));
            return;
        }

        objective = statement;
        if (statement.Heading is not Heading heading)
            return;

        // A label is only a label where the name means something else already; "max z = F" then ties a variable z to F.
        Symbol? taken = binder.Symbols.Find(heading.Name.Name);
        bool meansOtherwise = heading.IsEquation
            ? heading.Arguments is null && taken?.Definition!.Kind == StatementKind.Variable
            : taken is not null || Spellings.ConstantNamed(heading.Name.Name) is not null || UsesName(statement.Formula, heading.Name.Name);
        if (!meansOtherwise)
            Declare(new(new(StatementKind.Let, heading.Name) { Value = statement.Formula }) { Heading = heading });
    }

    private bool UsesName(Expression formula, string name)
    {
        try
        {
            return binder.Tree.Words.Exists(word => word.Text == name && word.Count > 1) && FreeNames.Of(formula).Uses.Exists(use => use.Name == name);
        }
        catch (Refusal)
        {
            return true;
        }
    }

    private void BindStatements()
    {
        // Variables come first, so that they are numbered in the order of their declarations.
        foreach (Symbol symbol in symbols)
        {
            if (symbol is { State: SymbolState.Waiting, Definition.Kind: not StatementKind.Let })
                binder.Symbols.Bind(symbol);
        }

        foreach (Statement statement in binder.Tree.Statements)
        {
            if (statement is not StartStatement)
                Attempt(statement);
        }

        foreach (Statement statement in binder.Tree.Statements)
        {
            if (statement is StartStatement)
                Attempt(statement);
        }
    }

    private void Attempt(Statement statement)
    {
        try
        {
            binder.Nesting = 0;
            binder.Budget.Poll(1);
            if (!binder.HasGivenUp)
                Bind(statement);
        }
        catch (Refusal refusal)
        {
            binder.Report(refusal);
        }
    }

    private void Bind(Statement statement)
    {
        switch (statement)
        {
            case ConstraintStatement constraint when constraint.Assigned is not null && assignments.TryGetValue(constraint, out Symbol? assigned):
                BindIfWaiting(assigned);
                break;
            case ConstraintStatement constraint:
                constraints.Add(constraint);
                break;
            case DeclarationStatement { Kind: StatementKind.Let } declaration:
                foreach (Definition definition in declaration.Definitions)
                    BindIfWaiting(binder.Symbols.Find(definition.Name.Name)!);
                break;
            case ObjectiveStatement when ReferenceEquals(statement, objective):
                BindObjective(objective);
                break;
            case StartStatement start:
                foreach (StartValue value in start.Values)
                    Definitions.BindStart(binder, value);
                break;
            case FormulaStatement { Formula: Expression formula }:
                throw NoComparison(formula);
        }
    }

    private void BindIfWaiting(Symbol symbol)
    {
        if (symbol.State == SymbolState.Waiting)
            binder.Symbols.Bind(symbol);
    }

    private void BindObjective(ObjectiveStatement statement)
    {
        Expression formula = statement.Formula;
        if (statement.Heading is Heading heading && binder.Symbols.Find(heading.Name.Name) is Symbol named && (named.Heading is not null || heading.IsEquation))
        {
            if (named.Heading is null)
                constraints.Add(new(null, [[heading.Name], [formula]], [new(Relation.Equal, new(binder.Tree.Text.IndexOfAny(['=', '＝'], heading.Name.Span.End), 1))], []));
            formula = heading.Name;
        }

        goal = binder.Root.NodeOf(binder.Root.AsNumber(binder.Root.Bind(formula), statement.Formula), statement.Formula.Span);
    }

    private Refusal NoComparison(Expression formula) =>
        formula is NumberExpression { IsBracketed: true } ? Slips.EquationNumber(formula.Span, binder.Quote(formula.Span))
        : formula is NameExpression name && Spellings.Contextual(name.Name.ToLowerInvariant()) == Keyword.Integer ? Slips.IntegerVariable(name.Span)
        : new(Fault.NoComparison, formula.Span, "this formula is neither an objective nor a constraint", "put `minimize` before it, or compare it with `<=`, `>=` or `==`; put `#` before a remark");

    private BoundModel Finish()
    {
        if (!binder.HasGivenUp)
            binder.Overrides.Finish(binder);
        if (!binder.Diagnostics.HasErrors)
            WarnOfNames();
        List<NamedFormula> named = [];
        Model? model = null;
        try
        {
            foreach (Symbol symbol in symbols)
            {
                if (symbol is { Heading: null, Definition: { Kind: StatementKind.Let, Name: var name }, Quantity.Shape.Rank: 0 })
                    named.Add(new(name.Name, binder.Root.NodeOf(symbol.Quantity.All(binder, name.Span), symbol.Definition.Value!.Span)));
            }

            binder.Diagnostics.ThrowIfErrors();
            GraphBuilder builder = binder.At(default(TextSpan));
            model = new(builder, binder.Variables.ToTable(), goal < 0 ? builder.Constant(0) : goal, objective?.Maximize == true, constraints.Families)
            {
                ObjectiveName = objective?.Heading?.Name.Name,
                NamedFormulas = named,
                Text = binder.Tree.Text,
            };
            Holes.Check(binder, model.Graph);
        }
        catch (Refusal refusal)
        {
            binder.Report(refusal);
        }

        binder.Diagnostics.ThrowIfErrors();
        return new(model!, binder);
    }

    private void WarnOfNames()
    {
        NameChecks.Run(binder);
        foreach (Symbol symbol in assignments.Values)
        {
            if (symbol is not { IsUsed: false, Definition.Name: NameExpression name })
                continue;
            string? near = Wording.Suggest(name.Name, binder.Symbols.Names.Where(other => other != name.Name));
            binder.Diagnostics.Warn(Fault.Unused, name.Span, $"this defines the new name `{name.Name}`, which nothing uses", near ?? "write `let` before it to have it just reported");
        }
    }
}
