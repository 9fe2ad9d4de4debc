using OxyPlot;
using OxyPlot.Axes;

namespace Pincer.Cli.Plots;

/// <summary>One variable: the objective's curve over the feasible intervals, and the points <c>x(C)</c> on it.</summary>
internal static class CurveChart
{
    public static Chart Draw(Scene scene, Extent x)
    {
        Solution solution = scene.Solution;
        var grid = new Grid(scene, x, default, 150);
        DataPoint[] curve =
            [.. Enumerable.Range(0, grid.Columns).Select(at => new DataPoint(grid.Place(at, 0).X, grid[at, 0].Objective))];
        Extent y = Heights(curve, solution.Objective);
        var chart = new Chart("");
        chart.Axis(AxisPosition.Bottom, scene.Names[0], x, scene.IsWhole(0));
        LinearAxis heights = chart.Axis(AxisPosition.Left, "objective", y);
        y = new Extent(heights.Minimum, heights.Maximum);

        List<Extent> intervals = Intervals(grid);
        foreach ((double from, double to) in intervals)
            chart.Fill([new(from, y.Low), new(to, y.Low), new(to, y.High), new(from, y.High)], Chart.Feasible);
        chart.Lines([Broken(curve, y)], "objective", Chart.Ink, 1.5);
        IEnumerable<DataPoint[]> bars = intervals.Select(part => new DataPoint[] { new(part.Low, y.Low), new(part.High, y.Low) });
        chart.Lines(bars, grid[0, 0].Residuals.Count > 0 ? "inequalities hold"
            : scene.IsDiscrete ? "feasible if relaxed"
            : "feasible", Chart.Boundary, 6);
        IEnumerable<DataPoint> allowed = Lattice.FeasiblePoints(scene, x, default)
            .Select(point => new DataPoint(point.X, scene.At(point.X, 0).Objective));
        chart.Marks(allowed, "feasible", MarkerType.Circle, Chart.Boundary);
        chart.Steps(
            scene.Steps, index => new(scene.Locate(scene.Steps[index].Variables).X, scene.Steps[index].Objective));
        chart.Marks([new(scene.Answer.X, solution.Objective)], SolutionPlot.PointName(solution), MarkerType.Plus, Chart.Ink, 8);
        return chart;
    }

    /// <summary>The curve's range, without the tails that a pole would stretch it by.</summary>
    private static Extent Heights(DataPoint[] curve, double answer)
    {
        double[] values = [.. curve.Select(point => point.Y).Where(double.IsFinite).Order()];
        Extent bulk = Extent.Of(values[(values.Length / 10)..^(values.Length / 10)]).With(answer).Padded(0.6);
        return Extent.Of(values.Where(value => value >= bulk.Low && value <= bulk.High)).With(answer).Padded(0.06);
    }

    /// <summary>The curve with gaps where it is undefined or far off the chart, so that no line crosses a pole.</summary>
    private static IEnumerable<DataPoint> Broken(DataPoint[] curve, Extent y) =>
        curve.Select(point => Math.Abs(point.Y - y.Middle) <= 2 * y.Width ? point : DataPoint.Undefined);

    private static List<Extent> Intervals(Grid grid)
    {
        List<Extent> intervals = [];
        for (int column = 0; column < grid.Columns; column++)
        {
            int first = column;
            while (column < grid.Columns && grid[column, 0].Violation <= 0)
                column++;
            if (column > first)
                intervals.Add(new Extent(grid.Place(first - 0.5, 0).X, grid.Place(column - 0.5, 0).X));
        }

        return intervals;
    }
}
