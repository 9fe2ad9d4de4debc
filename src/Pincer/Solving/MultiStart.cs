using Pincer.Common;
using Pincer.Penalty;
using Pincer.Penalty.Preparation;

namespace Pincer.Solving;

/// <summary>
/// Solves from several well-spread starts. Each start's work depends on the seed alone, so threads change nothing.
/// </summary>
internal static class MultiStart
{
    /// <summary>Returns each start's ending, the user's own first; those that the time did not reach are left out.</summary>
    /// <param name="first">The workspace that solved from the user's start.</param>
    /// <param name="own">How that ended.</param>
    /// <param name="start">The user's start.</param>
    /// <param name="threads">How many starts may run at once.</param>
    /// <param name="solve">Solves from a start, in a workspace of its own.</param>
    public static List<Ending> Run(Workspace first, Ending own, double[] start, int threads, Func<double[], Ending> solve)
    {
        int count = first.Options.Starts - 1;
        (double[] lower, double[] upper) = first.Analysis.PropagatedBox() ?? (first.Box.Lower, first.Box.Upper);
        double[] centre = StartFinder.Inside(first.Box, start);
        var endings = new Ending?[count];
        int next = -1;
        Parallel.For(0, Math.Min(threads, count), _ =>
        {
            for (int index;
                (index = Interlocked.Increment(ref next)) < count && !first.Deadline.HasPassed;
                first.Progress?.EndStart())
                endings[index] = solve(Spread(index, count, first.Options.Seed, centre, lower, upper));
        });
        return [own, .. endings.OfType<Ending>()];
    }

    // A Latin hypercube: each variable visits each of the strata once, in an order of its own. Where the box is open or
    // very wide, the starts take turns at staying near the user's and at ranging further.
    private static double[] Spread(int index, int count, int seed, double[] centre, double[] lower, double[] upper)
    {
        RandomNumbers orders = new(seed), jitter = new(((long)seed << 24) + index + 1);
        double radius = (index % 4) switch { 0 => 1, 1 => 4, 2 => 0.5, _ => 15 };
        var point = new double[centre.Length];
        for (int variable = 0; variable < point.Length; variable++)
        {
            long stride = 1 + (long)(orders.Next() * count), offset = (long)(orders.Next() * count);
            while (System.Numerics.BigInteger.GreatestCommonDivisor(stride, count) > 1)
                stride++;
            double share = ((((index * stride) + offset) % count) + jitter.Next()) / count;
            double middle = Math.Clamp(centre[variable], lower[variable], upper[variable]), size = Math.Max(Math.Abs(middle), 1);
            double reach = upper[variable] - lower[variable] <= 100 * size
                || (index % 4 == 3 && upper[variable] - lower[variable] <= 1e4 * size)
                ? double.PositiveInfinity : radius * size;
            double low = Math.Max(lower[variable], middle - reach), high = Math.Min(upper[variable], middle + reach);
            point[variable] = low + (share * (high - low));
        }

        return point;
    }
}
