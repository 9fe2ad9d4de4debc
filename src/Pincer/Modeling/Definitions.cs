using Pincer.Modeling.Tables;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Binds what <c>var</c>, <c>param</c>, <c>set</c>, <c>let</c> and <c>start</c> say.</summary>
internal static class Definitions
{
    public static void Bind(Binder binder, Symbol symbol)
    {
        Definition definition = symbol.Definition!;
        if (definition.Default is not null
            && (definition is { Csv: null, Value: not null } || definition.Kind != StatementKind.Parameter))
        {
            throw new Refusal(
                Fault.Unexpected,
                definition.Default.Span,
                "`default` fills the empty cells of a parameter that is read by `csv`, or supplied by label",
                "remove it");
        }

        if (definition.Arguments is not null)
        {
            UserFunctions.Define(binder, symbol);
            return;
        }

        symbol.Quantity = definition.Kind switch
        {
            StatementKind.Variable => BindVariable(binder, definition),
            StatementKind.Set => new(BindSet(binder, definition)) { IsSet = true },
            StatementKind.Parameter => binder.Overrides.LeaveOpen(
                binder, definition, binder.Overrides.ReplaceElements(definition, BindParameter(binder, definition))),
            _ => binder.Overrides.ReplaceConstant(binder, definition, BindLet(binder, definition)),
        };
    }

    public static void BindStart(Binder binder, StartValue start)
    {
        if (binder.Symbols.Use(start.Variable)?.Quantity is not { IsVariable: true } variable)
        {
            string? near = Wording.Suggest(start.Variable.Name, binder.Symbols.Names.Where(name => name != start.Variable.Name));
            throw new Refusal(
                Fault.UnknownName, start.Variable.Span, $"`{start.Variable.Name}` is not a variable of this model", near);
        }

        if (start.Element is null && start.Loops.Length > 0)
        {
            throw new Refusal(
                Fault.Index, start.Variable.Span, "a `for` needs an element to start", $"write `{start.Variable.Name}[i]`");
        }

        Scope scope = Loops.Expand(binder.Root, start.Loops, binder.Budget.Nodes);
        if (scope.Length == 0)
            return;
        int[] elements = start.Element is null
            ? Lanes.Counting(variable.Shape.Count)
            : Elements.Locate(scope, start.Element, variable.Shape);
        Value values = BindAttribute(
            scope, start.Value, start.Element is null ? variable.Shape : Shape.Scalar, start.Variable.Name, "a start", 0);
        for (int lane = 0; lane < elements.Length; lane++)
            binder.Variables.Start[variable.FirstVariable + elements[lane]] = values[lane];
    }

    private static Quantity BindVariable(Binder binder, Definition definition)
    {
        string name = definition.Name.Name;
        (Shape shape, Scope scope) = Loops.Declare(binder, definition, binder.Budget.Variables(binder.Variables.Count));
        Value lower = Attribute(definition.Lower, "a bound", double.NegativeInfinity), upper = Attribute(
            definition.Upper, "a bound", double.PositiveInfinity);
        Value start = Attribute(definition.Start, "a start", double.NaN);
        Quantity variable = binder.Variables.Add(binder.Budget, name, shape, definition.Name.Span);
        Span<double> lowers = binder.Variables.Lower, uppers = binder.Variables.Upper, starts = binder.Variables.Start;
        for (int element = 0, index = variable.FirstVariable; element < shape.Count; element++, index++)
            (lowers[index], uppers[index], starts[index]) = (lower[element], upper[element], start[element]);
        if (definition.ValueSets.Length > 0 && shape.Count > 0)
            ValueSets.Apply(scope, definition.ValueSets, [.. Enumerable.Range(variable.FirstVariable, shape.Count)]);
        return variable;

        Value Attribute(Expression? formula, string role, double absent) =>
            formula is null || shape.Count == 0 ? Value.Of(absent) : BindAttribute(scope, formula, shape, name, role, absent);
    }

    // A bound or a start for each element; of the infinities, only the one that means "none" is allowed.
    private static Value BindAttribute(Scope scope, Expression formula, Shape shape, string owner, string role, double infinity)
    {
        Value values = BindElements(scope, formula, shape, owner);
        if (values.IsNode)
        {
            throw Formulas.NotConstant(
                scope, formula, role, role == "a bound" ? "write it as a constraint, on a line of its own" : null);
        }

        for (int lane = 0; lane < (values.Column?.Length ?? 1); lane++)
        {
            scope.Binder.RequireDefined(values[lane], formula.Span);
            if (double.IsInfinity(values[lane]) && values[lane] != infinity)
            {
                throw new Refusal(
                    Fault.NotFinite, formula.Span, $"`{owner}` cannot have {Wording.Number(values[lane])} here as {role}");
            }
        }

        return values;
    }

    // A formula for each element, or a whole array that is paired with them.
    private static Value BindElements(Scope scope, Expression formula, Shape shape, string owner)
    {
        Value value = scope.Bind(formula);
        return shape.Rank > 0 && value.Array is { IsSet: false, Shape.IsPerLane: false } array
            ? Pairing.Pair(scope.Binder, shape, owner, array, formula.Span)
            : TextCells.Keep(scope, value, formula);
    }

    private static Refusal Unsupplied(Binder binder, NameExpression name, string message, string means) =>
        binder.Tree.Diagnostics.HasErrors
            ? Refusal.Consequence()
            : new(Fault.MissingParameter, name.Span, message, $"supply it with {means}, or write `= ...` here");

    private static Shape BindSet(Binder binder, Definition definition) =>
        binder.Overrides.ReplaceSet(definition) ?? (definition.Value is { } members
            ? Sets.Bind(binder.Root, members)
            : throw Unsupplied(binder, definition.Name, $"the set `{definition.Name.Name}` has no members", "`WithSet`"));

    private static Quantity BindParameter(Binder binder, Definition definition)
    {
        NameExpression name = definition.Name;
        bool isTable = definition.Csv is not null && Array.TrueForAll(definition.Indices, loop => loop.Index is null);
        if (isTable && definition is { Indices.Length: > 1, Csv.Arguments.Length: 2 } && !binder.Overrides.Has(name.Name)
            && Loops.PlainAxes(binder, definition.Indices) is Axis[] axes)
            return CsvImport.ReadLongTable(binder, definition, axes);
        (Shape shape, Scope scope) = Loops.Declare(binder, definition, isTable ? binder.Budget.CsvCells : binder.Budget.Nodes);
        if (binder.Overrides.Replace(binder, definition, shape) is Quantity supplied)
            return supplied;
        if (definition.Value is null)
        {
            throw Unsupplied(
                binder, name, $"the parameter `{name.Name}` has no value", $"`--set {name.Name}=...` or `WithParameter`");
        }

        Quantity quantity = definition.Csv is null
            ? BindQuantity(definition, shape, scope)
            : CsvImport.ReadParameter(binder, definition, shape);
        if (quantity.Numbers is null)
        {
            throw Formulas.NotConstant(
                binder.Root,
                definition.Value,
                "a parameter",
                binder.Implicit is null ? "name a formula of the variables with `let`" : null);
        }

        if (definition.Rank > 0 && quantity.Shape.Rank != Math.Max(definition.Rank, shape.Rank))
        {
            throw new Refusal(
                Fault.Shape,
                definition.Value.Span,
                $"`{name.Name}` takes {Wording.Count(definition.Rank, "index", "indices")}, but its value is {quantity.Shape}");
        }

        return quantity;
    }

    private static Quantity BindLet(Binder binder, Definition definition)
    {
        (Shape shape, Scope scope) = Loops.Declare(binder, definition, binder.Budget.Nodes);
        return BindQuantity(definition, shape, scope);
    }

    private static Quantity BindQuantity(Definition definition, Shape shape, Scope scope)
    {
        Expression formula = definition.Value!;
        Value elements;
        if (shape.Rank > 0)
            elements = shape.Count == 0 ? default : BindElements(scope, formula, shape, definition.Name.Name);
        else if ((elements = scope.Bind(formula)).Array is { IsSet: false } array)
            return array.Rank == 1 ? array : array with { IsTransposed = false };
        elements = TextCells.Keep(scope, elements, formula);
        if (!elements.IsNode)
            scope.Binder.Budget.Spend(shape.Count, definition.Name.Span);
        return Quantity.Of(shape, elements);
    }
}
