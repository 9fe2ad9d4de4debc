using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Pincer.Intervals;

namespace Pincer.Verified.Forms;

/// <summary>Encloses long sums in ordinary doubles and widens them once: several times quicker than rounding each step.</summary>
internal static class LongSums
{
    public const int Shortest = 8, SmallestModel = 5_000;

    private const double TwoRoundoffs = 2.3e-16;

    /// <summary>
    /// Adds from left to right, and widens by the sizes of the exact errors of the additions. So an exact sum stays exact, and
    /// the same sum in doubles is enclosed. False where an end is not finite.
    /// </summary>
    public static bool TryAdd(ReadOnlySpan<Interval> items, out Interval sum)
    {
        Vector128<double> total = Vector128<double>.Zero, lost = total;
        foreach (Vector128<double> item in MemoryMarshal.Cast<Interval, Vector128<double>>(items))
        {
            Vector128<double> next = total + item, taken = next - total;
            lost += Vector128.Abs(total - (next - taken) + (item - taken));
            total = next;
        }

        // Adding up the errors rounds too, by far less than this for any length.
        lost *= 1.000001;
        sum = new(Rounding.AddDown(total[0], -lost[0]), Rounding.AddUp(total[1], lost[1]));
        return sum.IsFinite;
    }

    /// <summary>
    /// A weighted sum: n products and their additions err by less than n + 1 units of roundoff times the sum of their sizes. An
    /// exact sum does not stay exact, so this is kept for large models. False on underflow, overflow or a missing value.
    /// </summary>
    public static bool TryEnclose(ReadOnlySpan<Interval> weights, ReadOnlySpan<int> items, Interval[] ranges, out Interval sum)
    {
        // The two lanes hold the lower end and the negated upper end, so both are rounded down.
        Vector128<double> total = Vector128<double>.Zero, size = total, all = total;
        for (int item = 0; item < weights.Length; item++)
        {
            Interval weight = weights[item], range = ranges[items[item]];
            Vector128<double> low = Vector128.Create(weight.Lower, -weight.Lower);
            Vector128<double> high = Vector128.Create(weight.Upper, -weight.Upper);
            Vector128<double> a = low * range.Lower, b = low * range.Upper, c = high * range.Lower, d = high * range.Upper;
            Vector128<double> least = Vector128.MinNative(Vector128.MinNative(a, b), Vector128.MinNative(c, d));
            total += least;
            size += Vector128.Abs(least);

            // A native minimum may drop a NaN, which this keeps.
            all += Vector128.Abs(a) + Vector128.Abs(b) + (Vector128.Abs(c) + Vector128.Abs(d));
        }

        Vector128<double> ends = total - (size * ((weights.Length + 2) * TwoRoundoffs));
        sum = new(ends[0], -ends[1]);
        return !sum.IsEmpty && !double.IsNaN(all[0]) && size[0] > 1e-290 && size[1] > 1e-290;
    }
}
