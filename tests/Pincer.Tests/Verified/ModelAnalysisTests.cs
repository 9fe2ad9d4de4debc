using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Verified;
using static Pincer.Tests.Verified.Models;

namespace Pincer.Tests.Verified;

public class ModelAnalysisTests
{
    [Theory]
    [InlineData("x - 1 <= 0", 1, true)]
    [InlineData("x^2 + log(x) <= 1", 1, true)]
    [InlineData("3*x <= 0.30000000000000004", 0.1, true)]
    [InlineData("3*x <= 0.3", 0.1, false)]
    [InlineData("log(x) <= 0", 0, false)]
    [InlineData("sqrt(x) <= 1", -1e-300, false)]
    [InlineData("0*(1/x) <= 0", 0, false)]
    [InlineData("-exp(x) <= 0", 1000, false)]
    public void A_constraint_is_met_only_where_intervals_show_it(string text, double x, bool met)
    {
        Model model = Read(text);
        var evaluator = new IntervalEvaluator(model.Graph);
        evaluator.EvaluateAt([x]);
        Assert.Equal(met, evaluator.Cells[model.RowCells[0]].Upper <= 0);
    }

    [Theory]
    [InlineData("minimize exp(abs(x)) + y", "Down")]
    [InlineData("minimize abs(x)^2", "Down")]
    [InlineData("maximize abs(x)", "Up")]
    [InlineData("maximize log(1 - abs(x))", "Down")]
    [InlineData("minimize y*abs(x)", "Both")]
    [InlineData("minimize abs(x); abs(x) + y == 1", "Both")]
    [InlineData("var x in [-1, 1]; minimize -(abs(x) - 2)^2", "Both")]
    [InlineData("var x in [-1, 1]; minimize 1/(2 - abs(x))", "Both")]
    public void A_kink_is_pushed_one_way_only_if_that_holds_beyond_its_range(string text, string push)
    {
        Model model = Read(text);
        int kink = Enumerable.Range(0, model.Graph.Count).Single(node => model.Graph[node].Unary == UnaryFunctions.Abs);
        Assert.Equal(push,
            Influence.Of(model, model.Variables.Lower, model.Variables.Upper).Pushes[model.Graph.Cell(kink)].ToString());
    }

    [Theory]
    [InlineData("1 + x^2 + 2*(y - 1)^2/3 + 0.1*x*x", true)]
    [InlineData("x^2 - y^2", false)]
    [InlineData("x^2 + y", false)]
    [InlineData("x^2 + x*y", false)]
    public void Sums_of_squares_are_recognized(string formula, bool expected)
    {
        Model model = Read($"minimize {formula}");
        Assert.Equal(expected, SumOfSquares.Is(model.Graph, model.Objective));
    }

    [Fact]
    public void A_stall_on_an_unbounded_slope_proves_nothing() =>
        Assert.Equal(double.NegativeInfinity,
            Analyze("var x >= 2; minimize -log(x)").ProveLowerBound(Dual([1e15]), double.PositiveInfinity, -35));

    [Fact]
    public void An_infinite_slope_at_a_zero_rate_proves_nothing() =>
        Assert.True(Analyze("var x in [0, 4]; minimize x^2/2 - sqrt(x)^2").ProveLowerBound(Dual([0]), 0, -1e-7) <= -0.5);

    [Fact]
    public void An_optimum_at_a_tip_is_proved_whatever_side_the_point_is_on() => Assert.InRange(
        Analyze("var x, y; minimize 5*norm(x, y) + 3*x + y").ProveLowerBound(Dual([1e-10, 2e-10]), double.PositiveInfinity,
            -1e-7), -1e-7, 0);

    [Fact]
    public void A_point_far_from_its_active_bound_proves_no_more_than_the_optimum() =>
        Assert.True(Analyze("var x >= 0; minimize 2^pos(x) + 2.61*x").ProveLowerBound(Dual([0.169]), double.PositiveInfinity,
            3) <= 1);

    [Fact]
    public void A_nonconvex_sum_of_squares_is_bounded_by_zero() =>
        Assert.Equal(0, Analyze("minimize 100*(y - x^2)^2 + (1 - x)^2").ProveLowerBound(Dual([1, 1]), 0, -1e-7));

    [Theory]
    [InlineData("var x, y; x - 2*y >= 3; 2*x - 4*y <= 4; x + y <= 100", new[] { 2.5, 0.1 },
        new[] { 0.66666666671, 0.33333333329, 1e-11 }, "0 1", "")]
    [InlineData("var x, y, z; maximize x + z; x^2 + y^2 <= 1; x + y >= 2", new[] { 0.8228756555, 0.8228756555, 7 },
        new[] { 0.3779644730, 0.6220355270 }, "0 1", "")]
    [InlineData("var x, y; x*y >= sin(x); x + y >= 1; x - y >= 1; x <= 0", new[] { 0.5, 0 },
        new[] { 0, 0.2500000001, 0.25, 0.5 }, "1 2 3", "")]
    [InlineData("var x, y in [0, 1]; var z in [0, 5]; x + y >= 3; z <= x", new[] { 0.99, 0.99, 0.1 }, new[] { 1, 1e-10 }, "0",
        "0U 1U")]
    [InlineData("var x, y; y == x^2 + 1; x == y^2", new[] { 0.5, 0.5 }, new[] { -1.0, -1 }, "0 1", "")]
    [InlineData("var x, y; 1e-9*(x - 2*y) >= 3e-9; 2*x - 4*y <= 4", new[] { 2.5, 0.1 }, new[] { 2.0000000001e9, 1 }, "0 1", "")]
    [InlineData("var x, y; 0.123457*(x + y) == 1; 0.987653*(x + y) == 2", new[] { 1, 2.0 }, new[] { -0.98765300001, 0.123457 },
        "0 1", "")]
    public void Multipliers_prove_a_conflict(string text, double[] point, double[] multipliers, string rows, string bounds)
    {
        ModelAnalysis analysis = Analyze(text);
        Assert.Equal((rows, bounds), Describe(analysis.ProveInfeasible(Dual(point, multipliers))!));
    }

    [Fact]
    public void Nearly_parallel_limits_are_no_conflict() =>
        Assert.Null(Analyze("var x, y; x - 2*y >= 3; 2*x - 4.0000000001*y <= 4").ProveInfeasible(Dual([2.5, 0], 2, 1)));

    [Fact]
    public void A_free_direction_is_not_fixed_where_a_domain_limits_it() =>
        Assert.Null(Analyze("var x, y; minimize log(x - 10); x - y <= 1").ProveInfeasible(Dual([2, 0], 1)));

    [Fact]
    public void Propagation_names_only_what_it_needs()
    {
        ModelAnalysis analysis = Analyze("var x, y, z in [0, 2]; var w in [1, 1]; z <= x; exp(x) - y >= 8*w; x + z <= 9");
        Assert.Equal(("1", "0U 1L 3L 3U"), Describe(analysis.ProveInfeasibleByPropagation()!));
    }

    [Theory]
    [InlineData("var x, y, z; minimize (x - y)^2 + x + z; x + y + z == 3", new[] { 1.1, 1.3, 0.6 },
        new[] { 0.40824829, 0.40824831, -0.8164966 }, true)]
    [InlineData("var x >= 2; minimize -log(x)", new[] { 3.0 }, new[] { 1.0 }, true)]
    [InlineData("var x, y >= 0; maximize x*y; x <= y", new[] { 1.0, 2 }, new[] { 1.0, 1 }, true)]
    [InlineData("var x >= 2; minimize 1/x", new[] { 3.0 }, new[] { 1.0 }, false)]
    [InlineData("var x; minimize -atan(x)", new[] { 3.0 }, new[] { 1.0 }, false)]
    [InlineData("var x; minimize 1e-30*x^2 - x", new[] { 3.0 }, new[] { 1.0 }, false)]
    [InlineData("var x; minimize -x; log(x) <= 600", new[] { 3.0 }, new[] { 1.0 }, false)]
    [InlineData("var x; minimize -x + 0*sqrt(1e30 - x)", new[] { 3.0 }, new[] { 1.0 }, false)]
    [InlineData("var x <= 1e300; minimize -x", new[] { 3.0 }, new[] { 1.0 }, false)]
    public void A_ray_is_verified_only_if_it_never_ends(string text, double[] point, double[] direction, bool verified) =>
        Assert.Equal(verified, Analyze(text).ProveRay(point, direction) is not null);

    [Theory]
    [InlineData("minimize x - 3*log(x - 10)")]
    [InlineData("maximize log(x - y - 2) + log(y - 3) + log(14 - x - y)")]
    [InlineData("minimize log(x^2 - 1) + 1/y")]
    [InlineData("minimize -log(1e-4 - (x - 5)^2 - (y + 7)^2)")]
    [InlineData("minimize log(log(x*y - 4)) + asin(z - 40)")]
    [InlineData("var x in [0, 1e-9]; minimize -log(x) - log(1e-9 - x)")]
    [InlineData("minimize exp(1000 - x)")]
    public void A_point_is_found_where_every_formula_is_defined(string text)
    {
        Model model = Read(text);
        var evaluator = new GraphEvaluator(model.Graph);
        evaluator.Evaluate(new ModelAnalysis(model, default).PointInDomains(new double[model.Variables.Count])
            ?? throw new InvalidOperationException(text));
        Assert.All(evaluator.Cells, value => Assert.True(double.IsFinite(value)));
    }

    [Fact]
    public void No_point_is_offered_where_domains_do_not_meet() =>
        Assert.Null(Analyze("minimize log(x - 1) + log(-x)").PointInDomains([0]));

    [Fact]
    public void The_constants_of_a_disc_are_those_of_its_box()
    {
        TheoremConstants constants = Analyze("minimize x + y; x^2 + y^2 <= 1").DeriveConstants();
        Assert.Null(constants.Failure);
        Assert.Equal(Math.Sqrt(2), constants.Lipschitz, 1e-14);
        Assert.Equal(2, constants.RowModuli[0]);
        Assert.Equal(Math.Sqrt(8), constants.RowLipschitz[0], 1e-14);
        Assert.Equal(Math.Sqrt(8), constants.Diameter, 1e-14);
    }

    [Fact]
    public void A_modulus_is_just_below_the_least_eigenvalue() =>
        Assert.InRange(Analyze("var x, y in [-2, 2]; minimize x; 2*x^2 + x*y + y^2 <= 1").DeriveConstants().RowModuli[0], 1.58,
            3 - Math.Sqrt(2));

    [Theory]
    [InlineData("minimize x; disc: x^2 + y^2 <= 1; cut: x + y <= 1", "constraint cut is linear, so not uniformly convex")]
    [InlineData("minimize x; flat: x^4 + y^4 <= 1", "constraint flat is not shown to be uniformly convex")]
    [InlineData("minimize -sqrt(x); x^2 <= 1", "no Lipschitz constant was found for the objective")]
    public void A_hypothesis_that_fails_is_named(string text, string failure) =>
        Assert.Equal(failure, Analyze(text).DeriveConstants().Failure);

    private static (string Rows, string Bounds) Describe(Conflict conflict) =>
        (string.Join(' ', conflict.Rows),
            string.Join(' ', conflict.Bounds.Select(bound => $"{bound.Variable}{(bound.IsUpper ? 'U' : 'L')}")));
}
