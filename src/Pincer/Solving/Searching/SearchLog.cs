using System.Diagnostics;
using Pincer.Search;

namespace Pincer.Solving.Searching;

/// <summary>
/// Keeps the course of a search's bracket, thinned to a bounded length, and tells the listener ten times a second at most.
/// </summary>
internal sealed class SearchLog(int sign, IProgress<SolveProgress>? listener)
{
    private const int MostSteps = 512;

    // More would only flicker.
    private const int ReportsPerSecond = 10;

    private readonly List<SearchStep> steps = [];
    private long due, stride;

    public void Add(SearchStep minimized)
    {
        var step = new SearchStep(minimized.Nodes, (sign * minimized.Bound) + 0.0, (sign * minimized.Best) + 0.0);
        if (steps.Count == 0 || step.Best != steps[^1].Best || step.Nodes >= steps[^1].Nodes + stride)
            steps.Add(step);
        if (steps.Count == MostSteps)
            Thin();
        long now = Stopwatch.GetTimestamp();
        if (listener is null || now < due)
            return;
        due = now + (Stopwatch.Frequency / ReportsPerSecond);
        listener.Report(new(0, 0, step.Best, 0, 0) { Search = step });
    }

    /// <summary>All the steps, ending with the final bracket.</summary>
    public SearchStep[] Finish(SearchResult search) =>
        [.. steps,
            new(search.Nodes, (sign * search.Bound) + 0.0, (sign * (search.Best?.Objective ?? double.PositiveInfinity)) + 0.0)];

    private void Thin()
    {
        for (int kept = 0; kept < MostSteps / 2; kept++)
            steps[kept] = steps[2 * kept];
        steps.RemoveRange(MostSteps / 2, MostSteps / 2);
        stride = 2 * steps[^1].Nodes / MostSteps;
    }
}
