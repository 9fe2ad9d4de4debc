using System.Numerics;
using System.Runtime.Intrinsics;
using Pincer.LinearAlgebra;
using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>
/// Chooses the leaving variable of a primal step: the largest pivot among the basic variables that block within their tolerance
/// (Harris, 1973).
/// </summary>
internal sealed class PrimalRatioTest(Vertex vertex)
{
    public const int NoPosition = -1;

    private readonly PrimalValues primal = vertex.Primal;
    private double[] shortSteps = [];
    private int[] blocking = [];

    public long Work { get; private set; }

    /// <param name="column">How fast each basic variable falls as the entering one rises.</param>
    /// <param name="direction">1 if that one rises, -1 if it falls.</param>
    /// <param name="range">How far it may move.</param>
    /// <param name="smallestPivot">Smaller entries are taken for zeros.</param>
    /// <returns><see cref="NoPosition"/> if none blocks within the range.</returns>
    public int Choose(IndexedVector column, double direction, double range, double smallestPivot)
    {
        double[] entries = column.Values, values = primal.Basic;
        ReadOnlySpan<int> candidates =
            column.IsDenseIn(vertex.Program.RowCount) ? SoonestBlocking(entries, direction, smallestPivot) : column.Nonzeros;
        double longestStep = double.PositiveInfinity;
        foreach (int position in candidates)
        {
            double fall = direction * entries[position], limit = fall > 0 ? primal.Lowest[position] : primal.Highest[position];
            if (Math.Abs(fall) > smallestPivot)
                longestStep = double.MinNative(longestStep, (values[position] - limit) / fall);
        }
        Work += 2 * candidates.Length;
        if (!(longestStep < range))
            return NoPosition;
        longestStep = Math.Max(longestStep, 0);
        int best = NoPosition;
        double largestPivot = smallestPivot;
        foreach (int position in candidates)
        {
            double fall = direction * entries[position];
            if (Math.Abs(fall) > largestPivot && (values[position] - BlockingBound(position, fall)) / fall <= longestStep)
                (best, largestPivot) = (position, Math.Abs(fall));
        }
        return best;
    }

    /// <summary>The bound that a position's variable moves to, as it falls at this rate.</summary>
    public ref double BlockingBound(int position, double fall) =>
        ref (fall > 0 ? primal.Lower : primal.Upper)[vertex.Basis.Variables[position]];

    /// <summary>The few positions that may reach their bounds before any passes its tolerance, found in vector lanes.</summary>
    private unsafe ReadOnlySpan<int> SoonestBlocking(double[] column, double direction, double smallestPivot)
    {
        const double RoundingOfStep = 1e-9;
        int rowCount = vertex.Program.RowCount, count = 0;
        Arrays.Reserve(ref blocking, PanelMatrix.Padded(rowCount));
        Arrays.Reserve(ref shortSteps, PanelMatrix.Padded(rowCount));
        Vector256<double> never = Vector256.Create(double.PositiveInfinity), least = never;
        Vector256<double> tolerance = Vector256.Create(primal.Tolerance);
        fixed (double* entries = column, values = primal.Basic, lows = primal.Lowest, highs = primal.Highest, steps = shortSteps)
        {
            for (int first = 0; first < rowCount; first += 4)
            {
                Vector256<double> fall = direction * Vector256.Load(entries + first), value = Vector256.Load(values + first);
                Vector256<double> below = value - Vector256.Load(lows + first), above = Vector256.Load(highs + first) - value;
                Vector256<double> room = Vector256.ConditionalSelect(Vector256.GreaterThan(fall, default), below, above);
                Vector256<double> isPivot = Vector256.GreaterThan(Vector256.Abs(fall), Vector256.Create(smallestPivot));
                Vector256<double> inverse = Vector256<double>.One / Vector256.Abs(fall);
                Vector256<double> shortRoom = room - (2 * (tolerance + (PrimalValues.RoundingOfBound * Vector256.Abs(value))));
                least = Vector256.MinNative(least, Vector256.ConditionalSelect(isPivot, room * inverse, never));
                Vector256.ConditionalSelect(isPivot, shortRoom * inverse, never).Store(steps + first);
            }
            Vector256<double> longestStep = Vector256.Create(Math.Max(-Lanes.Largest(-least), 0) * (1 + RoundingOfStep));
            for (int first = 0; first < rowCount; first += 4)
            {
                Vector256<double> blocks = Vector256.LessThan(Vector256.Load(steps + first), longestStep);
                for (uint set = blocks.ExtractMostSignificantBits(); set != 0; set &= set - 1)
                    blocking[count++] = first + BitOperations.TrailingZeroCount(set);
            }
        }
        Work += rowCount / 4;
        return blocking.AsSpan(0, count);
    }
}
