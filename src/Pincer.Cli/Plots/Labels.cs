using OxyPlot;
using OxyPlot.Annotations;

namespace Pincer.Cli.Plots;

/// <summary>
/// The texts inside one chart. Each takes the first of its places where it is wholly in view and clear of marks, lines and the
/// texts before it. It is left out if there is none, so that nothing overprints.
/// </summary>
internal sealed class Labels : Annotation
{
    private const double Size = 11, Margin = 2, Distance = 6, MarkRadius = 5, LineStep = 3;
    private readonly List<Label> labels = [];

    /// <summary>Every side of a point, for a text that may stand on any.</summary>
    public static Side[] AnySide =>
        [Side.Right, Side.Above, Side.Left, Side.Below, new(1, -1), new(-1, 1), new(-1, -1), new(1, 1)];

    /// <summary>Points that no text may cover.</summary>
    public List<DataPoint> Marks { get; } = [];

    /// <summary>Lines that no text may cross.</summary>
    public List<IReadOnlyList<DataPoint>> Lines { get; } = [];

    public void Add(string text, OxyColor colour, IEnumerable<DataPoint> places, params Side[] sides) =>
        labels.Add(new Label(text, colour, [.. places], sides));

    public override void Render(IRenderContext rc)
    {
        OxyRect view = PlotModel.PlotArea;
        List<OxyRect> taken = Marks.ConvertAll(point => Around(Transform(point), new OxySize(2 * MarkRadius, 2 * MarkRadius)));
        ScreenPoint[] inked = [.. Lines.SelectMany(line => line.Zip(line.Skip(1), Dots)).SelectMany(dots => dots)];
        foreach (Label label in labels)
        {
            OxySize size = rc.MeasureText(label.Text, PlotModel.DefaultFont, Size);
            IEnumerable<OxyRect> boxes =
                label.Places.SelectMany(place => label.Sides.Select(side => Box(Transform(place), size, side)));
            foreach (OxyRect box in boxes.Where(IsFree).Take(1))
            {
                taken.Add(box.Inflate(Margin, 0));
                rc.DrawText(
                    box.Center, label.Text, label.Colour, PlotModel.DefaultFont, Size, FontWeights.Normal, 0,
                    HorizontalAlignment.Center, VerticalAlignment.Middle);
            }
        }

        bool IsFree(OxyRect box) => view.Contains(box.TopLeft) && view.Contains(box.BottomRight)
            && !taken.Exists(other => Overlap(box, other)) && !inked.Any(box.Contains);
    }

    private static OxyRect Around(ScreenPoint centre, OxySize size) =>
        new(centre.X - size.Width / 2, centre.Y - size.Height / 2, size.Width, size.Height);

    private static bool Overlap(OxyRect one, OxyRect other) =>
        one.Left < other.Right && other.Left < one.Right && one.Top < other.Bottom && other.Top < one.Bottom;

    private static OxyRect Box(ScreenPoint point, OxySize size, Side side) => Around(
        new(point.X + side.Across * (size.Width / 2 + Distance), point.Y + side.Down * (size.Height / 2 + Distance)), size);

    private IEnumerable<ScreenPoint> Dots(DataPoint from, DataPoint to)
    {
        const int MostDots = 400;
        (ScreenPoint start, ScreenVector way) = (Transform(from), Transform(to) - Transform(from));
        int count = double.IsFinite(way.Length) ? (int)Math.Min(way.Length / LineStep, MostDots) + 1 : 0;
        return Enumerable.Range(0, count).Select(dot => start + way * ((double)dot / count));
    }

    /// <summary>Where a text stands, seen from its point: -1, 0 or 1 in each direction of the page.</summary>
    public readonly record struct Side(int Across, int Down)
    {
        public static Side On => new(0, 0);

        public static Side Right => new(1, 0);

        public static Side Left => new(-1, 0);

        public static Side Above => new(0, -1);

        public static Side Below => new(0, 1);
    }

    private sealed record Label(string Text, OxyColor Colour, DataPoint[] Places, Side[] Sides);
}
