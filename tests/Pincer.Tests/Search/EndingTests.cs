namespace Pincer.Tests.Search;

/// <summary>What each ending of a search reports, on models with closed forms.</summary>
public class EndingTests
{
    /// <summary>The least value is at the root of tan(x) = -x near 11π/2.</summary>
    private const string Wave = "var x in [0, 20]; min x*sin(x)";
    private const double WaveMinimum = -17.307608607858;

    /// <summary>Chairs and tables: 20 at (4, 0), and 21 at (3, 1.5) if they need not be whole.</summary>
    private const string Workshop = "var a, b integer >= 0; max 5a + 4b; 6a + 4b <= 24; a + 2b <= 6";

    /// <summary>Each quartic has two wells, the deeper at -2.903534. The sines tie them without moving that minimum.</summary>
    private const string Tangle = "var x[1..8] in [-5, 5]; min sum(x[i]^4 - 16x[i]^2 + 5x[i] for i in 1..8)/2"
        + " + sum(sin(x[i] - x[i+1])^2 for i in 1..7)";
    private const double TangleMinimum = 8 * -39.16616570377142;

    private static readonly SolverOptions Global = new() { Scope = SearchScope.Global, NodeLimit = 50_000 };

    [Theory]
    [InlineData(Wave, WaveMinimum)]
    [InlineData(Workshop, 20)]
    [InlineData("var x, y >= 0; max x*y; 2x + y <= 100", 1250)]
    [InlineData("var x, y in [-1, 2]; min x*y", -2)]
    [InlineData("var x, y; min x + y; x^2 + y^2 == 2", -2)]
    [InlineData("min 3x^4 - 4x^3 - 12x^2", -32)]
    [InlineData("min x^4 + y^4 - 4x*y", -2)]
    [InlineData("min 4x^2 - 2.1x^4 + x^6/3 + x*y - 4y^2 + 4y^4", -1.0316284534898774)]
    [InlineData("var n integer; min (n - 2.6)^2", 0.16)]
    [InlineData("var n integer; min n^4 - 10n^2 + n", -26)]
    [InlineData("var x in [-1, 2]; min 1/x^2", 0.25)]
    [InlineData("var x in [-3, 3]; min x^2 + 1/x^2", 2)]
    [InlineData("var x in [-2, 3]; min x; 1/x >= 0.5; x^2 >= 0.01", 0.1)]
    [InlineData("var x in [1, 3]; max x; tan(x) <= -1", 3 * Math.PI / 4)]
    [InlineData("var n integer in [-3, 3]; min 1/n", -1)]
    [InlineData("var n integer in [-3, 3]; min n + 0.5*sqrt(n)", 0)]
    [InlineData("var n integer in [0, 9]; min log(n)", 0)]
    [InlineData("var n integer in [0, 9]; max n; 0.1n <= 0.3", 3)]
    [InlineData("var a binary; var b integer in [-2, 3]; var n integer in [0, 1e9]; min 0.3n; 30a + 27b + n <= -51", 0)]
    [InlineData("var open binary; var flow >= 0; min 100open + flow; flow <= 1e9*open; flow >= 1", 101)]
    public void A_closed_bracket_is_proved_and_holds_the_optimum(string text, double optimum)
    {
        Solution solution = Problem.Parse(text).Solve(Global);
        Assert.Equal((SolutionStatus.Optimal, Guarantee.Proved), (solution.Status, solution.Guarantee));
        Assert.Equal(optimum, solution.Objective, 1e-6 * Math.Max(1, Math.Abs(optimum)));
        AssertBrackets(optimum, solution);
    }

    [Theory]
    [InlineData("var x in [-1, 2]; min 1/x")]
    [InlineData("var x in [1, 2]; min tan(x)")]
    [InlineData("var x in [0, 2]; min log(x) + 10(x - 1)^2")]
    [InlineData("var x in [-3, 3]; min x^2 + 1e-9/(x - 2)")]
    [InlineData("min x^2 - 1e-6x^3")]
    [InlineData("min x^4 + y^4 - 2.001x^2*y^2 + x^2 + y^2")]
    public void No_bound_is_claimed_where_the_objective_has_none(string text)
    {
        Solution solution = Problem.Parse(text).Solve(Global with { NodeLimit = 300 });
        Assert.NotEqual(SolutionStatus.Optimal, solution.Status);
        Assert.False(double.IsFinite(solution.GlobalBound), $"{solution.GlobalBound}");
    }

    [Fact]
    public void A_program_gets_the_local_solve_unless_it_asks()
    {
        Problem wave = Problem.Parse(Wave).WithStart("x", 5);
        Solution local = wave.Solve(), auto = wave.Solve(new() { Scope = SearchScope.Auto });
        Assert.Equal((SolutionStatus.Optimal, Guarantee.Local, null), (local.Status, local.Guarantee, local.Nodes));
        Assert.Equal(-4.8144699, local.Objective, 1e-5);
        Assert.Equal((SolutionStatus.Optimal, Guarantee.Proved), (auto.Status, auto.Guarantee));
        AssertBrackets(WaveMinimum, auto);
    }

    [Fact]
    public void A_proved_local_answer_needs_no_search()
    {
        Solution solution = Problem.Parse("min (x - 1)^2 + y^2; x + y >= 3").Solve(Global);
        Assert.Equal((Guarantee.Proved, null), (solution.Guarantee, solution.Nodes));
    }

    [Fact]
    public void The_scope_local_stops_at_a_first_whole_point()
    {
        const string Items = "var x[1..20] binary; max sum((100 + i^2)*x[i] for i in 1..20); "
            + "sum((90 + i^2)*x[i] for i in 1..20) <= 2001";
        Solution first = Problem.Parse(Items).Solve(new() { Scope = SearchScope.Local });
        Assert.Equal((SolutionStatus.Limit, true), (first.Status, first.IsExactlyFeasible));
        Assert.All(first.Array("x"), value => Assert.True(value is 0 or 1));
        Assert.True(first.Lower <= first.Objective && first.Objective < first.Upper);
    }

    [Fact]
    public void A_search_that_runs_out_under_auto_leaves_the_local_claim()
    {
        Solution solution = Problem.Parse(Tangle).Solve(new() { Scope = SearchScope.Auto, NodeLimit = 3 });
        Assert.Equal((SolutionStatus.Optimal, Guarantee.Local), (solution.Status, solution.Guarantee));
        Assert.True(solution.GlobalBound < TangleMinimum);
        Assert.Contains("may be better by up to", solution.WhyLocal, StringComparison.Ordinal);
    }

    [Fact]
    public void A_node_limit_leaves_an_open_bracket_and_repeats_exactly()
    {
        SolverOptions options = Global with { NodeLimit = 20 };
        Solution first = Problem.Parse(Tangle).Solve(options), second = Problem.Parse(Tangle).Solve(options);
        Assert.Equal((SolutionStatus.Limit, Guarantee.Proved, 20), (first.Status, first.Guarantee, first.Nodes));
        AssertBrackets(TangleMinimum, first);
        Assert.Equal((first.Lower, first.Upper, first.Nodes), (second.Lower, second.Upper, second.Nodes));
        Assert.Equal(first.Array("x"), second.Array("x"));
    }

    [Fact]
    public void A_wide_gap_closes_sooner_and_within_itself()
    {
        Problem camel = Problem.Parse("var x, y in [-3, 3]; min 4x^2 - 2.1x^4 + x^6/3 + x*y - 4y^2 + 4y^4");
        Solution wide = camel.Solve(Global with { Gap = 0.5 }), tight = camel.Solve(Global);
        Assert.Equal((SolutionStatus.Optimal, Guarantee.Proved), (wide.Status, wide.Guarantee));
        AssertBrackets(-1.0316284534898774, wide);
        Assert.InRange(wide.Upper - wide.Lower, tight.Upper - tight.Lower, 0.5 * Math.Abs(wide.Objective));
        Assert.True(wide.Nodes < tight.Nodes);
    }

    [Fact]
    public void Cancelling_leaves_a_proved_open_bracket()
    {
        using var source = new CancellationTokenSource();
        Solution solution = Problem.Parse(Tangle).Solve(Global with { Progress = new CancelsInSearch(source) }, source.Token);
        Assert.Equal((SolutionStatus.Limit, Guarantee.Proved), (solution.Status, solution.Guarantee));
        Assert.Contains("cancelled", solution.Message, StringComparison.Ordinal);
        Assert.True(double.IsFinite(solution.Upper - solution.Lower));
        AssertBrackets(TangleMinimum, solution);
    }

    [Fact]
    public void Relaxing_drops_integrality()
    {
        Solution solution = Problem.Parse(Workshop).Solve(new() { RelaxesIntegers = true });
        Assert.Equal((SolutionStatus.Optimal, null), (solution.Status, solution.Nodes));
        Assert.Equal(21, solution.Objective, 1e-6);
        Assert.Equal(1.5, solution["b"], 1e-6);
    }

    [Theory]
    [InlineData("var a, b integer in [0, 9]; min a; cap: a + b <= 12; odd: 2a + 4b == 7", true, "odd")]
    [InlineData("var a, b integer; min a; odd: 6a - 9b == 1", true, "odd")]
    [InlineData("var a, b binary; min a; same: a == b; spare: a + 3b <= 9; one: a + b == 1", true, "same one")]
    [InlineData("var a, b integer in [0, 9]; min a; ring: a^2 + b^2 == 21; spare: a <= 8", true, "ring")]
    [InlineData("var a, b integer in [0, 9]; min a; low: a + b <= 2; spare: a <= 8; high: a + b >= 3", false, "low high")]
    [InlineData("var x, y in [-9, 9]; min x; disc: x^2 + y^2 <= 1; spare: x <= 8; far: x*y >= 0.6", false, "disc far")]
    public void An_infeasible_model_names_its_conflict(string text, bool blamesIntegers, string conflict)
    {
        Solution solution = Problem.Parse(text).Solve(Global);
        Assert.Equal((SolutionStatus.Infeasible, Guarantee.Proved), (solution.Status, solution.Guarantee));
        Assert.Equal(blamesIntegers, solution.IsIntegralityToBlame);
        Assert.Equal(conflict.Split(' '), solution.Conflict);
    }

    [Fact]
    public void An_unbounded_integer_model_has_a_whole_point_and_a_ray()
    {
        Solution solution = Problem.Parse("var a, b integer >= 0; max a + b; 2a - 3b == 1").Solve(Global);
        Assert.Equal((SolutionStatus.Unbounded, Guarantee.Proved), (solution.Status, solution.Guarantee));
        Assert.True(double.IsInteger(solution["a"]) && (2 * solution["a"]) - (3 * solution["b"]) == 1);
        Assert.Equal(1.5, solution.Direction["a"] / solution.Direction["b"], 1e-6);
    }

    [Theory]
    [InlineData("var a, b integer in [0, 4]; var y integer >= 0; max y; 0.2a - 0.04b == 0.28; 2y >= 5000b")]
    [InlineData("var a, b binary; var y >= 0; max y - 23a; (2a - 1)*(b - 0.5) <= -0.05 - 2a")]
    [InlineData("var a binary; var b integer in [-2, 3]; var y >= 0; min 23a^3 - 19b - y; 0.1b - 2.6a^3 + 2y >= 0.2")]
    [InlineData("var a binary; var b integer in [0, 4]; var y >= 0; max 2.5y; 0.23b == 0.69; 0.13b - 0.22a + 0.1y >= 0.15")]
    public void A_ray_is_found_beside_decimal_and_nonlinear_rows(string text)
    {
        Solution solution = Problem.Parse(text).Solve(Global);
        Assert.Equal((SolutionStatus.Unbounded, Guarantee.Proved), (solution.Status, solution.Guarantee));
        Assert.Equal(1, solution.Direction["y"]);
    }

    [Fact]
    public void A_linear_model_that_starts_far_out_still_points_outward()
    {
        const string Text = "var x in [0, 4]; var y >= 0; min -2.5y; 0.23x == 0.69; 0.13x + 0.1y >= 0.15; start y = 1e24";
        Solution solution = Problem.Parse(Text).Solve();
        Assert.Equal((SolutionStatus.Unbounded, 1), (solution.Status, solution.Direction["y"]));
    }

    [Fact]
    public void An_unbounded_relaxation_without_a_whole_point_is_infeasible()
    {
        Solution solution = Problem.Parse("var a, b integer >= 0; max a + b; 0.2 <= a - b <= 0.8").Solve(Global);
        Assert.Equal((SolutionStatus.Infeasible, true), (solution.Status, solution.IsIntegralityToBlame));
    }

    /// <summary>To the digits that the expected values have.</summary>
    private static void AssertBrackets(double optimum, Solution solution)
    {
        double digits = 1e-11 * Math.Max(1, Math.Abs(optimum));
        Assert.InRange(optimum, solution.Lower - digits, solution.Upper + digits);
    }

    private sealed class CancelsInSearch(CancellationTokenSource source) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value)
        {
            if (value.Search is not null)
                source.Cancel();
        }
    }
}
