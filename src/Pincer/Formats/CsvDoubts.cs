using Pincer.Syntax;

namespace Pincer.Formats;

/// <summary>Warnings for a table that was read, but perhaps not as its author meant.</summary>
internal static class CsvDoubts
{
    // A larger table was written by a program, which adds no totals; and looking would double the time to read it.
    private const int MostCellsSearched = 200_000;
    private const int MostLabelColumns = 3;

    private static readonly string[] MissingValues = ["N/A", "#N/A", "NA", "NAN", "NULL", "NONE", "-", "?"];

    /// <param name="table">With at least one row.</param>
    /// <param name="named">The one column that is read, or -1 for the whole table.</param>
    public static IEnumerable<Diagnostic> Of(CsvTable table, int named)
    {
        bool isSmall = (long)table.RowCount * table.Headers.Count <= MostCellsSearched;
        int[] columns = !isSmall ? [] : named >= 0 ? [named] : [.. Enumerable.Range(0, table.Headers.Count)];
        double[][] numbers = Array.ConvertAll(columns, column => table.Numbers(column));
        int[] numeric = [.. columns.Where((_, index) => !Array.TrueForAll(numbers[index], double.IsNaN))];
        numbers = Array.FindAll(numbers, column => !Array.TrueForAll(column, double.IsNaN));

        if (TotalRow(table, numbers, isSmall) is >= 0 and int row)
            yield return Warning(table, row, 0, "this row looks like a total, but is read as data", "remove it");
        if (named < 0 && TotalColumn(table, numeric, numbers) is >= 0 and int total)
            yield return Warning(table, -1, total, "this column looks like a total, but is read as data", "remove it");
        if (named < 0 && IsHeaderData(table, numeric))
        {
            yield return Warning(
                table, -1, numeric[0], "this row is read as the header, though it may be data",
                "if it is, add a header above it");
        }

        if (table.Headers.Count == 1 && numeric.Length == 1 && Rows(table).All(each => table.Cell(each, 0).Contains(' '))
            && !CsvNumber.IsMoney(table.Cell(0, 0)) && table.Cell(0, 0) is not [.., '%'])
        {
            const string Mend = "if it has more, put commas between them";
            yield return Warning(table, 0, 0, "the file is read as one column, whose spaces stand inside numbers", Mend);
        }

        foreach (Diagnostic doubt in numeric.SelectMany(column => OfNumbers(table, column)))
            yield return doubt;
    }

    /// <summary>The warnings about how one column's numbers are written.</summary>
    public static IEnumerable<Diagnostic> OfNumbers(CsvTable table, int column)
    {
        if (table.FindDoubtfulPoint(column) is >= 0 and int row && table.Numbers(column)[row] is var value
            && !double.IsNaN(value))
        {
            string reading =
                $"`{Wording.Excerpt(table.Cell(row, column))}` is read as {Wording.Number(value)}, but may be in thousands";
            yield return Warning(table, row, column, reading, "save the file without thousands separators");
        }
    }

    private static IEnumerable<int> Rows(CsvTable table) => Enumerable.Range(0, table.RowCount);

    private static int TotalRow(CsvTable table, double[][] numbers, bool isSmall)
    {
        int last = table.RowCount - 1;
        IEnumerable<int> searched = last == 0 ? [] : isSmall ? Rows(table) : [last];
        int named = searched.FirstOrDefault(row => IsNamed(row, mayHaveSubject: false), -1);
        if (named >= 0)
            return named;

        // A column of prices or shares beside the amounts has no total, so the last row is tried in each column alone too.
        int found = CsvTotals.Find(numbers, IsSetApart);
        return found >= 0 ? found
            : last > 2 && numbers.Any(column => CsvTotals.Find([column], IsSetApart) == last) ? last
            : -1;

        bool IsNamed(int row, bool mayHaveSubject) => Enumerable.Range(0, Math.Min(table.Headers.Count, MostLabelColumns))
            .Any(column => CsvTotals.IsNamed(table.Text(row, column), mayHaveSubject));

        bool IsSetApart(int row) =>
            IsNamed(row, mayHaveSubject: true) || (table.Cell(row, 0).IsEmpty && !table.Cell(1, 0).IsEmpty);
    }

    private static int TotalColumn(CsvTable table, int[] numeric, double[][] numbers)
    {
        if (numeric.Length < 3)
            return -1;
        int named = Array.FindIndex(numeric, column => CsvTotals.IsNamed(table.Headers[column], mayHaveSubject: false));
        if (named >= 0 || table.FirstRow == 0)
            return named >= 0 ? numeric[named] : -1;
        double[][] rows = [.. Rows(table).Select(row => Array.ConvertAll(numbers, column => column[row]))];
        int found = CsvTotals.Find(rows, place => CsvTotals.IsNamed(table.Headers[numeric[place]], mayHaveSubject: true));
        return found >= 0 ? numeric[found] : -1;
    }

    // A header of numbers alone has its own warning. This is for a first row of data that a gap made look like text.
    private static bool IsHeaderData(CsvTable table, int[] numeric)
    {
        string[] headers = Array.ConvertAll(numeric, column => table.Headers[column]);
        int numbers = headers.Count(header => CsvNumber.IsNumber(header));
        int gaps = headers.Count(header => MissingValues.Contains(header.ToUpperInvariant()) || header is ['#', .., '!' or '?']);
        return table.FirstRow > 0 && numbers < headers.Length
            && (numbers + gaps == headers.Length || (numbers > 0 && CsvNumber.IsNumber(table.Headers[0])));
    }

    private static Diagnostic Warning(CsvTable table, int row, int column, string message, string mend) =>
        table.At(Fault.DoubtfulData, row, column, message, mend) with { IsWarning = true };
}
