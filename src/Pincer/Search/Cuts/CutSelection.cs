using Pincer.LinearAlgebra;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Cuts;

/// <summary>Picks the deepest cuts that are well scaled and not parallel to one another.</summary>
internal sealed class CutSelection(int columnCount)
{
    private const double SmallestDepth = 1e-5, WidestCoefficientRatio = 1e7;

    /// <summary>The cosine above which a cut repeats a deeper one.</summary>
    private const double LargestParallelism = 0.8;

    /// <summary>
    /// A dense cut slows every pivot, so depth is divided by this power of the entries and those of a row itself.
    /// </summary>
    private const double PowerOfEntries = 0.25, EntriesOfRow = 10;

    private readonly double[] direction = new double[columnCount];

    public long Work { get; private set; }

    /// <summary>Up to this many cuts, with about this many entries in all.</summary>
    public List<LinearRow> Select(List<LinearRow> cuts, double[] point, int most, double entries)
    {
        List<Candidate> ranked = [];
        foreach (LinearRow cut in cuts)
        {
            double norm = Vectors.Norm(cut.Values), depth = cut.Violation(point) / norm;
            if (depth > SmallestDepth && IsWellScaled(cut))
                ranked.Add(new(cut, norm, depth / Math.Pow(cut.Length + EntriesOfRow, PowerOfEntries)));
        }

        ranked.Sort((one, other) => other.Merit.CompareTo(one.Merit));
        List<LinearRow> chosen = [];
        while (ranked.Count > 0 && chosen.Count < most && entries > 0)
        {
            chosen.Add(ranked[0].Cut);
            entries -= ranked[0].Cut.Length;
            RemoveParallel(ranked, ranked[0]);
        }

        return chosen;
    }

    private static bool IsWellScaled(LinearRow cut)
    {
        (double smallest, double largest) = (double.PositiveInfinity, 0);
        foreach (double value in cut.Values)
            (smallest, largest) = (double.MinNative(smallest, Math.Abs(value)), double.MaxNative(largest, Math.Abs(value)));
        return largest <= WidestCoefficientRatio * smallest;
    }

    /// <summary>Removes a cut from the candidates, with those that repeat it.</summary>
    private void RemoveParallel(List<Candidate> candidates, Candidate chosen)
    {
        LinearRow cut = chosen.Cut;
        for (int entry = 0; entry < cut.Length; entry++)
            direction[cut.Columns[entry]] = cut.Values[entry] / chosen.Norm;
        foreach (Candidate candidate in candidates)
            Work += candidate.Cut.Length / 2;
        candidates.RemoveAll(other =>
            other.Cut == cut || Math.Abs(other.Cut.Activity(direction)) > LargestParallelism * other.Norm);
        foreach (int column in cut.Columns)
            direction[column] = 0;
    }

    private sealed record Candidate(LinearRow Cut, double Norm, double Merit);
}
