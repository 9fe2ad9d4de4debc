using System.Runtime.CompilerServices;
using System.Text;

namespace Pincer.Syntax;

/// <summary>
/// Writes a statement as it was read, in the plain spelling: every product with its <c>*</c>, every grouping shown.
/// </summary>
internal sealed class Printer
{
    private readonly StringBuilder text = new();
    private readonly Func<string, bool> isDeclared;

    private Printer(Func<string, bool> isDeclared) => this.isDeclared = isDeclared;

    /// <param name="statement">What to write.</param>
    /// <param name="isDeclared">Whether a name hides the built-in function that is spelled like it.</param>
    public static string Print(Statement statement, Func<string, bool> isDeclared) =>
        new Printer(isDeclared).Write(statement).text.ToString();

    private Printer Write(string? piece)
    {
        text.Append(piece);
        return this;
    }

    private Printer Write(string prefix, Expression? formula) => formula is null ? this : Write(prefix).Write(formula);

    private Printer Join<T>(IReadOnlyList<T> items, Func<T, Printer> write, Func<int, string>? separator = null)
    {
        for (int position = 0; position < items.Count; position++)
        {
            Write(position == 0 ? "" : separator?.Invoke(position) ?? ", ");
            write(items[position]);
        }

        return this;
    }

    private Printer Write(Statement statement) => statement switch
    {
        ObjectiveStatement { Fit: FitClause fit } curve =>
            Write("fit ", fit.Data).Write(" ~ ", curve.Formula).Write(" sigma ", fit.Sigma).Write(fit.Loops),
        ObjectiveStatement objective =>
            Write(objective.Maximize ? "maximize " : "minimize ").Write(objective.Heading).Write(objective.Formula),
        ConstraintStatement { Sides: [var names], ValueSets: [{ Kind: ValueSetKind.Integer or ValueSetKind.Binary } set] }
            only =>
            Write(set.Kind == ValueSetKind.Binary ? "binary " : "integer ").Join(names, Write).Write(only.Loops),
        ConstraintStatement { Sides: [[var lower], [_, _, ..] subjects, [var upper]] } shared
            when Loose(shared.Signs[0].Relation) == Relation.LessOrEqual =>
            WriteLabel(shared.Label).Join(subjects, Write).Write(" in [", lower).Write(", ", upper).Write("]")
                .Write(shared.ValueSets).Write(shared.Loops),
        ConstraintStatement constraint => WriteLabel(constraint.Label)
            .Join(
                constraint.Sides,
                side => Join(side, Write),
                position => $" {Spellings.Of(Loose(constraint.Signs[position - 1].Relation))} ")
            .Write(constraint.ValueSets).Write(constraint.Loops),
        ChoiceStatement choice => WriteLabel(choice.Label).Write(choice.Choice).Write(choice.Loops),
        DeclarationStatement declaration => Join(declaration.Definitions, Write, _ => "; "),
        StartStatement start => Write("start ").Join(
            start.Values,
            value => Write(value.Element ?? (Expression)value.Variable).Write(" = ", value.Value).Write(value.Loops)),
        FormulaStatement bare => Write(bare.Formula),
        _ => this,
    };

    private Printer WriteLabel(NameExpression? label) =>
        label is null ? this : Write(label.IsQuoted ? Common.IndexText.Quote(label.Name) : label.Name).Write(": ");

    private static Relation Loose(Relation relation) =>
        relation == Relation.Less ? Relation.LessOrEqual : relation == Relation.Greater ? Relation.GreaterOrEqual : relation;

    private Printer Write(Heading? heading) =>
        heading is null ? this : Write(heading.Name).WriteArguments(heading.Arguments).Write(heading.IsEquation ? " = " : ": ");

    private Printer WriteArguments(NameExpression[]? names) => names is null ? this : Write("(").Join(names, Write).Write(")");

    private Printer Write(Definition definition)
    {
        Write(definition.Kind switch
        {
            StatementKind.Variable => "var ",
            StatementKind.Parameter => "param ",
            StatementKind.Set => "set ",
            _ => "let ",
        });
        Write(definition.Name).WriteArguments(definition.Arguments);
        if (definition.Rank > 0)
        {
            Write("[").Join(definition.Indices, Write)
                .Write(definition.Indices.Length == 0 ? new string(',', definition.Rank - 1) : "").Write("]");
        }

        if (definition is { Lower: not null, Upper: not null })
            Write(" in [", definition.Lower).Write(", ", definition.Upper).Write("]");
        else
            Write(" >= ", definition.Lower).Write(" <= ", definition.Upper);
        Write(definition.ValueSets);
        return Write(" start ", definition.Start).Write(" = ", definition.Value).Write(" default ", definition.Default);
    }

    private Printer Write(ValueSet[] sets) => Join(sets, Write, _ => "");

    private Printer Write(ValueSet set) => set switch
    {
        { Members: ListExpression list } => Write(" in {").Join(list.Items, Write).Write("}"),
        { Members: not null } => Write(" in ", set.Members),
        { Kind: ValueSetKind.Natural } => Write(" nonnegative integer"),
        _ => Write(set.Kind == ValueSetKind.Binary ? " binary" : " integer"),
    };

    private Printer Write(Loop[] loops) => Join(loops, loop => Write(" for ").Write(loop), _ => "");

    private Printer Write(Loop loop)
    {
        if ((loop.Index is null ? loop.Pattern : [loop.Index]) is Expression[] parts)
            WriteTuple(parts).Write(" in ");
        return Write(loop.Domain).Write(" if ", loop.Condition);
    }

    private Printer WriteTuple(Expression[] parts) =>
        parts is [var only] ? Write(only) : Write("(").Join(parts, Write).Write(")");

    private static string Spell(Joint joint) => joint switch
    {
        Joint.Over => "/",
        Joint.EachTimes => " .* ",
        Joint.EachOver => " ./ ",
        Joint.MatrixTimes => " @ ",
        _ => "*",
    };

    private Printer Write(Expression formula) => Write(formula, formula.IsBracketed);

    private Printer Write(Expression formula, bool bracketed)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            return Write("...");
        Write(bracketed ? "(" : "");
        _ = formula switch
        {
            NumberExpression number =>
                Write(number.Value < 0 && !bracketed ? $"({Wording.Number(number.Value)})" : Wording.Number(number.Value)),
            NameExpression name => Write(name.Name),
            TextExpression label =>
                Write(label.Text.Contains('"', StringComparison.Ordinal) ? $"'{label.Text}'" : $"\"{label.Text}\""),
            SumExpression sum => Write(sum.Negated?[0] == true ? "-" : "").Join(
                sum.Terms, Write, position => sum.Negated?[position] == true ? " - " : " + "),
            ProductExpression product =>
                Join(product.Factors, Write, position => Spell(product.Joints[position])),
            PowerExpression power => Write(power.Base).Write(power.IsElementwise ? ".^" : "^").Write(
                power.Exponent, power.Exponent.IsBracketed || power.Exponent is PowerExpression or SumExpression),
            CallExpression { IsBars: true, Arguments: [CallExpression { IsBars: true, IsBracketed: false } inner] } =>
                Write("||", inner.Arguments[0]).Write("||"),
            CallExpression call =>
                Write(NameOf(call)).Write("(").Join(call.Arguments, argument => Write(argument, false)).Write(")"),
            ElementExpression element => Write(element.Array).Write("[").Join(element.Indices, Write).Write("]"),
            ListExpression list => Write("[").Join(list.Items, Write).Write("]"),
            TransposeExpression transpose => Write(transpose.Operand).Write("'"),
            WholeAxisExpression => Write(":"),
            SetExpression set => Write("{").Join<Expression[]>([.. set.Labels.Chunk(set.Rank)], WriteTuple).Write("}"),
            SetAlgebraExpression algebra =>
                Join(algebra.Operands, Write, position => $" {algebra.Operators[position - 1]} ".ToLowerInvariant()),
            MembershipExpression test => WriteTuple(test.Parts).Write(" in ", test.Set),
            RangeExpression range => Write(range.First).Write("..", range.Last),
            GeneratorExpression generator => Write(generator.Body).Write(generator.Loops),
            ComparisonExpression chain =>
                Join(chain.Sides, Write, position => $" {Spellings.Of(chain.Signs[position - 1].Relation)} "),
            ImplicationExpression rule => Write("if ", rule.Condition).Write(" then ", rule.Then).Write(" else ", rule.Else),
            LogicExpression { Connective: Connective.Not } logic => Write("not ", logic.Operands[0]),
            LogicExpression logic => Join(logic.Operands, Write, _ => logic.Connective == Connective.And ? " and " : " or "),
            _ => this,
        };
        return Write(bracketed ? ")" : "");
    }

    private string NameOf(CallExpression call) =>
        !isDeclared(call.Function.Name) && Spellings.FunctionNamed(call.Function.Name) is Function function
            && !isDeclared(function.Name)
            ? function.Name
            : call.Function.Name;
}
