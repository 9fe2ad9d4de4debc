using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Cuts;

/// <summary>Picks the deepest cuts that are well scaled and not parallel to one another.</summary>
internal sealed class CutSelection(int columnCount)
{
    private const double SmallestDepth = 1e-5, WidestCoefficientRatio = 1e7;

    /// <summary>The cosine above which a cut repeats a deeper one.</summary>
    private const double LargestParallelism = 0.8;

    private readonly double[] direction = new double[columnCount];

    public long Work { get; private set; }

    /// <summary>Up to this many cuts, with about this many entries in all.</summary>
    public List<LinearRow> Select(List<LinearRow> cuts, double[] point, int most, long entries)
    {
        // A dense cut slows every pivot, so it must be the deeper to be preferred.
        List<(LinearRow Cut, double Length)> ranked =
        [
            .. cuts.Select(cut => (Cut: cut, Length: Math.Sqrt(cut.Values.Sum(value => value * value))))
                .Where(pair => pair.Cut.Violation(point) > SmallestDepth * pair.Length && IsWellScaled(pair.Cut))
                .OrderByDescending(pair => pair.Cut.Violation(point) / pair.Length / Math.Pow(pair.Cut.Length + 10, 0.25)),
        ];
        List<LinearRow> chosen = [];
        while (ranked.Count > 0 && chosen.Count < most && entries > 0)
        {
            (LinearRow cut, double length) = ranked[0];
            chosen.Add(cut);
            entries -= cut.Length;
            for (int entry = 0; entry < cut.Length; entry++)
                direction[cut.Columns[entry]] = cut.Values[entry] / length;
            Work += ranked.Sum(pair => (long)pair.Cut.Length);
            ranked.RemoveAll(pair =>
                pair.Cut == cut || Math.Abs(pair.Cut.Activity(direction)) > LargestParallelism * pair.Length);
            foreach (int column in cut.Columns)
                direction[column] = 0;
        }

        return chosen;
    }

    private static bool IsWellScaled(LinearRow cut) =>
        cut.Values.Max(Math.Abs) <= WidestCoefficientRatio * cut.Values.Min(Math.Abs);
}
