using Pincer.Cli.Reports;

namespace Pincer.Cli.Plots;

/// <summary>
/// The picture of a solve: the problem itself if it has one or two free variables, and the bracket.
/// </summary>
internal static class SolutionPlot
{
    public static void Save(string path, Solution solution, TimeSpan? timeLeft, CancellationToken cancellation)
    {
        try
        {
            Draw(solution, Scene.Of(solution, timeLeft, cancellation)).Save(path);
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
        string title = Headline.Verdict(solution, default);
        if (solution.Status == SolutionStatus.Optimal)
            title += ": objective " + Numbers.Round(solution.Objective, 7);
        if (scene is null)
            return new Figure(760, 480).Add(BracketChart.Draw(solution, title, hasLegend: true), 0, 0, 760, 480);

        Chart bracket = BracketChart.Draw(solution, "The bracket, step by step", hasLegend: false);
        (Extent x, Extent y) = Viewport.Overview(scene);
        bool isFlat = scene.Names.Length == 1;
        Chart main = isFlat ? CurveChart.Draw(scene, x, title) : PlaneChart.Draw(scene, x, y, title, isOverview: true);
        int height = isFlat ? 430 : 660;
        if (solution.Status is SolutionStatus.Infeasible or SolutionStatus.Unbounded)
            return new Figure(640, height).Add(main, 0, 0, 640, height);

        Figure figure = new Figure(1000, height).Add(main, 0, 0, 640, height);
        return !isFlat && Viewport.CloseUp(scene, x, y) is var (nearX, nearY)
            ? figure.Add(PlaneChart.Draw(scene, nearX, nearY, "Close up", isOverview: false), 640, 0, 360, 340)
                .Add(bracket, 640, 340, 360, 300)
            : figure.Add(bracket, 640, 0, 360, 400);
    }
}
