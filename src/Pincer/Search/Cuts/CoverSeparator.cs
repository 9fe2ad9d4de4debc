using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Search.Cuts;

/// <summary>Picks for each knapsack a minimal cover among the items that a point packs most.</summary>
internal sealed class CoverSeparator(Workbench bench)
{
    private const double PackedTolerance = 1e-6;

    /// <summary>Those whose weights differ; where all are equal, rounding has left nothing to cut.</summary>
    private readonly KnapsackCover[] knapsacks =
    [
        .. bench.Plan.Rows
            .SelectMany(row => new[] { KnapsackCover.Of(row, 1, bench.Region), KnapsackCover.Of(row, -1, bench.Region) })
            .OfType<KnapsackCover>()
            .Where(knapsack => knapsack.Weights.Min() < knapsack.Weights.Max()),
    ];

    public long Work { get; private set; }

    public void Separate(double[] point, List<LinearRow> cuts)
    {
        foreach (KnapsackCover knapsack in knapsacks)
        {
            Work += 10 * knapsack.Columns.Length;
            double[] packed =
                [.. knapsack.Columns.Select((column, item) => knapsack.IsComplemented[item] ? 1 - point[column] : point[column])];
            if (Array.Exists(packed, Branching.IntegerBranching.IsFractional) && knapsack.Cut(Cover(knapsack, packed)) is { } cut)
                cuts.Add(cut);
        }
    }

    private static List<int> Cover(KnapsackCover knapsack, double[] packed)
    {
        List<int> cover = [];
        double weight = 0;
        foreach (int item in Enumerable.Range(0, packed.Length).Where(item => packed[item] > PackedTolerance)
            .OrderBy(item => (1 - packed[item]) / knapsack.Weights[item]))
        {
            if (weight > knapsack.Capacity)
                break;
            cover.Add(item);
            weight += knapsack.Weights[item];
        }

        foreach (int item in cover.OrderBy(item => packed[item]).ToArray())
        {
            if (weight - knapsack.Weights[item] > knapsack.Capacity && cover.Remove(item))
                weight -= knapsack.Weights[item];
        }

        return cover;
    }
}
