using Pincer.Formats;
using Pincer.Modeling.Tables;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Reads sets and parameters from CSV files, matching rows and columns by label wherever an index has labels.</summary>
internal sealed partial class CsvImport
{
    private readonly Binder binder;

    // Null when a set is read.
    private readonly Definition definition;
    private readonly CallExpression call;
    private readonly CsvTable table;

    // The column that the call names, or -1.
    private readonly int named = -1;

    private CsvImport(Binder binder, CallExpression call, Definition? parameter = null)
    {
        (this.binder, this.call, definition) = (binder, call, parameter!);
        if (call.Arguments.Length == 0 || !Array.TrueForAll(call.Arguments, argument => argument is TextExpression)
            || (parameter is not null && call.Arguments.Length > 2))
        {
            throw new Refusal(
                Fault.Arguments,
                call.Span,
                "`csv` takes a file and, if you like, a column, each in quotes; only a set of tuples takes several columns",
                "write `csv(\"data.csv\", \"column\")`");
        }

        table = binder.Data.Open((TextExpression)call.Arguments[0], binder.Budget);
        if (table.Grid.Warning is Diagnostic warning)
            binder.Diagnostics.Add(warning, call.Span);
        if (call.Arguments is [_, TextExpression header, ..])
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

    /// <summary>The labels of a column, or the tuples of several, each taken once.</summary>
    public static Shape ReadSet(Binder binder, CallExpression call) => new CsvImport(binder, call).ReadSet();

    /// <summary>The headers of the columns that <c>csv</c> reads as a table.</summary>
    public static Shape ReadColumns(Binder binder, CallExpression call) => new CsvImport(binder, call).ReadColumns();

    /// <summary>The parameter's value; <paramref name="declared"/> is the shape in its brackets.</summary>
    public static Quantity ReadParameter(Binder binder, Definition definition, Shape declared) =>
        new CsvImport(binder, definition.Csv!, definition).ReadParameter(declared);

    /// <summary>A parameter over all combinations of some axes, from a file with a row for some of them.</summary>
    public static Quantity ReadLongTable(Binder binder, Definition definition, Axis[] axes) =>
        new CsvImport(binder, definition.Csv!, definition).ReadLongTable(axes);

    private Quantity ReadParameter(Shape declared)
    {
        if (named >= 0 && declared.Rank > 1)
            return ReadRowsOf(declared);
        if (!declared.IsDense || declared.Rank > 2)
        {
            throw new Refusal(
                Fault.Shape,
                call.Span,
                $"`{definition.Name.Name}` runs over {declared}, but this gives {(named < 0 ? "a table" : "one column")}",
                named < 0 ? "for a file with a row for each element, name the column of the values" : null);
        }

        Axis? down = declared.Axes.ElementAtOrDefault(0), across = declared.Axes.ElementAtOrDefault(1);
        int labels = down?.Labels is null ? -1 : FindLabelColumn(down);
        int[]? rows = labels < 0
            ? null
            : Match(down!, table.RowCount, row => table.Text(row, labels), row => (row, labels), "row");
        int[] columns = named >= 0 ? [named]
            : across?.Labels is null ? BodyColumns(labels)
            : Match(
                across,
                table.Headers.Count,
                column => column == labels ? "" : table.Headers[column],
                column => (-1, column),
                "column");

        int count = rows?.Length ?? table.RowCount;
        bool isList = named >= 0 || Math.Max(declared.Rank, definition.Rank) == 1;
        Shape found = isList && columns.Length == 1 ? Shape.Counting(count) : Captioned(count, columns);
        string size = $"{Wording.Count(count, "row")} and {Wording.Count(columns.Length, "column")}";
        if (declared.Rank > 0 && !declared.HasLengthsOf(found))
            throw new Refusal(Fault.Shape, call.Span, $"`{definition.Name.Name}` runs over {declared}, but {File} gives {size}");
        return new(declared.Rank > 0 ? declared : found) { Numbers = ReadCells(rows, columns) };
    }

    private double? Filler() =>
        definition.Default is Expression given ? TextCells.Keep(binder.Root, ConstantOf(given), given).Number : null;

    private Value ConstantOf(Expression formula) =>
        formula is TextExpression ? binder.Root.Bind(formula) : binder.Root.BindConstant(formula, "a default");

    // A table counts from 1, and remembers the labels of its rows and columns for pairing.
    private Shape Captioned(int rows, int[] columns)
    {
        CsvTable source = table;
        return new(
        [
            new(1, rows)
            {
                Captions = new(
                    () => columns[0] == 0 ? null : Axis.Of(Enumerable.Range(0, rows).Select(row => source.Text(row, 0)))),
            },
            new(1, columns.Length) { Captions = new(() => Axis.Of(columns.Select(column => source.Headers[column]))) },
        ]);
    }

    // A row of -1 is absent, and takes the default.
    private double[] ReadCells(int[]? rows, int[] columns)
    {
        double? filler = Filler();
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
                bool isFilled = row < 0
                    || (filler is not null && double.IsNaN(numbers[row]) && table.Cell(row, columns[position]).IsEmpty);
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
        if (!(hasCorner && IsLabelColumn(0))
            && table.Headers.Skip(first).Take(end - first).All(header => CsvNumber.IsNumber(header)))
            Warn(-1, first, "this row is read as the header, though it holds numbers", "if it is data, add a header above it");
        if (table.Headers.Count == 1 && AnyCell(0, static cell => cell.Contains(',', StringComparison.Ordinal)))
            Warn(0, 0, "the file is read as one column, whose commas stand inside numbers", "if it has more, give each a header");
        return [.. Enumerable.Range(first, end - first).Where(column => column != labels && !IsUnnamedText(column))];

        bool IsUnnamedText(int column) => table.Headers[column].Length == 0 && table.FirstRow > 0 && IsLabelColumn(column);
    }

    private bool IsLabelColumn(int column) =>
        !AnyCell(column, static cell => CsvNumber.IsNumber(cell))
            && (table.Headers[column].Length == 0 || AnyCell(column, static cell => cell.Length > 0));

    private bool AnyCell(int column, Func<string, bool> test) =>
        Enumerable.Range(0, table.RowCount).Any(row => test(table.Text(row, column)));

    private Refusal MissingColumn(TextExpression header) => new(
        Fault.MissingColumn,
        header.Span,
        $"{File} has no column `{Wording.Excerpt(header.Text)}`",
        table.FirstRow == 0
            ? (table.RowCount == 0 ? "the file is empty" : "it has no header row")
            : Wording.Suggest(header.Text, table.Headers) ?? $"its headers are {Wording.Some(table.Headers)}");

    private void Warn(int row, int column, string message, string mend) =>
        binder.Diagnostics.Add(table.At(Fault.DoubtfulData, row, column, message, mend) with { IsWarning = true }, call.Span);

    private void WarnOfDoubtfulRows()
    {
        int last = table.RowCount - 1;
        foreach (Diagnostic doubt in table.Doubts(named))
            binder.Diagnostics.Add(doubt, call.Span);
        if (table.Headers.Count == 1 && table.Grid.Line(table.FirstRow + last) - table.Grid.Line(table.FirstRow) > last)
        {
            binder.Diagnostics.Warn(
                Fault.DoubtfulData,
                call.Span,
                $"the blank rows of {File} are skipped, though in a single column they may be empty cells",
                "remove them, or fill them in");
        }
    }
}
