using OxyPlot;
using OxyPlot.Axes;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Plots;

/// <summary>Two variables: the objective's contours, the feasible set, the shifted boundary and the points <c>x(C)</c>.</summary>
internal static class PlaneChart
{
    private const int MostCurves = 20;

    public static Chart Draw(Scene scene, Extent x, Extent y, string title, bool isOverview)
    {
        var chart = new Chart(title, hasLegend: isOverview);
        chart.Axis(AxisPosition.Bottom, scene.Names[0], x);
        chart.Axis(AxisPosition.Left, scene.Names[1], y);

        // The margin keeps the lines that close a loop out of sight.
        var grid = new Grid(scene, x.Padded(0.01), y.Padded(0.01), isOverview ? 200 : 60);
        DrawObjective(chart, grid, isOverview);
        DrawConstraints(chart, grid);
        DrawSteps(chart, scene, x, y);
        return chart;
    }

    private static void DrawObjective(Chart chart, Grid grid, bool isOverview)
    {
        // Levels at quantiles spread evenly over the picture, however steeply the objective rises.
        double[] values = [.. grid.Samples.Select(sample => sample.Objective).Where(double.IsFinite).Order()];
        int count = isOverview ? 10 : 6;
        double[] shares = [0.02, .. Enumerable.Range(1, count - 1).Select(index => (double)index / count), 0.98];
        double[] quantiles = values.Length == 0 ? [] : Array.ConvertAll(shares, share => values[(int)(share * values.Length)]);
        List<List<DataPoint>> all = [];
        for (int index = 0; index + 1 < quantiles.Length; index++)
        {
            double gap = quantiles[index + 1] - quantiles[index];
            if (!(gap > 0))
                continue;
            double unit = Math.Pow(10, Math.Floor(Math.Log10(gap / 2))), level = Math.Round(quantiles[index] / unit) * unit;
            List<List<DataPoint>> lines = Contours.Lines(grid, sample => sample.Objective - level);
            all.AddRange(lines);
            if (isOverview && lines.MaxBy(line => line.Count) is { } longest)
                chart.Label(Numbers.Round(level, 8), longest[longest.Count * 3 / 10], OxyColors.DimGray);
        }

        chart.Lines(all, null, OxyColors.Silver, 1);
    }

    private static void DrawConstraints(Chart chart, Grid grid)
    {
        // One outline visits every loop and returns by the same way, so that holes stay empty.
        List<List<DataPoint>> loops = Contours.Loops(grid, sample => sample.Violation);
        chart.Fill(loops.SelectMany(loop => loop.Append(loops[0][0])), Chart.Feasible);
        int equalities = Math.Min(grid[0, 0].Residuals.Count, MostCurves);
        IEnumerable<List<DataPoint>> edges = Enumerable.Range(0, Math.Min(grid[0, 0].Slacks.Length, MostCurves))
            .SelectMany(index => Contours.Lines(grid, sample => sample.Slacks[index]));
        chart.Lines(edges, loops.Count == 0 ? "constraints" : null, Chart.Boundary, 0.7);
        chart.Lines(loops, equalities > 0 ? "inequalities hold" : "feasible set", Chart.Boundary, 1.5);
        chart.Lines(Contours.Lines(grid, sample => sample.Shifted), "shifted boundary", Chart.Ink, 1).Dashes = [5, 4];
        IEnumerable<List<DataPoint>> curves = Enumerable.Range(0, equalities)
            .SelectMany(index => Contours.Lines(grid, sample => sample.Residuals[index]));
        chart.Lines(curves, "equality", OxyColor.FromRgb(204, 121, 167), 2.5);
    }

    private static void DrawSteps(Chart chart, Scene scene, Extent x, Extent y)
    {
        IReadOnlyList<PenaltyStep> steps = scene.Solution.Steps;
        DataPoint[] points = [.. steps.Select(step => scene.Locate(step.Variables))];
        chart.Steps(steps, index => points[index]);
        chart.Marks([scene.Answer], SolutionPlot.PointName(scene.Solution), MarkerType.Plus, Chart.Ink, 8);
        List<DataPoint> numbered = [scene.Answer];
        for (int index = 0; index < points.Length; index++)
        {
            DataPoint point = points[index];
            if (!numbered.TrueForAll(other => double.Hypot((point.X - other.X) / x.Width, (point.Y - other.Y) / y.Width) > 0.04))
                continue;
            chart.Label(
                Numbers.Whole(index + 1), point, steps[index].IsFeasible ? Chart.Inside : Chart.Outside, across: 10, down: 6);
            numbered.Add(point);
        }
    }
}
