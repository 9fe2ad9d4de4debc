using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions.Relaxations;

/// <summary>A product column in a cycle of products, and whether the cycle counts its factors as alike or as different.</summary>
internal readonly record struct CycleEdge(int Product, bool IsOdd);

/// <summary>
/// Odd-cycle inequalities (Barahona and Mahjoub, 1986; Padberg, 1989). With two factors scaled to s and t in [0, 1],
/// <c>d = s + t - 2·s·t</c> is 1 at the corners where they differ and 0 at the others. Round a cycle the factors differ an even
/// number of times, so <c>1 - d</c> on an odd number of its edges and <c>d</c> on the rest add up to at least 1. The sum is
/// linear in each factor alone, so what holds at the corners holds all over the box.
/// </summary>
internal static class OddCycle
{
    /// <summary>Null unless the edges form a closed walk on finite ranges, with an odd number of odd ones.</summary>
    public static LinearRow? Cut(ExtendedProblem problem, ReadOnlySpan<CycleEdge> edges, Interval[] ranges, RowWriter writer)
    {
        if (!IsOddWalk(problem, edges, ranges, from: 0) && !IsOddWalk(problem, edges, ranges, from: 1))
            return null;
        writer.AddConstant(-1);
        foreach ((int product, bool isOdd) in edges)
        {
            (int left, int right) = (problem.Columns[product].Arguments[0], problem.Columns[product].Arguments[1]);
            (Interval x, Interval y) = (ranges[left], ranges[right]);

            // d = ((x - xl)·(yu - y) + (xu - x)·(y - yl)) / area.
            Interval scale = (isOdd ? -1 : 1) / (((Interval)x.Upper - x.Lower) * ((Interval)y.Upper - y.Lower));
            writer.Add(product, -2 * scale);
            writer.Add(left, ((Interval)y.Lower + y.Upper) * scale);
            writer.Add(right, ((Interval)x.Lower + x.Upper) * scale);
            Interval corners = Rounding.Product(x.Lower, y.Upper) + Rounding.Product(x.Upper, y.Lower);
            writer.AddConstant((isOdd ? 1 : 0) - (corners * scale));
        }

        return writer.Finish(ranges);
    }

    /// <summary>The walk begins at one of the first edge's two factors.</summary>
    private static bool IsOddWalk(ExtendedProblem problem, ReadOnlySpan<CycleEdge> edges, Interval[] ranges, int from)
    {
        (int start, int at, bool isOdd) = (-1, -1, false);
        foreach (CycleEdge edge in edges)
        {
            if (problem.Columns[edge.Product] is not { Kind: ColumnKind.Product, Arguments: [int left, int right] }
                || left == right)
                return false;
            if (start < 0)
                start = at = from == 0 ? left : right;
            if ((at != left && at != right) || !ranges[at].IsFinite || ranges[at].IsPoint)
                return false;
            (at, isOdd) = (left + right - at, isOdd ^ edge.IsOdd);
        }

        return isOdd && at == start;
    }
}
