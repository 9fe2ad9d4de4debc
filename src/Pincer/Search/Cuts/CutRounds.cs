using Pincer.Search.Bounding;

namespace Pincer.Search.Cuts;

/// <summary>Adds rounds of cuts that use integrality, until several in a row have hardly raised the relaxation's value.</summary>
internal static class CutRounds
{
    private const int MostRounds = 60, MostStalls = 3;

    /// <summary>A round stalls if it gains less than this share of what those before it did, or of the value.</summary>
    private const double SmallestShareOfGain = 0.02, SmallestShareOfValue = 1e-7;

    /// <summary>Raises the bound of a region whose relaxation has just been solved.</summary>
    public static RegionBound Run(Workbench bench, RegionBounder bounder, RegionBound bound)
    {
        LinearRelaxation relaxation = bench.Relaxation;
        IntegerSeparator? separator = null;
        (double first, int rounds) = (relaxation.Value, bench.Effort.Depth == 0 ? MostRounds : MostStalls);
        for (int round = 0, stalls = 0; round < rounds && stalls < MostStalls && !bench.Effort.IsInterrupted; round++)
        {
            double before = relaxation.Value;
            if (!bound.HasPoint || bounder.Closes(bound) || bounder.IsWhole(relaxation.Point)
                || (separator ??= new(bench)).Separate() == 0)
                break;
            bound = bounder.Bound(bound, isRoot: false);
            if (bound.HasPoint)
                relaxation.PurgeCuts(patience: 1);
            double enough = (SmallestShareOfGain * (before - first)) + (SmallestShareOfValue * Math.Abs(before));
            stalls = relaxation.Value - before > enough ? 0 : stalls + 1;
        }

        return bound;
    }
}
