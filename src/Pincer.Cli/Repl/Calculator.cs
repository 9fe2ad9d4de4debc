using Pincer.Cli.Reports;

namespace Pincer.Cli.Repl;

/// <summary>Values at the last answer: of a formula, an array, the objective or a constraint.</summary>
internal static class Calculator
{
    /// <summary>Stands for the model's objective, unless the model has a use of its own for the word.</summary>
    public const string Objective = "objective";

    private const string Grouping = "P502";

    public static void Evaluate(Session session, string formula)
    {
        if (ReplCommands.Meant(formula, session.Names) is { } slip)
            throw slip;

        bool hasObjective = AsksForObjective(session, formula);

        // Plain arithmetic need not wait for a solve.
        string[] names = [.. Entry.WordsOf(formula).Where(word => session.Names.Contains(word) || word == Objective)];
        bool isPlain = names.Length == 0 && Formula.TryParse(formula, out Formula? plain) && plain.Variables.Count == 0;
        Solution answer = isPlain || session.Problem is null ? Problem.Parse("minimize 0").Solve() : session.RequireAnswer();
        if (NamedConstraints(session, answer, formula) is [_, ..] constraints)
        {
            SolutionReport.Constraints(answer, constraints)
                .Write(session.Terminal, isSetOff: false);
            return;
        }

        if (hasObjective)
            formula = Entry.ReplaceWord(formula, Objective, $"({Numbers.Full(new ShownAnswer(answer).Objective)})");

        // A report leaves the quotes off labels, and what it prints may be typed back.
        var shown = new ShownAnswer(answer);
        if (!answer.Variables.ContainsKey(formula) && answer.EvaluateArray(formula) is { } array)
        {
            if (array.Elements.Count == 0)
                session.Say("it has no elements");
            else
                ArrayTables.Write(session.Terminal, [shown.Show(array)], Numbers.ValueDigits, isSetOff: false);
            return;
        }

        double value = answer.Variables.ContainsKey(formula) ? shown[formula] : answer.Evaluate(formula);
        WarnOfGrouping(session, formula);
        session.Terminal.Output.WriteLine(Numbers.Value(value) + Caveat(session, answer, names));
    }

    /// <summary>Whether a formula uses <see cref="Objective"/>.</summary>
    /// <exception cref="UsageException">It does, and the model has none.</exception>
    public static bool AsksForObjective(Session session, string formula)
    {
        bool asks = Entry.WordsOf(formula).Contains(Objective) && !session.Names.Contains(Objective);
        return asks && !session.Draft.Entries.Any(entry => entry.Statement.Kind == ModelStatementKind.Objective)
            ? throw new UsageException("the model has no objective")
            : asks;
    }

    /// <summary>Evaluation gives no warnings, but <c>1/2x</c> has two readings here as much as in a model.</summary>
    public static void WarnOfGrouping(Session session, string formula)
    {
        _ = Problem.TryParse("0 == " + formula, out Problem? alone, out IReadOnlyList<Diagnostic> diagnostics);
        IEnumerable<Diagnostic> doubts = (alone?.Warnings ?? diagnostics).Where(doubt => doubt.Code == Grouping);
        DiagnosticReport.Write(session.Terminal, [.. doubts.Select(doubt => doubt with { SourceLine = null })], null);
    }

    /// <summary>Whether a name is a constraint's label and nothing else.</summary>
    public static bool IsLabel(Session session, string name) =>
        !session.State.Variables.Contains(name)
            && session.Draft.Entries.Where(entry => entry.Statement.Names.Contains(name)).ToList() is [_, ..] named
            && named.TrueForAll(entry => entry.Statement.Kind == ModelStatementKind.Constraint);

    /// <summary>The constraint with a name, or all of a family.</summary>
    private static List<ConstraintResult> NamedConstraints(Session session, Solution answer, string text)
    {
        string name = text.Replace("\"", "", StringComparison.Ordinal).Replace(", ", ",", StringComparison.Ordinal);
        return IsLabel(session, name.Split('[', '.')[0])
            ? [.. answer.Constraints.Where(row => row.Name == name || row.Name.Split('[', '.')[0] == name)]
            : [];
    }

    /// <summary>A value at a point that is no answer must not pass for one.</summary>
    private static string Caveat(Session session, Solution answer, string[] names)
    {
        bool isAnswer = answer.Status == SolutionStatus.Optimal && session.Draft.AsksSomething;
        bool isConstant = answer.Variables.Count == 0 || names.All(answer.Problem.Parameters.Contains);
        return isAnswer || isConstant ? "" : session.Terminal.OutputPalette.Faint("   (at a point that is not an optimum)");
    }
}
