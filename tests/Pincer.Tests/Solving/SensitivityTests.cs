namespace Pincer.Tests.Solving;

public class SensitivityTests
{
    private const double Endless = double.PositiveInfinity;

    private static readonly SolverOptions Asked = new() { Sensitivity = true };

    [Fact]
    public void A_textbook_model_has_its_published_ranges()
    {
        // Hillier and Lieberman's glass company.
        Sensitivity found = Of("var x, y >= 0; max 3x + 5y; x <= 4; 2y <= 12; 3x + 2y <= 18");
        Assert.Equal([3, 4.5, 3, Endless], found.Variables.SelectMany(x => new[] { x.CostDecrease, x.CostIncrease }), IsNear);
        Assert.Equal([2, Endless, 6, 6, 6, 6], found.Constraints.SelectMany(row => new[] { row.Tighten, row.Loosen }), IsNear);
        Assert.Equal((true, false, false), (found.IsUnique, found.IsDegenerate, found.HoldsIntegers));
    }

    [Fact]
    public void A_reduced_cost_is_the_objectives_slope_for_a_fixed_variable_too()
    {
        const string Rest = "var a, c >= 0; var f in [1, 1]; a + c + f >= 10";
        Assert.Equal([0, 5, 3], Of("min 2a + 7c + 5f; " + Rest).Variables.Select(x => x.ReducedCost));
        Assert.Equal([0, -5, -3], Of("max -2a - 7c - 5f; " + Rest).Variables.Select(x => x.ReducedCost));
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 1.5)]
    public void Integers_are_held_unless_they_are_relaxed(bool isRelaxed, double price)
    {
        Problem problem = Problem.Parse("var n integer >= 0; var x >= 0; max 3n + x; 2n + x <= 7.5");
        Sensitivity found = problem.Solve(Asked with { RelaxesIntegers = isRelaxed }).Sensitivity!;
        Assert.Equal((!isRelaxed, price), (found.HoldsIntegers, found.Constraints[0].Multiplier));
    }

    [Theory]
    [InlineData("max x + y; x <= 1; y <= 1; x + y <= 2", true, true)]
    [InlineData("var x, y >= 0; max x + y; x + y <= 2", false, false)]
    [InlineData("var x, y >= 0; max x; x <= 1; x + y <= 1", true, true)]
    [InlineData("var x, y; min x; x >= 1", false, false)]
    [InlineData("var x, y >= 0; max 0.1x + 0.3y; x + 3y <= 2", false, false)]
    public void Ties_and_degeneracy_are_told_apart(string text, bool isUnique, bool isDegenerate)
    {
        Sensitivity found = Of(text);
        Assert.Equal((isUnique, isDegenerate), (found.IsUnique, found.IsDegenerate));
    }

    [Theory]
    [InlineData("min x^2 + y; y >= 1", "not linear")]
    [InlineData("min x; x + y >= 1; x + y <= 0", "no optimum")]
    public void Where_there_is_none_a_warning_says_why(string text, string cause)
    {
        Solution solution = Problem.Parse(text).Solve(Asked);
        Assert.Null(solution.Sensitivity);
        Assert.Contains(cause, Assert.Single(solution.Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Solving_again_bears_out_each_range_up_to_its_end_and_no_further()
    {
        int ends = 0;
        for (int seed = 0; seed < 24; seed++)
        {
            int sign = seed % 2 == 0 ? 1 : -1;
            var model = new RandomLinearModel(seed, 4, 3, hasTies: false);

            // Unround data leave one optimum and one basis.
            var random = new Random(seed);
            foreach (decimal[] numbers in new[] { model.Costs, model.Sides })
            {
                for (int index = 0; index < numbers.Length; index++)
                    numbers[index] += random.Next(1000) / 1000m;
            }
            Solution solution = model.ToProblem(sign).Solve(Asked);
            if (solution.Sensitivity is not { IsUnique: true, IsDegenerate: false } found)
                continue;
            foreach ((int column, VariableSensitivity x) in found.Variables.Index())
            {
                Check(model.Costs, column, -sign, x.CostDecrease, -solution[x.Name]);
                Check(model.Costs, column, sign, x.CostIncrease, solution[x.Name]);
            }
            foreach ((int row, ConstraintSensitivity constraint) in found.Constraints.Index())
            {
                Check(model.Sides, row, -1, constraint.Tighten, sign * constraint.Multiplier);
                Check(model.Sides, row, 1, constraint.Loosen, -sign * constraint.Multiplier);
            }

            void Check(decimal[] numbers, int index, int way, double range, double slope)
            {
                Assert.True(FollowsSlope(double.IsFinite(range) ? range * (1 - 1e-9) : 100));
                if (!double.IsFinite(range))
                    return;
                Assert.False(FollowsSlope(1.1 * range + 0.1));
                ends++;

                bool FollowsSlope(double distance)
                {
                    decimal old = numbers[index];
                    numbers[index] += way * Math.Round((decimal)distance, 12);
                    Solution moved = model.ToProblem(sign).Solve();
                    numbers[index] = old;
                    double expected = solution.Objective + slope * distance;
                    return moved.Status == SolutionStatus.Optimal
                        && Math.Abs(moved.Objective - expected) < 1e-9 * (1 + Math.Abs(expected));
                }
            }
        }
        Assert.True(ends > 100, $"{ends} ends");
    }

    private static Sensitivity Of(string text) => Problem.Parse(text).Solve(Asked).Sensitivity!;

    private static bool IsNear(double expected, double actual) => expected == actual || Math.Abs(expected - actual) < 1e-12;
}
