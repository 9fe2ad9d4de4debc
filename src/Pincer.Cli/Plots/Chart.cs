using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Plots;

/// <summary>One panel in the style that all plots share. Every name passes through here, and comes out as plain text.</summary>
internal sealed class Chart
{
    // Okabe and Ito's colours, which stay distinct to colour-blind readers.
    public static readonly OxyColor Inside = OxyColor.FromRgb(0, 114, 178), Outside = OxyColor.FromRgb(213, 94, 0);
    public static readonly OxyColor Boundary = OxyColor.FromRgb(0, 158, 115), Feasible = OxyColor.FromRgb(214, 240, 231);
    public static readonly OxyColor Faint = OxyColor.FromRgb(150, 150, 150), Ink = OxyColor.FromRgb(40, 40, 40);

    public Chart(string title, bool hasLegend = true)
    {
        Model = new PlotModel
        {
            Title = Plain(title, 90),
            TitleFontSize = 14,
            DefaultFont = "Helvetica, Arial, sans-serif",
            TextColor = Ink,
            PlotAreaBorderColor = Faint,
            Padding = new OxyThickness(8, 8, 20, 8),
            Culture = CultureInfo.InvariantCulture,
            IsLegendVisible = hasLegend,
        };
        Model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendMargin = 4,
            LegendPadding = 2,
            LegendItemSpacing = 8,
            LegendLineSpacing = 6,
        });
    }

    public PlotModel Model { get; }

    /// <summary>Adds an axis whose labels have just the digits that tell them apart.</summary>
    public LinearAxis Axis(AxisPosition position, string title, Extent extent)
    {
        double size = Math.Max(Math.Abs(extent.Low), Math.Abs(extent.High));
        if (!(extent.Width > 1e-12 * size))
            extent = double.IsFinite(size) ? Extent.Around(extent.Low, size == 0 ? 1 : size / 10) : new Extent(0, 1);
        int digits = Math.Max(6, (int)Math.Log10(Math.Max(1, size / extent.Width)) + 4);
        var axis = new LinearAxis
        {
            Position = position,
            Title = Plain(title, 50),
            Minimum = extent.Low,
            Maximum = extent.High,
            IntervalLength = position == AxisPosition.Bottom ? 12 * digits : 60,
            MinorTickSize = 0,
            TicklineColor = Faint,
            AxisTitleDistance = position == AxisPosition.Left ? 16 : 6,
            LabelFormatter = value => Numbers.Round(Math.Abs(value) < 1e-9 * extent.Width ? 0 : value, digits),
        };
        Model.Axes.Add(axis);
        return axis;
    }

    /// <summary>Adds lines of one kind, with one entry in the legend if they have a title.</summary>
    public LineSeries Lines(IEnumerable<IEnumerable<DataPoint>> lines, string? title, OxyColor colour, double thickness)
    {
        var series = new LineSeries { Color = colour, StrokeThickness = thickness, LineJoin = LineJoin.Round };
        foreach (IEnumerable<DataPoint> line in lines)
            series.Points.AddRange(line.Append(DataPoint.Undefined));
        series.Title = title is not null && series.Points.Count > 0 ? Plain(title, 40) : null;
        Model.Series.Add(series);
        return series;
    }

    public void Marks(IEnumerable<DataPoint> points, string title, MarkerType shape, OxyColor colour, double size = 4)
    {
        bool isStroked = shape is MarkerType.Cross or MarkerType.Plus;
        var series = new ScatterSeries
        {
            Title = title,
            MarkerType = shape,
            MarkerSize = size,
            MarkerFill = colour,
            MarkerStroke = isStroked ? colour : OxyColors.White,
            MarkerStrokeThickness = isStroked ? 1.5 : 0.5,
        };
        series.Points.AddRange(
            points.Where(point => double.IsFinite(point.X + point.Y)).Select(point => new ScatterPoint(point.X, point.Y)));
        if (series.Points.Count > 0)
            Model.Series.Add(series);
    }

    /// <summary>Marks each step's point by the side on which it fell.</summary>
    public void Steps(IReadOnlyList<PenaltyStep> steps, Func<int, DataPoint> place)
    {
        ILookup<bool, DataPoint> points = Enumerable.Range(0, steps.Count).ToLookup(index => steps[index].IsFeasible, place);
        Marks(points[false], "x(C) outside", MarkerType.Triangle, Outside, 5);
        Marks(points[true], "x(C) inside", MarkerType.Circle, Inside);
    }

    public void Fill(IEnumerable<DataPoint> outline, OxyColor colour)
    {
        var polygon = new PolygonAnnotation
        {
            Fill = colour,
            StrokeThickness = 0,
            Layer = AnnotationLayer.BelowAxes,
            MinimumSegmentLength = 0,
        };
        polygon.Points.AddRange(outline);
        Model.Annotations.Add(polygon);
    }

    public void Label(string text, DataPoint place, OxyColor colour, double across = 0, double down = 0) =>
        Model.Annotations.Add(new TextAnnotation
        {
            Text = Plain(text, 40),
            TextPosition = place,
            TextColor = colour,
            FontSize = 10,
            StrokeThickness = 0,
            Offset = new ScreenVector(across, down),
            TextVerticalAlignment = VerticalAlignment.Middle,
        });

    // OxyPlot escapes XML, but would raise or lower what follows ^{ and _{. A space of no width breaks the spell.
    private static string Plain(string text, int longest) =>
        SafeText.Shorten(SafeText.Escape(text), longest).Replace("{", "\u200B{", StringComparison.Ordinal);
}
