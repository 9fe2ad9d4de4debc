using System.Text;

namespace Pincer.Cli.Reports;

/// <summary>Indented columns of escaped text, with no rules, so that a report can be pasted anywhere.</summary>
internal sealed class Table(params string[] headings)
{
    private const int Gap = 3;
    private readonly List<string[]> rows = [];

    /// <summary>Adds a row. One of a single cell is a remark: faint, and free to run across the columns.</summary>
    public void Add(params string[] cells)
    {
        for (int column = 0; column < cells.Length; column++)
            cells[column] = SafeText.Escape(cells[column]);
        rows.Add(cells);
    }

    /// <summary>Writes the table, by default after an empty line; or nothing, if it has no rows.</summary>
    public void Write(TextWriter writer, Palette palette, bool isSetOff = true)
    {
        if (rows.Count == 0)
            return;
        string[] heads = Array.ConvertAll(headings, SafeText.Escape);
        int columns = heads.Length;
        foreach (string[] row in rows)
            columns = Math.Max(columns, row.Length);
        var widths = new int[columns];
        Widen(widths, heads);
        foreach (string[] row in rows)
            Widen(widths, row);

        if (isSetOff)
            writer.WriteLine();
        if (heads.Length > 0)
            writer.WriteLine(palette.Faint(Line(heads, widths)));
        foreach (string[] row in rows)
            writer.WriteLine(row.Length == 1 ? palette.Faint(Line(row, widths)) : Line(row, widths));
    }

    private static void Widen(int[] widths, string[] row)
    {
        for (int column = 0; column < row.Length - 1; column++)
            widths[column] = Math.Max(widths[column], SafeText.Width(row[column]));
    }

    private static string Line(string[] row, int[] widths)
    {
        var line = new StringBuilder("  ");
        for (int column = 0; column < row.Length - 1; column++)
        {
            // Padding in one call would run a vectorized fill, which takes longer to compile than a report to write.
            line.Append(row[column]);
            for (int width = SafeText.Width(row[column]); width < widths[column] + Gap; width++)
                line.Append(' ');
        }

        return line.Append(row[^1]).ToString().TrimEnd();
    }
}
