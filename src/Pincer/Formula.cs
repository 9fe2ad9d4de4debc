using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.CompilerServices;
using Pincer.Modeling;
using Pincer.Symbolic;

namespace Pincer;

/// <summary>
/// A real function of named variables, read from text or built with operators. A formula never changes, and threads may
/// share it. Variables are the same when their names are.
/// </summary>
/// <remarks>
/// Neither <c>==</c> nor <c>^</c> builds a formula, since C# would read them wrongly: use <see cref="EqualTo"/> and
/// <see cref="Pow(Formula)"/>. A part that is used in many places is stored, evaluated and differentiated once, and a
/// formula may be as long or as deep as memory allows.
/// </remarks>
public sealed partial class Formula
{
    internal Formula(Term term) => Term = term;

    /// <summary>The formula 0, from which F#'s <c>List.sum</c> begins.</summary>
    public static Formula Zero { get; } = Constant(0);

    /// <summary>
    /// The variables and parameters in the order that they first appear, with the elements of an array together and in order.
    /// </summary>
    public IReadOnlyList<string> Variables => field ??= [.. new TermList([Term]).Names];

    /// <summary>
    /// Of a formula that <see cref="Parse(string)"/> returned: what it read in one of two possible ways, such as <c>1/2x</c>.
    /// </summary>
    public IReadOnlyList<Diagnostic> Warnings { get; private init; } = [];

    internal Term Term { get; }

    private HashSet<string> Names => field ??= [.. Variables];

    /// <summary>The variable of a name, such as <c>x</c>, <c>u[0,2]</c> or <c>w[AAPL]</c>.</summary>
    /// <exception cref="ArgumentException">
    /// The language would read the name as something else, as it does <c>pi</c> and <c>e</c>.
    /// </exception>
    public static Formula Variable(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return new(Term.Variable(
            VariableNames.Normalize(name)
                ?? throw new ArgumentException($"'{name}' is not read as a variable in formulas.", nameof(name))));
    }

    /// <summary>An element of an array: <c>Variable("u", 0, 2)</c> is <c>u[0,2]</c>.</summary>
    /// <inheritdoc cref="Variable(string)"/>
    public static Formula Variable(string name, params int[] indices)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(indices);
        string subscripts = string.Join(',', indices.Select(index => index.ToString(CultureInfo.InvariantCulture)));
        string element = indices is [] ? name : $"{name}[{subscripts}]";
        return VariableNames.IsName(name) ? new(Term.Variable(element)) : Variable(element);
    }

    /// <summary>
    /// An element of an array by its labels, which may hold any character: <c>Variable("ship", "Leeds", "York")</c>.
    /// </summary>
    /// <inheritdoc cref="Variable(string)"/>
    [OverloadResolutionPriority(-1)]
    public static Formula Variable(string name, string label, params string[] more)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(more);
        string[] labels = [label, .. more];
        if (Array.IndexOf(labels, null) >= 0)
            throw new ArgumentNullException(label is null ? nameof(label) : nameof(more));
        return VariableNames.IsName(name)
            ? new(Term.Variable(VariableNames.Element(name, labels)))
            : throw new ArgumentException($"'{name}' is not read as a variable in formulas.", nameof(name));
    }

    /// <summary>
    /// A number that <see cref="Problem.WithParameter(string, double)"/> must supply, named as a variable is. Parameters such as
    /// <c>price[1]</c> and <c>price[2]</c> can also be supplied together, as the array <c>price</c>. Outside a problem it is
    /// treated as a variable; inside one, a variable of the same name means this parameter.
    /// </summary>
    /// <inheritdoc cref="Variable(string)"/>
    public static Formula Parameter(string name) => new(Term.Parameter(Variable(name).Term.Name!, double.NaN));

    /// <summary>A <see cref="Parameter(string)"/> with the value that it has until another is supplied.</summary>
    /// <exception cref="ArgumentException">The language would read the name otherwise, or the value is not finite.</exception>
    public static Formula Parameter(string name, double value) => double.IsFinite(value)
        ? new(Term.Parameter(Variable(name).Term.Name!, value))
        : throw new ArgumentException("A parameter must be a finite number.", nameof(value));

    /// <summary>A number. Numbers also convert to formulas by themselves.</summary>
    /// <exception cref="ArgumentException">The number is NaN.</exception>
    public static Formula Constant(double value) =>
        double.IsNaN(value)
            ? throw new ArgumentException("A number in a formula cannot be NaN.", nameof(value))
            : new(Term.Constant(value));

    /// <summary>
    /// Reads one formula, which <c>let</c> statements may come before. Every unknown name is a variable, sums with <c>for</c> are
    /// written out, and a part without a variable becomes its value. No file is opened, and the default limits hold.
    /// </summary>
    /// <exception cref="FormulaException">The text has errors.</exception>
    public static Formula Parse(string text) => Parse(text, null);

    /// <summary>Reads one formula as <see cref="Parse(string)"/> does, within the given limits.</summary>
    /// <exception cref="FormulaException">The text has errors, or passes a limit.</exception>
    public static Formula Parse(string text, ModelLimits? limits)
    {
        ArgumentNullException.ThrowIfNull(text);
        BoundFormula bound = ModelSource.BindFormula(text, limits);
        return new(TermReader.Read(bound)) { Warnings = bound.Warnings };
    }

    /// <summary>Reads one formula as <see cref="Parse(string)"/> does, but answers bad text with false.</summary>
    public static bool TryParse(string? text, [NotNullWhen(true)] out Formula? formula)
    {
        try
        {
            formula = text is null ? null : Parse(text);
        }
        catch (FormulaException)
        {
            formula = null;
        }

        return formula is not null;
    }

    /// <summary>
    /// The derivative by a variable, with like terms and factors collected; 0 if the variable does not appear. It is right, up to
    /// rounding, wherever every part of this formula is differentiable.
    /// </summary>
    /// <remarks>
    /// On a kink of <c>abs</c>, <c>max</c>, <c>min</c> or <c>norm</c> it is in general NaN: that of <c>abs(x)</c> is
    /// <c>x/abs(x)</c>. For a subgradient there, use <see cref="CompiledFormula.Gradient(ReadOnlySpan{double})"/>. Where this
    /// formula is undefined its derivative may still have a value, as <c>1/x</c> has where <c>log(x)</c> has none.
    /// </remarks>
    /// <exception cref="FormulaException">A function of the host depends on the variable.</exception>
    public Formula Differentiate(string variable)
    {
        ArgumentNullException.ThrowIfNull(variable);
        return new(Differentiator.Differentiate(Term, Reported(variable)));
    }

    /// <summary>This formula with a variable replaced by a formula or a number, and nothing else rearranged.</summary>
    public Formula Substitute(string variable, Formula replacement) =>
        Substitute(new Dictionary<string, Formula> { [variable] = replacement });

    /// <summary>This formula with several variables replaced at once, so that <c>x</c> and <c>y</c> may trade places.</summary>
    public Formula Substitute(IReadOnlyDictionary<string, Formula> replacements)
    {
        ArgumentNullException.ThrowIfNull(replacements);
        Dictionary<string, Term> terms = replacements.ToDictionary(pair => Reported(pair.Key), pair => TermOf(pair.Value));
        return new(new TermList([Term]).Substitute(terms.GetValueOrDefault));
    }

    /// <summary>Prepares the formula for its value, gradient and Hessian at many points.</summary>
    /// <param name="variables">The coordinates of a point, in order. Those that the formula lacks have zero derivatives.</param>
    /// <exception cref="ArgumentException">A name is given twice, or a variable of the formula is left out.</exception>
    /// <exception cref="FormulaException">The formula has an <c>if</c>, an <c>interp</c> or a jump.</exception>
    public CompiledFormula Compile(params IEnumerable<string> variables)
    {
        ArgumentNullException.ThrowIfNull(variables);
        string[] names = [.. variables.Select(Reported)];
        if (names.CountBy(name => name).FirstOrDefault(pair => pair.Value > 1).Key is { } repeated)
            throw new ArgumentException($"'{repeated}' is given twice.", nameof(variables));
        var list = new TermList([Term], names);
        return list.Names.Count == names.Length
            ? new CompiledFormula(list)
            : throw new ArgumentException($"The formula's variable '{list.Names[names.Length]}' is left out.", nameof(variables));
    }

    /// <summary>
    /// The formula in the language, in any locale; <see cref="Parse(string)"/> reads it back with the same values. One that is
    /// very deep, or far longer when its shared parts are written out, begins with <c>let</c> statements.
    /// </summary>
    public override string ToString() => TextPrinter.Print(Term);

    /// <summary>The formula for LaTeX's math mode, without delimiters. It needs <c>amsmath</c>.</summary>
    public string ToLatex() => LatexPrinter.Print(Term);

    /// <summary>The fault of a formula that was to be just a name.</summary>
    internal static ArgumentException NotNamed(Formula? formula, string kind, string argument) => formula is null
        ? new ArgumentNullException(argument)
        : new ArgumentException($"The formula must be {kind} on its own.", argument);

    // A name may be typed with spaces and quotes, unless those belong to a label of this formula's.
    private string Reported(string name) =>
        name.EndsWith(']') && VariableNames.Normalize(name) is { } plain && plain != name && !Names.Contains(name) ? plain : name;

    private static Term TermOf(Formula formula) => (formula ?? throw new ArgumentNullException(nameof(formula))).Term;
}
