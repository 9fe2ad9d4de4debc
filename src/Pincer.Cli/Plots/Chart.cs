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
    public static readonly OxyColor Bracket = OxyColor.FromRgb(226, 234, 244);

    private static readonly OxyColor[] Series =
    [
        Inside, Outside, Boundary, OxyColor.FromRgb(204, 121, 167), OxyColor.FromRgb(230, 159, 0), OxyColor.FromRgb(86, 180, 233),
        Ink, Faint,
    ];

    private readonly Labels labels = new();

    public Chart(string title, bool hasLegend = true)
    {
        Model = new PlotModel
        {
            Title = title == "" ? null : Plain(title, 100),
            TitleFontSize = 13,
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
        Model.Annotations.Add(labels);
    }

    public PlotModel Model { get; }

    /// <summary>The height that it needs, in pixels.</summary>
    public int Height { get; init; } = 320;

    public static OxyColor ColourOf(int series) => Series[series % Series.Length];

    /// <summary>Adds an axis whose labels have just the digits that tell them apart, and room for those.</summary>
    /// <param name="position">Left or bottom.</param>
    /// <param name="title">What it measures.</param>
    /// <param name="extent">What it spans.</param>
    /// <param name="isWhole">Whether only whole numbers get a tick.</param>
    public LinearAxis Axis(AxisPosition position, string title, Extent extent, bool isWhole = false)
    {
        const double PixelsForACharacter = 8;
        double size = Math.Max(Math.Abs(extent.Low), Math.Abs(extent.High));
        if (!(extent.Width > 1e-12 * size))
            extent = double.IsFinite(size) ? Extent.Around(extent.Low, size == 0 || isWhole ? 1 : size / 10) : new Extent(0, 1);
        int digits = Math.Max(6, (int)Math.Log10(Math.Max(1, size / extent.Width)) + 4);
        double finest = Math.Pow(10, Math.Floor(Math.Log10(extent.Width)) - 1);
        int longest =
            Enumerable.Range(0, 4).Max(step => Text((Math.Round(extent.At(step / 3.0) / finest) + (step % 2)) * finest).Length);
        var axis = new LinearAxis
        {
            Position = position,
            Title = title == "" ? null : Plain(title, 50),
            Minimum = extent.Low,
            Maximum = extent.High,
            IntervalLength = position == AxisPosition.Bottom ? Math.Max(56, 20 + PixelsForACharacter * longest) : 44,
            MinimumMajorStep = isWhole ? 1 : 0,
            MinimumMinorStep = isWhole ? 1 : 0,
            MinorTickSize = 0,
            TicklineColor = Faint,
            AxisTitleDistance = position == AxisPosition.Left ? 16 : 6,
            LabelFormatter = Text,
        };
        Model.Axes.Add(axis);
        return axis;

        string Text(double value) => Math.Abs(value) < 1e-9 * extent.Width ? "0"
            : size < 1e9 ? Numbers.Value(value, digits)
            : Numbers.Round(value, digits);
    }

    /// <summary>Adds an axis along the bottom on which each power of ten takes the same room.</summary>
    public void LogarithmicAxis(string title, Extent extent) => Model.Axes.Add(new LogarithmicAxis
    {
        Position = AxisPosition.Bottom,
        Title = Plain(title, 50),
        Minimum = extent.Low / 1.3,
        Maximum = extent.High * 1.3,
        TicklineColor = Faint,
        LabelFormatter = value => Numbers.Value(value),
    });

    /// <summary>Adds an axis whose labels count from the middle of its extent.</summary>
    public void OffsetAxis(AxisPosition position, string title, Extent extent)
    {
        // The labels are those of a second axis, to which nothing is drawn.
        Model.Axes.Add(
            new LinearAxis { Position = position, Minimum = extent.Low, Maximum = extent.High, IsAxisVisible = false });
        Axis(position, title, Extent.Around(0, extent.Width / 2));
    }

    /// <summary>Adds an axis with a label at 0, 1, 2 and so on, downward on the left; of many, every so many.</summary>
    public void LabelledAxis(AxisPosition position, string[] names, int mostShown)
    {
        const int LongestName = 28;
        bool isDown = position == AxisPosition.Left;
        int step = (names.Length + mostShown - 1) / mostShown;
        Model.Axes.Add(new LinearAxis
        {
            Position = position,
            Minimum = -0.5,
            Maximum = names.Length - 0.5,
            StartPosition = isDown ? 1 : 0,
            EndPosition = isDown ? 0 : 1,
            MajorStep = step,
            MinorStep = step,
            TickStyle = TickStyle.None,
            Angle = isDown || names.Max(name => name.Length + 1) * names.Length / step <= 50 ? 0 : -60,
            LabelFormatter =
                place => Plain(SafeText.ShortenMiddle(names.ElementAtOrDefault((int)Math.Round(place)) ?? "", LongestName), 99),
        });
    }

    /// <summary>Faint lines across from the ticks of an axis.</summary>
    public static void Rule(LinearAxis axis) =>
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColors.WhiteSmoke);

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

    public void Marks(IEnumerable<DataPoint> points, string? title, MarkerType shape, OxyColor colour, double size = 4)
    {
        bool isStroked = shape is MarkerType.Cross or MarkerType.Plus;
        var series = new ScatterSeries
        {
            Title = title is null ? null : Plain(title, 40),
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

    public void Box(Extent x, Extent y, OxyColor colour) =>
        Fill([new(x.Low, y.Low), new(x.High, y.Low), new(x.High, y.High), new(x.Low, y.High)], colour,
            AnnotationLayer.BelowSeries);

    public void Fill(IEnumerable<DataPoint> outline, OxyColor colour, AnnotationLayer layer = AnnotationLayer.BelowAxes)
    {
        var polygon = new PolygonAnnotation
        {
            Fill = colour,
            StrokeThickness = 0,
            Layer = layer,
            MinimumSegmentLength = 0,
        };
        polygon.Points.AddRange(outline);
        Model.Annotations.Add(polygon);
    }

    /// <summary>Adds a text at the first of its places that is free. Those added first have the first choice.</summary>
    public void Label(string text, OxyColor colour, IEnumerable<DataPoint> places, params Labels.Side[] sides) =>
        labels.Add(Plain(text, 40), colour, places, sides);

    public void KeepClear(IEnumerable<DataPoint> points) => labels.Marks.AddRange(points.Where(point => point.IsDefined()));

    public void KeepClearOfLine(IReadOnlyList<DataPoint> line) => labels.Lines.Add(line);

    // OxyPlot escapes XML, but would raise or lower what follows ^{ and _{. A space of no width breaks the spell.
    private static string Plain(string text, int longest) =>
        SafeText.Shorten(SafeText.Escape(text), longest).Replace("{", "\u200B{", StringComparison.Ordinal);
}
