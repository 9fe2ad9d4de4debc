using Pincer.Expressions;

namespace Pincer.Symbolic;

/// <summary>Writes formulas in the language, so that they read back with the same values.</summary>
internal sealed class TextPrinter : Printer
{
    private readonly Func<string, string>? spell;

    private TextPrinter(TermList list, Func<string, string>? spell)
        : base(list) => this.spell = spell;

    protected override (string Open, string Close) Brackets => ("(", ")");

    public static string Print(Term term)
    {
        (string definitions, string[] formulas) = Print([term], "t");
        return definitions + formulas[0];
    }

    /// <summary>Each term's text, and the <c>let</c> statements that must come before them; mostly there are none.</summary>
    public static (string Definitions, string[] Formulas) Print(Term[] terms, string stem) => Print(new(terms), stem, null);

    /// <summary>The same for a whole model, which has its own way to <paramref name="spell"/> its names.</summary>
    public static (string Definitions, string[] Formulas) Print(TermList list, string stem, Func<string, string>? spell)
    {
        var printer = new TextPrinter(list, spell);
        printer.WriteDefinitions(stem);
        return (printer.Text.ToString(), Array.ConvertAll(printer.List.Roots, printer.Alone));
    }

    protected override void WriteDefinition(string name, int id)
    {
        Text.Append("let ").Append(name).Append(" = ");
        Write(id);
        Text.Append("; ");
    }

    protected override void WriteName(string name) => Text.Append(spell?.Invoke(name) ?? VariableNames.Typed(name));

    // A model may have a variable `e`.
    protected override void WriteMagnitude(double value) =>
        Text.Append(
            (value == Math.E && spell is not null ? null : ConstantSpelling.NameOf(value)) ?? ConstantSpelling.Digits(value));

    protected override void WriteOperation(int id, ReadOnlySpan<int> operands, bool dropsSign)
    {
        Operation operation = Graph.Operation(id);
        if (operation.Kind is NodeKind.Multiply or NodeKind.Divide)
        {
            WriteFirstFactor(operands[0], dropsSign);
            Text.Append(operation.Kind == NodeKind.Multiply ? '*' : '/');
            Write(operands[1], Binding.Power);
        }
        else if (operation == Operation.Power)
        {
            Write(operands[0], Binding.Atom);
            Text.Append('^');
            Write(operands[1], Binding.Atom);
        }
        else if (!TryWriteNotation(id, operands, piece => piece))
        {
            Text.Append(FunctionName(operation));
            Enclose(Brackets, operands);
        }
    }

    private string Alone(int id)
    {
        Text.Clear();
        Write(id);
        return Text.ToString();
    }
}
