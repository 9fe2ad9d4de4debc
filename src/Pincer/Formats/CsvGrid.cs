using System.Globalization;
using nietras.SeparatedValues;
using Pincer.Common;
using Pincer.Syntax;

namespace Pincer.Formats;

/// <summary>The cells of a CSV file, unquoted and trimmed, without its blank rows.</summary>
internal sealed class CsvGrid
{
    private const int BytesPerCell = 64;

    private readonly char[] characters;
    private readonly List<int> cellEnds, rowEnds = [0], lines = [];
    private int length;

    private CsvGrid(string path, char separator, int size, int cells) =>
        (Path, Separator, characters, cellEnds) =
            (path, separator, GC.AllocateUninitializedArray<char>(size), new(cells + 1) { 0 });

    public string Path { get; }

    public char Separator { get; }

    public int RowCount => lines.Count;

    public int CellCount => cellEnds.Count - 1;

    /// <summary>That the encoding had to be guessed, if it did.</summary>
    public Diagnostic? Warning { get; private init; }

    /// <summary>A cell's text; empty past the end of its row.</summary>
    public ReadOnlySpan<char> this[int row, int column] =>
        column >= Width(row) ? [] : characters.AsSpan()[cellEnds[rowEnds[row] + column]..cellEnds[rowEnds[row] + column + 1]];

    /// <summary>Reads a file, of which <paramref name="usedCells"/> of the limit are spent already.</summary>
    /// <exception cref="Refusal">It cannot be read, or is too large.</exception>
    public static CsvGrid Load(string path, ModelLimits limits, long usedCells, Deadline deadline)
    {
        long room = Math.Min(limits.CsvCells - usedCells, Array.MaxLength / 2);
        string? text = TextDecoder.Load(path, Math.Max(room, 1 << 14) * BytesPerCell, out Diagnostic? warning);
        text = text is null ? null : CsvQuotes.HideMarks(text);
        (char separator, int skipped) = text is null ? default : CsvDialect.Detect(text);
        long cells = text is null
            ? long.MaxValue
            : (long)text.AsSpan().Count(separator) + Math.Max(text.AsSpan().Count('\n'), text.AsSpan().Count('\r'));
        if (cells > room)
        {
            throw Refusal.PastLimit(
                default, $"`{Wording.Excerpt(path, 260)}` has too many cells", limits.CsvCells, nameof(limits.CsvCells));
        }

        var grid = new CsvGrid(path, separator, text!.Length, (int)cells + 1) { Warning = warning };
        if (text.Contains('\0', StringComparison.Ordinal))
            throw grid.Malformed(0, 0, "this is not a text file", "export the sheet as CSV");
        grid.Read(text, skipped, deadline);
        return grid;
    }

    /// <summary>How many cells a row has, empty ones included.</summary>
    public int Width(int row) => rowEnds[row + 1] - rowEnds[row];

    /// <summary>The line of the file on which a row begins.</summary>
    public int Line(int row) => lines[row];

    public Diagnostic At(Fault fault, int row, int column, string message, string? mend = null) =>
        new(DiagnosticList.Code(fault), message) { File = Path, Line = lines[row], Column = column + 1, Mend = mend };

    private void Read(string text, int skippedLines, Deadline deadline)
    {
        var options = new SepReaderOptions(new Sep(Separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            CultureInfo = CultureInfo.InvariantCulture,
        };
        int line = 1;
        try
        {
            using SepReader reader = options.FromText(text);
            foreach (SepReader.Row row in reader)
            {
                if ((row.RowIndex & 0xFF) == 0)
                    deadline.ThrowIfPassed();
                int start = length;
                for (int column = 0; column < row.ColCount && row.RowIndex >= skippedLines; column++)
                    AddCell(row[column].Span.Trim(), line, column);
                if (length == start)
                    cellEnds.RemoveRange(rowEnds[^1] + 1, CellCount - rowEnds[^1]);
                else
                    EndRow(line);
                line += 1 + Math.Max(row.Span.Count('\n'), row.Span.Count('\r'));
            }
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw Malformed(line, 0, "this row is too long", "look for a quote that is never closed");
        }
    }

    private void EndRow(int line)
    {
        rowEnds.Add(CellCount);
        lines.Add(line);
    }

    private void AddCell(ReadOnlySpan<char> cell, int line, int column)
    {
        if (cell.Contains('"'))
        {
            // A stray quote would swallow the cells after it without a word.
            bool isQuoted = cell is ['"', .., '"'];
            string inner = isQuoted ? cell[1..^1].ToString() : cell.ToString();
            bool isStray = isQuoted
                ? inner.Replace("\"\"", "", StringComparison.Ordinal).Contains('"', StringComparison.Ordinal)
                : cell.ContainsAny(Separator, '\r', '\n') || cell[0] == '"';
            if (isStray)
            {
                throw Malformed(
                    line,
                    column + 1,
                    "a quote in this cell is not closed",
                    "put the whole cell in quotes, and double each quote inside it");
            }

            cell = (isQuoted ? inner.Replace("\"\"", "\"", StringComparison.Ordinal) : inner).AsSpan().Trim();
        }

        cell.Replace(characters.AsSpan(length), CsvQuotes.HiddenMark, '"');
        cellEnds.Add(length += cell.Length);
    }

    private Refusal Malformed(int line, int column, string message, string mend) =>
        Refusal.Of(new(DiagnosticList.Code(Fault.MalformedCsv), message)
        {
            File = Path,
            Line = line,
            Column = column,
            Mend = mend,
        });
}
