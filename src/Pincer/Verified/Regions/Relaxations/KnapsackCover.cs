using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions.Relaxations;

/// <summary>
/// One side of a row as a knapsack of binaries, with its other columns at their most lenient, and its lifted cover cuts. Each
/// binary is complemented where need be, so that its weight is positive.
/// </summary>
internal sealed class KnapsackCover
{
    private readonly double capacity;

    private KnapsackCover(int[] columns, double[] weights, bool[] isComplemented, double capacity) =>
        (Columns, Weights, IsComplemented, this.capacity) = (columns, weights, isComplemented, capacity);

    public int[] Columns { get; }

    public double[] Weights { get; }

    public bool[] IsComplemented { get; }

    public double Capacity => capacity;

    /// <summary>Of <c>sign · row &lt;= sign · side</c>; null if it has too few binaries or no finite capacity.</summary>
    public static KnapsackCover? Of(LinearRow row, int sign, Region region)
    {
        const int FewestItems = 3;
        Interval room = sign > 0 ? row.Upper : -row.Lower, doubt = 1 + (row.Uncertainty * Interval.Unit);
        var items = new List<(int Column, double Weight, bool IsComplemented)>();
        for (int entry = 0; entry < row.Length && room.IsFinite; entry++)
        {
            (int column, Interval value) = (row.Columns[entry], sign * row.Values[entry] * doubt);
            Interval range = region.Ranges[column];
            if (region.IsInteger[column] && range is { Lower: 0, Upper: 1 })
                items.Add((column, value.Lower >= 0 ? value.Lower : -value.Lower, value.Lower < 0));
            room -= (value * range).Lower;
        }

        return room.IsFinite && room.Upper >= 0 && items.Count >= FewestItems
            ? new([.. items.Select(item => item.Column)], [.. items.Select(item => item.Weight)],
                [.. items.Select(item => item.IsComplemented)], room.Upper)
            : null;
    }

    /// <summary>
    /// The cut that at most all but one of a cover's items fit, lifted as by Balas (1975): an item as heavy as the cover's h
    /// heaviest together counts h times. Null unless the items are shown not to fit together.
    /// </summary>
    /// <param name="cover">Distinct positions in <see cref="Columns"/>.</param>
    public LinearRow? Cut(IReadOnlyList<int> cover)
    {
        double[] heaviest = [.. cover.Select(item => Weights[item]).OrderDescending()];
        var totals = new Interval[heaviest.Length];
        for (int count = 0; count < totals.Length; count++)
            totals[count] = (count > 0 ? totals[count - 1] : 0) + (Interval)heaviest[count];
        if (totals.Length == 0 || !(totals[^1].Lower > capacity))
            return null;
        var counts = new int[Columns.Length];
        for (int item = 0; item < counts.Length; item++)
        {
            while (counts[item] < totals.Length && totals[counts[item]].Upper <= Weights[item])
                counts[item]++;
        }

        foreach (int item in cover)
            counts[item] = 1;
        int[] members = [.. Enumerable.Range(0, counts.Length).Where(item => counts[item] > 0)];
        double upper = cover.Count - 1 - members.Where(item => IsComplemented[item]).Sum(item => (double)counts[item]);
        double[] values = Array.ConvertAll(members, item => (double)(IsComplemented[item] ? -counts[item] : counts[item]));
        return new(Array.ConvertAll(members, item => Columns[item]), values, double.NegativeInfinity, upper, 0);
    }
}
