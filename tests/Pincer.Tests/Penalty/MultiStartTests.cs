using static Pincer.Tests.Penalty.Solving;

namespace Pincer.Tests.Penalty;

public class MultiStartTests
{
    // Himmelblau's function has four minima of value 0; the tilt orders them.
    private const string FourValleys = "var x, y in [-5, 5] start 1; minimize (x^2 + y - 11)^2 + (x + y^2 - 7)^2 + x/100";

    [Fact]
    public void Distinct_optima_are_listed_best_first()
    {
        Solution solution = Solve(FourValleys, new() { Starts = 32 });
        Assert.Equal([-3.78, -2.81, 3, 3.58], solution.Optima.Select(optimum => Math.Round(optimum.Variables["x"], 2)));
        Assert.Equal(solution.Optima[0].Objective, solution.Objective);
        Assert.Equal(32, solution.Optima.Sum(optimum => optimum.Starts));
    }

    [Fact]
    public void Many_starts_are_condensed_and_all_counted()
    {
        Solution solution = Solve("var x in [-2, 2]; minimize (x^2 - 1)^2 + x/100", new() { Starts = 2500 });
        Assert.Equal([-1, 1], solution.Optima.Select(optimum => Math.Round(optimum.Variables["x"], 1)));
        Assert.Equal(2500, solution.Optima.Sum(optimum => optimum.Starts));
    }

    [Fact]
    public void Starts_that_the_time_did_not_reach_are_told()
    {
        Solution solution = Solve(FourValleys, new() { Starts = 1_000_000, TimeLimit = TimeSpan.FromSeconds(0.2) });
        Assert.Matches(@"^only \d+ of the 1000000 starts ran", Assert.Single(solution.Warnings).Message);
    }

    [Fact]
    public void Threads_change_nothing()
    {
        var options = new SolverOptions { Starts = 12, Seed = 7, Threads = 1 };
        Solution alone = Solve(FourValleys, options), shared = Solve(FourValleys, options with { Threads = 5 });
        Assert.Equal(alone.Variables, shared.Variables);
        Assert.Equal(
            alone.Optima.Select(optimum => (optimum.Objective, optimum.Starts)),
            shared.Optima.Select(optimum => (optimum.Objective, optimum.Starts)));
    }

    // No straight ray stays above the parabola as x falls.
    [Fact]
    public void Another_start_that_runs_away_unproved_is_a_warning_beside_the_local_optimum()
    {
        Solution solution = AssertOptimal("var x start 1; var y; minimize x^3 - 3x; y >= x^2", -2, new() { Starts = 16 });
        Assert.Equal(Guarantee.Local, solution.Guarantee);
        Assert.Equal(["P610", "P604"], solution.Warnings.Select(warning => warning.Code));
        Assert.StartsWith("the model may be unbounded", solution.WhyLocal);
    }

    [Theory]
    [InlineData("var x start -3; minimize x^3 - 12x")]
    [InlineData("var x start 2; minimize x^3 - 12x")]
    [InlineData("var y start -2; maximize y^3 - 3y")]
    public void A_model_is_unbounded_when_a_ray_is_proved_from_any_start(string text)
    {
        Solution solution = Solve(text, new() { Starts = 16 });
        Assert.Equal((SolutionStatus.Unbounded, Guarantee.Proved), (solution.Status, solution.Guarantee));
    }

    [Fact]
    public void A_convex_model_needs_one_start() =>
        Assert.Equal(1, Assert.Single(Solve("minimize (x - 1)^2", new() { Starts = 16 }).Optima).Starts);

    [Fact]
    public void A_start_that_has_closed_is_optimal_when_time_runs_out()
    {
        using var source = new CancellationTokenSource();
        Solution solution = Problem.Parse(FourValleys).Solve(
            new() { Starts = 1_000_000, Progress = new AfterOneStart(source) }, source.Token);
        Assert.Equal(SolutionStatus.Optimal, solution.Status);
        Assert.InRange(solution.Optima.Sum(optimum => optimum.Starts), 1, 999_999);
    }

    private sealed class AfterOneStart(CancellationTokenSource source) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value)
        {
            if (value.StartsDone > 0)
                source.Cancel();
        }
    }
}
