using OxyPlot;
using OxyPlot.Axes;
using Pincer.Cli.Repl;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Plots;

/// <summary>
/// A fit: the data with the curve through them, and the residuals below. They are drawn against the one array that the curve
/// reads, or if it reads several, against the fitted value.
/// </summary>
internal sealed class FitCharts(Solution solution, FitStatistics fit)
{
    private const int Width = 760, CurvePoints = 300, MostMarks = 3000, MostErrorBars = 200, MostNamed = 4;

    private readonly string? predictor = fit.Predictors.Count == 1 ? fit.Predictors.Keys.Single() : null;

    private IReadOnlyList<double> Across => predictor is null ? fit.Fitted : fit.Predictors[predictor];

    private double MarkSize => fit.Observed.Count > MostErrorBars ? 2 : 3.5;

    public Figure Draw()
    {
        string caveat = solution.Status == SolutionStatus.Optimal ? "" : $" ({FixedWords.Of(solution.Status)})";
        return new Figure($"{fit.Response} ~ {fit.Curve}{caveat}").Add(Data(), 0, 0, Width, 420)
            .Add(Residuals(), 0, 420, Width, 230);
    }

    private Chart Data()
    {
        DataPoint[] curve = Curve();
        string[] names = NaturalOrder.Variables(solution.Problem);
        DataPoint[][] bars = ErrorBars(fit.Observed);
        var chart = new Chart(names.Length > MostNamed
            ? ""
            : string.Join(",  ", names.Select(name => FitReport.WithError(name, solution[name], fit))));
        Frame(chart, fit.Response, [.. fit.Observed, .. fit.Fitted, .. bars.SelectMany(bar => bar).Select(end => end.Y)]);
        chart.Lines(bars, null, Chart.Faint, 1);
        chart.Marks(Points(fit.Observed), "data", MarkerType.Circle, Chart.Inside, MarkSize);
        chart.Lines([curve], "fit", Chart.Outside, 2);
        return chart;
    }

    private Chart Residuals()
    {
        DataPoint[][] bars = ErrorBars(fit.Residuals);
        double[] heights = [.. fit.Residuals, .. bars.SelectMany(bar => bar).Select(end => end.Y)];
        var chart = new Chart(FitReport.Goodness(fit), hasLegend: false);
        Extent x = Frame(chart, "residual", [.. heights, .. heights.Select(height => -height)]);
        chart.Lines([[new(x.Low, 0), new(x.High, 0)]], null, Chart.Outside, 1);
        chart.Lines(bars, null, Chart.Faint, 1);
        chart.Marks(Points(fit.Residuals), null, MarkerType.Circle, Chart.Inside, MarkSize);
        return chart;
    }

    /// <summary>Adds the axes, with one left margin for both charts, so that a residual stands below its point.</summary>
    private Extent Frame(Chart chart, string title, double[] heights)
    {
        const double LeftMargin = 84;
        Extent x = Extent.Of(Across).Padded(0.03);
        chart.Axis(AxisPosition.Bottom, predictor ?? "fitted " + fit.Response, x);
        Chart.Rule(chart.Axis(AxisPosition.Left, title, Extent.Of(heights).Padded(0.08)));
        chart.Model.PlotMargins = new OxyThickness(LeftMargin, double.NaN, 0, double.NaN);
        return x;
    }

    private IEnumerable<DataPoint> Points(IReadOnlyList<double> heights) =>
        Across.Zip(heights, (x, y) => new DataPoint(x, y)).Where((_, index) => index % (1 + heights.Count / MostMarks) == 0);

    private DataPoint[][] ErrorBars(IReadOnlyList<double> heights) => fit.Sigma is { Count: <= MostErrorBars } sigma
        ? [.. Points(heights)
            .Zip(sigma, DataPoint[] (point, size) => [new(point.X, point.Y - size), new(point.X, point.Y + size)])]
        : [];

    /// <summary>
    /// The curve between the data too, if it can be had from one value of the predictor; else through the fitted values.
    /// </summary>
    private DataPoint[] Curve()
    {
        Extent range = Extent.Of(Across);
        double roundoff = 1e-9 * fit.Fitted.Max(Math.Abs);
        int[] samples = [0, Across.Count / 2, Across.Count - 1];
        bool isPointwise = Array.TrueForAll(samples, index => Math.Abs(ValueAt(Across[index]) - fit.Fitted[index]) <= roundoff);
        IEnumerable<DataPoint> between = Enumerable.Range(0, isPointwise ? CurvePoints : 0)
            .Select(step => range.At((double)step / CurvePoints)).Select(x => new DataPoint(x, ValueAt(x)));
        return [.. Points(fit.Fitted).Concat(between).OrderBy(point => point.X)];
    }

    private double ValueAt(double x)
    {
        try
        {
            return predictor is null ? x : solution.Evaluate(Entry.ReplaceWord(fit.Curve, predictor, $"({Numbers.Full(x)})"));
        }
        catch (FormulaException)
        {
            return double.NaN;
        }
    }
}
