using Pincer.Common;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Points;

/// <summary>
/// Tabu search on the integers: takes the best step of one integer by one that stays feasible, even uphill, and forbids undoing
/// it for a while. It serves nonlinear models whose relaxations say little, such as polynomials in binaries.
/// </summary>
internal sealed class TabuWalk(Workbench bench, Rounder rounder)
{
    /// <summary>An integer that has moved rests for this share of their number in steps, and up to as many again.</summary>
    private const double RestShare = 0.15;

    private const double PlainMiss = 1e-9;

    private readonly ExtendedProblem problem = bench.Problem;
    private readonly RandomNumbers random = new(2 + bench.Context.Seed);
    private readonly long[] restsUntil = new long[bench.Problem.VariableCount];
    private double[]? point;
    private long steps;
    private int version;

    /// <summary>Whether the integers settle every nonlinear term, so that a step can be judged without a solve.</summary>
    public bool Applies { get; } = bench.Effort.Depth == 0 && bench.Problem.Nonlinear.Length > 0
        && Enumerable.Range(0, bench.Problem.VariableCount).Count(variable => !bench.Region.IsInteger[variable]) <= 1;

    /// <summary>Walks on from where it stopped, or from the best point if that has changed, until the work is spent.</summary>
    public void Walk(long work)
    {
        if (point is null || version != bench.Incumbent.Version)
            point = Unheld(bench.Incumbent.Best!.Point);
        for (long end = bench.Effort.Work + work; bench.Effort.Work < end && !bench.Effort.IsInterrupted; steps++)
        {
            if (BestStep(point) is not (int variable, double step))
                break;
            point[variable] += step;
            restsUntil[variable] = steps + 2 + (long)(RestShare * problem.Integers.Length * (1 + random.Next()));
            _ = rounder.TryRound(point);
        }

        version = bench.Incumbent.Version;
    }

    /// <summary>
    /// A copy whose continuous variable, if it is the objective, is far too good, so that its row sets it at each step.
    /// </summary>
    private double[] Unheld(double[] best)
    {
        const double Reach = 10;
        double[] copy = [.. best];
        if (problem.Objective.Columns is [int only] && only < copy.Length && !bench.Region.IsInteger[only])
            copy[only] -= Math.CopySign(Reach * (1 + Math.Abs(copy[only])), problem.Objective.Values[0]);
        return copy;
    }

    private (int Variable, double Step)? BestStep(double[] from)
    {
        ((int, double)? best, double least) = (null, double.PositiveInfinity);
        foreach (int variable in problem.Integers)
        {
            foreach (double step in (ReadOnlySpan<double>)[1, -1])
            {
                if (steps < restsUntil[variable] || !problem.Ranges[variable].Contains(from[variable] + step))
                    continue;
                from[variable] += step;
                rounder.Round(from);
                from[variable] -= step;
                if (rounder.Infeasibility <= PlainMiss && rounder.Objective < least)
                    (best, least) = ((variable, step), rounder.Objective);
            }
        }

        return best;
    }
}
