namespace Pincer.Cli.Reports;

/// <summary>A solution on one line, for the REPL. An optimum that is only local says so.</summary>
internal static class BriefReport
{
    private const int MostVariables = 6, MostTight = 4, LongestName = 40;

    public static string Of(Solution solution, Palette palette)
    {
        string point = SafeText.Escape(PointTable.OnOneLine(Tidied(solution), MostVariables));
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

        // The bracket cannot tell such an objective from zero.
        double objective = solution.Lower <= 0 && solution.Upper >= 0 && Math.Abs(solution.Objective) < 1e-6
            ? 0
            : solution.Objective;
        string verdict = !solution.Problem.HasObjective ? palette.Good("feasible")
            : palette.Good("optimal") + " " + Numbers.Round(objective, 7)
                + (solution.Guarantee == Guarantee.Local ? " (local)" : "");
        return (verdict + "   " + point).TrimEnd() + Tight(solution, palette);
    }

    /// <summary>The point, with 0 for a value such as 2e-09 wherever 0 is as feasible and as good.</summary>
    private static IReadOnlyDictionary<string, double> Tidied(Solution solution)
    {
        if (solution.Status != SolutionStatus.Optimal)
            return solution.Variables;
        Problem problem = solution.Problem;
        double[] point = [.. solution.Variables.Values];
        for (int index = 0; index < Math.Min(point.Length, MostVariables); index++)
        {
            double found = point[index];
            if (found == 0 || Math.Abs(found) > 1e-6 || problem.Bounds(problem.Variables[index]) is not ( <= 0, >= 0))
                continue;
            point[index] = 0;
            (double objective, double[] slacks) = problem.Evaluate(point);
            double loss = problem.IsMaximization ? solution.Objective - objective : objective - solution.Objective;
            bool holds = solution.Constraints.Zip(slacks).All(row => row.First.IsEquality
                ? Math.Abs(row.Second) <= Math.Abs(row.First.Slack)
                : row.Second >= Math.Min(row.First.Slack, 0));
            point[index] = holds && loss <= solution.Upper - solution.Lower ? 0 : found;
        }

        return new OrderedDictionary<string, double>(problem.Variables.Zip(point, KeyValuePair.Create));
    }

    /// <summary>The inequalities that hold the answer back: of a slack and its multiplier, the one that vanishes tells.</summary>
    private static string Tight(Solution solution, Palette palette)
    {
        ConstraintResult[] tight = [.. solution.Constraints.Where(row => !row.IsEquality && row.Slack < 1e-3 * row.Multiplier)];
        if (tight.Length == 0)
            return "";
        string names = string.Join(", ", tight.Take(MostTight).Select(row => SafeText.Shorten(row.Name, LongestName)));
        string rest = tight.Length > MostTight ? $" and {Numbers.Whole(tight.Length - MostTight)} more" : "";
        return "   " + palette.Faint("tight:") + " " + SafeText.Escape(names) + rest;
    }
}
