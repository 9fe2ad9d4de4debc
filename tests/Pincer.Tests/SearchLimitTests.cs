namespace Pincer.Tests;

public class SearchLimitTests
{
    // No bound helps to prune this market split, so its search would take years.
    private const string Endless = """
        param a[i in 1..6, j in 1..50] = mod(floor(1e4*abs(sin(50i + j))), 100); var x[1..50] binary
        sum(a[i,j]*x[j] for j in 1..50) == floor(sum(a[i,j] for j in 1..50)/2) for i in 1..6
        """;

    [Theory]
    [InlineData(20_000_000, 40L, null, 40)]
    [InlineData(20_000_000, 40L, 900L, 40)]
    [InlineData(20_000_000, 40L, 7L, 7)]
    [InlineData(3000, null, null, 3000)]
    [InlineData(3000, null, 3100L, 3100)]
    public void The_limits_that_a_text_was_read_under_end_its_search(long nodes, long? searchNodes, long? asked, long expected)
    {
        Problem problem = Problem.Parse(Endless, new() { Limits = new() { Nodes = nodes, SearchNodes = searchNodes } });
        Solution solution = problem.SubjectTo("x[1] <= 1").Solve(new() { NodeLimit = asked, Threads = 1 });
        Assert.Equal((SolutionStatus.Limit, expected), (solution.Status, solution.Nodes));
    }

    [Fact]
    public void The_time_that_reading_was_allowed_ends_a_search_that_has_no_limit_of_its_own()
    {
        // Reading itself is not timed here, since the machine may be busy.
        Problem problem = Problem.Parse(Endless);
        var foundation = new Facade.Building.Foundation { TimeLimit = TimeSpan.FromSeconds(2) };
        var own = new SolverOptions { TimeLimit = TimeSpan.FromSeconds(9) };
        Assert.Equal(foundation.TimeLimit, Facade.SearchLimits.Confine(new(), foundation, problem.Model).TimeLimit);
        Assert.Equal(own.TimeLimit, Facade.SearchLimits.Confine(own, foundation, problem.Model).TimeLimit);
        Assert.Null(Facade.SearchLimits.Confine(new() { RelaxesIntegers = true }, foundation, problem.Model).TimeLimit);
    }

    [Fact]
    public void A_search_without_memory_to_spare_still_closes()
    {
        const string Knapsack = """
            param w[i in 1..16] = 1000 + 37i^2; var x[1..16] binary; maximize dot(w, x); dot(w, x) <= 30000
            """;
        double best = Enumerable.Range(0, 1 << 16)
            .Select(subset => Enumerable.Range(1, 16).Sum(i => ((subset >> (i - 1)) & 1) * (1000 + (37 * i * i))))
            .Where(weight => weight <= 30_000).Max();
        Solution solution = Problem.Parse(Knapsack, new() { Limits = new() { SearchMemory = 1 } }).Solve();
        Assert.Equal((SolutionStatus.Optimal, best), (solution.Status, solution.Objective));
    }

    [Theory]
    [InlineData("param sizes[k in 1..500] = k + 0.5; var x[1..500] in sizes; minimize sum(x)")]
    [InlineData("param a[k in 1..500] = k; var x[1..500]; minimize sum(interp(x, a, sin(a)))")]
    [InlineData("var x[1..150]; minimize sum(sign(x[i] - x[j]) for i in 1..150 for j in 1..i)")]
    public void What_a_search_would_write_out_counts_toward_the_size_of_a_model(string text)
    {
        var reading = new ReadOptions { Limits = new() { Nodes = 200_000 } };
        Assert.Equal("P401", Assert.Throws<FormulaException>(() => Problem.Parse(text, reading)).Diagnostics[0].Code);
    }
}
