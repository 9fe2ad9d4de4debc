using Pincer.Expressions;
using Pincer.Modeling.Hosting;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Takes a text's statements to a model: first its names, then its data and variables, then its formulas.</summary>
internal sealed class ModelAssembler
{
    private readonly Binder binder;
    private readonly ConstraintList constraints;
    private readonly Declarations names;
    private int goal = -1;
    private FitFormulas? fit;

    private ModelAssembler(Binder binder)
    {
        (this.binder, constraints, names) = (binder, new(binder), new(binder));
        names.Register();
    }

    /// <summary>
    /// Binds every statement, in a binder that <paramref name="createBinder"/> makes afresh if it must be done twice.
    /// </summary>
    /// <exception cref="FormulaException">The text, its data or an override is at fault.</exception>
    public static BoundModel Assemble(Func<Binder> createBinder)
    {
        Binder binder = createBinder();
        var assembler = new ModelAssembler(binder);
        if (!assembler.names.HasVariables)
        {
            binder.Implicit = new(
                binder,
                ImplicitVariables.FindShapes(
                    binder, createBinder, static surveyor => new ModelAssembler(surveyor).BindStatements()));
        }

        assembler.BindStatements();
        return assembler.Finish();
    }

    /// <summary>Whether the constraints that are a binder's whole text have no errors in its outer scope.</summary>
    public static bool Rehearse(Binder binder)
    {
        var constraints = new ConstraintList(binder);
        try
        {
            foreach (Statement statement in binder.Tree.Statements)
            {
                if (statement is ChoiceStatement choice)
                    constraints.Add(choice);
                else if (statement is ConstraintStatement constraint)
                    constraints.Add(constraint);
                else
                    return false;
            }

            int[] roots = [.. constraints.Families.Select(family => family.Node)];
            Holes.Check(binder, GraphPruner.Prune(binder.At(default).Build(), roots));
        }
        catch (Refusal refusal)
        {
            binder.Report(refusal);
        }

        return !binder.Diagnostics.HasErrors;
    }

    private void BindStatements()
    {
        // Variables come first, so that they are numbered in the order of their declarations.
        foreach (Symbol symbol in names.Symbols)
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
            case ConstraintStatement constraint when constraint.Assigned is not null
                && names.Assignments.TryGetValue(constraint, out Symbol? assigned):
                BindIfWaiting(assigned);
                break;
            case ConstraintStatement constraint:
                constraints.Add(constraint);
                break;
            case ChoiceStatement choice:
                constraints.Add(choice);
                break;
            case BuiltStatement built:
                built.Bind(binder, constraints);
                break;
            case DeclarationStatement { Kind: StatementKind.Let } declaration:
                foreach (Definition definition in declaration.Definitions)
                    BindIfWaiting(binder.Symbols.Find(definition.Name.Name)!);
                break;
            case ObjectiveStatement { Fit: not null } objective when ReferenceEquals(objective, names.Objective):
                (goal, fit) = Fits.Bind(binder, objective);
                break;
            case ObjectiveStatement objective when ReferenceEquals(objective, names.Objective):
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
        if (statement.Heading is Heading heading && binder.Symbols.Find(heading.Name.Name) is Symbol named
            && (named.Heading is not null || heading.IsEquation))
        {
            if (named.Heading is null)
            {
                constraints.Add(new ConstraintStatement(
                    null,
                    [[heading.Name], [formula]],
                    [new(Relation.Equal, new(binder.Tree.Text.IndexOfAny(['=', '＝'], heading.Name.Span.End), 1))],
                    []));
            }

            formula = heading.Name;
        }

        goal = binder.Root.NodeOf(binder.Root.AsNumber(binder.Root.Bind(formula), statement.Formula), statement.Formula.Span);
    }

    private Refusal NoComparison(Expression formula) =>
        formula is NumberExpression { IsBracketed: true } ? Slips.EquationNumber(formula.Span, binder.Quote(formula.Span))
        : formula is NameExpression name && Spellings.Contextual(name.Name.ToLowerInvariant()) == Keyword.Integer
            ? Slips.MisplacedInteger(name.Span, name.Name)
        : new(
            Fault.NoComparison,
            formula.Span,
            "this formula is neither an objective nor a constraint",
            "put `minimize` before it, or compare it with `<=`, `>=` or `==`; put `#` before a remark");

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
            foreach (Symbol symbol in names.Symbols)
            {
                if (symbol is { Heading: null, Definition: { Kind: StatementKind.Let, Name: var name }, Quantity.Shape.Rank: 0 })
                {
                    named.Add(new(
                        name.Name, binder.Root.NodeOf(symbol.Quantity.All(binder, name.Span), symbol.Definition.Value!.Span)));
                }
            }

            binder.Diagnostics.ThrowIfErrors();
            GraphBuilder builder = binder.At(default);
            model = new(
                builder,
                binder.Variables.ToTable(),
                goal < 0 ? builder.Constant(0) : goal,
                names.Objective?.Maximize == true,
                constraints.Families)
            {
                ObjectiveName = names.Objective?.Heading?.Name.Name,
                NamedFormulas = named,
                Fit = fit,
                Text = binder.Tree.Text,
            };
            Holes.Check(binder, model.Graph);
            if (model.Graph.HasChoices)
            {
                constraints.Excesses.Finish(model.Variables);
                CountChoices(model.Graph);
            }
        }
        catch (Refusal refusal)
        {
            binder.Report(refusal);
        }

        binder.Diagnostics.ThrowIfErrors();
        return new(model!, binder);
    }

    private void CountChoices(Graph graph)
    {
        // About what each choice or jump becomes when it is written out for the search.
        const long NodesPerChoice = 24;
        for (int id = 0; id < graph.Count; id++)
        {
            if (graph[id].IsChoice)
                binder.Budget.Spend(NodesPerChoice * graph[id].Length, graph[id].Span);
        }
    }

    private void WarnOfNames()
    {
        NameChecks.Run(binder);
        IEnumerable<Symbol> unused = names.Assignments.Values.Where(symbol => !symbol.IsUsed);
        foreach (Symbol symbol in unused.Take(DiagnosticList.MostWarningsOfAKind))
        {
            NameExpression name = symbol.Definition!.Name;
            string? near = Wording.Suggest(name.Name, binder.Symbols.Names.Where(other => other != name.Name));
            binder.Diagnostics.Warn(
                Fault.Unused,
                name.Span,
                $"this defines the new name `{name.Name}`, which nothing uses",
                near ?? "write `let` before it to have it just reported");
        }
    }
}
