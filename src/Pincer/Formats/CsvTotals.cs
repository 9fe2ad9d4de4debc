namespace Pincer.Formats;

/// <summary>Finds the rows and columns of a sheet that only add up the others, by their labels or by their values.</summary>
internal static class CsvTotals
{
    // A sheet may round its totals, as it does its items.
    private const double RelativeRounding = 1e-4;

    // Among small whole numbers, a sum is often met by chance.
    private const double LeastUnlikelySum = 100;

    private static readonly string[] Words =
    [
        "TOTAL", "TOTALS", "SUBTOTAL", "SUBTOTALS", "SUM", "SUMME", "ZWISCHENSUMME", "GESAMT", "INSGESAMT", "TOTALE", "TOTAAL",
        "SUMA", "SOMME", "RAZEM", "CELKEM", "ИТОГ", "ИТОГО", "ВСЕГО", "合計", "合计", "总计",
    ];

    /// <summary>Whether a label is such a word, alone or with one more: "Grand total", "North total".</summary>
    public static bool IsNamed(string label, bool mayHaveSubject)
    {
        string[] words = label.ToUpperInvariant().Split([' ', ':', '-', '.'], StringSplitOptions.RemoveEmptyEntries);
        return words switch
        {
            [var only] => Words.Contains(only),
            ["GRAND" or "SUB", "TOTAL"] => true,
            [var first, var second] => mayHaveSubject && (Words.Contains(first) || Words.Contains(second)),
            _ => false,
        };
    }

    /// <summary>The first place that holds the sum of the others, or of those just before it, in every series; or -1.</summary>
    /// <param name="series">Columns to find a row, or rows to find a column. NaN counts as nothing.</param>
    /// <param name="isSetApart">Whether a place's label, or the lack of one, speaks for a total.</param>
    public static int Find(double[][] series, Func<int, bool> isSetApart)
    {
        int count = series.Length == 0 ? 0 : series[0].Length;
        var sums = new double[series.Length];
        for (int place = 0; place < count; place++)
        {
            if (place >= 2 && HoldsSums(place) && (isSetApart(place) || IsUnlikelyByChance(place, 0, place)))
                return place;
            for (int index = 0; index < series.Length; index++)
                sums[index] += Amount(series[index][place]);
        }

        // Some sheets put the total first.
        for (int index = 0; count >= 3 && index < series.Length; index++)
            sums[index] -= Amount(series[index][0]);
        return count >= 3 && HoldsSums(0) && (isSetApart(0) || (count > 3 && IsUnlikelyByChance(0, 1, count))) ? 0 : -1;

        bool HoldsSums(int place)
        {
            for (int index = 0; index < series.Length; index++)
            {
                if (!(Math.Abs(Amount(series[index][place]) - sums[index]) <= RelativeRounding * Math.Abs(sums[index])))
                    return false;
            }

            return Array.Exists(sums, sum => sum != 0) && Array.TrueForAll(sums, double.IsFinite);
        }

        // Counting, as in 1, 2, 3, and a single item repeated are no sums.
        bool IsUnlikelyByChance(int place, int first, int end)
        {
            double[][] telling = [.. series.Where(values =>
                values[first..end].Count(value => Amount(value) != 0) >= 2
                && !(place == 2 && Math.Abs(values[1] - (2 * values[0])) <= RelativeRounding * Math.Abs(values[1])))];
            bool isAtAnEnd = place == 0 || place == count - 1;
            return telling.Length >= 2 || (telling is [var only] && (isAtAnEnd || Math.Abs(only[place]) >= LeastUnlikelySum));
        }
    }

    private static double Amount(double cell) => double.IsNaN(cell) ? 0 : cell;
}
