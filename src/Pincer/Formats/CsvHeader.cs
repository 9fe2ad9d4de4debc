namespace Pincer.Formats;

/// <summary>Tells the header row of a CSV file from the titles above it and the data below.</summary>
internal static class CsvHeader
{
    private const int MostTitleRows = 100;

    /// <summary>The first row that is as full as the table, but for a corner, or -1. Titles are shorter, or set apart.</summary>
    public static int Find(CsvGrid grid)
    {
        int[] filled = [.. Enumerable.Range(0, Math.Min(grid.RowCount, MostTitleRows)).Select(row => Filled(grid, row))];
        if (filled.Length == 0)
            return -1;

        // A title whose commas are not quoted may have more cells than the header below it.
        for (int row = 0; row + 2 < filled.Length && grid.Width(row) > grid.Width(row + 1) && !HasNumber(grid, row + 1); row++)
            filled[row] = 0;
        int widest = filled.Max(), found = -1;
        for (int row = 0; row < filled.Length; row++)
        {
            bool hasCorner = grid[row, 0].IsEmpty, isFull = filled[row] >= widest - (hasCorner ? 1 : 0), hasNumber = HasNumber(
                grid, row);
            bool isSetApart = row > 0 && grid.Line(row) > grid.Line(row - 1) + 1;
            if (found >= 0 && isFull && !hasNumber && (widest == 1 ? HasNumberBelow(row) : isSetApart && HasNumberBelow(row)))
                found = row;
            else if (found < 0 && isFull && hasNumber && row > 0 && !isSetApart && IsHeaderWithGaps(row - 1))
                found = row - 1;
            else if (found < 0 && isFull)
                found = HasText(grid, row) || (hasCorner && filled[row] > 0) ? row : Above(row);
            if (isFull && hasNumber && (found != row || row + 2 >= filled.Length || grid.Line(row + 1) == grid.Line(row) + 1))
                break;
        }

        return found;

        bool IsHeaderWithGaps(int row) => 2 * filled[row] > widest && !HasNumber(grid, row);

        bool HasNumberBelow(int row) => Enumerable.Range(row + 1, filled.Length - row - 1).Any(below => HasNumber(grid, below));

        // Above a full row of numbers stands a header with gaps, a title, or rows of numbers with gaps.
        int Above(int row) => Enumerable.Range(0, row).LastOrDefault(above => HasText(grid, above), -1);
    }

    /// <summary>The other rows that could be the header, should the one found lack a column that is asked for.</summary>
    public static IEnumerable<int> Alternatives(CsvGrid grid, int header)
    {
        bool isOneColumn = header < 0 || grid.Width(header) == 1;
        return Enumerable.Range(0, Math.Min(grid.RowCount, MostTitleRows))
            .Where(row => row != header && (row < header || !HasNumber(grid, row)))
            .Where(row => isOneColumn || row == header - 1 || Filled(grid, row) > 1);
    }

    private static int Filled(CsvGrid grid, int row) =>
        Enumerable.Range(0, grid.Width(row)).Count(column => !grid[row, column].IsEmpty);

    private static bool HasNumber(CsvGrid grid, int row) =>
        Enumerable.Range(0, grid.Width(row)).Any(column => CsvNumber.IsNumber(grid[row, column]));

    private static bool HasText(CsvGrid grid, int row) =>
        Enumerable.Range(0, grid.Width(row)).Any(column => !grid[row, column].IsEmpty && !CsvNumber.IsNumber(grid[row, column]));
}
