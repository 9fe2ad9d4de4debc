using Pincer.Formats;
using Pincer.Syntax;

namespace Pincer.Modeling;

// Tables with a row for each element: a column of labels for each index, and a column of values.
internal sealed partial class CsvImport
{
    // A table with a default is written out in full up to this many elements, and kept sparse beyond.
    private const int SmallTable = 1 << 16;

    // Columns are tried as labels on this many rows, spread through the file.
    private const int SampledRows = 2000;

    private Quantity ReadLongTable(Axis[] axes)
    {
        Shape.CheckKeysFit(axes, call.Span);
        (long[] keys, int[] rows) = KeyedRows(axes);
        var sparse = new Quantity(Shape.Listing(axes, keys)) { Numbers = ReadCells(rows, [named]) };
        if (sparse.Shape.IsDense || Filler() is not double filler)
            return sparse;
        sparse = sparse with { Filler = filler };
        return Shape.Combinations(axes) <= SmallTable ? sparse.Filled(binder.Budget, call.Span) : sparse;
    }

    // Over a set of tuples, each of which needs a row or the default.
    private Quantity ReadRowsOf(Shape declared)
    {
        (long[] keys, int[] rows) = KeyedRows(declared.Axes);
        var matches = new int[declared.Count];
        for (int element = 0; element < matches.Length; element++)
        {
            int place = Array.BinarySearch(keys, declared.KeyOf(element));
            matches[element] = place >= 0 ? rows[place] : definition.Default is not null ? -1 : throw new Refusal(
                Fault.UnmatchedLabel,
                call.Span,
                $"{File} has no row for {Wording.Excerpt(declared.Subscripts(element))}",
                "add the row, or give a `default`");
        }

        return new(declared) { Numbers = ReadCells(matches, [named]) };
    }

    // The rows whose labels all belong to the axes, in the order of their keys.
    private (long[] Keys, int[] Rows) KeyedRows(Axis[] axes)
    {
        Func<string, long>[] finders = Array.ConvertAll(axes, Finder);
        int[] columns = FindLabelColumns(axes, finders);
        (List<long> found, List<int> kept) = ([], []);
        for (int row = 0; row < table.RowCount; row++)
        {
            binder.Budget.Poll(1);
            long key = 0;
            for (int axis = 0; axis < axes.Length && key >= 0; axis++)
            {
                long place = finders[axis](table.Text(row, columns[axis]));
                key = place < 0 ? -1 : (key * axes[axis].Count) + place;
            }

            if (key >= 0)
            {
                found.Add(key);
                kept.Add(row);
            }
            else if (definition.Default is not null && kept.Count == row)
            {
                Warn(row, columns[0], "this row is passed over, since the sets lack one of its labels", "check its spelling");
            }
        }

        (long[] keys, int[] rows) = ([.. found], [.. kept]);
        Array.Sort(keys, rows);
        for (int place = 1; place < keys.Length; place++)
        {
            int later = Math.Max(rows[place], rows[place - 1]);
            if (keys[place] == keys[place - 1])
                throw Repeated(string.Join(", ", columns.Select(column => table.Text(later, column))), later, columns[0]);
        }

        return (keys, rows);
    }

    // A label's position on an axis: exactly, or else in another case.
    private static Func<string, long> Finder(Axis axis)
    {
        Dictionary<string, int>? loose = null;
        return label => axis.Find(label) is >= 0 and long place ? place
            : axis.Labels is null ? -1
            : (loose ??= LoosePositions(axis)).GetValueOrDefault(CsvTable.Loosely(label), -1);
    }

    // A set takes the column under the header that it came from. The others take the columns in which they find the most
    // labels, and sets that could be mistaken for each other take the columns in their order.
    private int[] FindLabelColumns(Axis[] axes, Func<string, long>[] finders)
    {
        int width = table.Headers.Count, stride = 1 + (table.RowCount / SampledRows);
        List<(int Hits, int Choices, int Axis, int Column)> candidates = [];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            bool isRepeated = Array.IndexOf(axes, axes[axis]) != Array.LastIndexOf(axes, axes[axis]);
            int own = axes[axis].Header is string header && !isRepeated ? table.Find(header) : -1;
            var hits = new int[width];
            for (int row = 0; row < table.RowCount; row += stride)
            {
                binder.Budget.Poll(width);
                for (int column = 0; column < width; column++)
                    hits[column] += column != named && finders[axis](table.Text(row, column)) >= 0 ? 1 : 0;
            }

            if (own >= 0 && own != named)
                hits[own] = int.MaxValue;
            foreach (int column in Enumerable.Range(0, width).Where(column => hits[column] > 0))
                candidates.Add((hits[column], hits.Count(other => other == hits[column]), axis, column));
        }

        int[] columns = Array.ConvertAll(axes, _ => -1);
        foreach ((_, _, int axis, int column) in candidates.OrderBy(one => (-one.Hits, one.Choices, one.Axis, one.Column)))
            columns[axis] = columns[axis] < 0 && !columns.Contains(column) ? column : columns[axis];
        if (Array.IndexOf(columns, -1) is >= 0 and int lost)
            throw new Refusal(Fault.MissingColumn, call.Span, $"{File} has no column with the labels {axes[lost]}");
        for (int later = 1; later < axes.Length; later++)
        {
            for (int axis = 0; axis < later; axis++)
            {
                bool isClear = IsSure(axis) && IsSure(later) && axes[axis] != axes[later];
                if (columns[axis] > columns[later] && !isClear && ShareALabel(axes[axis], axes[later]))
                    (columns[axis], columns[later]) = (columns[later], columns[axis]);
            }
        }

        return columns;

        // By its header, or because every row that was tried has one of the set's labels there.
        bool IsSure(int axis) => candidates.Exists(
            one => one.Axis == axis && one.Column == columns[axis] && (long)one.Hits * stride >= table.RowCount);
    }

    private static bool ShareALabel(Axis one, Axis other) =>
        one == other || one.Labels?.Any(label => other.Find(label) >= 0) != false;
}
