using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Linear;

namespace Pincer.Tests.Verified;

public class DualBoundTests
{
    // min x + y over 3x + y >= 5 and x + 7y >= 5, both free: 2 at (1.5, 0.5), with the multipliers 0.3 and 0.1.
    private static readonly LinearProgram Free = new(
        [1, 1], [Interval.Entire, Interval.Entire], new SparsePattern([0, 2, 4], [0, 1, 0, 1]), [3, 1, 1, 7],
        [new(5, double.PositiveInfinity), new(5, double.PositiveInfinity)]);

    private static readonly ColumnHint[] Inverse = [new(0, [0, 1], [0.35, -0.05]), new(1, [0, 1], [-0.05, 0.15])];

    [Fact]
    public void Free_columns_need_their_corrections()
    {
        Assert.Equal(double.NegativeInfinity, DualBound.Prove(Free, new([0.3, 0.1])));
        Assert.InRange(DualBound.Prove(Free, new([0.3, 0.1]) { Corrections = Inverse }), 2 - 1e-14, 2);
    }

    [Fact]
    public void No_hint_lifts_the_bound_above_the_optimum()
    {
        var random = new Random(0);
        int finite = 0;
        for (int trial = 0; trial < 20_000; trial++)
        {
            double spread = Math.Pow(10, random.Next(-17, 1));
            double Spoil(double value) => value + spread * (2 * random.NextDouble() - 1);
            ColumnHint Hint(int index) => Inverse[index] with { Values = [.. Inverse[index].Values.Select(Spoil)] };
            var certificate = new DualCertificate([Spoil(0.3), Spoil(0.1)])
            {
                Corrections = [Hint(0), Hint(random.Next(4) == 0 ? 0 : 1)],
                Combinations = [new(random.Next(2), [random.Next(2)], [random.Next(-1, 2)])],
            };
            double bound = DualBound.Prove(Free, certificate);
            Assert.True(bound <= 2);
            finite += double.IsFinite(bound) ? 1 : 0;
        }
        Assert.True(finite > 10_000);
    }

    [Theory]
    [InlineData(-0.25, true)]
    [InlineData(-0.25000000000000006, false)]
    public void A_combination_counts_only_if_it_is_exact(double cost, bool isBounded)
    {
        // The second column is minus a third of the first, or all but.
        var program = new LinearProgram(
            [0.75, cost], [Interval.Nonnegative, Interval.Nonnegative], new SparsePattern([0, 2], [0, 1]), [21, -7], [28]);
        var certificate = new DualCertificate([1 / 28.0])
        {
            Corrections = [new(0, [0], [1 / 21.0])],
            Combinations = [new(1, [0], [-1 / 3.0])],
        };
        Assert.Equal(isBounded ? 1 : double.NegativeInfinity, DualBound.Prove(program, certificate), 1e-14);
    }
}
