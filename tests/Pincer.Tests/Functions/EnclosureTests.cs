using Pincer.Functions;
using Pincer.Intervals;
using Pincer.Tests.Intervals;
using static Pincer.Tests.Intervals.Precise;

namespace Pincer.Tests.Functions;

/// <summary>Every row of the function tables against the oracle. A new function fails here until it has one.</summary>
public class EnclosureTests
{
    private static readonly Precise Step = Math.ScaleB(1, -90);

    /// <summary>Each function in high precision, and the arguments to try.</summary>
    internal static readonly Dictionary<string, (Func<Precise, Precise> Exact, double From, double To)> Oracles = new()
    {
        ["abs"] = (Abs, -9, 9),
        ["sqrt"] = (Sqrt, 0, 1e6),
        ["cbrt"] = (x => x / Pow(Abs(x), (Precise)2 / 3), -1e6, 1e6),
        ["exp"] = (Exp, -600, 600),
        ["log"] = (Log, 0, 1e6),
        ["log2"] = (x => Log(x) / Log(2), 0, 1e6),
        ["log10"] = (x => Log(x) / Log(10), 0, 1e6),
        ["sin"] = (Sin, -1e4, 1e4),
        ["cos"] = (Cos, -1e4, 1e4),
        ["tan"] = (x => Sin(x) / Cos(x), -100, 100),
        ["cot"] = (x => Cos(x) / Sin(x), -100, 100),
        ["sec"] = (x => 1 / Cos(x), -100, 100),
        ["csc"] = (x => 1 / Sin(x), -100, 100),
        ["asin"] = (x => Atan(x / Sqrt(1 - (x * x))), -1, 1),
        ["acos"] = (x => (Pi / 2) - Atan(x / Sqrt(1 - (x * x))), -1, 1),
        ["atan"] = (Atan, -1e4, 1e4),
        ["sinh"] = (x => (Exp(x) - Exp(-x)) / 2, -600, 600),
        ["cosh"] = (x => (Exp(x) + Exp(-x)) / 2, -600, 600),
        ["tanh"] = (x => 1 - (2 / (Exp(2 * x) + 1)), -15, 15),
        ["asinh"] = (x => Log(x + Sqrt((x * x) + 1)), -1e4, 1e4),
        ["acosh"] = (x => Log(x + Sqrt((x * x) - 1)), 1, 1e4),
        ["atanh"] = (x => Log((1 + x) / (1 - x)) / 2, -1, 1),
        ["erf"] = (Erf, -6.5, 6.5),
        ["softplus"] = (x => Log(1 + Exp(x)), -40, 40),
        ["xlogx"] = (x => x * Log(x), 0, 1e3),
        ["log1p"] = (x => Log(1 + x), -1, 1e4),
        ["expm1"] = (x => Exp(x) - 1, -40, 600),
        ["acot"] = (x => (Pi / 2) - Atan(x), -1e4, 1e4),
        ["sigmoid"] = (x => 1 / (1 + Exp(-x)), -600, 40),
        ["erfc"] = (Erfc, -6, 25),
        ["normpdf"] = (x => Exp(-x * x / 2) / Sqrt(2 * Pi), -35, 35),
        ["normcdf"] = (x => Erfc(-x / Sqrt(2)) / 2, -35, 8),
        ["gamma"] = (x => x >= 0 ? Exp(LogGamma(x)) : Pi / Sin(Pi * x) / Exp(LogGamma(1 - x)), -100, 100),
        ["lgamma"] = (LogGamma, 0, 300),
        ["digamma"] = (x => Polygamma(0, x), 0, 300),
        ["trigamma"] = (x => Polygamma(1, x), 0, 300),
    };

    public static TheoryData<string> Names => [.. UnaryFunctions.All.Select(function => function.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Values_are_within_the_stated_ulps_and_are_enclosed(string name)
    {
        UnaryFunction function = UnaryFunctions.All.Single(row => row.Name == name);
        int ulps = name is "erf" or "softplus" or "log1p" or "expm1" || StatisticalFunctions.All.Contains(function)
            ? Enclosures.SpecialUlps
            : Enclosures.LibraryUlps;
        var random = new Random(3);
        for (int trial = 0; trial < 60; trial++)
        {
            double x = Argument(random, name), value = function.Value(x);
            Precise exact = Oracles[name].Exact(x);
            Interval range = function.Range(x);
            Assert.True(Abs(exact - value) <= ulps * (Math.BitIncrement(Math.Abs(value)) - Math.Abs(value)), $"{name}({x})");
            Assert.True(range.Lower <= exact && exact <= range.Upper && range.Contains(value), $"{name}({x}) in {range}");
            Assert.True(range.Upper - range.Lower <= 1e-13 * Math.Abs(value), $"{name}({x}) in {range}");
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Slopes_at_a_point_enclose_the_oracles_differences(string name)
    {
        UnaryFunction function = UnaryFunctions.All.Single(row => row.Name == name);
        var random = new Random(4);
        for (int trial = 0; trial < 10; trial++)
        {
            double x = Argument(random, name);
            AssertSlopes(Oracles[name].Exact, x, function.SlopeRanges(x, function.Range(x)));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Ranges_slopes_and_inverses_hold_what_each_member_gives(string name)
    {
        UnaryFunction function = UnaryFunctions.All.Single(row => row.Name == name);
        var random = new Random(5);
        for (int trial = 0; trial < 2000; trial++)
        {
            double x = Argument(random, name);
            Interval whole = Around(random, x), range = function.Range(whole), value = function.Range(x);
            (Interval first, Interval second) = function.SlopeRanges(whole.Intersect(function.Domain), range);
            (Interval slope, Interval bend) = function.SlopeRanges(x, value);
            Assert.True(Meet(range, value) && Meet(first, slope) && Meet(second, bend), $"{name} at {x} in {whole}");
            Assert.True(function.Inverse?.Invoke(value.Hull(Around(random, value.Middle)).Intersect(range), whole).Contains(x)
                ?? true, $"{name} at {x}");
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Rows_hold_on_huge_tiny_and_open_intervals(string name)
    {
        UnaryFunction function = UnaryFunctions.All.Single(row => row.Name == name);
        var random = new Random(8);
        for (int trial = 0; trial < 1500; trial++)
        {
            double x = (random.Next(2) == 0 ? -1 : 1) * Size(), value = function.Value(x);
            if (!double.IsFinite(value))
                continue;
            Interval whole = new(x - Reach(), x + Reach()), range = function.Range(whole), at = function.Range(x);
            Interval wanted = at + new Interval(-Reach(), Reach());
            Assert.True(range.Contains(value) && at.Contains(value), $"{name} at {x} in {whole}");
            Assert.True(function.Inverse!(wanted, whole).Contains(x), $"{name} at {x} in {whole} for {wanted}");
            (Interval first, Interval second) = function.SlopeRanges(whole.Intersect(function.Domain), range);
            (Interval slope, Interval bend) = function.SlopeRanges(x, at);

            // At a kink on its edge, an interval has only the slope from inside.
            Assert.True(slope.IsEmpty || (name, x) == ("abs", 0) || Meet(first, slope), $"slope of {name} at {x} in {whole}");
            Assert.True(bend.IsEmpty || Meet(second, bend), $"bend of {name} at {x} in {whole}");
        }

        double Size() => random.Next(4) switch
        {
            0 => Math.Pow(10, random.Next(-300, 300)),
            1 => random.Next(9) * Math.PI / 2,
            2 => random.Next(9) / 2.0,
            _ => Math.Pow(10, (4 * random.NextDouble()) - 2),
        };

        double Reach() => random.Next(5) switch { 0 => 0, 1 => double.PositiveInfinity, _ => Size() };
    }

    [Theory]
    [InlineData("sin", 0.5, 2, 0, 7, Math.PI / 6, 7)]
    [InlineData("cos", -2, -0.5, 0, 7, 2 * Math.PI / 3, 4 * Math.PI / 3)]
    [InlineData("tan", -1, 1, 1, 5, 3 * Math.PI / 4, 5 * Math.PI / 4)]
    [InlineData("cot", 0, 1, 0, 3, Math.PI / 4, Math.PI / 2)]
    [InlineData("sec", -0.5, 2, -2, 2, -Math.PI / 3, Math.PI / 3)]
    [InlineData("csc", -2, 0.5, 0, 7, 7 * Math.PI / 6, 11 * Math.PI / 6)]
    [InlineData("erf", 0, 0.8427007929497149, double.NegativeInfinity, double.PositiveInfinity, 0, 1)]
    [InlineData("xlogx", 0, Math.E, 0.5, double.PositiveInfinity, 1, Math.E)]
    [InlineData("gamma", 2, 24, 1, double.PositiveInfinity, 3, 5)]
    [InlineData("atan", Math.PI / 4, 2, double.NegativeInfinity, 9, 1, 9)]
    public void Inverses_are_tight(string name, double least, double most, double from, double to, double lower, double upper)
    {
        Interval x = new(from, to);
        Interval found = UnaryFunctions.All.Single(row => row.Name == name).Inverse!(new(least, most), x).Intersect(x);
        Assert.Equal(lower, found.Lower, 1e-12);
        Assert.Equal(upper, found.Upper, 1e-12);
    }

    [Fact]
    public void A_pole_or_a_kink_inside_shows_in_the_slopes()
    {
        Assert.Equal(Interval.Entire, BinaryFunctions.Power.LeftSlopeRanges(new(-1, 1), -2).Second);
        Assert.Equal(Interval.Entire, UnaryFunctions.Tan.SlopeRanges(new(1, 2), UnaryFunctions.Tan.Range(new(1, 2))).First);
        Assert.Equal(Interval.Entire, BinaryFunctions.Atan2.LeftSlopeRanges(new(-1, 1), -1).First);
        Assert.Equal(Interval.Nonnegative, UnaryFunctions.Abs.SlopeRanges(new(-1, 1), new(0, 1)).Second);
    }

    [Theory]
    [InlineData("pow")]
    [InlineData("atan2")]
    [InlineData("huber")]
    public void Functions_of_two_arguments_enclose_the_oracle(string name)
    {
        BinaryFunction function = BinaryFunctions.All.Single(row => row.Name == name);
        Func<Precise, Precise, Precise> exact = name switch
        {
            "pow" => Pow,
            "atan2" => (y, x) => 2 * Atan(y / (Sqrt((x * x) + (y * y)) + x)),
            _ => (x, d) => Abs(x) <= d ? x * x / 2 : d * (Abs(x) - (d / 2)),
        };
        var random = new Random(6);
        for (int trial = 0; trial < 25; trial++)
        {
            double a = (8 * random.NextDouble()) - (name == "pow" ? 0 : 4);
            double b = (8 * random.NextDouble()) - (name == "huber" ? 0 : 4);
            Interval range = function.Range(a, b);
            Assert.True(range.Lower <= exact(a, b) && exact(a, b) <= range.Upper && range.Contains(function.Value(a, b)));
            AssertSlopes(x => exact(x, b), a, function.LeftSlopeRanges(a, b));
            (Interval first, Interval mixed, Interval second) = function.RightSlopeRanges(a, b);
            AssertSlopes(y => exact(a, y), b, (first, second));
            Assert.True(mixed.Contains(((exact(a + Step, b + Step) - exact(a + Step, b) - exact(a, b + Step)
                + exact(a, b)) / Step / Step).ToDouble()));
            for (int box = 0; box < 50; box++)
            {
                Interval left = Around(random, a), right = name == "huber" ? b : Around(random, b);
                Assert.True(Meet(function.Range(left, right), range), $"{name}({left}, {right})");
                Assert.True(Meet(function.LeftSlopeRanges(left, right).Second, function.LeftSlopeRanges(a, b).Second));
            }
        }
    }

    [Fact]
    public void Constant_powers_and_their_roots_hold_each_member()
    {
        var random = new Random(7);
        foreach (double power in new[] { -11, -3, -2, -1.5, -1, -0.5, 0, 0.2, 0.5, 1, 1.5, 2, 3, 4, 7, 11, 12 })
        {
            for (int trial = 0; trial < 300; trial++)
            {
                double x = (6 * random.NextDouble()) - (double.IsInteger(power) ? 3 : 0), value = Math.Pow(x, power);
                Interval whole = Around(random, x);
                (Interval first, Interval second) = BinaryFunctions.Power.LeftSlopeRanges(whole, power);
                Assert.True(Enclosures.Power(whole, power).Contains(value), $"{whole}^{power}");
                Assert.True(Meet(first, Enclosures.Around(power * value / x))
                    && Meet(second, Enclosures.Around(power * (power - 1) * value / x / x)));
                Assert.True(Enclosures.Root(Around(random, value).Hull(Enclosures.Around(value)), whole, power).Contains(x));
            }
        }
    }

    private static void AssertSlopes(Func<Precise, Precise> exact, double x, (Interval First, Interval Second) slopes)
    {
        Precise before = exact(x - Step), at = exact(x), after = exact(x + Step);
        Interval noise = new(-1e-30, 1e-30);
        Assert.True((slopes.First + noise).Contains(((after - before) / Step / 2).ToDouble()), $"slope at {x}");
        Assert.True((slopes.Second + noise).Contains(((after - at - at + before) / Step / Step).ToDouble()), $"bend at {x}");
    }

    /// <summary>Of any size within the range, or near its lower end.</summary>
    private static double Argument(Random random, string name)
    {
        (_, double from, double to) = Oracles[name];
        double part = Math.Pow(10, -7 * Math.Pow(random.NextDouble(), 2)) * random.NextDouble();
        return from >= 0 ? from + (part * (to - from)) : part * (random.Next(2) == 0 ? from : to);
    }

    private static Interval Around(Random random, double x)
    {
        return new(x - Reach(), x + Reach());

        double Reach() =>
            random.Next(8) switch { 0 => 0, 1 => double.PositiveInfinity, _ => Math.Pow(10, (4 * random.NextDouble()) - 3) };
    }

    private static bool Meet(Interval a, Interval b) => !a.Intersect(b).IsEmpty;
}
