namespace Pincer.Cli.Reports;

/// <summary>A model as it was read, its size, and each formula's curvature.</summary>
internal static class CheckReport
{
    private const int MostLines = 200, LongestStatement = 1000, LongestName = 50;

    public static void Write(Terminal terminal, Problem problem, CancellationToken cancellation)
    {
        (TextWriter output, Palette palette) = (terminal.Output, terminal.OutputPalette);
        ModelCheck check = problem.Check(cancellation);
        foreach (string statement in check.Statements.Take(MostLines))
            output.WriteLine(SafeText.Escape(SafeText.Shorten(statement, LongestStatement)));
        if (check.Statements.Count > MostLines)
            output.WriteLine(palette.Faint($"... {Numbers.Count(check.Statements.Count - MostLines, "more statement")}"));
        if (check.Statements.Count > 0)
            output.WriteLine();
        output.WriteLine(Size(problem, check));
        Curvatures(problem, check).Write(terminal);
        output.WriteLine();
        Prose.Write(terminal, Conclusion(problem, check, palette));
    }

    private static string Conclusion(Problem problem, ModelCheck check, Palette palette)
    {
        string? obstacle = check.WhyNotConvex is { } cause ? SafeText.Escape(cause) : null;
        if (problem.IsDiscrete)
            return palette.Good("discrete") + ": a search looks for the global optimum; " + obstacle;

        return obstacle is null
            ? palette.Good("convex") + ": an optimum is global"
            : palette.Doubtful("not shown convex") + ", so an optimum may be only local: " + obstacle;
    }

    private static string Size(Problem problem, ModelCheck check)
    {
        long equalities = check.Constraints.Sum(family => family.IsEquality ? (long)family.Count : 0);
        long inequalities = check.Constraints.Sum(family => (long)family.Count) - equalities;
        int count = problem.Variables.Count;
        string names = count is > 0 and <= 10 ? " (" + SafeText.Escape(string.Join(", ", problem.Variables)) + ")" : "";
        return $"{Numbers.Count(count, "variable")}{names}{Kinds(problem)}, "
            + $"{Numbers.Whole(inequalities)} inequalit{(inequalities == 1 ? "y" : "ies")}, "
            + $"{Numbers.Whole(equalities)} equalit{(equalities == 1 ? "y" : "ies")}";
    }

    /// <summary>", 2 integer and 1 binary among them", or nothing if all are continuous.</summary>
    private static string Kinds(Problem problem)
    {
        KeyValuePair<string, int>[] kinds = [.. problem.Variables.Select(KindOf).OfType<string>().CountBy(kind => kind)];
        return kinds is [] ? ""
            : kinds is [var only] && only.Value == problem.Variables.Count ? ", all " + only.Key
            : $", {Words.List([.. kinds.Select(kind => $"{Numbers.Whole(kind.Value)} {kind.Key}")])} among them";

        string? KindOf(string variable) =>
            problem.Catalogue(variable) is not null ? "from a list"
            : !problem.IsInteger(variable) ? null
            : problem.Bounds(variable) is (0, 1) ? "binary" : "integer";
    }

    private static Table Curvatures(Problem problem, ModelCheck check)
    {
        var table = new Table("formula", "curvature");
        if (problem.HasObjective)
            Add(check.Objective, problem.IsMaximization ? "concave" : "convex");

        // In a long list, those that do not fit are what the reader came for.
        IEnumerable<FormulaCheck> families = check.Constraints.Count > MostLines
            ? check.Constraints.OrderBy(one => one.Fits)
            : check.Constraints;
        foreach (FormulaCheck family in families.Take(MostLines))
            Add(family, family.IsEquality ? "affine" : "convex");
        if (check.Constraints.Count > MostLines)
            table.Add($"... {Numbers.Whole(check.Constraints.Count - MostLines)} more");
        return table;

        void Add(FormulaCheck formula, string needed)
        {
            string name = SafeText.Shorten(formula.Name, LongestName)
                + (formula.Count > 1 ? $" and {Numbers.Whole(formula.Count - 1)} more" : "");
            string curvature = formula.Curvature switch
            {
                Curvature.Convex => "convex",
                Curvature.Concave => "concave",
                Curvature.Affine => "affine",
                _ => "unknown",
            };
            table.Add(name, curvature,
                formula.Fits ? "" : $"not shown {needed}" + (formula.Blame is null ? "" : ", because of " + formula.Blame));
        }
    }
}
