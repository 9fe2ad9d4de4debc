using Pincer.Common;
using Pincer.Local;
using Pincer.Presolve;
using Pincer.Solving.Reporting;

namespace Pincer.Solving;

/// <summary>
/// Solves from several well-spread starts. Each start's work depends on the seed alone, so threads change nothing.
/// </summary>
internal static class MultiStart
{
    // A box is spanned whole if it is at most this many times a variable's size wide; by every fourth start, at most the second.
    private const double Narrow = 100, Wide = 1e4;

    // The findings are condensed after so many starts, which keeps the memory level.
    private const int BatchSize = 1024;

    // Else the starts take turns at ranging so many sizes from the user's.
    private static readonly double[] Radii = [1, 4, 0.5, 15];

    /// <summary>Returns the findings that a report needs, the user's own first.</summary>
    /// <param name="first">The solver that solved from the user's start.</param>
    /// <param name="own">What it found.</param>
    /// <param name="start">The user's start.</param>
    /// <param name="solve">Solves from a start, with a solver of its own.</param>
    public static List<Finding> Run(LocalSolver first, Finding own, double[] start, Func<double[], Finding> solve)
    {
        first.Progress?.EndStart();
        Workspace workspace = first.Workspace;
        if (own.Status == SolutionStatus.Invalid || own.Conflict is not null || own.Ray is not null)
            return [own];
        int ownEnded = HasEnded(own) ? 1 : 0;
        double[] lower, upper, centre = StartFinder.Inside(first.DeclaredBox, start);
        try
        {
            if (own.Status == SolutionStatus.Optimal && workspace.Analysis.IsConvex)
                return [own];
            (lower, upper) = workspace.Analysis.PropagatedBox() ?? (first.DeclaredBox.Lower, first.DeclaredBox.Upper);
        }
        catch (OperationCanceledException)
        {
            return [own with { StartsRun = (ownEnded, first.Options.Starts) }];
        }

        List<Finding> findings = [own];
        int count = first.Options.Starts - 1, ended = ownEnded;
        for (int done = 0; done < count && !workspace.Deadline.HasPassed; done += BatchSize)
        {
            findings = done == 0 ? findings : StartsReport.Condense(findings);
            var batch = new Finding?[Math.Min(BatchSize, count - done)];
            int next = -1;
            void Work()
            {
                while (Interlocked.Increment(ref next) is var index && index < batch.Length && !workspace.Deadline.HasPassed)
                {
                    batch[index] = solve(Spread(done + index, count, first.Options.Seed, centre, lower, upper));
                    first.Progress?.EndStart();
                }
            }

            // Even a parallel loop of one turn may run on another thread, where a function of the host must not be called.
            if (workspace.Threads == 1)
                Work();
            else
                Parallel.For(0, Math.Min(workspace.Threads, batch.Length), _ => Work());
            findings.AddRange(batch.OfType<Finding>());
            ended += batch.OfType<Finding>().Count(HasEnded);
        }

        findings[0] = own with { StartsRun = (ended, first.Options.Starts) };
        return findings;

        bool HasEnded(Finding finding) => finding.Status != SolutionStatus.Limit || !workspace.Deadline.HasPassed;
    }

    // A Latin hypercube: each variable visits each of the strata once, in an order of its own.
    private static double[] Spread(int index, int count, int seed, double[] centre, double[] lower, double[] upper)
    {
        RandomNumbers orders = new(seed), jitter = new(((long)seed << 24) + index + 1);
        double radius = Radii[index % Radii.Length], widest = radius == Radii[^1] ? Wide : Narrow;
        var point = new double[centre.Length];
        for (int variable = 0; variable < point.Length; variable++)
        {
            long stride = 1 + (long)(orders.Next() * count), offset = (long)(orders.Next() * count);
            while (System.Numerics.BigInteger.GreatestCommonDivisor(stride, count) > 1)
                stride++;
            double share = ((((index * stride) + offset) % count) + jitter.Next()) / count;
            double middle = Math.Clamp(centre[variable], lower[variable], upper[variable]), size = Math.Max(Math.Abs(middle), 1);
            double reach = upper[variable] - lower[variable] <= widest * size ? double.PositiveInfinity : radius * size;
            double low = Math.Max(lower[variable], middle - reach), high = Math.Min(upper[variable], middle + reach);
            point[variable] = low + (share * (high - low));
        }

        return point;
    }
}
