namespace Pincer.Cli.Reports;

/// <summary>The minimizations of a solve as a table, under the penalty function that they minimized.</summary>
internal static class StepsReport
{
    private const int MostVariables = 6;

    public static void Write(Terminal terminal, Solution solution, SolverOptions options)
    {
        TextWriter output = terminal.Output;
        if (solution.Steps.Count == 0)
        {
            output.WriteLine("No penalty function was minimized.");
            return;
        }

        foreach (string line in Legend(solution, options))
            output.WriteLine(line);
        bool shiftVaries = solution.Steps.Any(step => !step.Shift.Equals(solution.Steps[0].Shift));
        string[] names =
            solution.Steps[0].Variables.Count is > 0 and <= MostVariables ? NaturalOrder.Variables(solution.Problem) : [];
        var table = new Table(
            ["k", "C", .. shiftVaries ? ["s"] : Array.Empty<string>(), .. names, "f", "g", "F", "side", "iterations"]);
        for (int index = 0; index < solution.Steps.Count; index++)
        {
            PenaltyStep step = solution.Steps[index];
            table.Add(
            [
                Numbers.Whole(index + 1),
                Numbers.Round(step.Coefficient, 8),
                .. shiftVaries ? [Numbers.Round(step.Shift, 3)] : Array.Empty<string>(),
                .. names.Select(name => step.Variables.TryGetValue(name, out double value) ? Numbers.Round(value, 7) : ""),
                Numbers.Round(step.Objective, 9),
                double.IsNegativeInfinity(step.Constraint) ? "none" : Numbers.Round(step.Constraint, 5),
                Numbers.Round(step.Penalized, 9),
                step.IsFeasible ? "inside" : "outside",
                Numbers.Whole(step.Iterations),
            ]);
        }

        table.Write(terminal);
    }

    private static IEnumerable<string> Legend(Solution solution, SolverOptions options)
    {
        bool maximizes = solution.Problem.IsMaximization;
        string method = solution.Algorithm == Algorithm.FixedAccuracy ? "Algorithm 1"
            : options.Search == CoefficientSearch.Bisection ? "Algorithm 2 with bisection"
            : "Algorithm 2 with the multiplier rule";
        string power = options.Power == 1 ? "" : "^" + Numbers.Round(options.Power, 8);
        string penalty = options.Penalty == PenaltyForm.Sum ? $"sum(max(g_i(x) + s, 0){power})" : $"max(g(x) + s, 0){power}";
        string shift = Numbers.Round(solution.Steps[0].Shift, 8);
        yield return $"{method}, shift s = {shift}";
        yield return maximizes ? $"x(C) maximizes F(C, x) = f(x) - C*{penalty}" : $"x(C) minimizes F(C, x) = f(x) + C*{penalty}";
        yield return "f is the objective, and g the largest of the inequalities written as g_i(x) <= 0"
            + (solution.Constraints.Any(row => row.PenaltyScale is not (0 or 1)) ? ", each rescaled" : "");
        if (options.Equalities == EqualityTreatment.Penalize)
            yield return "Each equality h(x) == 0 counts as the inequalities h(x) <= 0 and -h(x) <= 0";
        else if (solution.Constraints.Any(row => row.PenaltyScale == 0))
            yield return "Bounds and equalities are kept by the minimizer, and are no part of g"
                + (options.Coefficients is null ? "" : "; `--equalities penalize` puts equalities into it");
    }
}
