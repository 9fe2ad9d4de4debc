using System.Collections.Concurrent;
using Pincer.Common;
using Pincer.Syntax;

namespace Pincer.Formats;

/// <summary>A CSV file as a header and the rows below it. Rows and columns count from 0, and threads may share it.</summary>
internal sealed class CsvTable
{
    private readonly CsvGrid grid;
    private readonly int header;
    private readonly Lazy<DecimalMarks> fileMarks;
    private readonly ConcurrentDictionary<int, Diagnostic[]> doubts = new();

    public CsvTable(CsvGrid grid)
        : this(grid, CsvHeader.Find(grid))
    {
    }

    private CsvTable(CsvGrid grid, int header)
    {
        (this.grid, this.header) = (grid, header);
        int width = header < 0 ? 0 : grid.Width(header);
        for (int row = 0; header < 0 && row < grid.RowCount; row++)
            width = Math.Max(width, grid.Width(row));
        Headers = [.. Enumerable.Range(0, width).Select(column => header < 0 ? "" : grid[header, column].ToString())];
        fileMarks =
            new(() => Enumerable.Range(0, width).Aggregate(DecimalMarks.None, (marks, column) => marks | ShownMarks(column)));
    }

    /// <summary>Each column's header; all are empty in a file that has only numbers.</summary>
    public IReadOnlyList<string> Headers { get; }

    public int RowCount => grid.RowCount - FirstRow;

    public CsvGrid Grid => grid;

    /// <summary>The row of the grid that is row 0 here.</summary>
    public int FirstRow => header + 1;

    /// <summary>Reads a file on its own.</summary>
    /// <exception cref="FormulaException">It cannot be read.</exception>
    public static CsvTable Load(string path, ModelLimits? limits = null, Deadline deadline = default)
    {
        try
        {
            var table = new CsvTable(CsvGrid.Load(path, limits ?? ModelLimits.Default, 0, deadline));
            table.CheckWidths();
            return table;
        }
        catch (Refusal refusal)
        {
            throw refusal.About(path);
        }
    }

    /// <summary>A header or a label as it is compared when the exact spelling is not found.</summary>
    public static string Loosely(string text) =>
        string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).ToUpperInvariant();

    public ReadOnlySpan<char> Cell(int row, int column) => grid[FirstRow + row, column];

    public string Text(int row, int column) => Cell(row, column).ToString();

    /// <summary>A diagnostic about a cell; row -1 is the header.</summary>
    public Diagnostic At(Fault fault, int row, int column, string message, string? mend = null) =>
        grid.At(fault, Math.Max(FirstRow + row, 0), column, message, mend);

    /// <summary>The column with a header, or -1.</summary>
    /// <exception cref="Refusal">Two have it.</exception>
    public int Find(string name)
    {
        int[] matches = [.. Enumerable.Range(0, Headers.Count).Where(column => Headers[column] == name)];
        if (matches.Length == 0)
            matches = [.. Enumerable.Range(0, Headers.Count).Where(column => Loosely(Headers[column]) == Loosely(name))];
        return matches.Length > 1
            ? throw Refusal.Of(At(
                Fault.MissingColumn, -1, matches[1], $"two columns are headed `{Wording.Excerpt(name)}`", "rename one"))
            : matches.Length == 1 ? matches[0] : -1;
    }

    /// <summary>The table under whichever of the top rows has a header, since a title may look like one; else this.</summary>
    public CsvTable UnderHeader(string name)
    {
        if (Find(name) >= 0)
            return this;
        foreach (int row in CsvHeader.Alternatives(grid, header))
        {
            if (new CsvTable(grid, row) is var table && table.Find(name) >= 0)
                return table;
        }

        return this;
    }

    /// <summary>Refuses a row with cells beyond the header, which a comma inside an unquoted number makes.</summary>
    public void CheckWidths()
    {
        for (int row = 0; row < RowCount; row++)
        {
            for (int column = Headers.Count; column < grid.Width(FirstRow + row); column++)
            {
                if (!Cell(row, column).IsEmpty)
                {
                    throw Refusal.Of(At(
                        Fault.MalformedCsv,
                        row,
                        column,
                        $"this row has more cells than the header's {Wording.Number(Headers.Count)}",
                        "put a number that holds a comma in quotes, or give every column a header"));
                }
            }
        }
    }

    /// <summary>The warnings for reading one column, or with -1 the whole table. A sweep asks for them in every case.</summary>
    public Diagnostic[] Doubts(int column) => doubts.GetOrAdd(column, named => [.. CsvDoubts.Of(this, named)]);

    /// <summary>A column's numbers, with NaN for each cell that has none; <see cref="Explain"/> says why.</summary>
    public double[] Numbers(int column, Deadline deadline = default)
    {
        var numbers = new double[RowCount];
        DecimalMarks? settled = null;
        for (int row = 0; row < numbers.Length; row++)
        {
            if ((row & 0xFFF) == 0)
                deadline.ThrowIfPassed();
            ReadOnlySpan<char> cell = Cell(row, column);
            double point = CsvNumber.Read(cell, '.'), comma = double.IsNaN(point) || MayBeGrouped(cell)
                ? CsvNumber.Read(cell, ',')
                : point;
            numbers[row] = double.IsNaN(point) ? comma
                : double.IsNaN(comma) || comma == point ? point
                : (settled ??= Settle(column)) switch
                {
                    DecimalMarks.Point => point,
                    DecimalMarks.Comma => comma,
                    DecimalMarks.None when grid.Separator != ';' && Currencies.UsesPoint(cell) => point,
                    DecimalMarks.None when grid.Separator != ';' && cell.Contains('.') && !CsvNumber.IsMoney(cell) => point,
                    _ => double.NaN,
                };
        }

        return numbers;
    }

    /// <summary>
    /// The first row whose cell is read with a decimal point that may well part thousands, or -1: its column shows no decimals
    /// elsewhere, and the file's separator is one that goes with decimal commas.
    /// </summary>
    public int FindDoubtfulPoint(int column)
    {
        if (grid.Separator == ',' || ShownMarks(column) != DecimalMarks.None || Settle(column) == DecimalMarks.Comma)
            return -1;
        IEnumerable<int> rows = Enumerable.Range(0, RowCount).Where(row => CsvNumber.IsNumber(Cell(row, column)));
        return rows.Any(row => !Cell(row, column).Contains('.'))
            ? rows.FirstOrDefault(row => Cell(row, column).Contains('.') && !Currencies.UsesPoint(Cell(row, column)), -1)
            : -1;
    }

    /// <summary>The error for a cell that has no number.</summary>
    public Diagnostic Explain(int row, int column)
    {
        ReadOnlySpan<char> cell = Cell(row, column);
        string where = Headers[column].Length == 0
            ? $"column {Wording.Number(column + 1)}"
            : $"the column `{Wording.Excerpt(Headers[column])}`";
        string place = $"in row {Wording.Number(grid.Line(FirstRow + row))} of {where}", text = Wording.Excerpt(cell);
        if (cell.IsEmpty)
            return At(Fault.Cell, row, column, $"the cell {place} is empty", "fill it in, or write `default 0` after `csv(...)`");
        string readings = $"{Wording.Number(CsvNumber.Read(cell, '.'))} or {Wording.Number(CsvNumber.Read(cell, ','))}";
        return CsvNumber.IsNumber(cell)
            ? At(
                Fault.Cell,
                row,
                column,
                $"`{text}` {place} may be {readings}, and nothing else in the file settles it",
                "save the file without thousands separators, and with decimal points")
            : At(Fault.Cell, row, column, $"`{text}` {place} is not a number", "put a number there, or remove the row");
    }

    private static bool MayBeGrouped(ReadOnlySpan<char> cell)
    {
        ReadOnlySpan<char> tail = cell[(cell.LastIndexOfAny('.', ',') + 1)..];
        return tail.Length < cell.Length && tail.Length - tail.TrimStart("0123456789").Length == 3;
    }

    // The marks that some cell of a column can be read with, and not with the other.
    private DecimalMarks ShownMarks(int column)
    {
        DecimalMarks shown = DecimalMarks.None;
        for (int row = 0; row < RowCount; row++)
        {
            ReadOnlySpan<char> cell = Cell(row, column);
            bool mayShowMore = shown == DecimalMarks.None
                ? cell.ContainsAny('.', ',')
                : shown != DecimalMarks.Either && cell.Contains(shown == DecimalMarks.Point ? ',' : '.');
            if (mayShowMore && CsvNumber.Marks(cell) is var marks && marks != DecimalMarks.Either)
                shown |= marks;
        }

        return shown;
    }

    // Between commas, a quoted "3,4" in another column is too little to make 1.250 a thousand times larger.
    private DecimalMarks Settle(int column) =>
        ShownMarks(column) is var own && own != DecimalMarks.None ? own
        : fileMarks.Value == DecimalMarks.Comma && grid.Separator == ','
        && Enumerable.Range(0, RowCount).Any(row => Cell(row, column).Contains('.'))
            ? DecimalMarks.Either
        : fileMarks.Value;
}
