namespace Pincer.Cli.Reports;

/// <summary>The variables and the constraints with their ranges, laid out as a spreadsheet's solver does.</summary>
internal static class SensitivityReport
{
    private const int MostRows = 100;
    private const int LongestName = 40;
    private const int Digits = 7;

    public static void Write(Terminal terminal, Solution solution, Sensitivity sensitivity, int digitsOfValues)
    {
        TextWriter output = terminal.Output;
        Variables(solution, sensitivity.Variables, digitsOfValues).Write(terminal);
        PointTable.Of(solution.Values, digitsOfValues).Write(terminal);
        Constraints(solution, sensitivity.Constraints).Write(terminal);
        output.WriteLine();
        output.WriteLine("Within a cost's range this point stays optimal; within a constraint's, its shadow price holds.");
        if (sensitivity.HoldsIntegers)
            output.WriteLine("The integers are held at their values, so nothing here says when others would do better.");
        if (!sensitivity.IsUnique)
            output.WriteLine("The optimum is not unique: other points are just as good.");
        if (sensitivity.IsDegenerate)
            output.WriteLine("The optimum is degenerate: other shadow prices may fit too, and the true ranges may be wider.");
    }

    private static Table Variables(Solution solution, IReadOnlyList<VariableSensitivity> variables, int digitsOfValues)
    {
        var table = new Table("variable", "value", "reduced cost", "cost", "may fall by", "may rise by");
        for (int index = 0; index < Math.Min(variables.Count, MostRows); index++)
        {
            VariableSensitivity variable = variables[index];
            table.Add(
                SafeText.ShortenMiddle(variable.Name, LongestName),
                Numbers.Value(solution[variable.Name], digitsOfValues),
                Numbers.Value(variable.ReducedCost, Digits),
                Numbers.Value(variable.Cost, Digits),
                Distance(variable.CostDecrease),
                Distance(variable.CostIncrease));
        }
        return WithRest(table, variables.Count);
    }

    private static Table Constraints(Solution solution, IReadOnlyList<ConstraintSensitivity> constraints)
    {
        var table = new Table("constraint", "slack", "shadow price", "may tighten by", "may loosen by");
        bool hasEquality = false;
        for (int index = 0; index < Math.Min(constraints.Count, MostRows); index++)
        {
            ConstraintSensitivity constraint = constraints[index];

            // A constraint with a price binds, and its slack is only rounding.
            double slack = constraint.Multiplier != 0 ? 0 : solution.Constraints[index].Slack;
            hasEquality |= solution.Constraints[index].IsEquality;
            table.Add(
                SafeText.ShortenMiddle(constraint.Name, LongestName),
                Numbers.Value(slack, Math.Abs(slack) < 1e-4 ? 2 : Digits),
                Numbers.Value(constraint.Multiplier, Digits),
                Distance(constraint.Tighten),
                Distance(constraint.Loosen));
        }
        if (hasEquality)
            table.Add("to loosen an equality is to raise its right side");
        return WithRest(table, constraints.Count);
    }

    private static string Distance(double distance) => double.IsInfinity(distance) ? "any" : Numbers.Value(distance, Digits);

    private static Table WithRest(Table table, int count)
    {
        if (count > MostRows)
            table.Add($"... {Numbers.Whole(count - MostRows)} more; --json gives them all");
        return table;
    }
}
