using Pincer.Intervals;
using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search;

/// <summary>
/// Follows a feasible point through a search, in tests, and throws at the step that loses it while its objective is below the
/// cutoff. Only an argument from optimality may do that, and it says so by <see cref="Locate"/>.
/// </summary>
internal sealed class Witness
{
    private readonly Region region;
    private readonly Contractor contractor;
    private readonly Interval[] values;
    private readonly double objective, highestBound;
    private bool isInside;

    public Witness(double[] point, SearchContext context, ExtendedProblem problem, Region region, Contractor contractor)
    {
        (this.region, this.contractor) = (region, contractor);
        values = new Interval[problem.Columns.Length];
        for (int variable = 0; variable < point.Length; variable++)
            values[variable] = point[variable];
        problem.Enclose(values);
        objective = (Activity(problem.Objective) + problem.ObjectiveOffset).Upper;
        highestBound = context.RoundUp(objective);
        Locate();
    }

    private bool IsAtStake => isInside && objective <= contractor.Cutoff;

    /// <summary>Notes whether the region holds the point, after a move to another region or a step that may drop it.</summary>
    public void Locate() => isInside = IsInRegion();

    /// <param name="step">Names the step that has just run.</param>
    /// <param name="isKept">Whether it left any of the region.</param>
    public void After(string step, bool isKept) => Require(!IsAtStake || (isKept && IsInRegion()), step);

    public void CheckBound(string step, double bound) => Require(!IsAtStake || bound <= highestBound, step);

    public void CheckRows(string step, ReadOnlySpan<LinearRow> rows)
    {
        foreach (LinearRow row in rows)
            Require(!IsAtStake || !Activity(row).Intersect(new(row.Lower, row.Upper)).IsEmpty, step);
    }

    private static void Require(bool holds, string step)
    {
        if (!holds)
            throw new InvalidOperationException($"The witness was lost by {step}.");
    }

    private Interval Activity(LinearRow row)
    {
        Interval total = 0;
        for (int entry = 0; entry < row.Length; entry++)
            total += row.Values[entry] * (1 + (row.Uncertainty * Interval.Unit)) * values[row.Columns[entry]];
        return total;
    }

    private bool IsInRegion()
    {
        for (int column = 0; column < values.Length; column++)
        {
            if (values[column].Intersect(region.Ranges[column]).IsEmpty)
                return false;
        }

        return true;
    }
}
