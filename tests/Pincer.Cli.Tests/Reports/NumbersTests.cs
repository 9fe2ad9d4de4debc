using System.Globalization;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Tests.Reports;

public class NumbersTests
{
    // The double nearest to 0.1 is above it, and the one nearest to 0.3 below.
    [Theory]
    [InlineData(1.52786404500042, "1.5278640", "1.5278641")]
    [InlineData(-1.52786404500042, "-1.5278641", "-1.5278640")]
    [InlineData(0.1, "0.10000000", "0.10000001")]
    [InlineData(0.3, "0.29999999", "0.30000000")]
    [InlineData(2.5, "2.5", "2.5")]
    [InlineData(1200, "1200", "1200")]
    [InlineData(99999999.5, "99999999", "1e+08")]
    [InlineData(1.234567891e-9, "1.2345678e-09", "1.2345679e-09")]
    [InlineData(-0.0, "0", "0")]
    [InlineData(double.NegativeInfinity, "-inf", "-inf")]
    public void A_bracket_is_rounded_outward(double value, string down, string up) =>
        Assert.Equal((down, up), (Numbers.Down(value, 8), Numbers.Up(value, 8)));

    [Fact]
    public void Every_power_of_two_reads_back_exactly() =>
        Assert.All(
            Enumerable.Range(-1074, 2098).Select(exponent => Math.ScaleB(-1, exponent)),
            value => Assert.Equal(value, double.Parse(Numbers.Full(value), CultureInfo.InvariantCulture)));

    [Fact]
    public void Outward_rounding_holds_the_value_tightly_at_every_scale()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            double value = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-300, 300));
            int digits = random.Next(2, 16);
            double down = double.Parse(Numbers.Down(value, digits), CultureInfo.InvariantCulture);
            double up = double.Parse(Numbers.Up(value, digits), CultureInfo.InvariantCulture);

            Assert.InRange(value, down, up);
            Assert.InRange(up - down, 0, 1.3 * Math.Abs(value) * Math.Pow(10, 1 - digits));
        }
    }
}
