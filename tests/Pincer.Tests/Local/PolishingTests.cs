using System.Globalization;
using Pincer.Expressions;
using Pincer.Local;
using Pincer.Penalty;
using Pincer.Tests.Verified;
using static Pincer.Tests.Penalty.Solving;

namespace Pincer.Tests.Local;

public class PolishingTests
{
    [Theory]
    [InlineData("max 3x + 5y; x <= 4; 2y <= 12; 3x + 2y <= 18; x, y >= 0", 2, 6)]
    [InlineData("var x, y >= 0; min 2x + 7y; x + y >= 0.3", 0.3, 0)]
    [InlineData("min (x - 2)^2 + (y - 1)^2; x + y <= 2; x^2 <= y", 1, 1)]
    [InlineData("max x + y; x <= 1; y <= 1; x + y <= 2; x + 2y <= 3", 1, 1)]
    [InlineData("max x + y; x^2 + y^2 <= 2; x >= 1", 1, 1)]
    [InlineData("min abs(x - 3) + 2abs(y + 1) + 0.1(x + y)^2", 3, -1)]
    [InlineData("min max(x^2 + y^2, (x - 4)^2 + y^2)", 2, 0)]
    [InlineData("min 3hypot(x - 3, y + 0.5) + x", 3, -0.5)]
    [InlineData("min (x - 1)^4 + y^4", 1, 0)]
    [InlineData("min exp(x) - x + cosh(y - 2.5)", 0, 2.5)]
    [InlineData("x + y = 3; x*y = 2; x >= y", 2, 1)]
    public void An_optimum_at_short_decimals_is_found_to_the_last_bit(string text, double x, double y)
    {
        Solution solution = Solve(text);

        Assert.Equal((SolutionStatus.Optimal, x, y), (solution.Status, solution["x"], solution["y"]));
        Assert.True(solution.IsExactlyFeasible);
        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void A_point_on_a_curved_boundary_is_right_to_rounding_and_inside()
    {
        Solution solution = Solve("min (x - 2)^2 + (y - 1)^2; x^2 + y^2 <= 1; x <= 5");

        Assert.Equal(2 / Math.Sqrt(5), solution["x"], 1e-15);
        Assert.Equal((Guarantee.Proved, true), (solution.Guarantee, solution.IsExactlyFeasible));
        Assert.InRange(solution.Upper - solution.Lower, 0, 1e-13);
        Assert.Equal((0, 0), (solution.Constraints[0].Slack, solution.Constraints[1].Multiplier));
        Assert.Equal(Math.Sqrt(5) - 1, solution.Constraints[0].Multiplier, 1e-14);
    }

    [Fact]
    public void A_value_that_is_only_near_a_short_decimal_keeps_its_digits()
    {
        Solution solution = Solve("min cosh(x - 1.000000003) + cosh(1e20y - 2) + z; z >= 1e-13");

        Assert.Equal(1.000000003, solution["x"], 1e-15);
        Assert.Equal(2e-20, solution["y"], 1e-33);
        Assert.Equal(1e-13, solution["z"], 1e-27);
    }

    [Fact]
    public void Whoever_sets_the_shift_gets_the_minimum_of_the_penalty_function()
    {
        Solution solution = Solve("min x + y; x^2 + y^2 <= 1", new() { Shift = 0.1, Tolerance = 1e-3 });

        Assert.Equal(solution.Steps[^1].Objective, solution.Objective);
    }

    [Fact]
    public void Variables_that_a_box_fixes_stay_where_they_are()
    {
        Model model = Models.Read("var n, x, y >= 0; max 5n + 3x + y; 2n + 2x + y <= 7.5; x <= y");
        var solver = new LocalSolver(new(model, null, default), new(), default);

        LocalResult result = solver.Polish(solver.Solve([3, 0, 0], [3, 9, 9], new([1, 1, 1]), WorkBudget.Unlimited));

        Assert.Equal([3, 0.5, 0.5], result.Answer!.Point);
    }

    [Fact]
    public void Planted_optima_of_quadratic_programs_are_recovered_with_their_multipliers()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 100; trial++)
        {
            // The gradient at the optimum is made to balance two active rows; a third row has room.
            double Draw() => (random.NextDouble() * 4) - 2;
            double[] optimum = [Draw(), Draw(), Draw()], multipliers = [2.1 + Draw(), 2.1 + Draw(), 0];
            double[][] rows = [[3, Draw(), Draw()], [Draw(), Draw(), 3], [Draw(), Draw(), Draw()]];
            string Each(Func<int, FormattableString> part, string joint) =>
                string.Join(joint, Enumerable.Range(0, 3).Select(index => part(index).ToString(CultureInfo.InvariantCulture)));
            double Centre(int index) => optimum[index] + rows.Zip(multipliers, (row, weight) => row[index] * weight).Sum();
            double Side(int row) => rows[row].Zip(optimum, (a, x) => a * x).Sum() + (row == 2 ? 0.5 : 0);
            string text = $"var x[0..2]; min {Each(index => $"(x[{index}] - ({Centre(index)}))^2/2", " + ")}; "
                + Each(row => $"{Each(index => $"({rows[row][index]})*x[{index}]", " + ")} <= {Side(row)}", "; ");

            Solution solution = Solve(text);

            Assert.Equal((Guarantee.Proved, true), (solution.Guarantee, solution.IsExactlyFeasible));
            Assert.All(solution.Array("x").Zip(optimum), pair => Assert.Equal(pair.Second, pair.First, 1e-12));
            Assert.All(solution.Constraints.Zip(multipliers), pair => Assert.Equal(pair.Second, pair.First.Multiplier, 1e-11));
        }
    }

    [Theory]
    [InlineData("var x >= 0; x^2 = 1e-14", 1e-7)]
    [InlineData("var x >= 0; 16x^4 = 1e-40", 5e-11)]
    [InlineData("var x >= 0; x^3 = 8e-90", 2e-30)]
    [InlineData("var x start 1; 1/x = 1e-25", 1e25)]
    [InlineData("exp(x) = exp(-300)", -300)]
    [InlineData("var x, y >= 0; x*y = 1e-28; y = 4x", 5e-15)]
    [InlineData("var x >= 0; min x; 16x^4 = 1e-40", 5e-11)]
    [InlineData("var x start 1; x^2 = 0", 0)]
    public void An_equation_is_solved_in_its_own_scale(string text, double root)
    {
        Solution solution = Solve(text);

        Assert.Equal(SolutionStatus.Optimal, solution.Status);
        Assert.Equal(root, solution["x"], 1e-14 * Math.Abs(root));
    }

    [Theory]
    [InlineData("1/x = 0")]
    [InlineData("exp(x) = 0")]
    [InlineData("tanh(x) = 1")]
    [InlineData("var x >= 0; x/(1 + x) = 1")]
    [InlineData("min (y - 1)^2; y*exp(-x) = 0; y >= 0.5")]
    public void A_root_at_infinity_is_none(string text) => Assert.NotEqual(SolutionStatus.Optimal, Solve(text).Status);

    [Theory]
    [InlineData("var x, y; min (x - 1)^2", "does not depend on y here")]
    [InlineData("max x + y; x + y <= 1; x, y >= 0", "x and y can move")]
    [InlineData("min (x*y - 2)^2 + (z - 1)^2", "x and y can move")]
    [InlineData("max x^2 + y^2; x^2 + y^2 <= 1", "x and y can move")]
    [InlineData("var a; var k start 50; min (a*(1 - exp(-k)) - 2)^2 + (a*(1 - exp(-2k)) - 3)^2", "does not depend on k here")]
    [InlineData("min exp(-x) + (y - 1)^2", "does not depend on x here")]
    [InlineData("x + y = 1; z = 2", "x and y can take other values")]
    public void An_optimum_that_is_not_isolated_names_its_variables(string text, string said)
    {
        Diagnostic warning = Assert.Single(Solve(text).Warnings);

        Assert.Equal("P610", warning.Code);
        Assert.Contains(said, warning.Message);
    }

    [Fact]
    public void Several_starts_list_a_plateau_once()
    {
        Solution solution = Solve("var x, y in [-3, 3]; min (x^2 - 1)^2 + x/2 + max(abs(y) - 2.5, 0)^2", new() { Starts = 16 });

        Assert.Equal([-1, 1], solution.Optima.Select(optimum => Math.Sign(optimum.Variables["x"])));
    }

    [Fact]
    public void A_large_sparse_model_is_polished_too()
    {
        // Each x[i] is its target, or 1 where the target is above that.
        Solution solution = Solve("""
            var x[1..2000]
            min sum(cosh(x[i] - 2*sin(i)) for i in 1..2000)
            x[i]^3 + x[i] <= 2 for i in 1..2000
            """);

        Assert.True(solution.IsExactlyFeasible);
        Assert.All(solution.Array("x").Index(), x => Assert.Equal(Math.Min(2 * Math.Sin(x.Index + 1), 1), x.Item, 1e-13));
        Assert.All(solution.Constraints, row => Assert.Equal(0, row.Slack * row.Multiplier));
    }

    [Theory]
    [InlineData("min (x - y)^2 + (1e-9x - 1)^2")]
    [InlineData("min 1e9 + cosh(x - 1)")]
    [InlineData("min (x + y)^2 + (x - pi)^4")]
    [InlineData("x + y <= 1")]
    public void An_optimum_that_is_merely_flat_does_not(string text) => Assert.Empty(Solve(text).Warnings);
}
