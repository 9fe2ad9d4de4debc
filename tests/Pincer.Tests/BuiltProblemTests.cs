using Pincer.Tests.Formats;

namespace Pincer.Tests;

public class BuiltProblemTests
{
    private static readonly Formula X = Formula.Variable("x"), Y = Formula.Variable("y");

    [Fact]
    public void A_problem_from_operators_is_solved_and_reported_in_order()
    {
        Solution solution = Problem.Minimize(X + Y).SubjectTo(((X * X) + Y.Pow(2) <= 1).Named("disc"))
            .SubjectTo((X - Y).EqualTo(0), 5 >= X).Solve();
        Assert.Equal(SolutionStatus.Optimal, solution.Status);
        Assert.Equal(-Math.Sqrt(2), solution.Objective, 1e-6);
        Assert.Equal(0.5, solution.Evaluate(X * Y), 1e-6);
        Assert.Equal(["disc", "x - y == 0", "5 >= x"], solution.Constraints.Select(constraint => constraint.Name));
        Assert.Equal(Math.Sqrt(0.5), solution.Constraints[0].Multiplier, 1e-4);
    }

    [Fact]
    public void An_infinite_bound_is_no_constraint()
    {
        Solution solution =
            Problem.Minimize(X * X).SubjectTo(X <= double.PositiveInfinity, Y >= double.NegativeInfinity, X >= 1).Solve();
        Assert.Equal(1, solution.Objective, 1e-6);
        Assert.Equal("x >= 1", Assert.Single(solution.Constraints).Name);
        Assert.Equal(["x", "y"], solution.Variables.Keys);
    }

    [Fact]
    public void Kinks_in_a_built_family_are_lifted_and_seen_to_be_convex()
    {
        // The median of 0, 1, ..., 100 is 50, at a total distance of 50*51.
        Solution solution =
            Problem.Maximize(-Formula.Sum(Enumerable.Range(0, 101).Select(place => Formula.Abs(X - place)))).Solve();
        Assert.Equal(-50 * 51, solution.Objective, 1e-3);
        Assert.True(solution.Guarantee >= Guarantee.Convex);
    }

    [Fact]
    public void Thousands_of_constraints_may_be_added_one_at_a_time()
    {
        const int Count = 3000;
        Formula[] w = [.. Enumerable.Range(0, Count).Reverse().Select(index => Formula.Variable("w", index))];
        Problem problem = Problem.Minimize(Formula.Sum(w.Select(element => element.Pow(2))));
        for (int index = 0; index < Count; index++)
            problem = problem.SubjectTo(Formula.Variable("w", index) >= 1 + ((double)index / Count));
        Assert.All(problem.Solve().Array("w"), (value, index) => Assert.Equal(1 + ((double)index / Count), value, 1e-4));
    }

    [Fact]
    public void Text_and_operators_mix_in_either_order()
    {
        Problem parsed = Problem.Parse("param r = 1\nvar x, y\nminimize x + y  # no constraint yet").WithParameter("r", 2);
        Problem[] problems =
        [
            parsed.SubjectTo("disc: x^2 + y^2 <= r^2").SubjectTo(X >= 0),
            parsed.SubjectTo((X * X) + (Y * Y) <= Formula.Variable("r").Pow(2), (-X <= 0).Named("right")),
            Problem.Minimize(X + Y).SubjectTo("disc: x^2 + y^2 <= 4; x >= 0"),
        ];
        Assert.All(problems, problem => Assert.Equal(-2, problem.Solve().Objective, 1e-6));
        Assert.Equal(-3, problems[0].WithParameter("r", 3).Solve().Objective, 1e-6);
        Assert.Equal(SolutionStatus.Unbounded, parsed.Solve().Status);
    }

    [Fact]
    public void Text_that_has_two_readings_is_warned_of_wherever_it_enters()
    {
        Assert.Contains("(1/2)", Assert.Single(Formula.Parse("1/2x").Warnings).Message, StringComparison.Ordinal);
        Solution solution = Problem.Minimize(Formula.Parse("1/2x + y")).SubjectTo("x > 4; y in [1, 2]").SubjectTo(X <= 9).Solve();
        Assert.Equal(2, solution.Warnings.Count);
        Assert.Equal(3, solution.Objective, 1e-6);
    }

    [Fact]
    public void A_problem_from_a_nl_file_keeps_its_sense_and_bounds_when_it_grows()
    {
        // With x[2] <= 1 the floor still holds x[0] at 2, and x[1] takes what is left of the budget.
        Problem problem = NlSamples.Load("utility").SubjectTo("x[2] <= 1");
        Assert.Equal((0.01, double.PositiveInfinity), problem.Bounds("x[0]"));
        Assert.Equal(Math.Log(2) + (2 * Math.Log(4)) + (4 * Math.Log(3)), problem.Solve().Objective, 1e-5);
    }

    [Theory]
    [InlineData("maximize x")]
    [InlineData("param p = 2")]
    [InlineData("x <= sum(csv(\"a.csv\"))")]
    [InlineData("x <=")]
    [InlineData("x")]
    public void Only_constraints_may_be_added(string text)
    {
        Assert.Throws<FormulaException>(() => Problem.Minimize(X).SubjectTo(text));
        Assert.Throws<FormulaException>(() => Problem.Parse("x >= 0").SubjectTo(text));
    }

    [Fact]
    public void A_start_picks_the_well_and_outlasts_other_changes()
    {
        Problem[] problems = [Problem.Minimize(((X * X) - 1).Pow(2) + (Y * Y)), Problem.Parse("minimize (x^2 - 1)^2 + y^2")];
        foreach (Problem wells in problems)
        {
            Assert.Equal(1, wells.WithStart("x", 1.2).Solve()["x"], 1e-3);
            Assert.Equal(-1, wells.WithStart("x", -1.2).SubjectTo(Y <= 9).WithParameter("y", 3).Solve()["x"], 1e-3);
            Assert.Throws<FormulaException>(() => wells.WithStart("z", 1));
        }
    }
}
