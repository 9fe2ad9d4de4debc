using static Pincer.Tests.Penalty.Solving;

namespace Pincer.Tests.Claims;

/// <summary>Kinds of model on which a minimizer's own evidence misleads, with their closed forms.</summary>
public class ClaimTests
{
    [Theory]
    [InlineData("min 5 + (x - 2*y)^2 + abs(1e-10*y - 1)", 5)]
    [InlineData("min (x - y)^2 + (y - z)^2 + cosh(1e-9*z - 1)", 1)]
    [InlineData("min 7 + exp(1e-11*x) + exp(2 - 1e-11*y); x == y", 7 + (2 * Math.E))]
    [InlineData("var x in [-4, 1]; min 1 + x - sqrt(1e-100 - x)", -5)]
    public void A_slope_that_looks_flat_is_followed(string text, double optimum) => AssertOptimal(text, optimum);

    [Theory]
    [InlineData("min abs(x - 5) + x + exp(x)", 5)]
    [InlineData("var x in [-900, 0]; min log(exp(x))", -900)]
    [InlineData("var x >= 1e13; var y >= 0; min -y; x + y <= 1e13 + 0.0078125", -0.0078125)]
    public void Rounding_closes_no_bracket(string text, double optimum)
    {
        Solution solution = Solve(text);
        Assert.True(solution.Status == SolutionStatus.Stalled || Math.Abs(solution.Objective - optimum) < 1e-6, $"{solution}");
    }

    // They fall by 1e-18 a unit along a valley, by the rounding of 0.1, ever more slowly, and along a very long thin strip.
    [Theory]
    [InlineData("min (x - y + 1000000)^2 + 1e-18*x", double.NegativeInfinity)]
    [InlineData("var x in [0, 1]; var z; min abs(z) - 0.1*(x + 10*z)", double.NegativeInfinity)]
    [InlineData("var x, z; var y >= 0; min (y + z - x - 1)^2/2 + 3/sqrt(y) + max(y + z - x + 10, z - x + 2) - 10", 0.5)]
    [InlineData("var y >= 3; var x; min hypot(x, x + y/2) + huber(1e12 - y, 1); (10*x - y - 1)^2.5 <= 2", 6.1e11)]
    public void A_slope_that_goes_on_and_on_earns_no_false_bound(string text, double infimum)
    {
        Solution solution = Solve(text);
        Assert.False(solution.Guarantee > Guarantee.Local && solution.Lower > infimum + 1e-7, $"{solution}");
    }

    // The optima form a line, so that no proof closes.
    [Fact]
    public void A_true_flat_valley_earns_its_grade() =>
        Assert.Equal(Guarantee.Convex, AssertOptimal("min exp(x/3 - y/3) + 4*exp(y/3 - x/3)", 4).Guarantee);

    // Each objective depends on fewer combinations than it has variables.
    [Theory]
    [InlineData("min exp(x - y) + 4*exp(y - x)", 4)]
    [InlineData("min (x + 2y - 1)^2 + (x + 2y - 3)^2 + (z - 1)^2 + (z + 1)^2", 4)]
    [InlineData("min (a + b - 1)^2 + (a + b - 2)^2 + (a + c - 5)^2 + (a + c - 7)^2", 2.5)]
    [InlineData("min (x + y)^2 + 1; x + y >= 1", 2)]
    public void Variables_that_can_move_together_at_no_cost_do_not_prevent_a_proof(string text, double optimum) =>
        Assert.Equal(Guarantee.Proved, AssertOptimal(text, optimum).Guarantee);

    // The tapes see curvature in each of these, which is fixed, multiplied by zero, or no more than rounding.
    [Theory]
    [InlineData("var k in [2, 2]; var x, y; min (x - 3)^2 + y^2; k*x + y == 1", 5)]
    [InlineData("param c = 0; min (x - 3)^2 + y^2; c*x*y + 2x + y == 1", 5)]
    [InlineData("min log(exp(x) + exp(y)); x >= 100; y >= 0", 100)]
    public void Curvature_that_is_not_there_does_not_cost_the_proof(string text, double optimum) =>
        Assert.Equal(Guarantee.Proved, AssertOptimal(text, optimum).Guarantee);

    [Fact]
    public void A_large_model_leaves_a_bound_whose_barrier_alone_holds_it() =>
        AssertOptimal("var x[1..60] in [0, 1] start 0; min sum((x[i] - 0.5)^2 for i in 2..60) - x[1]^8", -1);

    [Theory]
    [InlineData("min x - 1e13; x >= 1e13")]
    [InlineData("min 1e12*(2 - x); 2*x <= 4")]
    public void A_row_taken_as_a_bound_gives_up_none_of_its_room(string text) =>
        Assert.Equal(0, AssertOptimal(text, 0).Objective);

    [Theory]
    [InlineData("min sqrt(4*x - 1) + x", 0.25)]
    [InlineData("min (1 - 3*x)^1.5 - x", -1.0 / 3)]
    [InlineData("min acos(x/2)", 0)]
    [InlineData("min (x - y)^2.5 + y^2 + x", -0.25)]
    [InlineData("min (x + y - 1)^1.5 + x^2 + y", 0.75)]
    public void An_optimum_on_the_edge_of_a_domain_is_found(string text, double optimum) => AssertOptimal(text, optimum);

    [Fact]
    public void A_saddle_that_is_level_along_every_axis_is_left() => AssertOptimal("var x, y in [-2, 1]; min x^3*y^3", -8);

    [Theory]
    [InlineData("var x in [0, 1]; min 1/(2/x); x <= 0")]
    [InlineData("var p in [0.1, 0.1]; var y; min y + sqrt(1 - 10*p)")]
    [InlineData("var p in [0.1, 0.1]; var y; min y^2 + sqrt(1 - 10*p)")]
    [InlineData("max x; hypot(x, 2) <= x")]
    [InlineData("min x; exp(x) <= 0")]
    public void Without_a_feasible_point_there_is_no_optimum_and_no_escape(string text) =>
        Assert.Contains(Solve(text).Status, new[] { SolutionStatus.Infeasible, SolutionStatus.Stalled });

    [Fact]
    public void An_overflow_on_the_way_leaves_a_formula_defined() => AssertOptimal("min (x - 800)^2 + 1 + 1/(1 + exp(x))", 1);

    // The gamma function is on its way to a pole, and Newton's direction overflows.
    [Fact]
    public async Task A_direction_that_overflows_does_not_hang_the_line_search()
    {
        const string Text = "var x >= 0; min huber(x, 1) + pos(-x) + gamma(10*exp(2 - 100000*x)); -log10(3*x) <= -1";
        Solution solution = await Task.Run(() => Solve(Text)).WaitAsync(TimeSpan.FromMinutes(2));
        Assert.NotEqual(SolutionStatus.Optimal, solution.Status);
    }

    [Fact]
    public void A_model_with_a_feasible_point_is_not_called_infeasible() =>
        Assert.NotEqual(SolutionStatus.Infeasible, Solve("var x in [-3, 10]; var y; min y; y == log(x)").Status);

    [Theory]
    [InlineData("min x; x >= 1; x <= 0.9999999999", true)]
    [InlineData("min x^2 + y; x^2 + y^2 <= -1e-11", true)]
    [InlineData("min x^2 + y^2; x + y >= 1; x + y <= 0.9999999995", true)]
    [InlineData("min x^2; x >= 0.1 + 0.2; x <= 0.3", false)]
    [InlineData("min x^2 + y^2; x + y == 0.1; 3*x + 3*y == 0.3", false)]
    public void A_conflict_beyond_rounding_is_no_optimum(string text, bool conflicts) =>
        Assert.Equal(conflicts ? SolutionStatus.Infeasible : SolutionStatus.Optimal, Solve(text).Status);

    [Fact]
    public void A_conflict_names_the_fixed_variable_that_a_domain_reads() =>
        Assert.Equal(["x^2 <= 1", "p = 2"], Solve("var p in [2, 2]; var x; min sqrt(x - p); x^2 <= 1").Conflict);

    [Theory]
    [InlineData("min (x + y + 1)^2 + y", 1, -1)]
    [InlineData("min (x - 3*y)^2 - y", 0.75, 0.25)]
    [InlineData("min 1000 + (x - y)^2 - 1e-7*(x + y)", 1, 1)]
    public void The_direction_is_the_ray_that_was_proved(string text, double x, double y)
    {
        Solution solution = Solve(text);
        Assert.Equal((SolutionStatus.Unbounded, Guarantee.Proved), (solution.Status, solution.Guarantee));
        Assert.Equal((x, y), (solution.Direction["x"], solution.Direction["y"]));
    }

    // F = x² + y² + C(x + y - 1)² is least at x = y = C/(1 + 2C).
    [Theory]
    [InlineData("min x^2 + y^2; x + y == 1", PenaltyForm.Sum, 1)]
    [InlineData("max -x^2 - y^2; 1 == x + y", PenaltyForm.Max, -1)]
    public void Penalized_equalities_follow_the_textbook(string text, PenaltyForm form, int sign)
    {
        Solution solution = Solve(text, new()
        {
            Algorithm = Algorithm.FixedAccuracy,
            Shift = 0,
            Coefficients = [1, 10, 100],
            Penalty = form,
            Equalities = EqualityTreatment.Penalize,
        });
        Assert.Equal(3, solution.Steps.Count);
        Assert.All(solution.Steps, step =>
            Assert.Equal(sign * 2 * Math.Pow(step.Coefficient / (1 + (2 * step.Coefficient)), 2), step.Objective, 1e-7));
        Assert.Equal((1, 0), (solution.Constraints.Count, solution.Violation));
        Assert.Equal(1.0 / 201, solution.Residual, 1e-7);
    }

    [Fact]
    public void Penalized_equalities_need_a_list_of_coefficients() =>
        Assert.Throws<ArgumentException>(new SolverOptions { Equalities = EqualityTreatment.Penalize }.Validate);
}
