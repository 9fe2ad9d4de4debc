using static Pincer.Tests.Penalty.Solving;

namespace Pincer.Tests.Penalty;

public class FixedAccuracyTests
{
    private const string Disc = "minimize x + y; x^2 + y^2 <= 1";

    private static readonly SolverOptions First = new() { Algorithm = Algorithm.FixedAccuracy };

    private static readonly SolverOptions Worked = First with
    {
        Tolerance = 0.1,
        Stages = 1,
        Lipschitz = 1.4142135624,
        Modulus = 2,
        ConstraintLipschitz = 2,
        Regularity = 1.9949937343,
    };

    [Theory]
    [InlineData(Minimizer.Newton, PenaltyForm.Max)]
    [InlineData(Minimizer.Newton, PenaltyForm.Sum)]
    [InlineData(Minimizer.Subgradient, PenaltyForm.Max)]
    [InlineData(Minimizer.Subgradient, PenaltyForm.Sum)]
    public void The_worked_example_is_reproduced(Minimizer minimizer, PenaltyForm form)
    {
        Solution solution = Solve(Disc, Worked with { Minimizer = minimizer, Penalty = form });
        PenaltyStep step = Assert.Single(solution.Steps);
        Assert.Equal(SolutionStatus.Optimal, solution.Status);
        Assert.Equal(0.005, solution.Shift, 1e-6);
        Assert.Equal(142.132016, solution.CoefficientBound, 1e-6);
        Assert.Equal(-1.412438053, step.Objective, 1e-6);
        Assert.Equal(-0.002509373, step.Constraint, 1e-6);
    }

    [Fact]
    public void Listed_coefficients_end_with_the_list()
    {
        Solution solution = Solve(Disc, First with { Shift = 0.005, Coefficients = [50] });
        Assert.Equal(SolutionStatus.Limit, solution.Status);
        Assert.Equal(-1.415672125, solution.Steps[0].Objective, 1e-6);
        Assert.Equal(0.002063783, solution.Steps[0].Constraint, 1e-6);
    }

    [Theory]
    [InlineData(PenaltyForm.Sum, 1.5)]
    [InlineData(PenaltyForm.Sum, 2)]
    [InlineData(PenaltyForm.Sum, 3)]
    [InlineData(PenaltyForm.Max, 1.5)]
    [InlineData(PenaltyForm.Max, 3)]
    public void The_classical_method_follows_its_closed_form(PenaltyForm form, double power)
    {
        // The slopes 1 and 2 are balanced apart in the sum form, and together in the max form.
        Solution solution = Solve("minimize -x - 2y; x <= 0; y <= 0", First with
        {
            Shift = 0,
            Coefficients = [1, 10, 100],
            Penalty = form,
            Power = power,
        });
        Assert.Equal(3, solution.Steps.Count);
        foreach (PenaltyStep step in solution.Steps)
        {
            double Excess(double slope) => Math.Pow(slope / (power * step.Coefficient), 1 / (power - 1));
            Assert.Equal(form == PenaltyForm.Sum ? -Excess(1) - (2 * Excess(2)) : -3 * Excess(3), step.Objective, 1e-6);
            Assert.False(step.IsFeasible);
        }
    }

    [Fact]
    public void False_constants_earn_no_claim()
    {
        Solution solution = Solve(Disc, Worked with { Modulus = 200, Regularity = Math.Sqrt(2) });
        Assert.Equal((SolutionStatus.Stalled, Guarantee.None), (solution.Status, solution.Guarantee));
        Assert.Equal(0.27, solution.Objective + Math.Sqrt(2), 0.01);
    }

    [Fact]
    public void A_last_stage_outside_warns_and_goes_on()
    {
        Solution solution = Solve(Disc, Worked with { Regularity = 20 });
        Assert.Equal(SolutionStatus.Optimal, solution.Status);
        Assert.True(solution.Steps.Count > 1);
        Assert.Equal("P602", Assert.Single(solution.Warnings).Code);
    }

    [Theory]
    [InlineData(Disc, 0.1, -1.4142135623730951, "by Theorems 1 and 2")]
    [InlineData(Disc, 1e-6, -1.4142135623730951, "through a strictly feasible point")]
    [InlineData("maximize 3x + 2y; x + y <= 4; x <= 3; y >= 0", 1e-6, 11, "through a strictly feasible point")]
    [InlineData("minimize abs(x - 3) + y^2; x + y == 2; x <= 1", 1e-5, 3, "through a strictly feasible point")]
    public void The_constants_are_derived_from_the_formulas(string text, double tolerance, double optimum, string route)
    {
        Solution solution = Solve(text, First with { Tolerance = tolerance });
        Assert.Equal(SolutionStatus.Optimal, solution.Status);
        Assert.StartsWith(route, solution.Derivation, StringComparison.Ordinal);
        Assert.Equal(optimum, solution.Objective, tolerance);
        Assert.InRange(solution.Steps.Count, 1, 5);
        Assert.InRange(solution.Steps[^1].Coefficient, 0, solution.CoefficientBound);
        Assert.Equal(0, solution.Violation);
    }

    [Theory]
    [InlineData("minimize x + y; x^2 + y^2 >= 1; x >= 0; y >= 0", "convex")]
    [InlineData("minimize x^2 + y^2; x + y <= 1; x + y >= 1", "strictly")]
    public void A_hypothesis_that_fails_is_named(string text, string hypothesis)
    {
        Solution solution = Solve(text, First with { Tolerance = 1e-6 });
        Diagnostic error = Assert.Single(solution.Errors);
        Assert.Equal(SolutionStatus.Invalid, solution.Status);
        Assert.Contains(hypothesis, error.Message, StringComparison.Ordinal);
        Assert.Contains("Algorithm 2", error.Mend, StringComparison.Ordinal);
    }
}
