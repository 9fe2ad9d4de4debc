using Pincer.Intervals;
using Pincer.Search.Bounding;
using Pincer.Search.Branching;

namespace Pincer.Search.Points;

/// <summary>How a dive picks the integer to round, and which way.</summary>
internal enum DiveRule
{
    /// <summary>The way that can break the fewest rows.</summary>
    Locks,

    /// <summary>The integer nearest to a whole number.</summary>
    Fraction,

    /// <summary>Upward, the largest fraction first, which settles rows of the kind "one of these".</summary>
    Upward,

    /// <summary>Towards the best point.</summary>
    Guided,
}

/// <summary>
/// Rounds one integer after another and solves again, in search of a whole solution. It leaves the region as it found it.
/// </summary>
internal sealed class Diver(Workbench bench, RegionBounder bounder, Rounder rounder)
{
    /// <summary>A dive gives up after this many roundings that had to be taken back.</summary>
    private const int MostBacktracks = 12;

    // One that rounds freely can wait until the end, and general integers move the solution less than binaries do.
    private const double CostOfFreeRounding = 1000, CostOfGeneralInteger = 100;

    private readonly LinearRelaxation relaxation = bench.Relaxation;
    private readonly WarmStart saved = new();

    /// <summary>The variables of the whole solution that it reaches; null if none.</summary>
    public double[]? Dive(DiveRule rule, long work)
    {
        (int mark, WarmStart start, long end) = (bench.Region.Mark, relaxation.Save(saved), bench.Effort.Work + work);
        bool isAlive = Resolve();
        double[]? found = null;
        for (int backtracks = 0; isAlive && bench.Effort.Work < end && !bench.Effort.IsInterrupted;)
        {
            if (Choose(rule) is not { } split)
            {
                found = relaxation.Point[..bench.Problem.VariableCount].ToArray();
                break;
            }

            int step = bench.Region.Mark;
            if (Take(split, split.PrefersHigh))
                continue;
            bench.Region.UndoTo(step);
            relaxation.LoadCuts(start);
            isAlive = ++backtracks <= MostBacktracks && Take(split, !split.PrefersHigh);
        }

        bench.Region.UndoTo(mark);
        relaxation.Load(start);
        bench.Witness?.Locate();
        return found;
    }

    private bool Take(Split split, bool isHigh)
    {
        bool isKept = bench.Contractor.Restrict(split.Column, split.Part(isHigh)) && bench.Contractor.Propagate();
        bench.Witness?.Locate();
        return isKept && Resolve();
    }

    private bool Resolve()
    {
        RegionBound bound = bounder.Solve(RegionBound.Unknown);
        if (bound.HasPoint && !bounder.Closes(bound) && bench.Tangents.Separate() > 0)
            bound = bounder.Solve(bound);
        return bound.HasPoint && !bounder.Closes(bound);
    }

    private Split? Choose(DiveRule rule)
    {
        (Split? best, double bestCost) = (null, double.PositiveInfinity);
        foreach (int variable in bench.Problem.Integers)
        {
            (double value, Interval range) = (relaxation.Point[variable], bench.Ranges[variable]);
            if (!IntegerBranching.IsFractional(value) || !range.Contains(value))
                continue;
            double fraction = value - Math.Floor(value);
            (int up, int down) = (rounder.Locks(variable, isUp: true), rounder.Locks(variable, isUp: false));
            bool isUp = rule switch
            {
                DiveRule.Locks when up != down => up < down,
                DiveRule.Upward => true,
                DiveRule.Guided when bench.Incumbent.Best is { } guide => guide.Point[variable] > value,
                _ => fraction > 0.5,
            };

            double cost = (isUp ? 1 - fraction : fraction) + (rule == DiveRule.Locks ? Math.Min(up, down) : 0)
                + (Math.Min(up, down) == 0 && rule != DiveRule.Upward ? CostOfFreeRounding : 0)
                + (range.Upper - range.Lower > 1 ? CostOfGeneralInteger : 0);
            if (cost < bestCost)
                (best, bestCost) = (Split.AtWholeNumber(variable, value, range) with { PrefersHigh = isUp }, cost);
        }

        return best;
    }
}
