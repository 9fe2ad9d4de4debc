using Pincer.Common;
using Pincer.Intervals;
using Pincer.Search.Bounding;
using Pincer.Search.Branching;

namespace Pincer.Search.Points;

/// <summary>
/// Short searches of boxes with most integers fixed: those on which a relaxation's solution and the best point agree (RINS, of
/// Danna, Rothberg and Le Pape), or without a best point, those that are whole in the solution (RENS, of Berthold).
/// </summary>
internal sealed class Neighbourhoods(Workbench bench)
{
    private const int MostNodes = 400, FewestIntegers = 12;

    // The share of the integers to fix stays between these ends, and moves by these steps.
    private const double LeastFixedShare = 0.1, MostFixedShare = 0.9, StepDown = 0.12, StepUp = 0.1;

    private readonly RandomNumbers random = new(1);

    /// <summary>
    /// The share of the integers to fix. It rises when a box was too hard, and falls when one was searched in vain.
    /// </summary>
    private double fixedShare = 0.6;

    public bool Applies => bench.Effort.Depth == 0 && bench.Problem.Integers.Length >= FewestIntegers;

    /// <summary>Searches around a solution, which is by column.</summary>
    public void Search(ReadOnlySpan<double> solution, long work)
    {
        SearchContext context = bench.Context;
        SearchSettings settings = context.Settings with
        {
            NodeLimit = MostNodes,
            WorkLimit = work,
            StopsWhenBoundless = false,
            Progress = null,
            Witness = null,
        };
        int version = bench.Incumbent.Version;
        SearchContext inner = context with { Settings = settings, Effort = new(settings, bench.Effort) };
        SearchEnding? ending = GlobalSearch.Explore(inner, BoxAround(solution), RegionBound.Unknown).Ending;
        double step = ending == SearchEnding.Closed ? -StepDown : StepUp;
        if (bench.Incumbent.Version == version)
            fixedShare = Math.Clamp(fixedShare + step, LeastFixedShare, MostFixedShare);
    }

    private Interval[] BoxAround(ReadOnlySpan<double> solution)
    {
        int[] integers = bench.Problem.Integers;
        Interval[] box = bench.Problem.Ranges[..bench.Problem.VariableCount];
        double[]? best = bench.Incumbent.Best?.Point;
        int agreeing = 0;
        foreach (int variable in integers)
            agreeing += Agrees(solution[variable], best?[variable]) ? 1 : 0;
        double wanted = fixedShare * integers.Length;
        double keptAgreeing = Math.Min(1, (wanted + integers.Length) / 2 / agreeing);
        double addedOthers = (wanted - agreeing) / (integers.Length - agreeing);
        foreach (int variable in integers)
        {
            double value = solution[variable];
            bool isFixed = random.Next() < (Agrees(value, best?[variable]) ? keptAgreeing : addedOthers);
            Interval range = best is null ? Around(value) : isFixed ? best[variable] : box[variable];
            box[variable] = range.Intersect(box[variable]) is { IsEmpty: false } both ? both : box[variable];
        }

        return box;
    }

    private static bool Agrees(double value, double? best) =>
        !IntegerBranching.IsFractional(value) && (best is null || Math.Round(value) == best);

    private static Interval Around(double value) =>
        IntegerBranching.IsFractional(value) ? new Interval(Math.Floor(value), Math.Ceiling(value)) : Math.Round(value);
}
