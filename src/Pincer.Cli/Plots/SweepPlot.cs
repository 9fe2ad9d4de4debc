using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Plots;

/// <summary>The optimum against a sweep's first parameter, with a curve for each setting of the others.</summary>
internal static class SweepPlot
{
    private const int MostInLegend = 12, MostMarked = 60;

    /// <param name="path">Where to save it.</param>
    /// <param name="cases">What was swept.</param>
    /// <param name="optima">Of the cases that ended, in order; NaN for one that is not optimal.</param>
    public static void Save(string path, SweepCases cases, List<double> optima)
    {
        DataPoint[] points = [.. optima.Select((optimum, index) => new DataPoint(cases.Values(index)[0], optimum))];
        var chart = new Chart("The optimum against " + cases.Names[0]);
        chart.Axis(AxisPosition.Bottom, cases.Names[0], Extent.Of(points.Select(point => point.X)).Padded(0.03));
        LinearAxis heights = chart.Axis(AxisPosition.Left, "objective", Extent.Of(optima).Padded(0.08));
        (heights.MajorGridlineStyle, heights.MajorGridlineColor) = (LineStyle.Solid, OxyColors.WhiteSmoke);

        IGrouping<string, DataPoint>[] curves = [.. Enumerable.Range(0, points.Length).GroupBy(Others, index => points[index])];
        if (curves.Length > points.Length / 2)
            chart.Marks(points, "optimal", MarkerType.Circle, Chart.Inside);
        else
            DrawCurves(chart, curves);
        double floor = new Extent(heights.Minimum, heights.Maximum).At(0.02);
        IEnumerable<DataPoint> failures = points.Where(point => double.IsNaN(point.Y))
            .Select(point => new DataPoint(point.X, floor));
        chart.Marks(failures, "not optimal", MarkerType.Cross, Chart.Outside);
        new Figure(760, 500).Add(chart, 0, 0, 760, 500).Save(path);

        string Others(int index) =>
            string.Join(
                ", ", cases.Names.Zip(cases.Values(index), (name, value) => name + " = " + Numbers.Round(value, 10)).Skip(1));
    }

    private static void DrawCurves(Chart chart, IGrouping<string, DataPoint>[] curves)
    {
        for (int index = 0; index < curves.Length; index++)
        {
            double share = (double)index / Math.Max(curves.Length - 1, 1);
            OxyColor colour = share < 0.5
                ? OxyColor.Interpolate(Chart.Inside, Chart.Boundary, 2 * share)
                : OxyColor.Interpolate(Chart.Boundary, OxyColor.FromRgb(230, 159, 0), 2 * share - 1);
            bool isNamed = curves.Length > 1 && (curves.Length <= MostInLegend || index == 0 || index == curves.Length - 1);
            LineSeries line = chart.Lines(
                [curves[index].OrderBy(point => point.X)], isNamed ? curves[index].Key : null, colour, 2);
            if (line.Points.Count <= MostMarked)
                (line.MarkerType, line.MarkerFill) = (MarkerType.Circle, colour);
        }
    }
}
