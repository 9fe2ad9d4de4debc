using Pincer.Intervals;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Search.Bounding;

/// <summary>
/// Cuts that tie several products together, where McCormick's envelopes hold each on its own. Below the root they get fewer turns
/// the longer they fail to raise a bound, since their rows slow every solve.
/// </summary>
internal sealed class ProductSeparator(ExtendedProblem problem, RelaxationPlan plan, Interval[] ranges, LinearRelaxation relaxation)
{
    /// <summary>The most cuts of each kind in a round.</summary>
    private const int MostAtRoot = 100, MostAtNode = 20;

    private readonly RowProductSeparator rows = new(problem, plan, ranges);
    private readonly CycleSeparator cycles = new(problem, plan, ranges);
    private readonly RowWriter writer = new(problem.Columns.Length, relaxation.Pool);
    private readonly List<LinearRow> found = [];
    private readonly Backoff turns = new();
    private bool isOnTrial;

    public long Work => rows.Work + cycles.Work;

    /// <summary>Adds cuts for the relaxation's solution, and returns how many.</summary>
    public int Separate(bool isRoot)
    {
        if (!(rows.Applies || cycles.Applies) || !(isRoot || turns.IsDue()))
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

        isOnTrial = !isRoot && count > 0;
        return count;
    }

    /// <summary>Learns whether the solve after the last cuts has raised the bound by enough.</summary>
    public void Judge(bool hasPaid)
    {
        if (isOnTrial)
            turns.Record(hasPaid);
        isOnTrial = false;
    }
}
