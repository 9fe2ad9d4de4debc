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
        output.WriteLine(Headline.Verdict(solution, palette) + ": " + SafeText.Escape(claims[0]));
        for (int index = 1; index < claims.Count; index++)
            output.WriteLine(SafeText.Escape(claims[index]));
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
            SensitivityReport.Write(terminal, solution, sensitivity, digits);
            return;
        }

        if (solution.Fit is { } fit)
            FitReport.Write(output, palette, solution, fit, digits);
        else
            PointTable.Of(solution.Variables, digits).Write(output, palette);
        PointTable.Of(solution.Values, digits).Write(output, palette);
        Constraints(solution, solution.Constraints).Write(output, palette);
        Optima(solution).Write(output, palette);
    }

    /// <summary>Eight, or as many as show the tolerance that was asked for.</summary>
    private static int Digits(double objective, double? tolerance) =>
        tolerance is { } width && double.IsNormal(objective)
            ? (int)Math.Max(8, Math.Min(17, Math.Floor(Math.Log10(Math.Abs(objective))) - Math.Floor(Math.Log10(width)) + 2))
            : 8;

    public static Table Constraints(Solution solution, IReadOnlyList<ConstraintResult> all)
    {
        bool priced = solution.Status == SolutionStatus.Optimal;
        Table table = priced ? new Table("constraint", "slack", "multiplier") : new Table("constraint", "slack");
        IReadOnlyList<ConstraintResult> shown = all.Count <= MostConstraints ? all : MostTelling(all, priced);
        foreach (ConstraintResult constraint in shown)
        {
            string name = SafeText.ShortenMiddle(constraint.Name, LongestName);
            string slack = Numbers.Round(constraint.Slack, Math.Abs(constraint.Slack) < 1e-4 ? 2 : 7);
            double multiplier = constraint.Multiplier;
            if (priced)
                table.Add(
                    name, slack, double.IsNaN(multiplier) ? "" : Numbers.Round(multiplier, Math.Abs(multiplier) < 1e-6 ? 2 : 7));
            else
                table.Add(name, slack);
        }

        if (shown.Count < all.Count)
            table.Add(
                $"... {Numbers.Whole(all.Count - shown.Count)} more, with {(priced ? "smaller multipliers" : "less violation")}");
        return table;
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
                Numbers.Round(optimum.Objective, 8), Numbers.Whole(optimum.Starts), PointTable.OnOneLine(optimum.Variables, 5));
        }

        if (solution.Optima.Count > MostOptima)
            table.Add($"... {Numbers.Whole(solution.Optima.Count - MostOptima)} more, all worse");
        return table;
    }
}
