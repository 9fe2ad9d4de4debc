namespace Pincer.Cli.Reports;

/// <summary>A solution on one line, for the REPL. An optimum that is only local says so.</summary>
internal static class BriefReport
{
    private const int MostVariables = 6, MostTight = 4, LongestName = 40;

    public static string Of(Solution solution, Palette palette)
    {
        var answer = new ShownAnswer(solution);
        string point = SafeText.Escape(solution.Fit is { } fit && answer.Names.Length <= MostVariables
            ? string.Join("  ", answer.Names.Select(name => FitReport.WithError(name, solution[name], fit)))
            : answer.OnOneLine(MostVariables));
        if (solution.Status != SolutionStatus.Optimal)
        {
            string cause = solution.Status switch
            {
                SolutionStatus.Infeasible => Headline.Conflict(solution),
                SolutionStatus.Unbounded => Headline.Escape(solution),
                _ => solution.Message,
            };
            bool showsPoint = solution is { HasPoint: true, Status: SolutionStatus.Limit or SolutionStatus.Stalled };
            return Headline.Verdict(solution, palette) + ": " + SafeText.Escape(cause)
                + (showsPoint ? Environment.NewLine + "best so far: " + point : "")
                + (Headline.SignHint(solution) is { } hint ? Environment.NewLine + SafeText.Escape(hint) : "");
        }

        string verdict = !solution.Problem.HasObjective ? palette.Good("feasible")
            : palette.Good("optimal") + " " + Numbers.Value(answer.Objective)
                + (solution.Guarantee == Guarantee.Local ? " (local)" : "");
        return (verdict + "   " + point).TrimEnd() + Tight(solution, palette);
    }

    /// <summary>The inequalities that hold the answer back: of a slack and its multiplier, the one that vanishes tells.</summary>
    private static string Tight(Solution solution, Palette palette)
    {
        ConstraintResult[] tight = [.. solution.Constraints.Where(row => !row.IsEquality && IsTight(row))];
        if (tight.Length == 0)
            return "";
        string names = string.Join(", ", tight.Take(MostTight).Select(row => SafeText.Shorten(row.Name, LongestName)));
        string rest = tight.Length > MostTight ? $" and {Numbers.Whole(tight.Length - MostTight)} more" : "";
        return "   " + palette.Faint("tight:") + " " + SafeText.Escape(names) + rest;
    }

    // Whole numbers have no multipliers, and there a constraint is tight if it has no slack.
    private static bool IsTight(ConstraintResult row) =>
        double.IsNaN(row.Multiplier) ? row.Slack <= 0 : row.Slack < 1e-3 * row.Multiplier;
}
