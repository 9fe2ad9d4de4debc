using System.Xml.Linq;
using OxyPlot;
using Pincer.Cli.Files;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Plots;

/// <summary>Charts laid out on one white SVG page.</summary>
internal sealed class Figure(int width, int height)
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private readonly List<XElement> panels = [];

    public Figure Add(Chart chart, int left, int top, int across, int down)
    {
        string drawing = SvgExporter.ExportToString(chart.Model, across, down, isDocument: false, new Ruler(), true);
        if (chart.Model.GetLastPlotException() is { } fault)
            throw new InvalidOperationException("a chart could not be drawn", fault);
        var panel = new XElement(Svg + "g", XElement.Parse(drawing.TrimStart('\uFEFF')).Elements());
        panel.SetAttributeValue("transform", $"translate({Numbers.Whole(left)},{Numbers.Whole(top)})");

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
        var page = new XElement(
            Svg + "svg",
            new XAttribute("width", width),
            new XAttribute("height", height),
            new XAttribute("viewBox", $"0 0 {Numbers.Whole(width)} {Numbers.Whole(height)}"),
            new XElement(
                Svg + "rect", new XAttribute("width", width), new XAttribute("height", height), new XAttribute("fill", "white")),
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
