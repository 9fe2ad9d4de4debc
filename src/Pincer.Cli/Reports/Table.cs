using System.Text;

namespace Pincer.Cli.Reports;

/// <summary>
/// Indented columns of escaped text, with no rules, so that a report can be pasted anywhere. On a narrow screen the columns go on
/// below, in blocks that each repeat the first.
/// </summary>
internal sealed class Table(params string[] headings)
{
    private const int Indent = 2, WideGap = 3, NarrowGap = 2, ShortestName = 12;
    private readonly List<string[]> rows = [];

    /// <summary>From this column on, the cells are numbers that line up at their decimal points.</summary>
    public int FirstNumberColumn { get; init; } = int.MaxValue;

    /// <summary>Whether a row is a term and a sentence about it, which on a narrow screen goes on the lines below.</summary>
    public bool IsGlossary { get; init; }

    /// <summary>Adds a row. One of a single cell is a remark: faint, and free to run across the columns.</summary>
    public void Add(params string[] cells)
    {
        for (int column = 0; column < cells.Length; column++)
            cells[column] = SafeText.Escape(cells[column]);
        rows.Add(cells);
    }

    /// <summary>Writes the table, by default after an empty line; or nothing, if it has no rows.</summary>
    public void Write(Terminal terminal, bool isSetOff = true)
    {
        if (rows.Count == 0)
            return;
        (TextWriter writer, Palette palette, int room) = (terminal.Output, terminal.OutputPalette, terminal.Width);
        List<string[]> lines = headings.Length == 0 ? [.. rows] : [Array.ConvertAll(headings, SafeText.Escape), .. rows];
        int[] widths = Measure(lines);
        for (int column = FirstNumberColumn; column < widths.Length; column++)
            widths[column] = AlignNumbers(lines, column);
        int gap = Span(widths, 1, widths.Length, WideGap) <= room ? WideGap : NarrowGap;

        // A week's roster is better tight than in two blocks.
        if (FirstNumberColumn == 1 && Span(widths, 1, widths.Length, gap) > room && Span(widths, 1, widths.Length, 1) <= room)
            gap = 1;
        if (isSetOff)
            writer.WriteLine();
        if (IsGlossary && Span(widths, 1, widths.Length, gap) > room)
        {
            rows.ForEach(row => WriteStacked(writer, palette, row, room));
            return;
        }

        // Long names give way to the values.
        int excess = Span(widths, 1, widths.Length, gap) - room;
        if (excess > 0)
            widths[0] =
                Math.Min(widths[0], widths[0] - excess >= ShortestName ? widths[0] - excess : Math.Max(room / 3, ShortestName));
        for (int first = 1, end; first == 1 || first < widths.Length; first = end)
        {
            end = first + 1;
            while (end < widths.Length && Span(widths, first, end + 1, gap) <= room)
                end++;
            if (first > 1)
                writer.WriteLine();
            for (int index = 0; index < lines.Count; index++)
            {
                string[] row = lines[index];
                bool isHeading = index == 0 && headings.Length > 0;
                if (row.Length > 1)
                    writer.WriteLine(
                        isHeading ? palette.Faint(Line(row, widths, first, end, gap)) : Line(row, widths, first, end, gap));
                else if (first == 1)
                    SafeText.Wrap(row[0], room, Indent).ForEach(line => writer.WriteLine(palette.Faint(line)));
            }
        }
    }

    private static int[] Measure(List<string[]> lines)
    {
        int columns = 1;
        foreach (string[] row in lines)
            columns = Math.Max(columns, row.Length);
        var widths = new int[columns];
        foreach (string[] row in lines)
        {
            for (int column = 0; row.Length > 1 && column < row.Length; column++)
                widths[column] = Math.Max(widths[column], SafeText.Width(row[column]));
        }

        return widths;
    }

    /// <summary>How wide the first column and a run of others are together.</summary>
    private static int Span(int[] widths, int first, int end, int gap)
    {
        int span = Indent + widths[0];
        for (int column = first; column < end; column++)
            span += gap + widths[column];
        return span;
    }

    private static string Line(string[] row, int[] widths, int first, int end, int gap)
    {
        string cell = row[0].Length > widths[0] && widths[0] >= ShortestName ? SafeText.ShortenMiddle(row[0], widths[0]) : row[0];
        var line = new StringBuilder("  ").Append(cell);
        for (int column = first, before = 0; column < Math.Min(end, row.Length); before = column++)
        {
            // Padding in one call would run a vectorized fill, which takes longer to compile than a report to write.
            for (int width = Math.Min(SafeText.Width(cell), widths[before]); width < widths[before] + gap; width++)
                line.Append(' ');
            line.Append(cell = row[column]);
        }

        return line.ToString().TrimEnd();
    }

    private static void WriteStacked(TextWriter writer, Palette palette, string[] row, int room)
    {
        SafeText.Wrap(row[0], room, Indent).ForEach(writer.WriteLine);
        foreach (string sentence in row[1..])
            SafeText.Wrap(sentence, room, 3 * Indent).ForEach(line => writer.WriteLine(palette.Faint(line)));
    }

    /// <summary>Pads a column's numbers to one place of the point, under the end of its heading. Returns its width.</summary>
    private int AlignNumbers(List<string[]> lines, int column)
    {
        int[] numbers =
            [.. Enumerable.Range(0, lines.Count).Skip(headings.Length > 0 ? 1 : 0).Where(row => lines[row].Length > column)];
        int whole = numbers.Select(row => WholeDigits(lines[row][column])).DefaultIfEmpty().Max();
        int fraction = numbers.Select(row => lines[row][column].Length - WholeDigits(lines[row][column])).DefaultIfEmpty().Max();
        int heading = headings.Length > 0 ? SafeText.Width(lines[0][column]) : 0, width = Math.Max(whole + fraction, heading);
        foreach (int row in numbers)
            Pad(row, width - fraction - WholeDigits(lines[row][column]));
        if (headings.Length > 0)
            Pad(0, width - heading);
        return width;

        void Pad(int row, int spaces) =>
            lines[row] = [.. lines[row][..column], new string(' ', spaces) + lines[row][column], .. lines[row][(column + 1)..]];

        static int WholeDigits(string number) => number.AsSpan().IndexOfAny('.', 'e') is > 0 and int point
            && char.IsAsciiDigit(number[point - 1]) ? point : number.Length;
    }
}
