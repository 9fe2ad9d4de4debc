using Pincer.Formats;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Reads sets and parameters from CSV files, matching rows and columns by label wherever an index has labels.</summary>
internal sealed class CsvImport
{
    private readonly Binder binder;
    private readonly Definition definition;
    private readonly CallExpression call;
    private readonly CsvTable table;

    // The column that the call names, or -1.
    private readonly int named = -1;

    private CsvImport(Binder binder, Definition definition)
    {
        (this.binder, this.definition, call) = (binder, definition, definition.Csv!);
        if (call.Arguments is not ([TextExpression] or [TextExpression, TextExpression]))
            throw new Refusal(Fault.Arguments, call.Span, "`csv` takes a file and, if you like, a column, each in quotes", "write `csv(\"data.csv\", \"column\")`");
        table = binder.Data.Open((TextExpression)call.Arguments[0], binder.Budget);
        if (table.Grid.Warning is Diagnostic warning)
            binder.Diagnostics.Add(warning, call.Span);
        if (call.Arguments is [_, TextExpression header])
        {
            table = table.UnderHeader(header.Text);
            if ((named = table.Find(header.Text)) < 0)
                throw MissingColumn(header);
        }

        if (table.RowCount == 0)
            throw new Refusal(Fault.MalformedCsv, call.Span, $"{File} has no rows of data");
        table.CheckWidths();
        WarnOfDoubtfulRows();
    }

    private string File => $"`{Wording.Excerpt(((TextExpression)call.Arguments[0]).Text)}`";

    public static Axis ReadSet(Binder binder, Definition definition) => new CsvImport(binder, definition).ReadSet();

    /// <summary>The parameter's value; <paramref name="declared"/> is the shape in its brackets.</summary>
    public static Quantity ReadParameter(Binder binder, Definition definition, Shape declared) => new CsvImport(binder, definition).ReadParameter(declared);

    private Axis ReadSet()
    {
        if (named < 0)
            throw new Refusal(Fault.Arguments, call.Span, "a set is read from one column", $"name it after the file; the headers are {Wording.Some(table.Headers)}");
        List<string> labels = new(table.RowCount);
        Dictionary<string, int> positions = new(table.RowCount, StringComparer.Ordinal);
        for (int row = 0; row < table.RowCount; row++)
        {
            binder.Budget.Poll(1);
            string label = table.Text(row, named);
            if (label.Length == 0)
                throw Refusal.Of(table.At(Fault.UnmatchedLabel, row, named, $"this row has no label in the column `{Wording.Excerpt(table.Headers[named])}`", "give it one, or remove the row"), call.Span);
            if (!positions.TryAdd(label, row))
                throw Repeated(label, row, named);
            labels.Add(label);
        }

        return new(labels, positions) { Header = table.Headers[named] };
    }

    private Quantity ReadParameter(Shape declared)
    {
        if (!declared.IsDense || declared.Rank > (named < 0 ? 2 : 1))
            throw new Refusal(Fault.Shape, call.Span, $"`{definition.Name.Name}` runs over {declared}, but this gives {(named < 0 ? "a table" : "one column")}");
        Axis? down = declared.Axes.ElementAtOrDefault(0), across = declared.Axes.ElementAtOrDefault(1);
        int labels = down?.Labels is null ? -1 : FindLabelColumn(down);
        int[]? rows = labels < 0 ? null : Match(down!, table.RowCount, row => table.Text(row, labels), row => (row, labels), "row");
        int[] columns = named >= 0 ? [named]
            : across?.Labels is null ? BodyColumns(labels)
            : Match(across, table.Headers.Count, column => column == labels ? "" : table.Headers[column], column => (-1, column), "column");

        int count = rows?.Length ?? table.RowCount;
        bool isList = named >= 0 || Math.Max(declared.Rank, definition.Rank) == 1;
        Shape found = isList && columns.Length == 1 ? Shape.Counting(count) : Shape.Counting(count, columns.Length);
        if (declared.Rank > 0 && !declared.HasLengthsOf(found))
            throw new Refusal(Fault.Shape, call.Span, $"`{definition.Name.Name}` runs over {declared}, but {File} has {Wording.Count(count, "row")} and gives {Wording.Count(columns.Length, "column")}");
        return new(declared.Rank > 0 ? declared : found) { Numbers = ReadCells(rows, columns) };
    }

    private double[] ReadCells(int[]? rows, int[] columns)
    {
        double? filler = definition.Default is null ? null : binder.Root.BindConstant(definition.Default, "a default").Number;
        if (rows is null && filler is null && columns.Length == 1)
            return binder.Data.Numbers(table, columns[0], binder.Budget.Deadline);

        // Short rows make a table larger than its file.
        int count = rows?.Length ?? table.RowCount;
        binder.Budget.CsvCells.Check((double)table.RowCount * columns.Length, call.Span);
        var cells = new double[count * columns.Length];
        for (int position = 0; position < columns.Length; position++)
        {
            binder.Budget.Poll(count);
            double[] numbers = binder.Data.Numbers(table, columns[position], binder.Budget.Deadline);
            for (int element = 0; element < count; element++)
            {
                int row = rows?[element] ?? element;
                bool isFilled = filler is not null && double.IsNaN(numbers[row]) && table.Cell(row, columns[position]).IsEmpty;
                cells[(element * columns.Length) + position] = isFilled ? filler!.Value : numbers[row];
            }
        }

        return cells;
    }

    // All columns but those of labels, which hold no number at all or stand under an empty corner, and trailing blank ones.
    private int[] BodyColumns(int labels)
    {
        int first = 0, end = table.Headers.Count;
        while (end > 0 && table.Headers[end - 1].Length == 0 && !AnyCell(end - 1, static cell => cell.Length > 0))
            end--;
        bool hasCorner = end > 1 && table.Headers[0].Length == 0 && table.Headers[1].Length > 0;
        while (first < end && ((first == 0 && hasCorner) || first == labels || IsLabelColumn(first)))
            first++;
        if (first == end)
            throw new Refusal(Fault.MalformedCsv, call.Span, $"{File} has no column of numbers");
        if (!(hasCorner && IsLabelColumn(0)) && table.Headers.Skip(first).Take(end - first).All(header => CsvNumber.IsNumber(header)))
            Warn(-1, first, "this row is read as the header, though it holds numbers", "if it is data, add a header above it");
        if (table.Headers.Count == 1 && AnyCell(0, static cell => cell.Contains(',', StringComparison.Ordinal)))
            Warn(0, 0, "the file is read as one column, whose commas stand inside numbers", "if it has more, give each a header");
        return [.. Enumerable.Range(first, end - first).Where(column => column != labels && (table.Headers[column].Length > 0 || table.FirstRow == 0 || !IsLabelColumn(column)))];
    }

    private bool IsLabelColumn(int column) =>
        !AnyCell(column, static cell => CsvNumber.IsNumber(cell)) && (table.Headers[column].Length == 0 || AnyCell(column, static cell => cell.Length > 0));

    private bool AnyCell(int column, Func<string, bool> test) => Enumerable.Range(0, table.RowCount).Any(row => test(table.Text(row, column)));

    // The column under the header that the set came from; else the first that holds the most of its labels.
    private int FindLabelColumn(Axis set)
    {
        if (set.Header is not null && table.Find(set.Header) is >= 0 and int same)
            return same;
        HashSet<string> labels = [.. set.Labels!.Select(CsvTable.Loosely)];
        int best = 0, most = 0;
        for (int column = 0; column < table.Headers.Count && most < labels.Count; column++)
        {
            binder.Budget.Poll(table.RowCount);
            int held = column == named ? 0 : Enumerable.Range(0, table.RowCount).Select(row => CsvTable.Loosely(table.Text(row, column))).Distinct().Count(labels.Contains);
            (best, most) = held > most ? (column, held) : (best, most);
        }

        return best;
    }

    // For each label of a set, the one row or column that has it: exactly, or else in another case.
    private int[] Match(Axis set, int count, Func<int, string> labelOf, Func<int, (int Row, int Column)> cellOf, string what)
    {
        var matches = new int[set.Count];
        matches.AsSpan().Fill(-1);
        Dictionary<string, int>? loose = null;
        for (int candidate = 0; candidate < count; candidate++)
        {
            binder.Budget.Poll(1);
            string label = labelOf(candidate);
            long position = set.Find(label);
            if (position < 0)
                position = (loose ??= LoosePositions(set)).GetValueOrDefault(CsvTable.Loosely(label), -1);
            if (position >= 0 && matches[position] >= 0)
                throw Repeated(label, cellOf(candidate).Row, cellOf(candidate).Column);
            if (position >= 0)
                matches[position] = candidate;
        }

        string[] missing = [.. set.Labels!.Where((_, position) => matches[position] < 0)];
        if (missing.Length == 0)
            return matches;
        string? near = Wording.Nearest(missing[0], Enumerable.Range(0, count).Select(labelOf).Where(label => set.Find(label) < 0));
        throw new Refusal(Fault.UnmatchedLabel, call.Span, $"{File} has no {what} for {Wording.Some(missing)}", near is null ? $"add the {what}, or take the label out of the set" : $"it has `{Wording.Excerpt(near)}`");
    }

    private static Dictionary<string, int> LoosePositions(Axis set)
    {
        Dictionary<string, int> positions = new(StringComparer.Ordinal);
        foreach ((int position, string label) in set.Labels!.Select(CsvTable.Loosely).Index())
            positions[label] = positions.ContainsKey(label) ? -1 : position;
        return positions;
    }

    private Refusal Repeated(string label, int row, int column) =>
        Refusal.Of(table.At(Fault.UnmatchedLabel, row, column, $"the label `{Wording.Excerpt(label)}` appears a second time", "remove one, or rename it"), call.Span);

    private Refusal MissingColumn(TextExpression header) => new(
        Fault.MissingColumn,
        header.Span,
        $"{File} has no column `{Wording.Excerpt(header.Text)}`",
        table.FirstRow == 0 ? (table.RowCount == 0 ? "the file is empty" : "it has no header row") : Wording.Suggest(header.Text, table.Headers) ?? $"its headers are {Wording.Some(table.Headers)}");

    private void Warn(int row, int column, string message, string mend) =>
        binder.Diagnostics.Add(table.At(Fault.DoubtfulData, row, column, message, mend) with { IsWarning = true }, call.Span);

    private void WarnOfDoubtfulRows()
    {
        int last = table.RowCount - 1;
        if (last > 0 && table.Text(last, 0).TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM" or "SUMME" or "GESAMT" or "ИТОГО" or "ВСЕГО")
            Warn(last, 0, "this row looks like a total, but is read as data", "remove it");
        if (table.Headers.Count == 1 && table.Grid.Line(table.FirstRow + last) - table.Grid.Line(table.FirstRow) > last)
            binder.Diagnostics.Warn(Fault.DoubtfulData, call.Span, $"the blank rows of {File} are skipped, though in a single column they may be empty cells", "remove them, or fill them in");
    }
}
