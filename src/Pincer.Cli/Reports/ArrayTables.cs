namespace Pincer.Cli.Reports;

/// <summary>
/// Arrays as tables: two indices as a grid, arrays over one set side by side, and a long one cut to a screenful.
/// </summary>
internal static class ArrayTables
{
    private const int MostRows = 40, MostGridColumns = 31, MostTables = 12, FirstRows = 10;

    // Up to this length, zeros are listed like any other value.
    private const int ShortLength = 12;

    public static void Write(Terminal terminal, IReadOnlyList<ShownArray> arrays, int digits, bool isSetOff = true)
    {
        List<List<ShownArray>> groups = Group(arrays);

        // A long formula on its own, such as a fit's residuals, is a step of the model more than a result.
        List<List<ShownArray>> shown = [.. groups
            .Where(group => arrays.Count == 1 || group[0].IsVariable || group[0].Count <= MostRows).Take(MostTables)];
        bool isCut = shown.Count < groups.Count;
        foreach (List<ShownArray> group in shown)
        {
            isCut |= IsLargeField(group[0]);
            Table table = FitsGrid(group[0]) || IsLargeField(group[0]) ? Grid(group[0], digits) : List(group, digits, ref isCut);
            table.Write(terminal, isSetOff);
        }

        if (!isCut)
            return;
        string[] hidden = [.. groups.Except(shown).SelectMany(group => group).Select(array => array.Name)];
        var remark = new Table();
        remark.Add((hidden is [] ? "" : $"not shown: {Words.List(hidden)}; ") + "--output FILE.csv and --json give them all");
        remark.Write(terminal, isSetOff: hidden is not []);
    }

    private static string Key(IReadOnlyList<string> indices) => string.Join('\0', indices);

    /// <summary>Arrays share a table if one has most of the other's indices and no more, as states and controls do.</summary>
    private static List<List<ShownArray>> Group(IReadOnlyList<ShownArray> arrays)
    {
        List<(List<ShownArray> Members, HashSet<string> Keys)> groups = [];
        foreach (ShownArray array in arrays)
        {
            HashSet<string> keys = [.. array.Indices.Select(Key)];
            int place = FitsGrid(array) || IsLargeField(array) ? -1 : groups.FindIndex(group => !FitsGrid(group.Members[0])
                && 4 * Math.Min(keys.Count, group.Keys.Count) >= 3 * Math.Max(keys.Count, group.Keys.Count)
                && (keys.IsSubsetOf(group.Keys) || keys.IsSupersetOf(group.Keys)));
            if (place < 0)
            {
                groups.Add(([array], keys));
                continue;
            }

            groups[place].Members.Add(array);
            groups[place].Keys.UnionWith(keys);
        }

        return groups.ConvertAll(group => group.Members);
    }

    /// <summary>A grid that is mostly empty, as a network's is, reads better as a list.</summary>
    private static bool FitsGrid(ShownArray array) =>
        array is { Rank: 2, Count: <= MostRows * MostGridColumns }
            && (array.Axis(0).Length, array.Axis(1).Length) is var (rows, columns)
            && rows <= MostRows && columns <= MostGridColumns && 2 * array.Count >= rows * columns
            && (columns <= ShortLength || ShortLength * array.Values.Count(value => !array.IsZero(value)) >= array.Count);

    /// <summary>Two indices with few zeros and too many elements for a grid, of which every so many are shown.</summary>
    private static bool IsLargeField(ShownArray array) =>
        array is { Rank: 2, Count: > MostRows, IsSparse: false } && !FitsGrid(array)
            && 2.0 * array.Count >= (double)array.Axis(0).Length * array.Axis(1).Length;

    private static string[] Sampled(string[] labels, int most) => labels.Length <= most
        ? labels
        : [.. labels.Where((_, place) => place % Stride(labels.Length, most) == 0 || place == labels.Length - 1)];

    private static Table Grid(ShownArray array, int digits)
    {
        const int MostSampledColumns = 7;
        (string[] rows, string[] columns) = (array.Axis(0), array.Axis(1));
        string size = $"{Numbers.Whole(rows.Length)} by {Numbers.Whole(columns.Length)}";
        bool isSampled = !FitsGrid(array);
        if (isSampled)
            (rows, columns) = (Sampled(rows, ShortLength), Sampled(columns, MostSampledColumns));
        Dictionary<(string, string), double> cells = array.Cells();
        bool dotsZeros = array.Count > ShortLength && (array.IsSparse || array.IsYesOrNo);
        var table = new Table([array.Name, .. columns]) { FirstNumberColumn = 1 };
        foreach (string row in rows)
            table.Add([row, .. columns.Select(column => cells.TryGetValue((row, column), out double value) ? Text(value) : "")]);
        if (isSampled)
            table.Add($"... a sample of {size}; {Range(array)}");
        return table;

        string Text(double value) => dotsZeros && value == 0 ? "." : Numbers.Value(value, digits);
    }

    private static string Range(ShownArray array) =>
        $"{array.Name} from {Numbers.Value(array.Values.Min(), 3)} to {Numbers.Value(array.Values.Max(), 3)}";

    /// <summary>The round step that leaves about <paramref name="most"/> of so many rows.</summary>
    private static int Stride(int rows, int most)
    {
        int decade = 1;
        while (10L * decade * most < rows)
            decade *= 10;
        return decade * (2 * decade * most >= rows ? 2 : 5 * decade * most >= rows ? 5 : 10);
    }

    private static Table List(List<ShownArray> group, int digits, ref bool isCut)
    {
        Dictionary<string, double>[] columns = [.. group.Select(array =>
            array.Indices.Zip(array.Values).DistinctBy(cell => Key(cell.First))
                .ToDictionary(cell => Key(cell.First), cell => cell.Second))];
        IReadOnlyList<string>[] all = group.MaxBy(array => array.Count)!.Indices;
        IReadOnlyList<string>[] rows = Array.FindAll(all, IsTelling);
        if (all.Length <= ShortLength || 2 * rows.Length > all.Length)
            rows = all;

        int rank = group[0].Rank;
        var table =
            new Table([.. Enumerable.Repeat("", rank), .. group.Select(array => array.Name)]) { FirstNumberColumn = rank };
        bool isLong = rows.Length > MostRows;

        // A series is known by its course, and a list of labels by its head.
        int step = isLong && rank == 1 && rows == all && group[0].IsNumeric(0) ? Stride(rows.Length, ShortLength) : 1;
        IReadOnlyList<string>[] shown = !isLong ? rows
            : step > 1 ? [.. rows.Where((_, row) => row % step == 0 || row == rows.Length - 1)]
            : rows[..FirstRows];
        Array.ForEach(shown, Add);
        if (isLong)
        {
            string between = step > 1 ? " in between" : "";
            table.Add($"... {Numbers.Whole(rows.Length - shown.Length)} more{between}; {string.Join(", ", group.Select(Range))}");
        }

        if (rows.Length < all.Length)
        {
            string names =
                Words.List([.. group.Where(array => array.IsVariable == group[0].IsVariable).Select(array => array.Name)]);
            table.Add($"{(rows is [] ? "all" : "the other")} {Numbers.Whole(all.Length - rows.Length)} of {names} are 0");
        }

        isCut |= isLong;
        return table;

        // Where the variables are zero, the formulas beside them are of no interest.
        bool IsTelling(IReadOnlyList<string> indices) => group.Zip(columns).Any(column =>
            column.First.IsVariable == group[0].IsVariable
                && !column.First.IsZero(column.Second.GetValueOrDefault(Key(indices))));

        void Add(IReadOnlyList<string> indices) => table.Add(
        [
            .. indices,
            .. columns.Select(column => column.TryGetValue(Key(indices), out double value) ? Numbers.Value(value, digits) : ""),
        ]);
    }
}
