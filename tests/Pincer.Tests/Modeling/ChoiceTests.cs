using Pincer.Expressions;
using Pincer.Verified.Choices;

namespace Pincer.Tests.Modeling;

/// <summary>Models that are solved through a lowering, against optima that are worked out by hand.</summary>
public class ChoiceTests
{
    [Theory]
    [InlineData("min x^2; x <= -1 or x >= 2", 1)]
    [InlineData("var q in [0, 200]; min if(q >= 100, 8q, 10q); q >= 85", 800)]
    [InlineData("var q in [0, 110]; max if(q >= 100, 8q, 10q)", 1000)]
    [InlineData("var q in [0, 110]; max if(q >= 100, 8q, 10q); q >= 100", 880)]
    [InlineData("var x in [-2, 3]; min if(x > 0, 1 + sqrt(x), x^2 + 0.5)", 0.5)]
    [InlineData("var x, y in [0, 9]; min if(x > 0, 7 + x, 0) + 3y; x + y >= 4", 11)]
    [InlineData("var x, y in [-3, 3]; max floor(x + y); y <= -1 or x - y == 2", 4)]
    [InlineData("var d in {0.5, 0.75, 1, 1.5}; var extra >= 0; min 10d + 30extra; d + extra >= 0.8", 9)]
    [InlineData("var a, b, c integer in [1, 5]; min a + 2b + 3c; a != b; a != c; b != c", 10)]
    [InlineData("max 4q - interp(q, [0, 10, 20, 40], [0, 50, 70, 170])", 10)]
    public void The_optimum_is_proved_and_holds_as_written(string text, double optimum)
    {
        Problem problem = Problem.Parse(text);
        Solution solution = problem.Solve();
        Assert.Equal((SolutionStatus.Optimal, Guarantee.Proved), (solution.Status, solution.Guarantee));
        Assert.Equal(optimum, solution.Objective, 1e-7 * optimum);
        Assert.InRange(optimum, solution.Lower - 1e-12, solution.Upper + 1e-12);
        (double objective, double[] slacks) = problem.Evaluate([.. problem.Variables.Select(name => solution[name])]);
        Assert.Equal(solution.Objective, objective);
        Assert.All(slacks, slack => Assert.True(slack >= -1e-13));
    }

    [Theory]
    [InlineData("sum(c[s]*u[s, p] for s in 1..t) <= t for t in 1..250 for p in 1..2", true)]
    [InlineData("sum(u[s, 1]^2 for s in t..250) <= t for t in 1..250", true)]
    [InlineData("sum(u[s, 1]*if(s == 1, 1, t) for s in 1..t) <= t for t in 1..250", false)]
    public void Only_sums_that_extend_each_other_become_chains(string family, bool isChain)
    {
        Model model = Texts.Bind($"param c[s in 1..250] = mod(s, 7); var u[1..250, 1..2]; max sum(u); {family}").Model;
        Model chained = NestedSums.AsChains(model);
        Assert.Equal(isChain, chained.Graph.CellCount < model.Graph.CellCount / 4);
        Assert.Equal(Texts.Values(model), Texts.Values(chained));
    }

    [Fact]
    public void A_fit_with_a_jump_is_solved_without_standard_errors()
    {
        Solution step = Problem.Parse(
            "param t = [1, 2, 3, 4]; param y = [1, 2, 7, 9]; var a, b, c in [0, 10]; fit y ~ if(t <= c, a, b)").Solve();
        Assert.Equal(2.5, step.Objective, 1e-6);
        Assert.Contains(step.Warnings, warning => warning.Code == "P611");
    }

    [Fact]
    public void A_set_of_type_2_keeps_two_neighbours_and_is_answered()
    {
        // Maximize 2 x0 + 2 x1 + 3 x3 within [0, 1], where x0, x1, x2, x3 stand in that order.
        const string Nl = "g3 1 1 0\n4 0 1 0 0\n0 0\n0 0\n0 0 0\n0 0 0 1\n0 0 0 0 0\n0 3\n0 0\n0 0 0 0 0\n"
            + "S0 4 sosno\n0 -1\n1 -1\n2 -1\n3 -1\nS4 4 ref\n0 1\n1 2\n2 3\n3 4\n"
            + "O0 1\nn0\nb\n0 0 1\n0 0 1\n0 0 1\n0 0 1\nG0 3\n0 2\n1 2\n3 3\n";
        using var folder = new ScratchFolder();
        Solution solution = Problem.Load(folder.Write("sets.nl", Nl)).Solve();
        using var answer = new StringWriter();
        solution.WriteSol(answer);
        Assert.Contains("\n1\n1\n0\n0\nobjno 0 0", answer.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("n integer", 0.16)]
    [InlineData("n binary", 1.96)]
    [InlineData("n in {0.5, 2.5, 7}", 0.01)]
    [InlineData("n <= 1 or n >= 3", 0.36)]
    [InlineData("n <= 0 or log(n) >= 1", (Math.E - 2.4) * (Math.E - 2.4))]
    public void A_text_adds_its_choices_to_a_built_problem(string text, double optimum) =>
        Texts.AssertOptimum(optimum, Problem.Minimize(Formula.Parse("(n - 2.4)^2")).SubjectTo(text).SubjectTo("n <= 9"));

    [Fact]
    public void A_formula_with_choices_is_printed_and_differentiated()
    {
        Formula formula = Formula.Parse("if(x > 1 and not x == 3, sqrt(x - 1), floor(x)) + interp(x, [0, 2, 6], [0, 4, 0])");
        Formula again = Formula.Parse(formula.ToString());
        Formula slope = Formula.Parse(formula.Differentiate("x").ToString());
        foreach ((double x, double value, double rate) in new[] { (0.5, 1.0, 2.0), (5, 3, -0.75) })
        {
            Solution at = Problem.Parse("var x").WithParameter("x", x).Solve();
            Assert.Equal((value, rate), (at.Evaluate(again), at.Evaluate(slope)));
        }
    }

    [Theory]
    [InlineData("min x; a: x >= 3; b: x <= 5; c: x <= 2 or x >= 6", "a", "b", "c")]
    [InlineData("var x in [0, 2.5]; min x; a: floor(x) >= 3", "a", "the variables' bounds")]
    public void A_conflict_is_named_in_the_models_own_terms(string text, params string[] names) =>
        Assert.Equal(names, Problem.Parse(text).Solve().Conflict.Order());

    [Fact]
    public void A_strict_side_that_another_row_closes_is_not_taken()
    {
        const string Text = "min if(x + y >= 1 and x - y <= -1, -sign(y), if(n <= 0.5, 0.5n, 1.5x)); x >= 1 or x + y >= 1";
        Solution solution = Problem.Parse("var x, y in [-3, 3]; var n integer in [-2, 2]; " + Text).Solve();
        Assert.Equal((SolutionStatus.Optimal, -1), (solution.Status, solution.Objective));
        Assert.Equal(0, solution.Constraints[0].Multiplier, 1e-6);
    }

    [Fact]
    public void Relaxing_frees_a_catalogue_but_keeps_the_choices()
    {
        Problem problem = Problem.Parse("var d in {0, 1, 5}; min (d - 2.4)^2; d <= 2 or d >= 3");
        Assert.Equal(0.16, problem.Solve(new() { RelaxesIntegers = true }).Objective, 1e-7);
    }

    // Making each period's need in that period is best, since costs fall.
    [Theory]
    [InlineData("cumsum(u - need) >= 0")]
    [InlineData("sum(u[s] - need[s] for s in 1..t) >= 0 for t in 1..400; sum(u[t..400]) <= 900 for t in 1..400")]
    [InlineData("cumsum(u) >= cumsum(need); cumsum(u^2) <= 1e6")]
    public void Long_running_totals_are_solved_as_a_band_and_hold_exactly(string totals)
    {
        const string Plan = "param need[t in 1..400] = 1 + sin(t)/3; param cost[t in 1..400] = 2 - t/400; var u[1..400] >= 0";
        Problem problem = Problem.Parse($"{Plan}; min cost'*u; {totals}");
        Assert.NotNull(Chains.Find(problem.Model));
        Solution solution = problem.Solve();
        double optimum = Enumerable.Range(1, 400).Sum(t => (1 + (Math.Sin(t) / 3)) * (2 - (t / 400.0)));
        Assert.Equal((SolutionStatus.Optimal, 0), (solution.Status, solution.Violation));
        Assert.Equal(optimum, solution.Objective, 1e-7 * optimum);
        Assert.InRange(optimum, solution.Lower - 1e-9, solution.Upper + 1e-9);
    }
}
