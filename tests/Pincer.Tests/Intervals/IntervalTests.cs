using PeterO.Numbers;
using Pincer.Functions;
using Pincer.Intervals;

namespace Pincer.Tests.Intervals;

public class IntervalTests
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void Each_operation_gives_the_nearest_doubles_round_the_exact_result()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 1500; trial++)
        {
            double a = Number(random, 40), b = Number(random, 40);
            ERational x = ERational.FromDouble(a), y = ERational.FromDouble(b);
            AssertTight((Interval)a + b, x + y);
            AssertTight((Interval)a - b, x - y);
            AssertTight((Interval)a * b, x * y);
            AssertTight((Interval)a / b, x / y);
            Interval root = ((Interval)Math.Abs(a)).Sqrt();
            Assert.True(Holds(new((root.Lower * (Interval)root.Lower).Upper, (root.Upper * (Interval)root.Upper).Lower),
                x.Abs()));
            Assert.True(root.Upper <= Math.BitIncrement(root.Lower));
        }
    }

    [Fact]
    public void Results_that_overflow_or_underflow_are_still_enclosed()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 1500; trial++)
        {
            double a = Number(random, 1070), b = Number(random, 1070);
            ERational x = ERational.FromDouble(a), y = ERational.FromDouble(b);
            Assert.True(Holds((Interval)a + b, x + y) && Holds((Interval)a * b, x * y)
                && Holds((Interval)a / b, x / y), $"{a}, {b}");
            Assert.True(((Interval)a).Square().Lower >= 0);
            Assert.True(Holds(((Interval)Math.Abs(a)).Sqrt().Square(), x.Abs()));
        }
    }

    [Fact]
    public void Products_and_quotients_hold_every_pair_of_members()
    {
        double[] ends = [-Infinity, -3, -0.1, 0, 0.7, 2, Infinity], members = [-1e9, -3, -0.1, -1e-9, 0, 1e-9, 0.7, 2, 1e9];
        Interval[] intervals =
            [.. ends[..^1].SelectMany(low => ends[1..].Where(high => low <= high).Select(high => new Interval(low, high)))];
        foreach ((Interval a, Interval b) in from a in intervals from b in intervals select (a, b))
        {
            foreach ((double x, double y) in
                members.Where(a.Contains).SelectMany(_ => members.Where(b.Contains), (x, y) => (x, y)))
                Assert.True((a * b).Contains(x * y) && (y == 0 || (a / b).Contains(x / y))
                    && (a - b).Contains(x - y), $"{a}, {b}");
        }
    }

    [Fact]
    public void Exact_cases_stay_exact()
    {
        Assert.True(((Interval)1 - 1).IsZero);
        Assert.True((0 * Interval.Entire).IsZero);
        Assert.True(Enclosures.Log(1).IsZero);
        Assert.Equal(new Interval(1, 1), Enclosures.Exp(0));
        Assert.Equal(new Interval(-27, 8), Enclosures.Power(new(-3, 2), 3));
        Assert.Equal(new Interval(0.5, Infinity), 1 / new Interval(0, 2));
    }

    [Fact]
    public void Rounding_up_never_gives_a_negative_zero() =>
        Assert.DoesNotContain([Rounding.AddUp(1, -1), Rounding.MultiplyUp(0, 2), Rounding.DivideUp(0, 2)], double.IsNegative);

    [Fact]
    public void No_value_spreads()
    {
        Assert.True((0 * Interval.Empty).IsEmpty);
        Assert.True((1 + Interval.Empty).IsEmpty);
        Assert.True(((Interval)1 / 0).IsEmpty);
        Assert.True(Enclosures.Power(Interval.Empty, 0).IsEmpty);
        Assert.All(UnaryFunctions.All, function => Assert.True(function.Range(Interval.Empty).IsEmpty, function.Name));
    }

    private static double Number(Random random, int exponents)
    {
        double digits = random.Next(3) == 0 ? random.Next(1, 9) / 8.0 : 0.5 + (random.NextDouble() / 2);
        return Math.ScaleB(random.Next(2) == 0 ? digits : -digits, Math.Min(random.Next(-exponents, exponents), 1023));
    }

    private static bool Holds(Interval range, ERational exact) =>
        ERational.FromDouble(range.Lower).CompareTo(exact) <= 0 && exact.CompareTo(ERational.FromDouble(range.Upper)) <= 0
            && !range.IsEmpty;

    private static void AssertTight(Interval range, ERational exact)
    {
        Assert.True(Holds(range, exact));
        bool isDouble = Holds(range.Lower, exact) || Holds(range.Upper, exact);
        Assert.Equal(isDouble ? range.Lower : Math.BitIncrement(range.Lower), range.Upper);
    }
}
