using Pincer.Cli.Reports;

namespace Pincer.Cli.Tests.Reports;

public class FitReportTests
{
    [Theory]
    [InlineData(238.94212, 2.70701, "238.9", "2.7")]
    [InlineData(2, 0.0996, "2.00", "0.10")]
    [InlineData(-2523.5058, 297.15, "-2520", "300")]
    [InlineData(-0.003, 0.24, "0.00", "0.24")]
    [InlineData(0.00055015643, 7.26687e-6, "0.0005502", "0.0000073")]
    [InlineData(5.6177718e-9, 6.1124e-11, "5.618e-09", "6.1e-11")]
    [InlineData(3.14159e12, 2e10, "3.142e+12", "2.0e+10")]
    [InlineData(3, 1e-16, "3", "1e-16")]
    [InlineData(1.5, double.NaN, "1.5", "none")]
    public void An_estimate_ends_at_the_second_digit_of_its_error(double value, double error, string estimate, string shown) =>
        Assert.Equal((estimate, shown), FitReport.Format(value, error, digits: 8));
}
