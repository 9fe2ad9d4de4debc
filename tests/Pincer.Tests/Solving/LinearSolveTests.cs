namespace Pincer.Tests.Solving;

public class LinearSolveTests
{
    [Fact]
    public void A_textbook_corner_has_all_its_digits()
    {
        Solution solution = Problem.Parse("max 3x + 5y; x <= 4; 2y <= 12; 3x + 2y <= 18; x, y >= 0").Solve();
        Assert.Equal((Guarantee.Proved, 36, 36, 36), (solution.Guarantee, solution.Lower, solution.Objective, solution.Upper));
        Assert.Equal([2, 6], solution.Variables.Values);
        Assert.Equal([0, 1.5, 1], solution.Constraints.Take(3).Select(row => row.Multiplier));
        Assert.NotEmpty(solution.Steps);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(25)]
    public void An_assignment_with_ties_is_zeros_and_ones(int size)
    {
        Solution solution = Problem.Parse($"""
            param n = {size}; var x[1..n, 1..n] >= 0
            min sum((0.1 + mod(i + j, 2))*x[i,j] for i in 1..n, j in 1..n)
            sum(x[i,j] for j in 1..n) == 1 for i in 1..n
            sum(x[i,j] for i in 1..n) == 1 for j in 1..n
            """).Solve();
        Assert.Equal(Guarantee.Proved, solution.Guarantee);
        Assert.Equal(0.1 * size, solution.Objective, 1e-12);
        Assert.All(solution.Variables.Values, value => Assert.True(value is 0 or 1));
    }

    [Theory]
    [InlineData("var x, y; min 0.1x + 0.7y; 0.3x + 0.9y >= 1; 0.7x - 0.1y <= 0.9; y - x <= 9", (0.091 + 0.301) / 0.66)]
    [InlineData("var p, m, y >= 0; min 0.1p - 0.1m + 0.7y; 0.3p - 0.3m + y == 1; 0.7p - 0.7m <= 0.1", 0.1 / 7 + 0.7 * 6.7 / 7)]
    [InlineData(
        "var a, b, y >= 0; min 0.75a - 0.25b + y; 0.375a - 0.125b + 0.7y >= 0.1; y <= 5; 3a - b >= -0.1", 0.1125 / 0.7 - 0.025)]
    [InlineData("var x, y; min x/4 + y/4; 0.3x + 0.3y >= 1", 1 / 1.2)]
    public void The_basis_proves_the_bound_where_variables_are_open(string text, double optimum)
    {
        Solution solution = Problem.Parse(text).Solve();
        Assert.Equal(Guarantee.Proved, solution.Guarantee);
        Assert.Equal(optimum, solution.Lower, 1e-11);
        Assert.Equal(0, solution.Violation);
    }

    [Fact]
    public void A_ray_that_gains_only_a_rounding_error_gets_no_proof_of_a_bound()
    {
        // Along p = m the objective falls by one ulp a unit, and so without end.
        Solution solution = Problem.Parse("var p, m >= 0; min p - 1.0000000000000002m; p - m >= 1").Solve();
        Assert.False(solution is { Status: SolutionStatus.Optimal, Guarantee: Guarantee.Proved });
    }

    [Theory]
    [InlineData(60, 5, 6)]
    [InlineData(12, 60, 70)]
    public void Planted_optima_are_found_and_never_cut_off(int count, int columns, int rows)
    {
        int proved = 0;
        for (int seed = 0; seed < count; seed++)
        {
            var model = new RandomLinearModel(seed, columns, rows, hasTies: seed % 2 == 0);
            Solution solution = model.ToProblem().Solve();
            double size = 1 + Math.Abs(model.Optimum);
            Assert.Equal(SolutionStatus.Optimal, solution.Status);
            Assert.Equal(model.Optimum, solution.Objective, 1e-7 * size);
            Assert.True(solution.Lower <= model.Optimum + 1e-11 * size);
            proved += solution.Guarantee == Guarantee.Proved ? 1 : 0;
        }
        Assert.True(proved >= 0.8 * count, $"{proved} proved");
    }

    [Fact]
    public void A_conflict_among_free_variables_is_proved()
    {
        Solution solution = Problem.Parse("""
            var x, y, z; min x
            a: 0.3x + 0.7y >= 1; b: 0.9x - 0.1y >= 1; c: 0.7x + 0.3y <= 1; d: z + x <= 5
            """).Solve();
        Assert.Equal((SolutionStatus.Infeasible, Guarantee.Proved), (solution.Status, solution.Guarantee));
        Assert.Equal(["a", "b", "c"], solution.Conflict);
    }

    [Fact]
    public void A_ray_that_doubles_cannot_hold_is_still_found()
    {
        Solution solution = Problem.Parse("var x, y, z >= 0; max x; 0.3x - 0.7y + 0.11z == 1; 0.9y - 1.3z == 0.2").Solve();
        Assert.Equal(SolutionStatus.Unbounded, solution.Status);
        Assert.Equal(1, solution.Direction["x"], 1e-6);
        Assert.Equal(0.9 / 1.3, solution.Direction["z"] / solution.Direction["y"], 1e-6);
    }

    [Fact]
    public void A_corner_does_not_depend_on_the_units()
    {
        Solution solution = Problem.Parse("var x, y >= 0; max 3x + 5y; x <= 4e-12; 2y <= 12e-12; 3x + 2y <= 18e-12").Solve();
        Assert.Equal(2e-12, solution["x"], 1e-25);
        Assert.Equal(6e-12, solution["y"], 1e-25);
    }

    [Theory]
    [InlineData("i == j", false)]
    [InlineData("mod(i + j, 2) == 0", true)]
    public void The_simplex_method_alone_tells_whether_its_optimum_is_unique(string isFree, bool hasTies)
    {
        Solution solution = Problem.Parse($"""
            param n = 14; var x[1..n, 1..n] >= 0
            min sum(if({isFree}, 0, 1)*x[i,j] for i in 1..n, j in 1..n)
            sum(x[i,j] for j in 1..n) == 1 for i in 1..n
            sum(x[i,j] for i in 1..n) == 1 for j in 1..n
            """).Solve();
        Assert.Equal((Guarantee.Proved, 0), (solution.Guarantee, solution.Objective));
        Assert.Empty(solution.Steps);
        Assert.Equal(hasTies, solution.Warnings.Any(warning => warning.Code == "P610"));
    }

    [Theory]
    [InlineData("min x[1]; sum(x[i] for i in 1..n) <= 0.4n", SolutionStatus.Infeasible)]
    [InlineData("max x[1]", SolutionStatus.Unbounded)]
    public void The_simplex_method_alone_proves_that_there_is_no_optimum(string rest, SolutionStatus status)
    {
        Solution solution =
            Problem.Parse($"param n = 200; var x[1..n] >= 0; x[i] + x[i+1] >= 1 for i in 1..n-1\n{rest}").Solve();
        Assert.Equal((status, Guarantee.Proved), (solution.Status, solution.Guarantee));
        Assert.Empty(solution.Steps);
    }

    [Fact]
    public void A_start_far_smaller_than_the_answer_costs_few_iterations()
    {
        Solution solution = Problem.Parse("""
            var made[1..40] >= 0; var kept[0..40] >= 0
            min sum((2 + sin(t))*made[t] + 0.1*kept[t] for t in 1..40)
            kept[0] == 0
            kept[t-1] + made[t] - kept[t] == 5e4*(2 + cos(t)) for t in 1..40
            """).Solve(new SolverOptions { Trace = true });
        Assert.InRange(solution.Steps.Sum(step => step.Iterations), 1, 20);
    }
}
