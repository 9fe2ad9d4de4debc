using Pincer.Cli.Reports;

namespace Pincer.Cli.Plots;

/// <summary>
/// The picture of a solve: a fit's own, or the problem itself if it has one or two free variables, or else the answer's
/// arrays; and the bracket, if it moved.
/// </summary>
internal static class SolutionPlot
{
    public static void Save(string path, Solution solution, TimeSpan? timeLeft, CancellationToken cancellation)
    {
        try
        {
            Figure figure = solution.Fit is { } fit
                ? new FitCharts(solution, fit).Draw()
                : Draw(solution, Scene.Of(solution, timeLeft, cancellation));
            figure.Save(path);
        }
        catch (OperationCanceledException)
        {
            throw new UsageException($"cancelled before {path} was drawn");
        }
    }

    /// <summary>What the marked point is.</summary>
    public static string PointName(Solution solution) => solution.Status switch
    {
        SolutionStatus.Optimal => "answer",
        SolutionStatus.Infeasible => "least violation",
        _ => "last point",
    };

    private static Figure Draw(Solution solution, Scene? scene)
    {
        var answer = new ShownAnswer(solution);
        string title = Headline.Verdict(solution, default);
        if (solution.Status == SolutionStatus.Optimal && solution.Problem.HasObjective)
            title += ": objective " + Numbers.Value(answer.Objective);
        var figure = new Figure(title);
        Chart? steps = StepsTell(solution, scene) ? BracketChart.Draw(solution, hasLegend: scene is null) : null;
        Chart? bracket = SearchChart.Draw(solution) ?? steps;
        if (scene is null)
            return figure.Flow([.. ArrayCharts.Draw(answer), .. bracket is null ? [] : new[] { bracket }]);

        (Extent x, Extent y) = Viewport.Overview(scene);
        bool isFlat = scene.Names.Length == 1;
        figure.Add(isFlat ? CurveChart.Draw(scene, x) : PlaneChart.Overview(scene, x, y), 0, 0, 640, isFlat ? 400 : 630);
        int top = 0;
        if (!isFlat && steps is not null && Viewport.CloseUp(scene, x, y) is var (nearX, nearY))
            figure.Add(PlaneChart.CloseUp(scene, nearX, nearY), 640, 0, 380, top = 330);
        return bracket is null ? figure : figure.Add(bracket, 640, top, 380, isFlat ? 370 : 280);
    }

    /// <summary>With integers the steps were for a part of the problem; and beside arrays, the usual two say nothing.</summary>
    private static bool StepsTell(Solution solution, Scene? scene) =>
        !solution.Problem.IsDiscrete && (scene is not null || solution.VariableArrays.Count == 0 || solution.Steps.Count > 2);
}
