namespace Pincer.Cli.Reports;

/// <summary>Names and their values, cut to a screenful when there are many.</summary>
internal static class PointTable
{
    private const int MostRows = 40;
    private const int MostOfAnArray = 12;

    public static Table Of(IReadOnlyDictionary<string, double> values, int digits)
    {
        var table = new Table();
        if (values.Count > MostRows)
        {
            AddDigest(table, values, digits);
            return table;
        }

        foreach (string name in values.Keys)
            table.Add(name, Numbers.Round(values[name], digits));
        return table;
    }

    /// <summary>"x = 2  y = 1", and past <paramref name="most"/> names how many are left.</summary>
    public static string OnOneLine(IReadOnlyDictionary<string, double> values, int most) =>
        string.Join("  ", values.Take(most).Select(pair => pair.Key + " = " + Numbers.Round(pair.Value, 6)))
        + (values.Count > most ? $"  ... {Numbers.Whole(values.Count - most)} more" : "");

    private static void AddDigest(Table table, IReadOnlyDictionary<string, double> values, int digits)
    {
        int rows = 0, covered = 0;
        foreach (var array in values.Keys.GroupBy(name => name.Split('[')[0]).TakeWhile(_ => rows < MostRows))
        {
            string[] names = [.. array];
            double[] numbers = Array.ConvertAll(names, name => values[name]);
            bool[] shown = Choose(numbers);
            double least = double.PositiveInfinity, most = double.NegativeInfinity;
            int hidden = 0;
            for (int index = 0; index < names.Length; index++)
            {
                if (shown[index])
                    table.Add(names[index], Numbers.Round(numbers[index], digits));
                else
                    (hidden, least, most) = (hidden + 1, Math.Min(least, numbers[index]), Math.Max(most, numbers[index]));
            }

            string range = $"from {Numbers.Round(least, 3)} to {Numbers.Round(most, 3)}";
            if (hidden > 0)
                table.Add($"... {Numbers.Whole(hidden)} more of {array.Key}, {range}");
            (rows, covered) = (rows + names.Length - hidden, covered + names.Length);
        }

        string rest = covered < values.Count ? $"... {Numbers.Whole(values.Count - covered)} more; " : "";
        if (rows < values.Count)
            table.Add(rest + "--output FILE.csv and --json give them all");
    }

    /// <summary>All of a short array; of a sparse one the elements that stand out from zero; else the first few.</summary>
    private static bool[] Choose(double[] numbers)
    {
        double largest = 0;
        foreach (double number in numbers)
            largest = Math.Max(largest, Math.Abs(number));
        var shown = new bool[numbers.Length];
        int count = 0;
        for (int index = 0; index < numbers.Length; index++)
        {
            shown[index] = numbers.Length <= MostOfAnArray || Math.Abs(numbers[index]) > 1e-5 * largest;
            count += shown[index] ? 1 : 0;
        }

        for (int index = 0; count is 0 or > 2 * MostOfAnArray && index < numbers.Length; index++)
            shown[index] = index < MostOfAnArray / 2;
        return shown;
    }
}
