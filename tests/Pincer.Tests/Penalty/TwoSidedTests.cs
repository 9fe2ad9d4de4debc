using static Pincer.Tests.Penalty.Solving;

namespace Pincer.Tests.Penalty;

public class TwoSidedTests
{
    [Theory]
    [InlineData(Minimizer.Newton, CoefficientSearch.Multiplier, 2)]
    [InlineData(Minimizer.Newton, CoefficientSearch.Bisection, 2)]
    [InlineData(Minimizer.Newton, CoefficientSearch.Multiplier, 1.5)]
    [InlineData(Minimizer.Newton, CoefficientSearch.Bisection, 3)]
    [InlineData(Minimizer.Subgradient, CoefficientSearch.Multiplier, 2)]
    [InlineData(Minimizer.Subgradient, CoefficientSearch.Bisection, 2)]
    public void Each_step_minimizes_its_penalty_function(Minimizer minimizer, CoefficientSearch search, double power)
    {
        Solution solution = AssertOptimal(
            "minimize (x - 2)^2; x <= 1", 1, new()
            {
                Shift = 0.01,
                Trace = true,
                Minimizer = minimizer,
                Search = search,
                Power = power,
            });
        foreach (PenaltyStep step in solution.Steps)
        {
            double x = step.Variables["x"];
            Assert.Equal(2 * (2 - x), step.Coefficient * power * Math.Pow(x - 0.99, power - 1), 1e-4);
            Assert.Equal(x <= 1, step.IsFeasible);
        }

        if (search == CoefficientSearch.Bisection)
        {
            double outside = solution.Steps.Last(step => !step.IsFeasible).Objective;
            double inside = solution.Steps.Last(step => step.IsFeasible).Objective;
            Assert.InRange(1, outside, inside);
            Assert.InRange(inside - outside, 0, 1.01e-7);
        }
    }

    [Theory]
    [InlineData("minimize (x - 2)^2 + (y - 1)^2; c: x^2 + y^2 <= 1 + p")]
    [InlineData("maximize 3x + y - y^2; c: 1000x + 500y <= 100 + p")]
    [InlineData("minimize x^2 + 3y^2; c: x + y == 2 + p")]
    [InlineData("maximize -x^2 - 3y^2; c: x + y == 2 + p")]
    [InlineData("minimize exp(x) + y^2; c: 2x >= 1 - p")]
    [InlineData("minimize (x - y)^2 + y^2; c: 4x == 1 + p")]
    [InlineData("minimize (x - 3)^2 + (y - 1)^2; c: abs(x) + abs(y) <= 1.5 + p")]
    public void A_multiplier_is_the_gain_from_loosening(string text)
    {
        const double Change = 1e-3;
        Problem problem = Problem.Parse($"param p = 0; {text}");
        var tight = new SolverOptions { Tolerance = 1e-11 };
        double rise = problem.WithParameter("p", Change).Solve(tight).Objective
            - problem.WithParameter("p", -Change).Solve(tight).Objective;
        double gain = (text.StartsWith("max", StringComparison.Ordinal) ? rise : -rise) / (2 * Change);
        Assert.Equal(gain, problem.Solve().Constraints[0].Multiplier, 1e-4 * Math.Abs(gain));
    }

    [Theory]
    [InlineData("minimize max(x, 4 - x, 2x - 5)", 2)]
    [InlineData("maximize min(x, y, 3 - x - y)", 1)]
    [InlineData("minimize max(abs(x - 1), abs(x + y), abs(y - 2))", 1)]
    [InlineData("minimize 3*norm(x - 1, y - 2) + x + y", 3)]
    [InlineData("minimize 3*sqrt(x^2 + y^2) + x + y", 0)]
    [InlineData("minimize abs(x)^1.5 + pos(1 - y)^2 + (y + 1)^2", 2)]
    [InlineData("minimize x^2 - 2*abs(x)", -1)]
    [InlineData("minimize (x - 0.2)^2 + (y - 0.1)^2; abs(x) + abs(y) >= 1; start x = 0.3, y = 0.2", 0.245)]
    public void Kinks_are_solved(string text, double optimum) =>
        AssertOptimal(text, optimum, new() { Minimizer = Minimizer.Newton });

    [Fact]
    public void A_kink_that_cannot_be_lifted_is_handed_over()
    {
        const string Text = "var x start 2; var y start 1; minimize y + x/2; y == abs(x - 1)";
        Assert.Equal(Minimizer.Subgradient, AssertOptimal(Text, 0.5).Minimizer);
        Assert.Equal(Minimizer.Newton, Solve(Text, new() { Minimizer = Minimizer.Newton }).Minimizer);
    }

    [Theory]
    [InlineData("maximize x*y; x^2 + 4y^2 <= 8", 2)]
    [InlineData("minimize x^4 - 2x^2 + y^2", -1)]
    [InlineData("var x in [-1, 2] start 1; minimize x^3", -1)]
    [InlineData("minimize x^2 + 9y^2; x*y == 2", 12)]
    [InlineData("minimize x - 3*log(x - 10)", 9.704163133995671)]
    [InlineData("maximize log(x - y - 2) + log(y - 3) + log(14 - x - y)", 1.3862943611198906)]
    [InlineData("var x in [1e-15, 1e300] start 40000; minimize 4x + 9/x", 12)]
    [InlineData("minimize x^2 + y^2; x + y == 2; 2x + 2y == 4; 0*x == 0", 2)]
    [InlineData("var x in [2, 2]; var y; minimize (y - x)^2 + sqrt(x - 2); x*y <= 2", 1)]
    [InlineData("var x start 1e-14; minimize xlogx(x)", -0.36787944117144233)]
    [InlineData("var x <= 1e9 start 1; var y >= 0; minimize y - 1e-9*x", -1)]
    [InlineData("var x in [-5, 5] start -0.05; minimize -3x^3", -375)]
    [InlineData("var x in [-5, 5]; var y in [0, 3] start 0.3; minimize (3 - abs(x))^2 + y^2", 0)]
    [InlineData("var x; var y, z in [0, 3] start 1; minimize max(z, y)^2 + 1; x + y <= 0", 1)]
    [InlineData("var x, y >= 0 start 1; minimize (y - 1)^4 + 2", 2)]
    [InlineData("var x[i in 1..5] in [0, i]; minimize 2 - prod(x)/120", 1)]
    [InlineData("minimize 1 + (7e-9*x + 0.25)^4 + (1.6e7*y)^4", 1)]
    [InlineData("minimize sqrt(x) + x + 1", 1)]
    [InlineData("var x, y in [0, 1]; minimize x^0.3 + (1 - y)^0.7 + 2", 2)]
    [InlineData("minimize (2 - x)^1.5 - x + (y + 1)^2.5 + y", -3)]
    [InlineData("minimize 7", 7)]
    [InlineData("minimize x + 1; x == 3", 4)]
    [InlineData("x^2 + y^2 <= 1; x + y >= 1.4", 0)]
    public void Awkward_starts_and_degenerate_models_are_solved(string text, double optimum) => AssertOptimal(text, optimum);

    [Theory]
    [InlineData("var x in [0, 0.5]; minimize x + x^2")]
    [InlineData("var x, u; minimize u; u >= x; u >= -x")]
    [InlineData("var x start 1; minimize 1e-9*x^4")]
    public void An_optimum_of_zero_does_not_chase_its_tolerance_down(string text)
    {
        Solution solution = AssertOptimal(text, 0, new() { Minimizer = Minimizer.Newton });
        Assert.InRange(solution.Steps.Count, 1, 3);
    }

    [Fact]
    public void Units_and_order_do_not_change_the_optimum()
    {
        // The point of the disc nearest to (3, 4) is (0.6, 0.8), at squared distance 16; z + x adds 1.
        double[] factors = [1e-9, 1, 1e9];
        var random = new Random(5);
        foreach ((double objective, double row, double unit) in
            from a in factors from b in factors from c in factors select (a, b, c))
        {
            string x = FormattableString.Invariant($"({unit}*u)");
            string[] statements =
            [
                FormattableString.Invariant($"minimize {objective}*(({x} - 3)^2 + (y - 4)^2 + z + {x})"),
                FormattableString.Invariant($"{row}*({x}^2 + y^2) <= {row}"),
                $"z + {x} >= 1",
                "y >= -5",
            ];
            random.Shuffle(statements);
            string text = string.Join("; ", statements);
            Solution solution = Solve(text);
            Assert.True(
                solution is { Status: SolutionStatus.Optimal, Violation: 0, Guarantee: >= Guarantee.Convex },
                $"{solution} for {text}");
            Assert.Equal(17, solution.Objective / objective, 2e-6);
            Assert.Equal(0.6, solution["u"] * unit, 1e-3);
        }
    }
}
