using Pincer.Intervals;
using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search;

/// <summary>
/// Narrows a box before any relaxation is solved, and makes the problem anew whenever that fixes variables or gives them ends:
/// fixed variables fold into constants, rows that the box implies go, and the others are strengthened.
/// </summary>
internal static class Presolver
{
    private const int MostRounds = 5;

    /// <summary>
    /// Probing may read each entry of the problem about this often, and at least the smallest allowance in all.
    /// </summary>
    private const long ProbingEffort = 300, SmallestProbingAllowance = 200_000;

    /// <summary>A tree starts again when the root has fixed this share of its integers, unless it has come too far.</summary>
    private const double RestartShare = 0.2;
    private const long LatestRestartNode = 2000;

    /// <summary>Null if the box holds no point below the cutoff.</summary>
    /// <param name="context">The search.</param>
    /// <param name="problem">Made on the box to narrow.</param>
    public static Workbench? Prepare(SearchContext context, ExtendedProblem problem)
    {
        for (int round = 1; ; round++)
        {
            var region = new Region(problem);
            var contractor = new Contractor(problem, region) { Cutoff = context.LowerCutoff(problem) };
            bool isKept = !problem.IsInfeasible && Narrow(context, problem, region, contractor);
            context.Effort.Charge(contractor.Work + (50 * problem.Form.Size));
            if (!isKept || BoxOf(problem, region.Ranges) is not { } box)
                return null;
            region.Commit();
            if (round == MostRounds || context.Effort.IsInterrupted || !IsWorthRemaking(problem, box))
                return new(context, problem, region, contractor);
            problem = context.ProblemOn(box);
        }
    }

    /// <summary>
    /// The variables' ranges, within the problem's own box, which rounding outward may have left. Null if one is empty.
    /// </summary>
    public static Interval[]? BoxOf(ExtendedProblem problem, Interval[] ranges)
    {
        Interval[] box = [.. Enumerable.Range(0, problem.VariableCount)
            .Select(variable => ranges[variable].Intersect(problem.Ranges[variable]))];
        return Array.Exists(box, range => range.IsEmpty) ? null : box;
    }

    /// <summary>With the region at the root: whether a tree would gain by starting again on a new problem.</summary>
    public static bool HasNarrowedMuch(Workbench bench, long nodes)
    {
        int[] integers = bench.Problem.Integers;
        if (nodes > LatestRestartNode || integers.Length == 0)
            return false;
        int fixedCount = 0;
        foreach (int variable in integers)
            fixedCount += bench.Ranges[variable].IsPoint ? 1 : 0;
        return fixedCount >= RestartShare * integers.Length;
    }

    private static bool Narrow(SearchContext context, ExtendedProblem problem, Region region, Contractor contractor)
    {
        Witness? witness = context.Settings.Witness is { } point ? new(point, context, problem, region, contractor) : null;
        contractor.WakeAll();
        bool isKept =
            contractor.Propagate() && PolynomialGrowth.BoundVariables(problem, region, contractor) && contractor.Propagate();
        witness?.After("the first propagation", isKept);
        if (!isKept)
            return false;
        _ = new Monotonicity(problem, region, contractor).FixVariables();
        witness?.Locate();
        isKept = contractor.Propagate() && Probe(context, problem, region, contractor);
        witness?.After("probing", isKept);
        return isKept;
    }

    private static bool Probe(SearchContext context, ExtendedProblem problem, Region region, Contractor contractor)
    {
        var probing = new Probing(region, contractor);
        long end = contractor.Work + Math.Max(SmallestProbingAllowance, ProbingEffort * problem.ValuesOf.Length);
        foreach (int variable in problem.Integers)
        {
            if (contractor.Work > end || context.Effort.IsInterrupted)
                break;
            Interval range = region.Ranges[variable];
            if (range.Upper - range.Lower == 1 && !probing.Probe(variable, range.Lower, range.Upper))
                return false;
        }

        return true;
    }

    private static bool IsWorthRemaking(ExtendedProblem problem, Interval[] box)
    {
        for (int variable = 0; variable < box.Length; variable++)
        {
            (Interval before, Interval after) = (problem.Ranges[variable], box[variable]);
            bool hasNewEnd = double.IsFinite(after.Lower) != double.IsFinite(before.Lower)
                || double.IsFinite(after.Upper) != double.IsFinite(before.Upper);
            if (hasNewEnd || after.ChangesSign != before.ChangesSign
                || after.Upper - after.Lower < 0.5 * (before.Upper - before.Lower))
                return true;
        }

        return false;
    }
}
