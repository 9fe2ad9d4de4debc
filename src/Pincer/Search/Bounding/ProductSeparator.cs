using Pincer.Intervals;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Search.Bounding;

/// <summary>
/// Cuts that tie several products together, where McCormick's envelopes hold each on its own. Below the root they get fewer turns
/// the longer they fail to raise a bound, since their rows slow every solve.
/// </summary>
internal sealed class ProductSeparator(
    ExtendedProblem problem, RelaxationPlan plan, Interval[] ranges, LinearRelaxation relaxation)
{
    /// <summary>The most cuts of each kind in a round.</summary>
    private const int MostAtRoot = 100, MostAtNode = 20;

    /// <summary>A round has paid for its rows when it closes this share of the gap.</summary>
    private const double UsefulShareAtRoot = 0.05, UsefulShareAtNode = 0.1;

    /// <summary>The root gets no more rounds after this many in a row that have not.</summary>
    private const int MostRootFailures = 4;

    private readonly RowProductSeparator rows = new(problem, plan, ranges);
    private readonly CycleSeparator cycles = new(problem, plan, ranges);
    private readonly RowWriter writer = new(problem.Columns.Length, relaxation.Pool);
    private readonly List<LinearRow> found = [];
    private readonly Backoff turns = new();
    private int rootFailures;

    /// <summary>Whether cuts have been added that no solve has judged yet.</summary>
    public bool IsOnTrial { get; private set; }

    public long Work => rows.Work + cycles.Work;

    /// <summary>Adds cuts for the relaxation's solution, and returns how many.</summary>
    public int Separate(bool isRoot)
    {
        if (!(rows.Applies || cycles.Applies) || !(isRoot ? rootFailures < MostRootFailures : turns.IsDue()))
            return 0;
        ReadOnlySpan<double> point = relaxation.Point;
        int most = isRoot ? MostAtRoot : MostAtNode, count = 0;
        found.Clear();
        rows.Separate(point, most, writer, found);
        if (cycles.Applies)
            cycles.Separate(point, most, writer, found);
        foreach (LinearRow cut in found)
        {
            if (cut.Violation(point) > 0)
            {
                relaxation.Add(cut);
                count++;
            }
            else
            {
                relaxation.Pool.Return(cut);
            }
        }

        IsOnTrial = count > 0;
        return count;
    }

    /// <summary>Learns what share of the gap the solve after the last cuts has closed.</summary>
    public void Judge(bool isRoot, double share)
    {
        if (IsOnTrial && isRoot)
            rootFailures = share > UsefulShareAtRoot ? 0 : rootFailures + 1;
        else if (IsOnTrial)
            turns.Record(share > UsefulShareAtNode);
        IsOnTrial = false;
    }
}
