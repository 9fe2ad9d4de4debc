using Pincer.Expressions;
using Pincer.Modeling;

namespace Pincer.Tests.Modeling;

/// <summary>Reads models for tests, and finds the repository's own files.</summary>
internal static class Texts
{
    public static string Repository { get; } = FindRepository();

    public static BoundModel Bind(string text, ModelLimits? limits = null) => ModelSource.Parse(text, limits: limits).Bind();

    public static Diagnostic[] Errors(Func<object> read) =>
        [.. Assert.Throws<FormulaException>(read).Diagnostics.Where(found => !found.IsWarning)];

    public static Diagnostic[] Errors(string text, ModelLimits? limits = null) => Errors(() => Bind(text, limits));

    public static string[] VariableNames(Model model) =>
        [.. Enumerable.Range(0, model.Variables.Count).Select(model.Variables.Name)];

    public static string[] RowNames(Model model) => [.. Enumerable.Range(0, model.RowCount).Select(model.RowName)];

    /// <summary>The objective as written and then each row, where the variables are 1, 2, 3 and so on unless given.</summary>
    public static double[] Values(Model model, params double[] point)
    {
        var evaluator = new GraphEvaluator(model.Graph);
        double[] counting = [.. Enumerable.Range(1, model.Variables.Count).Select(index => (double)index)];
        evaluator.Evaluate(point.Length > 0 ? point : counting);
        return [model.Sign * evaluator[model.Objective], .. model.RowCells.Select(cell => evaluator.Cells[cell])];
    }

    /// <summary>Asserts that two models have the same variables, bounds, sense and values.</summary>
    public static void AssertSame(Model expected, Model actual)
    {
        double[] point = [.. Enumerable.Range(1, expected.Variables.Count).Select(index => 0.1 + (0.13 * index))];
        Assert.Equal(VariableNames(expected), VariableNames(actual));
        Assert.Equal(expected.Variables.Lower, actual.Variables.Lower);
        Assert.Equal(expected.Variables.Upper, actual.Variables.Upper);
        Assert.Equal(expected.Variables.Start, actual.Variables.Start);
        Assert.Equal(expected.Sign, actual.Sign);
        Assert.Equal(expected.IsEquality, actual.IsEquality);
        Assert.Equal(Values(expected, point), Values(actual, point));
    }

    public static void AssertOptimum(double expected, Problem problem)
    {
        Solution solution = problem.Solve();
        Assert.Equal(SolutionStatus.Optimal, solution.Status);
        Assert.Equal(expected, solution.Objective, 2e-6 * Math.Max(1, Math.Abs(expected)));
    }

    private static string FindRepository()
    {
        string folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(folder, "Solver.sln")))
            folder = Path.GetDirectoryName(folder)
                ?? throw new FileNotFoundException("The tests must run inside the repository.");
        return folder;
    }
}
