using System.Text.RegularExpressions;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Repl;

/// <summary>Values and derivatives of formulas, at the last answer.</summary>
internal static partial class Calculator
{
    private const string Grouping = "P502";

    public static void Evaluate(Session session, string formula)
    {
        // Plain arithmetic need not wait for a solve.
        string[] names = [.. Word().Matches(formula).Select(word => word.Value).Where(session.Names.Contains)];
        bool isPlain = names.Length == 0 && Formula.TryParse(formula, out Formula? plain) && plain.Variables.Count == 0;
        Solution answer = isPlain || session.Problem is null ? Problem.Parse("minimize 0").Solve() : session.RequireAnswer();
        IReadOnlyDictionary<string, double> values = answer.EvaluateElements(formula);
        WarnOfGrouping(session, formula);
        if (values.Count == 1 && values.TryGetValue(formula, out double value))
            session.Terminal.Output.WriteLine(Numbers.Round(value, 7) + Caveat(session, answer, names));
        else
            PointTable.Of(values, 7).Write(session.Terminal.Output, session.Terminal.OutputPalette, isSetOff: false);
    }

    /// <summary><c>diff F, x</c>; each further name differentiates again.</summary>
    public static void Differentiate(Session session, string arguments)
    {
        List<string> parts = Pieces.AtCommas(arguments);
        if (parts is [['(', .. var inner, ')']])
            parts = Pieces.AtCommas(inner);
        if (parts.Count < 2 || parts.Contains(""))
            throw new UsageException("diff takes a formula and a variable, as in: diff x^2*y, x");
        try
        {
            (Formula formula, bool isExpanded) = Read(session, parts[0]);
            foreach (string typed in parts.Skip(1))
            {
                string name = Formula.Parse(typed) is { Variables: [var only] } variable
                    && variable.ToString() == Formula.Variable(only).ToString()
                    ? only
                    : throw new UsageException($"'{typed}' is not the name of a variable");
                if (isExpanded ? !session.Problem!.Variables.Contains(name) : IsFormula(session, name))
                    throw new UsageException($"'{name}' is not a variable of the model");
                formula = formula.Differentiate(name);
            }

            WarnOfGrouping(session, parts[0]);
            session.Say(formula.ToString());
        }
        catch (FormulaException fault)
        {
            throw new UsageException(fault.Diagnostics[0].Message + (fault.Diagnostics[0].Mend is { } mend ? "; " + mend : ""));
        }
    }

    /// <summary>Evaluation gives no warnings, but <c>1/2x</c> has two readings here as much as in a model.</summary>
    private static void WarnOfGrouping(Session session, string formula)
    {
        _ = Problem.TryParse("0 == " + formula, out Problem? alone, out IReadOnlyList<Diagnostic> diagnostics);
        IEnumerable<Diagnostic> doubts = (alone?.Warnings ?? diagnostics).Where(doubt => doubt.Code == Grouping);
        DiagnosticReport.Write(session.Terminal, [.. doubts.Select(doubt => doubt with { SourceLine = null })], null);
    }

    /// <summary>
    /// The formula by itself, so that parameters keep their names; but one that uses a <c>let</c> is written out.
    /// </summary>
    private static (Formula Formula, bool IsExpanded) Read(Session session, string text)
    {
        if (session.Problem is not { } problem)
            return (Formula.Parse(text), false);
        bool isPlain = !Word().Matches(text)
            .Any(word => IsFormula(session, word.Value) || (word.Value == "e" && session.Names.Contains("e")));
        return isPlain && Formula.TryParse(text, out Formula? plain)
            && !plain.Variables.Any(name => IsArray(problem, session, name))
            ? (plain, false)
            : (problem.Expand(text), true);
    }

    private static bool IsArray(Problem problem, Session session, string name) =>
        session.Draft.Entries.Any(entry => entry.Opens("var") && entry.Statement.Names.Contains(name))
            && !problem.Variables.Contains(name);

    private static bool IsFormula(Session session, string name) =>
        session.Defined.Contains(name) || session.Draft.Entries.Any(entry => entry.Statement.Names.Contains(name)
            && (entry.Opens("let") || entry.Opens("set") || entry.Statement.Kind == ModelStatementKind.Objective));

    /// <summary>A value at a point that is no answer must not pass for one.</summary>
    private static string Caveat(Session session, Solution answer, string[] names)
    {
        bool isAnswer = answer.Status == SolutionStatus.Optimal && session.Draft.AsksSomething;
        bool isConstant = answer.Variables.Count == 0 || names.All(answer.Problem.Parameters.Contains);
        return isAnswer || isConstant ? "" : session.Terminal.OutputPalette.Faint("   (at a point that is not an optimum)");
    }

    [GeneratedRegex(@"[\p{L}_][\p{L}\p{Nd}_]*")]
    private static partial Regex Word();
}
