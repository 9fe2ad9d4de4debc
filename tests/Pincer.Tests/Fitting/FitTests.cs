using static Pincer.Tests.Penalty.Solving;

namespace Pincer.Tests.Fitting;

public class FitTests
{
    // By the textbook's formulas for a line: Sxx = 10, the slope is 0.8, the residuals' squares add up to 3.6, and Syy = 10.
    private const string Data = "param t = [1, 2, 3, 4, 5]; param y = [1, 3, 2, 5, 4]; ";
    private const string Line = "fit y ~ a + b*t";

    [Fact]
    public void A_line_has_the_statistics_of_the_textbook()
    {
        Solution solution = Solve(Data + Line);
        FitStatistics fit = solution.Fit!;

        Assert.Equal((0.6, 0.8, 3), (solution["a"], solution["b"], fit.DegreesOfFreedom));
        Assert.Equal(Math.Sqrt(1.2), fit.ResidualDeviation, 1e-14);
        Assert.Equal(Math.Sqrt(1.2 / 10), fit.StandardErrors["b"], 1e-14);
        Assert.Equal(Math.Sqrt(1.2 * (0.2 + 0.9)), fit.StandardErrors["a"], 1e-14);
        Assert.Equal(0.64, fit.RSquared, 1e-14);
        Assert.Equal(3 - 2.2, fit.Residuals[1], 1e-14);
        Assert.Equal([1, 2, 3, 4, 5], fit.Predictors["t"]);
        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void A_loop_picks_the_observations()
    {
        Solution solution = Solve(Data + "fit y[i] ~ a + b*t[i] for i in 1..5 if i != 2");

        Assert.Equal([1, 2, 5, 4], solution.Fit!.Observed);
        Assert.Equal(8 / 8.75, solution["b"], 1e-14);
    }

    [Fact]
    public void Known_deviations_set_the_errors_and_the_weights()
    {
        Solution solution = Solve("param y = [1, 6]; param sigma = [1, 2]; fit y ~ c sigma sigma");

        Assert.Equal(2, solution["c"], 1e-14);
        Assert.Equal(1 / Math.Sqrt(1.25), solution.Fit!.StandardErrors["c"], 1e-14);
        Assert.Equal(Math.Sqrt(5), solution.Fit.ResidualDeviation, 1e-14);
    }

    [Fact]
    public void Errors_survive_a_condition_number_whose_square_would_not()
    {
        Solution solution = Solve(Data + "fit y ~ a + b*(t + 1e9)");

        Assert.Equal(Math.Sqrt(1.2 / 10), solution.Fit!.StandardErrors["b"], 1e-6);
    }

    // With the slope held at 0.5 the residuals' squares add up to 4.5, and the intercept is a mean of five.
    [Theory]
    [InlineData("var a; var b <= 0.5; " + Line, "a bound holds b,")]
    [InlineData(Line + "; cap: b <= 0.5", "the constraint cap holds b,")]
    [InlineData("fit y ~ a + (b + c)*t; b + 2c = 0.7; sum: b + c = 0.5", "holds b and c,")]
    public void A_held_parameter_has_no_error_and_takes_no_degree_of_freedom(string fit, string why)
    {
        Solution solution = Solve(Data + fit);

        Assert.Equal((double.NaN, 4), (solution.Fit!.StandardErrors["b"], solution.Fit.DegreesOfFreedom));
        Assert.Equal(Math.Sqrt(4.5 / 4 / 5), solution.Fit.StandardErrors["a"], 1e-12);
        Assert.Contains(why, Assert.Single(solution.Warnings).Message);
    }

    [Theory]
    [InlineData("fit y ~ a + b*c*t", "the data do not determine b and c,")]
    [InlineData("fit y ~ a + (b + 3c)*t; b = 2c", "holds b and c,")]
    public void Parameters_that_only_act_together_leave_the_others_their_errors(string fit, string why)
    {
        Solution solution = Solve(Data + fit);

        Assert.Equal((double.NaN, 3), (solution.Fit!.StandardErrors["c"], solution.Fit.DegreesOfFreedom));
        Assert.Equal(Math.Sqrt(1.2 * 1.1), solution.Fit.StandardErrors["a"], 1e-9);
        Assert.Contains(why, Assert.Single(solution.Warnings).Message);
    }

    [Theory]
    [InlineData("min (fit - 2)^2 + sigma^2", "fit")]
    [InlineData("fit + sigma = 2; fit sigma = 0; fit >= 1", "fit")]
    [InlineData("param y = [3, 5]; var sigma; fit y ~ 2 sigma", "sigma")]
    public void Neither_word_is_reserved(string text, string variable) => Assert.Equal(2, Solve(text)[variable], 1e-12);

    [Theory]
    [InlineData("fit z ~ a", "`z` is not an array of observations")]
    [InlineData("fit y ~ 3", "nothing to fit")]
    [InlineData("fit y ~ a sigma 0", "must be positive")]
    [InlineData("fit y ~ a sigma b", "must be constant")]
    [InlineData("fit y ~ a sigma [1, 2]", "runs over")]
    [InlineData("fit y[i] ~ a for i in 1..5 if i > 7", "no observations")]
    [InlineData("y ~ a", "found `~`")]
    [InlineData("fit y ~ a; min a", "objective")]
    public void A_fault_is_named(string fit, string said) =>
        Assert.Contains(said, Assert.Throws<FormulaException>(() => Problem.Parse(Data + fit)).Diagnostics[0].Message);

    [Fact]
    public void Only_a_fit_that_reached_its_estimates_has_statistics()
    {
        Assert.Null(Solve("min (x - 1)^2").Fit);
        Assert.Null(Solve(Data + "fit y ~ c; c^2 <= -1").Fit);
    }
}
