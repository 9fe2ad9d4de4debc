using OxyPlot;
using OxyPlot.Axes;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Plots;

/// <summary>
/// A search's bracket closing: its best point and its bound, against the regions examined on a logarithmic scale.
/// </summary>
internal static class SearchChart
{
    private const int FewestRegions = 3;

    /// <summary>Null if no search ran, or its bracket hardly had to move.</summary>
    public static Chart? Draw(Solution solution)
    {
        if (solution is not { Nodes: >= FewestRegions and long regions, SearchSteps: [.., var last] }
            || !double.IsFinite(last.Best))
            return null;
        List<SearchStep> steps = [.. solution.SearchSteps, new(regions, solution.GlobalBound, last.Best)];
        double[] values =
            [.. steps.SelectMany(step => new[] { step.Bound, step.Best }).Where(double.IsFinite).Distinct().Order()];
        if (values.Length < 3)
            return null;

        // A first bound or point may be so far off that it would flatten all the rest.
        double[] distances = [.. values.Select(value => Math.Abs(value - last.Best)).Order()];
        double reach = 10 * distances[distances.Length * 3 / 4];
        Extent view = Extent.Of(values.Where(value => Math.Abs(value - last.Best) <= reach)).Padded(0.1);

        // The margin shows where the bracket ended.
        double end = 1.06 * Math.Log10(regions);

        var chart = new Chart("The search's bracket");
        LinearAxis across = chart.Axis(AxisPosition.Bottom, "regions examined", new Extent(0, end));
        (across.MajorStep, across.MinorStep) = end < 2 ? (Math.Log10(2), Math.Log10(2)) : (1, 1);
        across.LabelFormatter = place => Numbers.Value(Math.Round(Math.Pow(10, place)));
        LinearAxis up = chart.Axis(AxisPosition.Left, "objective", view);
        view = new Extent(up.Minimum, up.Maximum).Padded(0.05);
        List<DataPoint> best = Stairs(step => step.Best), bound = Stairs(step => step.Bound);
        chart.Fill(best.Concat(Enumerable.Reverse(bound)), Chart.Bracket);
        chart.Lines([bound], "bound", Chart.Outside, 2);
        chart.Lines([best], "best point", Chart.Inside, 2);
        return chart;

        double Place(int index) => index == steps.Count ? end : Math.Log10(Math.Max(steps[index].Nodes, 1));

        List<DataPoint> Stairs(Func<SearchStep, double> side) =>
        [
            .. steps.Select(step => Math.Clamp(side(step), view.Low, view.High))
                .SelectMany((height, index) => new DataPoint[] { new(Place(index), height), new(Place(index + 1), height) }),
        ];
    }
}
