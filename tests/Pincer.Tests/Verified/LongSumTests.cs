using PeterO.Numbers;
using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Tests.Verified;

public class LongSumTests
{
    private static readonly int[] Items = [.. Enumerable.Range(0, 40)];

    [Fact]
    public void Both_sums_hold_the_exact_ends_and_are_tight()
    {
        var random = new Random(8);
        for (int trial = 0; trial < 300; trial++)
        {
            Interval[] ranges = Draw(random), weights = Draw(random);
            Assert.True(LongSums.TryAdd(ranges, out Interval plain));
            Assert.True(LongSums.TryEnclose(weights, Items, ranges, out Interval weighted));
            AssertEnds(plain, [.. ranges.Select(range => Corners(range, 1))]);
            AssertEnds(weighted, [.. ranges.Zip(weights, Corners)]);
            Assert.True(plain.Contains(ranges.Aggregate(0.0, (total, range) => total + range.Lower)));
        }
    }

    [Fact]
    public void An_exact_plain_sum_stays_exact() =>
        Assert.True(LongSums.TryAdd([0.5, 3, -3.5], out Interval sum) && sum.IsZero);

    [Theory]
    [InlineData(double.NaN, 1)]
    [InlineData(1e-200, -1e-200)]
    [InlineData(1e200, 1e200)]
    [InlineData(0, double.PositiveInfinity)]
    public void Extremes_are_left_to_the_careful_way(double weight, double value) =>
        Assert.False(LongSums.TryEnclose([weight], Items, [value], out _));

    private static Interval[] Draw(Random random) => Array.ConvertAll(Items, _ =>
    {
        double low = Math.ScaleB(random.NextDouble() - 0.5, random.Next(8));
        return new Interval(low, low + (random.Next(2) * random.NextDouble()));
    });

    private static EFloat Exact(double value) => EFloat.FromDouble(value);

    private static EFloat[] Corners(Interval a, Interval b) =>
        [.. new[] { a.Lower, a.Upper }.SelectMany(x => new[] { b.Lower, b.Upper }.Select(y => Exact(x) * Exact(y)))];

    private static void AssertEnds(Interval sum, EFloat[][] terms)
    {
        EFloat least = terms.Aggregate(EFloat.Zero, (total, corners) => total + corners.Min()!);
        EFloat most = terms.Aggregate(EFloat.Zero, (total, corners) => total + corners.Max()!);
        Assert.InRange((least - Exact(sum.Lower)).ToDouble(), 0, 1e-9);
        Assert.InRange((Exact(sum.Upper) - most).ToDouble(), 0, 1e-9);
    }
}
