using Pincer.Cli.Reports;

namespace Pincer.Cli.Repl;

/// <summary>The <c>diff</c> command. It prints 0 only where the formula truly does not depend on the name.</summary>
internal static class Derivatives
{
    /// <summary><c>diff F, x</c>; each further name differentiates again.</summary>
    public static void Write(Session session, string arguments)
    {
        List<string> parts = Pieces.AtCommas(arguments);
        if (parts is [['(', .. var inner, ')']])
            parts = Pieces.AtCommas(inner);
        if (parts.Count < 2 || parts.Contains(""))
            throw new UsageException("diff takes a formula and a variable, as in: diff x^2*y, x");
        try
        {
            string[] names = [.. parts.Skip(1).Select(NameIn)];
            Formula formula = Read(session, parts[0], names);
            foreach (string name in names)
                Check(session, formula, name);
            Calculator.WarnOfGrouping(session, parts[0]);
            Formula derivative = names.Aggregate(formula, (each, name) => each.Differentiate(name));
            session.Terminal.Output.WriteLine(SafeText.Escape(derivative.ToString()));
        }
        catch (FormulaException fault)
        {
            throw UsageException.Of(fault);
        }
        catch (DraftException fault)
        {
            throw UsageException.Of(fault.Errors.First());
        }
    }

    private static string NameIn(string typed) =>
        Formula.Parse(typed) is { Variables: [var only] } variable && variable.ToString() == Formula.Variable(only).ToString()
            ? only
            : throw new UsageException($"'{typed}' is not the name of a variable");

    private static void Check(Session session, Formula formula, string name)
    {
        bool isScalarParameter =
            Pieces.OfParameter(session.Draft, name) is var (head, tail) && head == name && !tail.Contains('[');
        if (formula.Variables.Contains(name) || isScalarParameter || session.Problem?.Variables.Contains(name) == true)
            return;
        throw new UsageException(session.Names.Contains(Pieces.NameOf(name))
            ? $"'{name}' is not a variable of the model"
            : $"'{name}' is not in the formula, which has {Words.List([.. formula.Variables.DefaultIfEmpty("no variable")])}");
    }

    /// <summary>
    /// The formula by itself, so that parameters keep their names; but one that uses a <c>let</c> is written out.
    /// </summary>
    private static Formula Read(Session session, string text, string[] names)
    {
        string[] words = [.. Entry.WordsOf(text)];
        bool hasObjective = Calculator.AsksForObjective(session, text);
        if (session.Problem is not { } problem)
            return Formula.Parse(text);
        if (Array.Find(words, word => Calculator.IsLabel(session, word)) is { } label)
            throw new UsageException($"'{label}' is a constraint, not a formula; type the side that you mean");

        HashSet<string> dependent = DependentParameters(session.Draft, names);
        bool isPlain = !hasObjective && !words.Any(word => IsFormula(session, word) || dependent.Contains(word))
            && !(words.Contains("e") && session.Names.Contains("e"));
        if (isPlain && Formula.TryParse(text, out Formula? plain)
            && !plain.Variables.Any(name => IsArray(session, problem, name)))
            return plain;

        if (Array.Find(names, name => name.Contains('[') && problem.Parameters.Contains(Pieces.NameOf(name))) is { } element)
            throw new UsageException($"'{element}' is written out as a number here; only a scalar parameter keeps its name");
        string[] freed =
            [.. names.Where(problem.Parameters.Contains).Distinct(), .. hasObjective ? [Calculator.Objective] : words[..0]];
        Problem symbolic = freed is [] ? problem : new Snapshot(WithVariables(session.Draft, freed, dependent)).Problem!;
        Formula formula = symbolic.Expand(text);
        return hasObjective ? formula.Substitute(Calculator.Objective, symbolic.ExpandObjective()) : formula;
    }

    /// <summary>The parameters whose values are worked out from any of the names.</summary>
    private static HashSet<string> DependentParameters(Draft draft, string[] names)
    {
        (string Head, string Tail)[] parameters = [.. draft.Entries.Where(entry => entry.Opens("param")).SelectMany(Pieces.Of)];
        HashSet<string> reached = [.. names];
        for (int count = -1; count < reached.Count;)
        {
            count = reached.Count;
            reached.UnionWith(
                [.. parameters.Where(piece => Entry.WordsOf(piece.Tail).Any(reached.Contains))
                    .Select(piece => Pieces.NameOf(piece.Head))]);
        }

        reached.ExceptWith(names);
        return reached;
    }

    /// <summary>
    /// The model with some names as variables, and without the bounds and starts that need them to be constants.
    /// </summary>
    private static Draft WithVariables(Draft draft, string[] freed, HashSet<string> dependent)
    {
        IEnumerable<string> declared = freed.Select(name => draft.DeclaresVariables ? $"var {name}" : $"{name} >= 0");
        return new Draft(Entry.Split(string.Join(";\n", draft.Entries.SelectMany(Loosened).Concat(declared)), 1));

        IEnumerable<string> Loosened(Entry entry) =>
            entry.Opens("var") ? Pieces.Of(entry).Select(piece => "var " + piece.Head)
            : entry.Opens("param") ? Pieces.Of(entry).Where(piece => !freed.Contains(piece.Head))
                .Select(piece => (dependent.Contains(Pieces.NameOf(piece.Head)) ? "let " : "param ") + piece.Head + piece.Tail)
            : entry.Statement.Kind == ModelStatementKind.Start ? []
            : [entry.Text];
    }

    private static bool IsArray(Session session, Problem problem, string name) =>
        session.State.Variables.Contains(name) && !problem.Variables.Contains(name);

    private static bool IsFormula(Session session, string name) =>
        session.State.Defined.Contains(name) || session.Draft.Entries.Any(entry => entry.Statement.Names.Contains(name)
            && (entry.Opens("let") || entry.Opens("set") || entry.Statement.Kind == ModelStatementKind.Objective));
}
