using static Pincer.Tests.Penalty.Solving;

namespace Pincer.Tests.Penalty;

/// <summary>The cases in which Algorithm 2, as the paper prints it, would fail or mislead.</summary>
public class LiteralReadingTests
{
    public static TheoryData<CoefficientSearch> Searches => [CoefficientSearch.Multiplier, CoefficientSearch.Bisection];

    [Fact]
    public void The_sum_form_is_refused_since_its_outside_points_bound_nothing()
    {
        const string Text = "minimize -x - 2y; x <= 0; y <= 0";
        var options = new SolverOptions { Penalty = PenaltyForm.Sum, Shift = 1 };
        Assert.Throws<ArgumentException>(() => Solve(Text, options));

        PenaltyStep step = Solve(Text, options with { Algorithm = Algorithm.FixedAccuracy, Coefficients = [0.9] }).Steps[0];
        Assert.False(step.IsFeasible);
        Assert.Equal(2.0 / 9, step.Objective, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Searches))]
    public void With_no_active_constraint_the_dual_bound_closes_the_bracket(CoefficientSearch search) =>
        Assert.Single(AssertOptimal("minimize (x - 1)^2 + y^2 + 3; x^2 + y^2 <= 9", 3, new() { Search = search }).Steps);

    [Theory]
    [InlineData(0.3)]
    [InlineData(7)]
    public void The_first_power_on_a_linear_problem_jumps_and_still_closes(double coefficient) =>
        AssertOptimal("minimize -x; x <= 0", 0, new() { Power = 1, Shift = 1, Coefficient = coefficient });

    [Theory]
    [MemberData(nameof(Searches))]
    public void A_minimizer_that_jumps_between_valleys_is_caught(CoefficientSearch search) =>
        AssertOptimal("var x start 1; minimize x; (x^2 - 1)^2 - 0.1x <= 0.09", 0.7690632573242584, new()
        {
            Shift = 0.01,
            Search = search,
        });

    [Theory]
    [InlineData(null)]
    [InlineData(0.1)]
    public void An_unbounded_penalty_function_is_not_an_unbounded_problem(double? coefficient) =>
        AssertOptimal("var x start 0.5; minimize -x^3; x <= 1", -1, new() { Shift = 0.01, Coefficient = coefficient });

    [Theory]
    [MemberData(nameof(Searches))]
    public void An_empty_shifted_set_does_not_mean_infeasible(CoefficientSearch search) =>
        AssertOptimal("minimize x + y; x^2 + y^2 <= 1", -Math.Sqrt(2), new() { Shift = 5, Search = search });

    [Fact]
    public void The_first_power_keeps_its_shift()
    {
        // With C above the multiplier, F = max(f, f + C(g + s)) is least on the shifted boundary.
        Solution solution = AssertOptimal("minimize (x - 2)^2; x <= 1", 1, new() { Power = 1, Shift = 0.25, Coefficient = 10 });
        Assert.Equal(-0.25, solution.Steps[0].Constraint, 1e-6);
        Assert.Equal(1.25 * 1.25, solution.Steps[0].Penalized, 1e-6);
    }

    [Fact]
    public void A_local_minimum_is_graded_local()
    {
        Solution solution = Solve("var x start 2; minimize (x^2 - 2)^2 + x; x <= 3");
        Assert.Equal((SolutionStatus.Optimal, Guarantee.Local), (solution.Status, solution.Guarantee));
    }

    [Fact]
    public void Equalities_stay_unshifted()
    {
        Solution solution = AssertOptimal("minimize x^2 + y^2; x + y == 2; x - y >= 1", 2.5, new() { Shift = 0.5 });
        Assert.InRange(solution.Residual, 0, 1e-12);
        Assert.Equal(0, solution.Violation);
    }

    [Theory]
    [InlineData("minimize x^2 + 2y^2; x + y <= 3; x + y >= 3", 6)]
    [InlineData("minimize x; x^2 <= 0", 0)]
    public void With_no_interior_the_violation_is_tiny_and_reported(string text, double optimum)
    {
        Solution solution = AssertOptimal(text, optimum);
        Assert.InRange(solution.Violation, solution.Constraints.Max(constraint => -constraint.Slack), 1e-9);
        Assert.InRange(solution.Steps.Count, 1, 40);
    }
}
