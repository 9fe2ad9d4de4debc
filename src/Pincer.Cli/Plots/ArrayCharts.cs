using OxyPlot;
using OxyPlot.Axes;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Plots;

/// <summary>An answer's arrays against their indices, each on its own scale: as lines, labelled bars or a shaded grid.</summary>
internal static class ArrayCharts
{
    private const int MostCharts = 8, MostBars = 30, MostLines = 8, MostCellsAcross = 60, MostPoints = 2000, MostMarked = 40;

    // A numbered array that is longer than this is a series.
    private const int ShortLength = 8;
    private const int RowHeight = 22, FrameHeight = 80;

    public static List<Chart> Draw(ShownAnswer answer)
    {
        ShownArray[] arrays = answer.Arrays();
        List<Chart> charts = [];
        if (Array.Find(arrays, array => array.Name == "x") is { } x && Array.Find(arrays, array => array.Name == "y") is { } y
            && IsSeries(x) && IsSeries(y) && x.Count == y.Count)
            charts.Add(Path(x, y));
        charts.AddRange(arrays.Where(array => array.Largest > 0).Take(MostCharts).Select(Draw));

        // Beside arrays, a scalar or two are in the report, and would make a chart of one bar.
        string[] scalars = answer.Scalars;
        if (scalars.Length > (charts.Count > 0 ? 2 : 0))
            charts.Add(Bars("variables", [.. scalars.Select(name => (name, answer[name]))]));
        return charts;
    }

    private static bool IsSeries(ShownArray array) =>
        array is { Rank: 1, Count: > ShortLength } && array.IsNumeric(0)
            && (array.Count > MostBars || !array.Values.All(double.IsInteger));

    private static Chart Draw(ShownArray array)
    {
        // A numbered choice is one row of a grid.
        if (array is { Rank: 1, IsYesOrNo: true, Count: > ShortLength and <= MostCellsAcross } && array.IsNumeric(0))
            return Cells(
                array with { Indices = Array.ConvertAll(array.Indices, IReadOnlyList<string> (index) => ["", index[0]]) });
        if (IsSeries(array))
            return Lines(array, along: 0);
        if (array.Rank == 2 && (array.Axis(0).Length, array.Axis(1).Length) is var (rows, columns))
        {
            int along = rows > columns ? 0 : 1;
            if (array.IsNumeric(along) && Math.Max(rows, columns) > ShortLength && Math.Min(rows, columns) <= MostLines
                && !array.IsYesOrNo)
                return Lines(array, along);
            if (2.0 * array.Count >= (double)rows * columns)
                return Cells(array);
        }

        return Bars(array.Name, [.. array.Indices.Select(index => string.Join(", ", index)).Zip(array.Values)]);
    }

    /// <summary>Against one index, with a line for each value of any other.</summary>
    private static Chart Lines(ShownArray array, int along)
    {
        IGrouping<string, DataPoint>[] lines = [.. array.Indices.Zip(array.Values).GroupBy(
            element => array.Rank == 1 ? "" : element.First[1 - along],
            element => new DataPoint(ShownArray.NumberOf(element.First[along]), element.Second))];
        var chart = new Chart(array.Name);
        Extent indices = Extent.Of(lines.SelectMany(line => line).Select(point => point.X));
        chart.Axis(AxisPosition.Bottom, "index", indices.Padded(0.02), isWhole: indices.Width >= ShortLength);
        Chart.Rule(chart.Axis(AxisPosition.Left, "", Heights(array.Values), isWhole: array.Values.All(double.IsInteger)));
        foreach ((int index, IGrouping<string, DataPoint> line) in lines.Index())
        {
            string? name = array.Rank == 1 ? null : along == 0 ? $"{array.Name}[:,{line.Key}]" : $"{array.Name}[{line.Key},:]";
            Trace(chart, Thinned([.. line.OrderBy(point => point.X)]), name, Chart.ColourOf(index));
        }

        return chart;
    }

    private static Chart Path(ShownArray x, ShownArray y)
    {
        var chart = new Chart("y against x");
        chart.Axis(AxisPosition.Bottom, "x", Heights(x.Values));
        chart.Axis(AxisPosition.Left, "y", Heights(y.Values));
        DataPoint[] points = [.. x.Values.Zip(y.Values, (across, up) => new DataPoint(across, up))];
        Trace(chart, [.. points.Where((_, index) => index % (1 + points.Length / MostPoints) == 0), points[^1]], null,
            Chart.Inside);
        chart.KeepClearOfLine(points);
        chart.Label("index " + x.Indices[0][0], Chart.Ink, [points[0]], Labels.AnySide);
        chart.Label("index " + x.Indices[^1][0], Chart.Ink, [points[^1]], Labels.AnySide);
        return chart;
    }

    private static void Trace(Chart chart, DataPoint[] points, string? name, OxyColor colour)
    {
        chart.Lines([points], name, colour, 2);
        if (points.Length <= MostMarked)
            chart.Marks(points, null, MarkerType.Circle, colour, 3);
    }

    /// <summary>The values' range, but not so narrow that the solver's last digits look like a shape.</summary>
    private static Extent Heights(double[] values) =>
        Extent.Of(values) is var range && range.Width < 1e-5 * Math.Abs(range.Middle)
            ? Extent.Around(range.Middle, Math.Abs(range.Middle) / 10)
            : range.Padded(0.08);

    // Each stretch keeps its lowest and its highest point, so that no spike is lost.
    private static DataPoint[] Thinned(DataPoint[] points) => points.Length <= MostPoints
        ? points
        :
        [
            .. points.Chunk(2 * points.Length / MostPoints).SelectMany(stretch =>
                new[] { stretch.MinBy(point => point.Y), stretch.MaxBy(point => point.Y) }.OrderBy(point => point.X)),
        ];

    private static Chart Bars(string title, (string Label, double Value)[] all)
    {
        double largest = all.Max(bar => double.IsFinite(bar.Value) ? Math.Abs(bar.Value) : 0);
        (string Label, double Value)[] bars = all.Length <= 2 * ShortLength
            ? all
            : Array.FindAll(all, bar => Math.Abs(bar.Value) >= 1e-6 * largest);
        string remark = bars.Length > MostBars ? $", the {MostBars} largest" : bars.Length < all.Length ? ", where not 0" : "";
        bars = bars.Length > MostBars ? [.. bars.OrderByDescending(bar => Math.Abs(bar.Value)).Take(MostBars)] : bars;

        var chart = new Chart(title + remark) { Height = FrameHeight + RowHeight * Math.Max(bars.Length, 2) };
        Extent range = Extent.Of(bars.Select(bar => bar.Value)).With(0);
        double room = range.Width / 4;
        var view = new Extent(range.Low < -1e-6 * largest ? range.Low - room : 0, range.High + room);
        Chart.Rule(
            chart.Axis(AxisPosition.Bottom, "", view, isWhole: Array.TrueForAll(bars, bar => double.IsInteger(bar.Value))));
        chart.LabelledAxis(AxisPosition.Left, [.. bars.Select(bar => bar.Label)], MostBars);
        foreach ((int row, (_, double value)) in bars.Index().Where(bar => double.IsFinite(bar.Item.Value)))
        {
            chart.Box(new Extent(0, value), Extent.Around(row, 0.35), Chart.Inside);
            chart.Label(Numbers.Value(value, 4), Chart.Ink, [new(value, row)], value < -1e-6 * largest
                ? Labels.Side.Left
                : Labels.Side.Right);
        }

        return chart;
    }

    /// <summary>A grid whose cells are darker as they are larger; of a large one, every so many rows and columns.</summary>
    private static Chart Cells(ShownArray array)
    {
        (string[] rows, string[] columns) = (Sampled(array.Axis(0)), Sampled(array.Axis(1)));
        Dictionary<(string, string), double> cells = array.Cells();
        Extent range = Extent.Of(array.Values);
        bool isLettered = !array.IsYesOrNo && columns.Length <= ShortLength && rows.Length <= MostBars;
        string key = array.IsYesOrNo ? ", shaded where 1"
            : isLettered ? ""
            : $", from {Numbers.Value(range.Low, 3)} to {Numbers.Value(range.High, 3)}";
        var chart = new Chart(array.Name + key)
        {
            Height =
            FrameHeight + 30 + Math.Min(30 * rows.Length, RowHeight * Math.Min(rows.Length, MostBars) + 60)
        };
        chart.LabelledAxis(AxisPosition.Bottom, columns, columns.All(label => label.Length <= 2) ? MostBars / 2 : 20);
        chart.LabelledAxis(AxisPosition.Left, rows, MostBars);
        double radius = Math.Max(rows.Length, columns.Length) <= MostBars ? 0.47 : 0.51;
        foreach ((int row, int column) in rows.SelectMany((_, row) => columns.Select((_, column) => (row, column))))
        {
            if (!cells.TryGetValue((rows[row], columns[column]), out double value) || !double.IsFinite(value))
                continue;
            double depth = Math.Abs(value) / array.Largest;
            OxyColor colour = OxyColor.Interpolate(OxyColors.WhiteSmoke, value < 0 ? Chart.Outside : Chart.Inside, depth);
            chart.Box(Extent.Around(column, radius), Extent.Around(row, radius), colour);
            if (isLettered && !array.IsZero(value))
                chart.Label(
                    Numbers.Value(value, 4), depth > 0.6 ? OxyColors.White : Chart.Ink, [new(column, row)], Labels.Side.On);
        }

        return chart;

        static string[] Sampled(string[] labels) =>
            [.. labels.Where((_, index) => index % (1 + (labels.Length - 1) / MostCellsAcross) == 0)];
    }
}
