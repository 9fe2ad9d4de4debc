using System.Xml.Linq;
using OxyPlot;
using Pincer.Cli.Files;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Plots;

/// <summary>Charts laid out under a title on one white SVG page.</summary>
internal sealed class Figure(string title)
{
    private const int TitleHeight = 34, WideWidth = 760, HalfWidth = 520;
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private readonly List<XElement> panels = [];
    private int width, height;

    /// <summary>Adds charts below what is there: one alone is wide, and several go in two columns.</summary>
    public Figure Flow(IReadOnlyList<Chart> charts)
    {
        if (charts is [var only])
            return Add(only, 0, height, WideWidth, Math.Max(only.Height, only.Model.Series.Count > 0 ? 460 : 0));
        int[] bottoms = [height, height];
        foreach (Chart chart in charts)
        {
            int column = bottoms[1] < bottoms[0] ? 1 : 0;
            Add(chart, column * HalfWidth, bottoms[column], HalfWidth, chart.Height);
            bottoms[column] += chart.Height;
        }

        return this;
    }

    public Figure Add(Chart chart, int left, int top, int across, int down)
    {
        (width, height) = (Math.Max(width, left + across), Math.Max(height, top + down));
        string drawing = SvgExporter.ExportToString(chart.Model, across, down, isDocument: false, new Ruler(), true);
        if (chart.Model.GetLastPlotException() is { } fault)
            throw new InvalidOperationException("a chart could not be drawn", fault);
        var panel = new XElement(Svg + "g", XElement.Parse(drawing.TrimStart('\uFEFF')).Elements());
        panel.SetAttributeValue("transform", $"translate({Numbers.Whole(left)},{Numbers.Whole(TitleHeight + top)})");

        // Each chart numbers its clipping paths from one.
        foreach (XAttribute attribute in panel.Descendants().Attributes()
            .Where(known => known.Name.LocalName is "id" or "clip-path"))
            attribute.Value = attribute.Value.Replace(
                "clipPath", $"clip{Numbers.Whole(panels.Count)}-", StringComparison.Ordinal);
        panels.Add(panel);
        return this;
    }

    public void Save(string path)
    {
        (int across, int down) = (Math.Max(width, HalfWidth), TitleHeight + height);
        var heading = new XElement(
            Svg + "text",
            new XAttribute("x", across / 2),
            new XAttribute("y", 24),
            new XAttribute("text-anchor", "middle"),
            new XAttribute("font-family", "Helvetica, Arial, sans-serif"),
            new XAttribute("font-size", 16),
            new XAttribute("font-weight", "bold"),
            SafeText.Shorten(SafeText.Escape(title), across / 9));
        var page = new XElement(
            Svg + "svg",
            new XAttribute("width", across),
            new XAttribute("height", down),
            new XAttribute("viewBox", $"0 0 {Numbers.Whole(across)} {Numbers.Whole(down)}"),
            new XElement(
                Svg + "rect", new XAttribute("width", across), new XAttribute("height", down), new XAttribute("fill", "white")),
            heading,
            panels);
        OutputFile.Write(path, page + "\n");
    }

    /// <summary>
    /// Measures text generously, since the viewer picks the font. OxyPlot's own guess is short, and clips legends.
    /// </summary>
    private sealed class Ruler() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.57 * fontSize * SafeText.Width(text ?? ""), 1.1 * fontSize);
    }
}
