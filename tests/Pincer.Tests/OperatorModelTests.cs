using Pincer.Tests.Formats;
using Pincer.Tests.Modeling;

namespace Pincer.Tests;

public class OperatorModelTests
{
    private static readonly Formula N = Formula.Variable("n"), X = Formula.Variable("x"), Y = Formula.Variable("y");

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Path.Combine(Texts.Repository, "examples"), "*.opt").Select(path => Path.GetFileName(path))];

    [Fact]
    public void Integers_and_bounds_print_and_read_back()
    {
        Problem built = Problem.Maximize((3 * N) + X).SubjectTo((2 * N) + X <= 7.5).WithInteger(N).WithBounds(X, 0, 1);
        Assert.Equal("var n integer\nvar x in [0, 1]\nmaximize 3*n + x\nsubject to\n  2*n + x <= 7.5\n", built.ToText());
        foreach (Solution solution in new[] { built.Solve(), Problem.Parse(built.ToText()).Solve() })
            Assert.Equal((3, 10, Guarantee.Proved), (solution[N], solution.Objective, solution.Guarantee));
    }

    [Fact]
    public void Settings_reach_the_variables_of_a_text_and_of_a_file()
    {
        Problem text = Problem.Parse("var x[1..3] in [0, 1]; maximize sum(x); sum(x) <= 7.5");
        Assert.Equal(7, text.WithBounds("x", 0, 5).WithInteger("x").Solve().Objective);
        Assert.Equal(5, text.WithBounds("x[1]", 0, 1).WithBounds("x", 0, 2).Solve().Objective);
        Assert.Equal(6.5, text.WithParameter("x[1]", 0.5).WithBounds("x", 0, 5).WithBinary("x[2]").Solve().Objective);
        Assert.Equal(SolutionStatus.Infeasible, text.WithBounds("x[1]", 2, 1).Solve().Status);
        Assert.Equal((1, 2), NlSamples.Load("utility").WithBounds("x[0]", 1, 2).Bounds("x[0]"));
        Assert.Throws<FormulaException>(() => text.WithInteger("x[4]"));
        Assert.Throws<FormulaException>(() => text.WithInteger(Y));
        Assert.Throws<ArgumentException>(() => text.WithBinary(2 * X));
        Assert.Throws<ArgumentException>(() => text.WithBounds("x", double.NaN, 1));
    }

    [Fact]
    public void A_variable_may_be_described_before_a_formula_uses_it()
    {
        foreach (Problem start in new[] { Problem.Maximize(X), Problem.Parse("maximize x") })
            Assert.Equal(2, start.WithBounds(Y, 0, 2.5).WithInteger(Y).WithStart("y", 1).SubjectTo(X <= Y).Solve().Objective);
    }

    [Fact]
    public void Parameters_take_numbers_lists_and_labels()
    {
        Formula cap = Formula.Parameter("cap"), first = Formula.Parameter("w[1]", 1), second = Formula.Parameter("w[2]", 2);
        Problem built = Problem.Maximize((second * Y) + (first * X)).SubjectTo(X + Y <= cap).WithBounds([X, Y], 0, 3);
        Assert.Equal(["w", "cap"], built.Parameters);
        Assert.Equal("P310", Assert.Single(built.Solve().Errors).Code);
        foreach (Problem problem in new[] { built, Problem.Parse(built.ToText()) }.Select(open => open.WithParameter(cap, 4)))
        {
            Assert.Equal(["y", "x"], problem.Variables);
            Assert.Equal(7, problem.Solve().Objective);
            Assert.Equal(16, problem.WithParameter("w", [5, 1]).Solve().Objective);
            Assert.Equal(17, problem.WithParameter("w[2]", 2).WithParameter("w", [5, 1]).Solve().Objective);
            Assert.Equal(16, problem.WithParameter("w", new Dictionary<int, double> { [2] = 1, [1] = 5 }).Solve().Objective);
            Assert.Equal(1, problem.Solve()[cap - Y]);
            Assert.Equal(SolutionStatus.Invalid, problem.WithParameter("w", [1, 2, 3]).Solve().Status);
            Assert.Equal(SolutionStatus.Invalid, problem.WithParameter("w[1]", double.NaN).Solve().Status);
            Assert.Equal([2, 4], problem.Sweep(SweepCases.Over("cap", [1, 2])).Select(solution => solution.Objective));
            Assert.Throws<FormulaException>(() => problem.WithParameter("cup", 1));
        }
    }

    [Fact]
    public void Built_constraints_use_a_texts_names_and_bring_their_own_parameters()
    {
        Problem text = Problem.Parse("param top[1..2] = [4, 9]; var x, y; let both[i in 1..2] = x + i*y; maximize x + y; y >= 0")
            .SubjectTo(Formula.Variable("both", 2) <= Formula.Parameter("top[2]")).SubjectTo("last: x <= 100")
            .SubjectTo(X <= Formula.Parameter("most", 5));
        Solution solution = text.Solve();
        Assert.Equal(7, solution.Objective);
        Assert.Equal(9, solution["both[2]"]);
        Assert.Equal(["y >= 0", "both[2] <= top[2]", "last", "x <= most"], solution.Constraints.Select(row => row.Name));
        Assert.Equal(4, text.WithParameter("most", 1).WithParameter("top[2]", 7).Solve().Objective);
        Assert.Equal(3, text.SubjectTo(Formula.Variable("both") <= 3).Solve().Objective);
        Assert.Throws<FormulaException>(() => text.SubjectTo(N <= 1));
        Assert.Throws<FormulaException>(() => text.SubjectTo("n <= 1"));
        Assert.Throws<FormulaException>(() => text.SubjectTo("both[3] <= 1"));
        Assert.Throws<FormulaException>(() => text.SubjectTo(Formula.Parameter("y") <= 1));
    }

    [Fact]
    public void An_undeclared_array_grows_by_the_elements_that_are_added()
    {
        Problem problem =
            Problem.Parse("maximize sum(x); x[1] <= 1").SubjectTo(Formula.Variable("x", 5) <= 2).SubjectTo("x[7] <= 4");
        Assert.Equal(7, problem.WithStart("x[7]", 1).Solve().Objective);
    }

    [Fact]
    public void A_choice_is_searched_and_printed()
    {
        Constraint apart = (X + 3 <= Y) | ((Y + 1 <= X) & X.EqualTo(2)) | (X >= 9);
        Problem built = Problem.Minimize(X + Y).SubjectTo(apart.Named("one at a time")).WithBounds([X, Y], 0, 10);
        Assert.Equal("x + 3 <= y or (y + 1 <= x and x == 2) or x >= 9", apart.ToString());
        foreach (Solution solution in new[] { built.Solve(), Problem.Parse(built.ToText()).Solve() })
        {
            Assert.Equal((2, Guarantee.Proved), (solution.Objective, solution.Guarantee));
            Assert.Equal(0, solution.Constraint("one at a time").Slack);
        }
    }

    [Fact]
    public void A_constraint_is_found_by_itself_where_names_are_alike()
    {
        Constraint low = X >= 1, high = (X <= 5).Named("side");
        Solution solution = Problem.Minimize(X).SubjectTo(low.Named("side"), high).Solve();
        Assert.Equal((0, 4), (solution.Constraint(low).Slack, solution.Constraint(high).Slack));
        Assert.Equal(1, solution.Constraint("side").Multiplier, 1e-9);
        Assert.Throws<KeyNotFoundException>(() => solution.Constraint(X <= 6));
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_that_is_written_out_is_the_same_model(string file)
    {
        Problem problem = Problem.Load(Path.Combine(Texts.Repository, "examples", file));
        AssertReadsBack(problem.WithStart(problem.Variables[0], 1));
    }

    [Theory]
    [InlineData("var e, gamma, d in {1, 2.5}; minimize e^2 + exp(1)*gamma + d; -e <= 3; band: 0 <= gamma <= 1")]
    [InlineData("var x[i in 1..3, j in i..3] in [-i, j]; int x[1, 2]; start x[2, 2] = 1; minimize sum(x)")]
    [InlineData("var q in [0, 200], b binary; minimize if(q >= 100, 8q, 10q) + floor(q/7); if b then q >= 50 else q <= 20")]
    [InlineData("var a, b in 0..3; maximize a + b; a != b; if a >= 2 then b == 0; interp(a, [0, 1, 3], [0, 2, 3]) <= 2.5")]
    public void Every_kind_of_statement_survives_being_written_out(string text) =>
        AssertReadsBack(Problem.Parse(text).SubjectTo(Formula.Constant(0) <= 1));

    [Fact]
    public void Names_that_the_language_cannot_spell_get_near_ones()
    {
        Formula gamma = Formula.Variable("gamma");
        Problem built = Problem.Minimize(Formula.Call("gamma", gamma) + X.Pow(2) + Formula.Variable("x", 1).Pow(2))
            .WithBounds(gamma, 2, 3);
        Problem read = Problem.Parse(built.ToText());
        Assert.Equal(["gamma_2", "x", "x_2[1]"], read.Variables);
        Assert.Equal(1, read.Solve().Objective, 1e-6);
    }

    [Fact]
    public void A_built_controller_earns_the_grade_of_its_text()
    {
        const int Horizon = 20;
        Formula[] Track(string name) => [.. Enumerable.Range(1, Horizon).Select(step => Formula.Variable(name, step))];
        (Formula[] p, Formula[] v, Formula[] u) = (Track("p"), Track("v"), Track("u"));
        Problem rows =
            Problem.Minimize(Formula.Sum(p.Select((_, k) => (p[k] * p[k]) + (0.1 * v[k] * v[k]) + (0.01 * u[k] * u[k]))));
        for (int k = 0; k < Horizon; k++)
        {
            Formula position = k == 0 ? Formula.Parameter("p0") : p[k - 1], speed = k == 0 ? Formula.Parameter("v0") : v[k - 1];
            rows = rows.SubjectTo(p[k].EqualTo(position + (0.1 * speed)), v[k].EqualTo(speed + (0.1 * u[k])));
        }

        Problem bounded = rows.WithBounds(u, -1, 1);
        foreach (Problem problem in new[] { bounded, rows.SubjectTo(u.SelectMany(push => new[] { push <= 1, push >= -1 })) })
        {
            (double position, double speed, Solution? last) = (5, 0, null);
            for (int tick = 0; tick < 150; tick++)
            {
                last = problem.WithParameter("p0", position).WithParameter("v0", speed).Solve(new SolverOptions { Start = last });
                Assert.Equal((tick, SolutionStatus.Optimal, Guarantee.Proved), (tick, last.Status, last.Guarantee));
                (position, speed) = (last[p[0]], last[v[0]]);
            }
        }
    }

    private static void AssertReadsBack(Problem problem)
    {
        Problem read = Problem.Parse(problem.ToText());
        Assert.Equal(problem.Variables, read.Variables);
        Assert.Equal(problem.IsMaximization, read.IsMaximization);
        Assert.Equal(problem.Variables.Select(problem.Bounds), read.Variables.Select(read.Bounds));
        Assert.Equal(problem.Variables.Select(problem.IsInteger), read.Variables.Select(read.IsInteger));
        Assert.Equal(problem.Model.Variables.Start, read.Model.Variables.Start);
        Assert.Equal(problem.Instance.RowNames, read.Instance.RowNames);
        (Solution expected, Solution actual) = (problem.Solve(), read.Solve());
        Assert.Equal((expected.Status, expected.Guarantee), (actual.Status, actual.Guarantee));
        Assert.Equal(expected.Objective, actual.Objective, 1e-6 * Math.Max(1, Math.Abs(expected.Objective)));
    }
}
