using System.Globalization;
using Pincer.Expressions;
using Pincer.Local.LeastSquares;
using Pincer.Tests.Verified;

namespace Pincer.Tests.Local;

public class LeastSquaresTests
{
    // The weighted mean of 1 and 4, with weights 2 and 1, is 2.
    [Theory]
    [InlineData("min 2(x - 1)^2 + (x - 4)^2")]
    [InlineData("min 2*(x - 1)*(x - 1) + (x - 4)*(x - 4) - 7")]
    [InlineData("max 3 - (x - 1)^2 - abs(x - 4)^2/2")]
    [InlineData("param y = [1, 1, 4]; min sqrt(sum((y[i] - x)^2 for i in 1..3)/3)")]
    [InlineData("param y = [1, 4]; param w = [2, 1]; min 5*log(sum(w[i]*(y[i] - x)^2 for i in 1..2))")]
    [InlineData("min norm(x - 1, 1 - x, x - 4)")]
    [InlineData("min hypot(x - 1, x - 4)^2 + (x - 1)^2")]
    public void A_sum_of_squares_is_recognized_however_it_is_written(string text) =>
        Assert.Equal(2, Solve(text).Point[0], 1e-14);

    [Theory]
    [InlineData("min x^2 - y^2")]
    [InlineData("min x^2 + y")]
    [InlineData("min x^2 + y^4")]
    [InlineData("max x^2")]
    [InlineData("max sqrt(x^2 + 1)")]
    [InlineData("min y*x^2")]
    [InlineData("min sqrt(x^2 + 1) + y^2")]
    [InlineData("min 1/(x^2 + 1)")]
    [InlineData("x^2 = 2")]
    public void Other_objectives_are_not(string text) => Assert.Null(LeastSquaresForm.Of(Models.Read(text)));

    // A curved valley that takes hundreds of steps, and a third variable that the residuals cannot tell from the second.
    [Fact]
    public void It_gives_up_where_the_rank_stays_short()
    {
        LeastSquaresResult result = Solve("var x start -30; var y, z start 450; min 1e12*(y + z - x^2)^2 + (1 - x)^2");

        Assert.Equal(LeastSquaresOutcome.Unfinished, result.Outcome);
        Assert.InRange(result.Iterations, 1, 30);
    }

    [Fact]
    public void A_sum_near_zero_is_no_reason_to_stop()
    {
        LeastSquaresResult result = Solve("""
            var a start 1; var k start 0.4; var b start 4; var m start 6; var c start 6; var n start 8
            min sum((0.1exp(-i/20) + 0.9exp(-3i/20) + 1.5exp(-5i/20) - a*exp(-k*i/20) - b*exp(-m*i/20) - c*exp(-n*i/20))^2
                for i in 0..23)
            """);

        Assert.Equal(LeastSquaresOutcome.Minimum, result.Outcome);
        Assert.All(result.Point.Zip([0.1, 1, 0.9, 3, 1.5, 5]), pair => Assert.Equal(pair.Second, pair.First, 1e-9));
    }

    [Fact]
    public void A_line_through_timestamps_keeps_its_slope() =>
        Assert.Equal(2, Solve("var a, b; min sum((a*(1700000000 + i) + b - 2i)^2 for i in 1..4)").Point[0], 1e-6);

    [Fact]
    public void Large_residuals_do_not_slow_the_last_steps()
    {
        // Gauss-Newton gains a factor of only 0.9 a step here (Fletcher's example).
        LeastSquaresResult result = Solve("var x start 1; min (x + 1)^2 + (0.9x^2 + x - 1)^2");

        Assert.Equal(0, result.Point[0], 1e-14);
        Assert.InRange(result.Iterations, 1, 20);
    }

    [Fact]
    public void Large_residuals_do_not_leave_it_crawling_far_from_the_minimum()
    {
        // Brown and Dennis's function, whose published minimum is 85822.2.
        LeastSquaresResult result = Solve("""
            var a start 25; var b start 5; var c start -5; var d start -1
            min sum(((a + i*b/5 - exp(i/5))^2 + (c + d*sin(i/5) - cos(i/5))^2)^2 for i in 1..20)
            """);

        Assert.Equal(85822.2, result.SumOfSquares, 0.01);
        Assert.InRange(result.Iterations, 1, 50);
    }

    [Theory]
    [InlineData("var x start 0; min (x^2 - 1)^2 + 0.1x^2")]
    [InlineData("var a, b start 1; min (a*b - 2)^2 + (a*b - 3)^2")]
    [InlineData("var a start 1; var k start 900; min (a*(1 - exp(-k)) - 2)^2 + (a*(1 - exp(-2k)) - 3)^2")]
    public void A_maximum_a_valley_and_a_plateau_are_not_called_minima(string text) =>
        Assert.Equal(LeastSquaresOutcome.Stationary, Solve(text).Outcome);

    [Fact]
    public void A_start_outside_the_domain_is_reported() =>
        Assert.Equal(LeastSquaresOutcome.Undefined, Solve("var x start -1; min (log(x) - 1)^2").Outcome);

    [Fact]
    public void On_a_box_the_answer_meets_the_conditions_of_optimality()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 200; trial++)
        {
            double[][] rows = [.. Enumerable.Range(0, 6).Select(_ =>
                Enumerable.Range(0, 5).Select(_ => random.Next(-20, 21) / 4.0).ToArray())];
            string squares = string.Join(" + ", rows.Select(row => string.Create(
                CultureInfo.InvariantCulture, $"({row[0]}*a + {row[1]}*b + {row[2]}*c + {row[3]}*d - 2*{row[4]})^2")));

            LeastSquaresResult result = Solve($"var a, b, c, d in [0, 1]; min {squares}");

            Assert.Equal(LeastSquaresOutcome.Minimum, result.Outcome);
            for (int variable = 0; variable < 4; variable++)
            {
                double slope = rows.Sum(row => row[variable] * (result.Point.Zip(row, (x, a) => x * a).Sum() - (2 * row[4])));
                Assert.Equal(result.Point[variable], Math.Clamp(result.Point[variable] - slope, 0, 1), 1e-11);
            }
        }
    }

    private static LeastSquaresResult Solve(string text)
    {
        Model model = Models.Read(text);
        double[] start = Array.ConvertAll(model.Variables.Start, value => double.IsNaN(value) ? 0 : value);
        return new LevenbergMarquardt(LeastSquaresForm.Of(model)!).Solve(start, model.Variables.Lower, model.Variables.Upper);
    }
}
