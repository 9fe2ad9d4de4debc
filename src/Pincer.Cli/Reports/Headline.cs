namespace Pincer.Cli.Reports;

/// <summary>The claim that opens a report. Each wording says no more than the status and the grade allow.</summary>
internal static class Headline
{
    /// <summary>"optimal, proved", in the colour that it deserves.</summary>
    public static string Verdict(Solution solution, Palette palette)
    {
        string text = FixedWords.Of(solution.Status) + (FixedWords.Of(solution.Guarantee) is { } grade ? ", " + grade : "");
        return solution.Status == SolutionStatus.Optimal ? palette.Good(text) : palette.Doubtful(text);
    }

    /// <summary>The lines after the verdict; the first goes on the verdict's own line.</summary>
    public static List<string> Claims(Solution solution, int digits)
    {
        List<string> lines = solution.Status switch
        {
            SolutionStatus.Optimal => Optimum(solution, digits),
            SolutionStatus.Infeasible => [Conflict(solution)],
            SolutionStatus.Unbounded => SignHint(solution) is { } hint ? [Escape(solution), hint] : [Escape(solution)],
            _ => Unfinished(solution, digits),
        };
        if (solution.WhyLocal is { } reason)
            lines.Add("only local: " + reason);
        return lines;
    }

    public static string Conflict(Solution solution)
    {
        IReadOnlyList<string> names = solution.Conflict;
        if (names.Count == 0)
            return solution.Message;
        if (solution.Guarantee < Guarantee.Convex)
            return "no point was found that meets " + Words.List(names);
        string claim = names.Count switch
        {
            1 => names[0] + " cannot hold",
            2 => names[0] + " conflicts with " + names[1],
            _ => Words.List(names) + " cannot all hold",
        };
        return solution.IsIntegralityToBlame ? claim + " in whole numbers" : claim;
    }

    public static string Escape(Solution solution)
    {
        if (solution.Direction.Count == 0)
            return solution.Message;
        string[] runaways = [.. solution.Direction.OrderByDescending(part => Math.Abs(part.Value))
            .Select(part => part.Key + (part.Value > 0 ? " grows" : " falls"))];
        string motion = solution.Problem.IsMaximization ? "rises" : "falls";
        return solution.Guarantee == Guarantee.Proved
            ? $"the objective {motion} without limit as {Words.List(runaways)}"
            : $"the objective {motion} with no limit in sight as {Words.List(runaways)}";
    }

    /// <summary>Spreadsheets and textbooks take variables to be nonnegative, which is the usual cause of a runaway.</summary>
    public static string? SignHint(Solution solution)
    {
        string[] falling =
            [.. solution.Direction.Where(part => part.Value < 0).Select(part => part.Key.Split('[')[0]).Distinct()];
        return falling.Length == 0
            ? null
            : $"variables are free unless bounded; if they may not be negative, add: {string.Join(", ", falling.Take(8))} >= 0";
    }

    private static List<string> Optimum(Solution solution, int digits)
    {
        if (!solution.Problem.HasObjective)
            return ["there is no objective; " + Feasibility(solution)];
        string extreme = solution.Problem.IsMaximization ? "maximum" : "minimum";
        bool global = solution.Guarantee >= Guarantee.Convex;
        if (solution.IsExactlyFeasible)
        {
            string bracket = "[" + Numbers.Down(solution.Lower, digits) + ", " + Numbers.Up(solution.Upper, digits) + "]";
            string lower = Numbers.Round(solution.Lower, digits), subject = (global ? "the " : "a local ") + extreme;
            return [subject + (lower == Numbers.Round(solution.Upper, digits) ? " is " + lower : " lies in " + bracket)];
        }

        // A point that is off by a hair may beat the true optimum, so its objective is no end of a bracket.
        return
        [
            "no feasible point " + (global ? "" : "nearby ") + "beats " + Bound(solution, digits),
            "the objective is " + Numbers.Value(solution.Objective, Numbers.DigitsOfValues(digits)) + " here; "
                + Feasibility(solution),
        ];
    }

    private static List<string> Unfinished(Solution solution, int digits)
    {
        List<string> lines = [solution.Message];
        if (!solution.HasPoint)
            return lines;
        lines.Add("the best objective so far is " + Numbers.Value(solution.Objective, Numbers.DigitsOfValues(digits)) + "; "
            + Feasibility(solution));
        if (solution.Guarantee >= Guarantee.Convex
            && double.IsFinite(solution.Problem.IsMaximization ? solution.Upper : solution.Lower))
            lines.Add("no feasible point beats " + Bound(solution, digits));
        return lines;
    }

    private static string Bound(Solution solution, int digits) =>
        solution.Problem.IsMaximization ? Numbers.Up(solution.Upper, digits) : Numbers.Down(solution.Lower, digits);

    private static string Feasibility(Solution solution)
    {
        if (solution.IsExactlyFeasible)
            return "the point meets every constraint";
        if (!double.IsFinite(solution.Violation + solution.Residual))
            return "the constraints are not known to hold";
        string inequalities = "an inequality is off by " + Numbers.Up(solution.Violation, 2);
        string equalities = "the equalities' residual is " + Numbers.Up(solution.Residual, 2);
        return solution.Violation == 0 ? equalities : solution.Residual == 0 ? inequalities : inequalities + " and " + equalities;
    }
}
