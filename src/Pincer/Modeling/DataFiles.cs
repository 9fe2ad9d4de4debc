using Pincer.Common;
using Pincer.Formats;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>
/// The CSV files of one text: which may be opened, and what has been read. Its bindings share it across threads.
/// </summary>
/// <param name="folder">What paths are relative to; null if no file may be opened.</param>
/// <param name="isConfined">Whether paths must stay inside the folder.</param>
internal sealed class DataFiles(string? folder, bool isConfined)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, CsvTable> tables = new(StringComparer.Ordinal);
    private readonly List<(CsvTable Table, int Column)> columns = [];
    private Dictionary<(CsvGrid Grid, int FirstRow, int Column), double[]>? numbers;
    private OrderedDictionary<string, int>? labels;
    private long cells;

    public CsvTable Open(TextExpression path, Budget budget)
    {
        try
        {
            string resolved = Resolve(path.Text);
            lock (gate)
            {
                string key = Path.GetFullPath(resolved);
                if (tables.TryGetValue(key, out CsvTable? table))
                    return table;
                table = tables[key] = new(CsvGrid.Load(resolved, budget.Limits, cells, budget.Deadline));
                cells += table.Grid.CellCount;
                return table;
            }
        }
        catch (Refusal refusal)
        {
            throw refusal.Elsewhere is null
                ? new(refusal.Fault, path.Span, refusal.Message, refusal.Mend)
                : Refusal.Of(refusal.Elsewhere, path.Span);
        }
        catch (Exception error) when (error is IOException or ArgumentException or UnauthorizedAccessException)
        {
            throw new Refusal(Fault.UnreadableFile, path.Span, $"`{Wording.Excerpt(path.Text)}` is not a path that can be read");
        }
    }

    /// <summary>A column's numbers, with a hole for each cell that has none. The array must not be changed.</summary>
    public double[] Numbers(CsvTable table, int column, Deadline deadline)
    {
        lock (gate)
        {
            if ((numbers ??= []).TryGetValue((table.Grid, table.FirstRow, column), out double[]? known))
                return known;
            double[] values = numbers[(table.Grid, table.FirstRow, column)] = table.Numbers(column, deadline);
            for (int row = 0; row < values.Length; row++)
                values[row] = double.IsNaN(values[row]) ? Holes.Cell(columns.Count, row) : values[row];
            columns.Add((table, column));
            return values;
        }
    }

    /// <summary>The error for a hole, or null if no such cell was read.</summary>
    public Diagnostic? Explain(int column, int row)
    {
        lock (gate)
            return column < columns.Count && row < columns[column].Table.RowCount
                ? columns[column].Table.Explain(row, columns[column].Column)
                : null;
    }

    /// <summary>The text of a cell without a number; null if it is empty, or if no such cell was read.</summary>
    public string? Text(int column, int row)
    {
        lock (gate)
        {
            return column < columns.Count && row < columns[column].Table.RowCount
                && columns[column].Table.Text(row, columns[column].Column) is { Length: > 0 } text ? text : null;
        }
    }

    /// <summary>The number under which a label is kept for <see cref="Label"/>.</summary>
    public int Intern(string label)
    {
        lock (gate)
            return (labels ??= []).TryAdd(label, labels.Count) ? labels.Count - 1 : labels[label];
    }

    public string? Label(int number)
    {
        lock (gate)
            return number < labels?.Count ? labels.GetAt(number).Key : null;
    }

    private string Resolve(string path)
    {
        if (folder is null)
        {
            throw new Refusal(
                Fault.FileNotAllowed,
                default,
                "this model may not read files",
                "load it from a file, allow it a folder, or supply the data as a parameter");
        }

        string resolved = Path.Combine(folder, path.Replace('\\', '/'));
        return isConfined && !IsInside(Path.GetFullPath(resolved), Path.GetFullPath(folder.Length == 0 ? "." : folder))
            ? throw new Refusal(
                Fault.FileNotAllowed,
                default,
                $"`{Wording.Excerpt(path)}` is outside the folder that this model may read, or behind a link",
                "move the file into that folder")
            : resolved;
    }

    // A link below the folder could lead anywhere, so none is followed.
    private static bool IsInside(string path, string root)
    {
        root = Path.TrimEndingDirectorySeparator(root);
        string prefix = Path.EndsInDirectorySeparator(root) ? root : root + Path.DirectorySeparatorChar;
        if (!path.StartsWith(prefix, OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal))
            return false;
        for (string? step = path; step?.Length > prefix.Length; step = Path.GetDirectoryName(step))
        {
            if (new FileInfo(step).LinkTarget is not null)
                return false;
        }

        return true;
    }
}
