using OxyPlot;
using OxyPlot.Axes;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Plots;

/// <summary>Two variables: the objective's contours, the feasible set, the shifted boundary and the points <c>x(C)</c>.</summary>
internal static class PlaneChart
{
    private const int MostCurves = 20, MostSpacedDots = 300;
    private static readonly OxyColor NameColour = OxyColor.FromRgb(0, 110, 80);

    public static Chart Overview(Scene scene, Extent x, Extent y)
    {
        var chart = new Chart("");
        chart.Axis(AxisPosition.Bottom, scene.Names[0], x, scene.IsWhole(0));
        chart.Axis(AxisPosition.Left, scene.Names[1], y, scene.IsWhole(1));
        Grid grid = Sampled(scene, x, y, 200);
        NameConstraints(chart, scene, grid);
        DrawObjective(chart, grid, isOverview: true);
        DrawConstraints(chart, grid, scene.IsDiscrete);
        List<List<DataPoint>> stretches = Lattice.FeasibleLines(scene, x, y);
        stretches.ForEach(chart.KeepClearOfLine);
        chart.Lines(stretches, "feasible", Chart.Inside, 3);
        DataPoint[] lattice = [.. Lattice.FeasiblePoints(scene, x, y)];
        chart.KeepClear(lattice.Length > MostSpacedDots ? [] : lattice);
        chart.Marks(lattice, "feasible points", MarkerType.Circle, Chart.Inside, lattice.Length > MostSpacedDots ? 2 : 3.5);
        DrawSteps(chart, scene, x, y);
        return chart;
    }

    /// <summary>
    /// The answer's surroundings, on axes that count from it: their own values would differ only in the last digits.
    /// </summary>
    public static Chart CloseUp(Scene scene, Extent x, Extent y)
    {
        var chart = new Chart("Close up", hasLegend: false);
        chart.OffsetAxis(AxisPosition.Bottom, scene.Names[0] + ", from the answer", x);
        chart.OffsetAxis(AxisPosition.Left, scene.Names[1] + ", from the answer", y);
        Grid grid = Sampled(scene, x, y, 60);
        DrawObjective(chart, grid, isOverview: false);
        DrawConstraints(chart, grid, isRelaxed: false);
        DrawSteps(chart, scene, x, y);
        return chart;
    }

    // The margin keeps the lines that close a loop out of sight.
    private static Grid Sampled(Scene scene, Extent x, Extent y, int cells) => new(scene, x.Padded(0.01), y.Padded(0.01), cells);

    /// <summary>Places along a line, from a share of its length outward.</summary>
    private static IEnumerable<DataPoint> Along(List<DataPoint> line, double share) =>
        Enumerable.Range(0, 20).Select(step => step / 20.0).OrderBy(place => Math.Abs(place - share))
            .Select(place => line[(int)(place * line.Count)]);

    private static void NameConstraints(Chart chart, Scene scene, Grid grid)
    {
        const int LongestName = 30;
        foreach ((int row, ConstraintResult constraint) in scene.Solution.Constraints.Take(MostCurves).Index())
        {
            List<List<DataPoint>> lines = Contours.Lines(grid, sample => sample.Slacks[row]);
            lines.ForEach(chart.KeepClearOfLine);
            if (lines.MaxBy(line => line.Count) is { } longest)
                chart.Label(
                    SafeText.ShortenMiddle(constraint.Name, LongestName), NameColour, Along(longest, 0.3), Labels.AnySide);
        }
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
                chart.Label(Numbers.Value(level), OxyColors.DimGray, Along(longest, 0.7), Labels.Side.On);
        }

        chart.Lines(all, null, OxyColors.Silver, 1);
    }

    private static void DrawConstraints(Chart chart, Grid grid, bool isRelaxed)
    {
        // One outline visits every loop and returns by the same way, so that holes stay empty.
        List<List<DataPoint>> loops = Contours.Loops(grid, sample => sample.Violation);
        chart.Fill(loops.SelectMany(loop => loop.Append(loops[0][0])), Chart.Feasible);
        int equalities = Math.Min(grid[0, 0].Residuals.Count, MostCurves);
        IEnumerable<List<DataPoint>> edges = Enumerable.Range(0, Math.Min(grid[0, 0].Slacks.Length, MostCurves))
            .SelectMany(index => Contours.Lines(grid, sample => sample.Slacks[index]));
        chart.Lines(edges, loops.Count == 0 ? "constraints" : null, Chart.Boundary, 0.7);
        chart.Lines(loops, equalities > 0 ? "inequalities hold"
            : isRelaxed ? "feasible if relaxed"
            : "feasible set", Chart.Boundary, 1.5);
        List<List<DataPoint>> shifted = Contours.Lines(grid, sample => sample.Shifted);
        shifted.ForEach(chart.KeepClearOfLine);
        chart.Lines(shifted, "shifted boundary", Chart.Ink, 1).Dashes = [5, 4];
        IEnumerable<List<DataPoint>> curves = Enumerable.Range(0, equalities)
            .SelectMany(index => Contours.Lines(grid, sample => sample.Residuals[index]));
        chart.Lines(curves, "equality", OxyColor.FromRgb(204, 121, 167), 2.5);
    }

    private static void DrawSteps(Chart chart, Scene scene, Extent x, Extent y)
    {
        IReadOnlyList<PenaltyStep> steps = scene.Steps;
        DataPoint[] points = [.. steps.Select(step => scene.Locate(step.Variables))];
        chart.Steps(steps, index => points[index]);
        chart.Marks([scene.Answer], SolutionPlot.PointName(scene.Solution), MarkerType.Plus, Chart.Ink, 8);
        chart.KeepClear([scene.Answer, .. points]);
        foreach ((int index, DataPoint point) in points.Index().Where(step => IsApart(step.Item)))
            chart.Label(
                Numbers.Whole(index + 1), steps[index].IsFeasible ? Chart.Inside : Chart.Outside, [point], Labels.AnySide);

        bool IsApart(DataPoint point) =>
            double.Hypot((point.X - scene.Answer.X) / x.Width, (point.Y - scene.Answer.Y) / y.Width) > 0.02;
    }
}
