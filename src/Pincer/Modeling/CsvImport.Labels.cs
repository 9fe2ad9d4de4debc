using Pincer.Formats;
using Pincer.Modeling.Tables;
using Pincer.Syntax;

namespace Pincer.Modeling;

// Reading labels, and finding the row or column of each.
internal sealed partial class CsvImport
{
    private Shape ReadSet()
    {
        if (named < 0)
        {
            throw new Refusal(
                Fault.Arguments,
                call.Span,
                "a set is read from one column",
                $"name it after the file; the headers are {Wording.Some(table.Headers)}");
        }

        TextExpression[] headers = [.. call.Arguments.Skip(1).Cast<TextExpression>()];
        int[] columns = Array.ConvertAll(
            headers, header => table.Find(header.Text) is >= 0 and int found ? found : throw MissingColumn(header));
        var builder = new SetBuilder(columns.Length);
        for (int part = 0; part < columns.Length; part++)
            builder.Headers[part] = table.Headers[columns[part]];
        for (int row = 0; row < table.RowCount; row++)
        {
            binder.Budget.Poll(1);
            foreach (int column in columns)
            {
                if (table.Cell(row, column).IsEmpty)
                {
                    throw BadLabel(
                        row,
                        column,
                        $"this row has no label in the column `{Wording.Excerpt(table.Headers[column])}`",
                        "give it one, or remove the row");
                }

                builder.Add(table.Cell(row, column));
            }
        }

        return builder.Build(call.Span);
    }

    private Shape ReadColumns() =>
        Axis.Of(BodyColumns(-1).Select(column => table.Headers[column])) is Axis headers
            ? new([headers])
            : throw new Refusal(Fault.MissingColumn, call.Span, $"each column of numbers in {File} needs a header of its own");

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
            IEnumerable<string> cells = Enumerable.Range(0, table.RowCount).Select(row => table.Text(row, column));
            int held = column == named ? 0 : cells.Select(CsvTable.Loosely).Distinct().Count(labels.Contains);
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
        string? near = Wording.Nearest(
            missing[0], Enumerable.Range(0, count).Select(labelOf).Where(label => set.Find(label) < 0));
        if (what == "row" && definition.Default is not null && missing.Length < set.Count)
        {
            if (near is not null)
            {
                string doubt = $"`{Wording.Excerpt(missing[0])}` takes the default, though {File} has `{Wording.Excerpt(near)}`";
                binder.Diagnostics.Warn(Fault.DoubtfulData, call.Span, doubt, "spell them alike if they are the same");
            }

            return matches;
        }

        throw new Refusal(
            Fault.UnmatchedLabel,
            call.Span,
            $"{File} has no {what} for {Wording.Some(missing)}",
            near is null ? $"add the {what}, or take the label out of the set" : $"it has `{Wording.Excerpt(near)}`");
    }

    private static Dictionary<string, int> LoosePositions(Axis set)
    {
        Dictionary<string, int> positions = new(StringComparer.Ordinal);
        foreach ((int position, string label) in set.Labels!.Select(CsvTable.Loosely).Index())
            positions[label] = positions.ContainsKey(label) ? -1 : position;
        return positions;
    }

    private Refusal Repeated(string label, int row, int column) =>
        BadLabel(row, column, $"the label `{Wording.Excerpt(label)}` appears a second time", "remove one, or rename it");

    private Refusal BadLabel(int row, int column, string message, string mend) =>
        Refusal.Of(table.At(Fault.UnmatchedLabel, row, column, message, mend), call.Span);
}
