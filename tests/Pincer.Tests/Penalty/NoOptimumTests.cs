using static Pincer.Tests.Penalty.Solving;

namespace Pincer.Tests.Penalty;

public class NoOptimumTests
{
    [Theory]
    [InlineData("minimize x; a: x^2 + y^2 <= 1; b: x + y >= 2; c: x - y <= 5", "a b")]
    [InlineData("maximize z; a: x^2 + y^2 <= 1; b: x >= 3; c: y <= 4", "a b")]
    [InlineData("minimize x; a: x + y == 1; b: x + y == 2; c: x + z <= 3", "a b")]
    [InlineData("var x, y in [0, 1]; minimize x; a: x + y >= 3", "a x <= 1 y <= 1")]
    [InlineData("var x in [2, 1]; minimize x", "x >= 2 x <= 1")]
    [InlineData("minimize x^2; a: 1 <= 0", "a")]
    [InlineData("var p in [2, 2]; var x; minimize sqrt(x - p); a: x^2 <= 1", "a p = 2")]
    public void A_convex_conflict_is_proved_and_named(string text, string conflict)
    {
        Solution solution = Solve(text);
        Assert.Equal((SolutionStatus.Infeasible, Guarantee.Proved), (solution.Status, solution.Guarantee));
        Assert.Equal(conflict, string.Join(' ', solution.Conflict));
    }

    [Fact]
    public void Of_two_conflicts_one_is_named()
    {
        Solution solution = Solve("a: x + y >= 3; b: x + y <= 1; c: u + v >= 3; d: u + v <= 1");
        Assert.Contains(string.Join(' ', solution.Conflict), (string[])["a b", "c d"]);
        Assert.Equal(2, solution["x"] + solution["y"], 1e-4);
    }

    [Theory]
    [InlineData("maximize x + y; x - y <= 1; x - y >= -1", 1, 1)]
    [InlineData("minimize x + y^2", -1, 0)]
    [InlineData("minimize -x; x + 2y == 3", 1, -0.5)]
    public void An_unbounded_model_gives_its_direction(string text, double x, double y)
    {
        Solution solution = Solve(text);
        Assert.Equal(SolutionStatus.Unbounded, solution.Status);
        Assert.Equal(x, solution.Direction["x"], 1e-5);
        Assert.Equal(y, solution.Direction.GetValueOrDefault("y"), 1e-5);
    }

    [Theory]
    [InlineData("var x >= 2; minimize -log(x)")]
    [InlineData("var x >= 0; maximize sqrt(x)")]
    [InlineData("var x start 1; minimize x^3")]
    [InlineData("var x start 1; minimize log(x)")]
    public void A_fading_slope_is_no_optimum(string text) => Assert.NotEqual(SolutionStatus.Optimal, Solve(text).Status);

    [Theory]
    [InlineData("var x <= 100; minimize -exp(x)")]
    [InlineData("var x <= 1e25; maximize x")]
    [InlineData("maximize x + y; x + 2y <= 1e25; y >= 0")]
    [InlineData("maximize x + y; x + 2y <= 1e15; y >= 0")]
    public void A_far_optimum_is_not_unbounded(string text) => Assert.NotEqual(SolutionStatus.Unbounded, Solve(text).Status);

    [Fact]
    public void A_formula_that_is_nowhere_defined_is_named()
    {
        Solution solution = Solve("minimize x + sqrt(-1 - x^2)");
        Assert.NotEqual(SolutionStatus.Optimal, solution.Status);
        Assert.Contains("sqrt(-1 - x^2) is undefined", solution.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Cancelling_keeps_the_best_point()
    {
        using var source = new CancellationTokenSource();
        Solution solution = Problem.Parse("minimize 100(y - x^2)^2 + (1 - x)^2")
            .Solve(new() { Progress = new Canceller(source) }, source.Token);
        Assert.Equal((SolutionStatus.Limit, Guarantee.None), (solution.Status, solution.Guarantee));
        Assert.InRange(solution.Objective, 0, 1);
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => source.Cancel();
    }
}
