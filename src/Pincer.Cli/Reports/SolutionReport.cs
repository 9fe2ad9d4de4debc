namespace Pincer.Cli.Reports;

/// <summary>The report for people: the claim, the point, the constraints and any other optima.</summary>
internal static class SolutionReport
{
    private const int MostConstraints = 20;
    private const int MostOptima = 10;
    private const int LongestName = 60;

    public static void Write(Terminal terminal, Solution solution, double? tolerance)
    {
        (TextWriter output, Palette palette) = (terminal.Output, terminal.OutputPalette);
        int digits = Digits(solution.Objective, tolerance);
        List<string> claims = Headline.Claims(solution, digits);
        Prose.Write(terminal, Headline.Verdict(solution, palette) + ": " + SafeText.Escape(claims[0]));
        for (int index = 1; index < claims.Count; index++)
            Prose.Write(terminal, SafeText.Escape(claims[index]));
        if (solution.Derivation is { } derivation)
        {
            string bound = double.IsNaN(solution.CoefficientBound)
                ? ""
                : " and C̄ = " + Numbers.Round(solution.CoefficientBound, 9);
            output.WriteLine($"Algorithm 1 fixed s = {Numbers.Round(solution.Shift, 8)}{bound}");
            output.WriteLine(SafeText.Escape(derivation));
        }

        // Where a proved runaway was stopped says nothing.
        if (!solution.HasPoint || solution is { Status: SolutionStatus.Unbounded, Guarantee: Guarantee.Proved })
            return;
        if (solution.Status is SolutionStatus.Infeasible or SolutionStatus.Unbounded)
        {
            output.WriteLine();
            output.Write(
                solution.Status == SolutionStatus.Infeasible ? "The point of least violation:" : "The last point reached:");
        }

        if (solution.Sensitivity is { } sensitivity)
        {
            SensitivityReport.Write(terminal, solution, sensitivity, Numbers.DigitsOfValues(digits));
            return;
        }

        if (solution.Fit is { } fit)
        {
            FitReport.Write(terminal, solution, fit, Numbers.DigitsOfValues(digits));
            PointTable.Of(solution.Values, Numbers.DigitsOfValues(digits)).Write(terminal);
        }
        else
        {
            PointTable.Write(terminal, solution, Numbers.DigitsOfValues(digits));
        }

        Constraints(solution, solution.Constraints).Write(terminal);
        Optima(solution).Write(terminal);
    }

    /// <summary>Eight, or as many as show the tolerance that was asked for.</summary>
    private static int Digits(double objective, double? tolerance) =>
        tolerance is { } width && double.IsNormal(objective)
            ? (int)Math.Max(8, Math.Min(17, Math.Floor(Math.Log10(Math.Abs(objective))) - Math.Floor(Math.Log10(width)) + 2))
            : 8;

    public static Table Constraints(Solution solution, IReadOnlyList<ConstraintResult> all)
    {
        bool priced = solution.Status == SolutionStatus.Optimal && HasMultipliers(all);
        Table table = priced ? new Table("constraint", "slack", "multiplier") : new Table("constraint", "slack");
        IReadOnlyList<ConstraintResult> shown = all.Count <= MostConstraints ? all : MostTelling(all, priced);
        foreach (ConstraintResult constraint in shown)
        {
            string name = SafeText.ShortenMiddle(constraint.Name, LongestName);
            string slack = Numbers.Value(constraint.Slack, Math.Abs(constraint.Slack) < 1e-4 ? 2 : 7);
            double multiplier = constraint.Multiplier;
            if (priced)
                table.Add(
                    name, slack, double.IsNaN(multiplier) ? "" : Numbers.Value(multiplier, Math.Abs(multiplier) < 1e-6 ? 2 : 7));
            else
                table.Add(name, slack);
        }

        string rest = priced ? "smaller multipliers" : solution.IsExactlyFeasible ? "as much slack or more" : "less violation";
        if (shown.Count < all.Count)
            table.Add($"... {Numbers.Whole(all.Count - shown.Count)} more, with {rest}");
        return table;
    }

    private static bool HasMultipliers(IReadOnlyList<ConstraintResult> all)
    {
        for (int row = 0; row < all.Count; row++)
        {
            if (!double.IsNaN(all[row].Multiplier))
                return true;
        }

        return false;
    }

    private static ConstraintResult[] MostTelling(IReadOnlyList<ConstraintResult> all, bool priced) =>
        [.. all.OrderBy(row => priced ? -Math.Abs(row.Multiplier) : row.IsEquality ? -Math.Abs(row.Slack) : row.Slack)
            .Take(MostConstraints / 2)];

    private static Table Optima(Solution solution)
    {
        var table = new Table("local optimum", "starts", "at");
        for (int index = 0; index < Math.Min(solution.Optima.Count, MostOptima); index++)
        {
            LocalOptimum optimum = solution.Optima[index];
            table.Add(
                Numbers.Value(optimum.Objective), Numbers.Whole(optimum.Starts), OnOneLine(solution, optimum));
        }

        if (solution.Optima.Count > MostOptima)
            table.Add($"... {Numbers.Whole(solution.Optima.Count - MostOptima)} more, all worse");
        return table;
    }

    private static string OnOneLine(Solution solution, LocalOptimum optimum)
    {
        const int Most = 5;
        string[] names = NaturalOrder.Variables(solution.Problem);
        return string.Join("  ", names.Take(Most).Select(name => name + " = " + Numbers.Value(optimum.Variables[name])))
            + (names.Length > Most ? $"  ... {Numbers.Whole(names.Length - Most)} more" : "");
    }
}
