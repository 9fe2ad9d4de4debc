using Pincer.Expressions;
using Pincer.Functions;

namespace Pincer.Symbolic;

/// <summary>Writes a formula for LaTeX's math mode, with nothing beyond <c>amsmath</c>.</summary>
internal sealed class LatexPrinter : Printer
{
    private const string GreekLetters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";

    private static readonly string[] GreekNames =
        ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega "
         + "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega").Split(' ');

    private LatexPrinter(TermList list)
        : base(list)
    {
    }

    protected override (string Open, string Close) Brackets => (@"\left(", @"\right)");

    public static string Print(Term term)
    {
        var printer = new LatexPrinter(new TermList([term]));
        printer.WriteDefinitions("t");
        printer.Write(printer.List.Roots[0]);
        return printer.Text.ToString();
    }

    // A number with an exponent is written as a product, and exp as a power.
    protected override Binding BindingOf(int id) => (base.BindingOf(id), Graph.Operation(id).Kind) switch
    {
        (Binding.Atom, NodeKind.Constant) when ConstantSpelling.Digits(Graph.Value(id)).Contains('e') => Binding.Product,
        (Binding.Atom, NodeKind.Unary) when Graph.Operation(id).Unary == UnaryFunctions.Exp => Binding.Power,
        (Binding binding, _) => binding,
    };

    protected override void WriteDefinition(string name, int id)
    {
        WriteName(name);
        Text.Append(" = ");
        Write(id);
        Text.Append(@", \quad ");
    }

    // x1, x_1 and x[1] are all written with a subscript.
    protected override void WriteName(string name)
    {
        string stem = VariableNames.Stem(name);
        int end = stem.IndexOf('_') is > 0 and int bar && bar < stem.Length - 1
            ? bar
            : stem.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1;
        List<string> subscripts = end == stem.Length ? [] : [stem[(stem[end] == '_' ? end + 1 : end)..]];
        subscripts.AddRange(VariableNames.Subscripts(name));
        Text.Append(Word(stem[..end]));
        if (subscripts.Count > 0)
            Text.Append("_{").AppendJoin(',', subscripts.Select(Word)).Append('}');
    }

    protected override void WriteMagnitude(double value) => Text.Append(value switch
    {
        Math.PI => @"\pi",
        Math.E => "e",
        double.PositiveInfinity => @"\infty",
        _ => ConstantSpelling.Digits(value).Split('e') is [string digits, string exponent]
            ? $@"{digits} \cdot 10^{{{exponent}}}"
            : ConstantSpelling.Digits(value),
    });

    protected override void WriteOperation(int id, ReadOnlySpan<int> operands, bool dropsSign)
    {
        if (Graph.Operation(id) == Operation.Multiply)
        {
            WriteFirstFactor(operands[0], dropsSign);
            int joint = Text.Append(' ').Length;
            Write(operands[1], Binding.Power);

            // Side by side, two numbers would read as one.
            if (char.IsAsciiDigit(Text[joint]))
                Text.Insert(joint, @"\cdot ");
        }
        else if (Graph.Operation(id) == Operation.Divide)
        {
            bool isSigned = IsSigned(operands[0]);
            Text.Append(isSigned && !dropsSign ? @"-\frac{" : @"\frac{");
            if (isSigned)
                WriteFirstFactor(operands[0], dropsSign: true);
            else
                Write(operands[0]);
            Enclose(("}{", "}"), operands[1]);
        }
        else if (Graph.Operation(id) == Operation.Power)
        {
            Write(operands[0], Binding.Atom);
            Enclose(("^{", "}"), operands[1]);
        }
        else if (!TryWriteNotation(id, operands, Spell))
        {
            Enclose(CallBrackets(FunctionName(Graph.Operation(id))), operands);
        }
    }

    private static string Spell(string notation) => notation switch
    {
        " <= " => @" \le ",
        " == " => " = ",
        " and " or " or " => $@"\text{{{notation}}}",
        "(not " => @"(\lnot ",
        "if(" or "interp(" => $@"\operatorname{{{notation[..^1]}}}(",
        _ => notation,
    };

    private static (string, string) CallBrackets(string function) => function switch
    {
        "abs" => (@"\left|", @"\right|"),
        "norm" => (@"\left\|\left(", @"\right)\right\|"),
        "sqrt" => (@"\sqrt{", "}"),
        "cbrt" => (@"\sqrt[3]{", "}"),
        "exp" => ("e^{", "}"),
        "log" => (@"\ln\left(", @"\right)"),
        "log2" or "log10" => ($@"\log_{{{function[3..]}}}\left(", @"\right)"),
        "asin" or "acos" or "atan" => ($@"\arc{function[1..]}\left(", @"\right)"),
        "sin" or "cos" or "tan" or "cot" or "sec" or "csc" or "sinh" or "cosh" or "tanh" or "max" or "min" =>
            ($@"\{function}\left(", @"\right)"),
        _ => ($@"\operatorname{{{string.Concat(function.Select(Escape))}}}\left(", @"\right)"),
    };

    private static string Word(string word) =>
        word is [char letter] && GreekLetters.IndexOf(letter) is >= 0 and int place ? @"\" + GreekNames[place]
        : GreekNames.Contains(word) ? @"\" + word
        : word is [char only] && char.IsAsciiLetter(only) ? word
        : word.All(character => char.IsAsciiDigit(character) || character == '-') ? word
        : word.All(char.IsAsciiLetterOrDigit) ? $@"\mathrm{{{word}}}"
        : $@"\text{{{string.Concat(word.Select(Escape))}}}";

    private static string Escape(char character) => character switch
    {
        '\\' => @"\textbackslash{}",
        '^' or '~' => $@"\{character}{{}}",
        '_' or '%' or '$' or '&' or '#' or '{' or '}' => $@"\{character}",
        _ => character.ToString(),
    };
}
