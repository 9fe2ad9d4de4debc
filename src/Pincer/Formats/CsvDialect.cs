namespace Pincer.Formats;

/// <summary>Finds which character separates the cells of a CSV file.</summary>
internal static class CsvDialect
{
    private const int SampleLength = 1 << 20, SampleRows = 200;

    /// <summary>The separator, and how many lines at the top only declare it, as Excel's <c>sep=;</c> does.</summary>
    public static (char Separator, int SkippedLines) Detect(string text)
    {
        if (text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && text.AsSpan(4) is [',' or ';' or '\t' or '|', '\r' or '\n', ..])
            return (text[4], 1);

        // Commas also stand in numbers and in titles, so another separator wins if it makes a table of most of the rows.
        List<string> rows = Sample(text);
        int commas = LongestRun(rows, ',');
        foreach (char separator in "\t;")
        {
            int run = LongestRun(rows, separator);
            if (run > 0 && (run >= commas || (run > 1 && 2 * run > commas && rows.Exists(row => HasNumber(row, separator)))))
                return (separator, 0);
        }

        return (IsOneColumnOfDecimals(rows) ? ';' : ',', 0);
    }

    // The first rows that are not blank, with what stands in quotes masked.
    private static List<string> Sample(string text)
    {
        char[] sample = text.ToCharArray(0, Math.Min(text.Length, SampleLength));
        bool isQuoted = false;
        foreach (ref char character in sample.AsSpan())
        {
            isQuoted ^= character == '"';
            character = character == '"' ? ' '
                : !isQuoted ? character : character is ',' or ';' or '\t' or '\r' or '\n' ? '.' : character;
        }

        List<string> rows = [];
        foreach (ReadOnlySpan<char> row in sample.AsSpan().EnumerateLines())
        {
            if (rows.Count == SampleRows)
                break;
            if (row.ContainsAnyExcept(" ,;\t"))
                rows.Add(row.ToString());
        }

        return rows;
    }

    // The most rows in a row that have the same number of cells, and more than one.
    private static int LongestRun(List<string> rows, char separator)
    {
        int longest = 0, run = 0, previous = 0;
        foreach (string row in rows)
        {
            int count = row.AsSpan().Count(separator);
            (run, previous) = (count == 0 ? 0 : count == previous ? run + 1 : 1, count);
            longest = Math.Max(longest, run);
        }

        return longest;
    }

    private static bool HasNumber(string row, char separator) =>
        row.Split(separator) is { Length: > 1 } cells && Array.Exists(cells, cell => CsvNumber.IsNumber(cell.Trim()));

    // A header without a comma above rows such as 1,5.
    private static bool IsOneColumnOfDecimals(List<string> rows)
    {
        int header = rows.FindLastIndex(row => !CsvNumber.IsNumber(row.Trim()));
        return header >= 0 && header < rows.Count - 1 && !rows[header].Contains(',', StringComparison.Ordinal);
    }
}
