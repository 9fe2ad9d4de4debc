using Pincer.Common;
using Pincer.Expressions;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>
/// Missing numbers, which are faults only if a formula uses them. Each is a NaN whose payload says where it came from,
/// and arithmetic hands the payload on, so the cell can be named however far from it the fault is found.
/// </summary>
internal static class Holes
{
    private const long QuietNaN = 0x7FF8L << 48;
    private const int PlaceBits = 31, SourceMask = (1 << 20) - 1, TextSource = 1, LabelSource = 2, GapSource = 3;
    private const int FirstColumnSource = 4;

    /// <summary>A <c>NaN</c> that was typed in the model.</summary>
    public static double Typed(TextSpan span) => Make(TextSource, span.Start);

    /// <summary>A cell without a number, in a column that <see cref="DataFiles"/> has numbered.</summary>
    public static double Cell(int column, int row) =>
        column < SourceMask - FirstColumnSource ? Make(column + FirstColumnSource, row) : double.NaN;

    /// <summary>A label that a parameter holds, by its number in <see cref="DataFiles"/>.</summary>
    public static double Label(int number) => Make(LabelSource, number);

    /// <summary>An element that the host gave no value, by its number in <see cref="Binder.Gaps"/>.</summary>
    public static double Gap(int number) => Make(GapSource, number);

    /// <summary>The text that a hole stands for; null for a number, an empty cell or any other NaN.</summary>
    public static string? TextOf(Binder binder, double number)
    {
        (int source, int place) = Read(number);
        return source == LabelSource ? binder.Data.Label(place)
            : source >= FirstColumnSource ? binder.Data.Text(source - FirstColumnSource, place)
            : null;
    }

    /// <summary>Reports each constant that the model reads and that leaves a formula without a value at every point.</summary>
    public static void Check(Binder binder, Graph graph)
    {
        for (int id = 0; id < graph.Count && !binder.HasGivenUp; id++)
        {
            Node node = graph[id];
            foreach (double number in node.Values)
            {
                if (double.IsFinite(number))
                    continue;
                binder.Report(Explain(binder, number, node.Span));
                break;
            }

            if (node.Kind == NodeKind.Divide && graph[node.Right].Values.AsSpan().Contains(0.0))
                binder.Report(new(Fault.NotFinite, node.Span, $"{Subject(binder, node.Span)} divides by zero"));
        }
    }

    /// <summary>The error for a NaN or an infinity that the formula at <paramref name="use"/> reads.</summary>
    public static Refusal Explain(Binder binder, double number, TextSpan use)
    {
        (int source, int place) = Read(number);
        if (source == LabelSource && binder.Data.Label(place) is string label)
            return NotANumber(label, use);
        if (source >= FirstColumnSource && binder.Data.Explain(source - FirstColumnSource, place) is Diagnostic cell)
            return Refusal.Of(cell, use);
        if (source == GapSource && binder.Gaps.Explain(place, use) is Refusal gap)
            return gap;
        if (source == TextSource && place <= binder.Tree.Text.Length - "NaN".Length)
        {
            return new(
                Fault.NotFinite,
                new(place, "NaN".Length),
                "`NaN` is not a number, but a formula uses it",
                "put a number here, or skip it with `if`");
        }

        return double.IsNaN(number)
            ? new(
                Fault.NotFinite,
                use,
                $"{Subject(binder, use)} has no value",
                "look for 0/0, for the root or logarithm of a negative number, or for NaN in the data")
            : new(
                Fault.NotFinite,
                use,
                $"{Subject(binder, use)} is infinite",
                "only a bound may be; look for a division by zero or an overflow");
    }

    public static Refusal NotANumber(string label, TextSpan use) => new(
        Fault.Label,
        use,
        $"`{Wording.Excerpt(label)}` is a label, where a number is needed",
        "a label can be an index, or be compared with `==`");

    private static string Subject(Binder binder, TextSpan span) =>
        span == default ? "a part of an added constraint" : $"`{binder.Quote(span)}`";

    private static (int Source, int Place) Read(double number)
    {
        long bits = BitConverter.DoubleToInt64Bits(number);
        return (double.IsNaN(number) ? (int)(bits >> PlaceBits) & SourceMask : 0, (int)(bits & int.MaxValue));
    }

    private static double Make(int source, int place) =>
        BitConverter.Int64BitsToDouble(QuietNaN | ((long)source << PlaceBits) | (uint)place);
}
