using System.Runtime.CompilerServices;

namespace Pincer.Tests;

public class ProblemTests
{
    // The least of x + y on a disc of radius r is -r√2.
    private const string Disc = "param r = 1; let total = x + y; minimize total; disc: x^2 + y^2 <= r^2";

    [Fact]
    public void A_new_parameter_makes_a_new_problem()
    {
        Problem problem = Problem.Parse(Disc);

        Solution larger = problem.WithParameter("r", 2).Solve(new SolverOptions { Tolerance = 1e-9 });

        Assert.InRange(-2 * Math.Sqrt(2), larger.Lower, larger.Upper);
        Assert.InRange(larger.Upper - larger.Lower, 0, 1e-9);
        Assert.Equal(-Math.Sqrt(2), problem.Solve().Objective, 1e-6);
        Assert.Equal(["r"], problem.Parameters);
        Assert.Equal(["x", "y"], problem.Variables);
    }

    [Fact]
    public void A_solution_gives_variables_formulas_and_constraints_by_name()
    {
        Solution solution = Problem.Parse(Disc).Solve();

        Assert.Equal(-Math.Sqrt(0.5), solution["x"], 1e-4);
        Assert.Equal(solution.Objective, solution["total"]);
        Assert.Equal(1.5, solution.Evaluate("r + x*y"), 1e-4);
        Assert.Equal(("disc", false), (solution.Constraints[0].Name, solution.Constraints[0].IsEquality));
        Assert.Equal(Math.Sqrt(0.5), solution.Constraints[0].Multiplier, 1e-4);
        Assert.Throws<KeyNotFoundException>(() => solution["z"]);
        Assert.Throws<FormulaException>(() => solution.Evaluate("z"));
    }

    [Fact]
    public void Arrays_are_copied_and_may_change_size_one_after_another()
    {
        Problem problem = Problem.Parse(
            "param a = [1]; param b = [1]; var w[1..len(a)]; minimize sum((w[i] - a[i]*b[i])^2 for i in 1..len(a))");
        double[] a = [1, 2, 3];

        Problem longer = problem.WithParameter("a", a).WithParameter("b", [2, 2, 2]);
        a[0] = 100;

        Assert.Equal([2, 4, 6], longer.Solve().Array("w").Select(value => Math.Round(value, 4)));
        Assert.Equal(SolutionStatus.Invalid, problem.WithParameter("a", a).Solve().Status);
    }

    [Fact]
    public void A_parameter_may_wait_for_its_value()
    {
        Problem problem = Problem.Parse("param cap; maximize x; x <= cap");

        Solution early = problem.Solve();

        Assert.Equal(SolutionStatus.Invalid, early.Status);
        Assert.Contains("cap", early.Errors[0].Message);
        Assert.Throws<InvalidOperationException>(() => early["x"]);
        Assert.Equal(4, problem.WithParameter("cap", 4).Solve().Objective, 1e-5);
    }

    [Fact]
    public void A_misspelt_parameter_fails_where_it_is_given()
    {
        Assert.Throws<FormulaException>(() => Problem.Parse(Disc).WithParameter("radius", 2));
        Assert.Throws<FormulaException>(() => Problem.Parse(Disc).Sweep(SweepCases.Over("radius", [1, 2])));
    }

    [Fact]
    public void Bad_text_comes_with_its_line()
    {
        Assert.False(Problem.TryParse("minimize x\nx >= sin x", out _, out IReadOnlyList<Diagnostic> diagnostics));
        Assert.Equal((2, "x >= sin x"), (diagnostics[0].Line, diagnostics[0].SourceLine));
    }

    [Fact]
    public void A_start_from_another_model_is_matched_by_name()
    {
        // Each variable has a well at -1 and one at 1.
        Problem wells = Problem.Parse("minimize (a^2 - 1)^2 + (b^2 - 1)^2 + (c^2 - 1)^2; start a = 1, b = 1, c = -1");
        Solution hint = Problem.Parse("minimize z^2 + (b + 0.9)^2 + (a - 0.9)^2").Solve();

        Solution solution = wells.Solve(new SolverOptions { Start = hint });

        Assert.Equal([1, -1, -1], solution.Variables.Values.Select(value => Math.Round(value, 3)));
    }

    [Fact]
    public void Solving_again_keeps_no_chain_of_earlier_problems()
    {
        (WeakReference problem, WeakReference solution, Solution last) = Chain();

        GC.Collect();

        Assert.Equal((false, false), (problem.IsAlive, solution.IsAlive));
        Assert.Equal(-5 * Math.Sqrt(2), last.Objective, 1e-5);
    }

    [Fact]
    public void Cancellation_is_a_status() =>
        Assert.Equal(SolutionStatus.Limit, Problem.Parse(Disc).Solve(null, new CancellationToken(canceled: true)).Status);

    [Fact]
    public void Options_that_make_no_sense_are_refused() =>
        Assert.All(
            new SolverOptions[] { new() { Tolerance = double.NaN }, new() { Penalty = PenaltyForm.Sum }, new() { Threads = 0 },
                new() { Search = (CoefficientSearch)9 } },
            options => Assert.Throws<ArgumentException>(() => Problem.Parse(Disc).Solve(options)));

    [Fact]
    public void A_fine_sweep_is_right_where_constraints_come_and_go_and_takes_few_iterations()
    {
        // The nearest point of the unit disc's right half to (p, 0).
        Problem problem = Problem.Parse("param p = 0; var x >= 0; var y; minimize (x - p)^2 + y^2 + 1; x^2 + y^2 <= 1");
        double[] values = [.. Enumerable.Range(-500, 1500).Select(index => index / 500.0)];
        Solution[] swept = [.. problem.Sweep(SweepCases.Over("p", values))];
        foreach ((double p, Solution solution) in values.Zip(swept))
        {
            Assert.Equal(SolutionStatus.Optimal, solution.Status);
            Assert.InRange(Math.Pow(Math.Clamp(p, 0, 1) - p, 2) + 1, solution.Lower - 1e-15, solution.Upper + 1e-15);
        }

        static int Iterations(Solution solution) => solution.Steps.Sum(step => step.Iterations);
        Assert.InRange(swept.Sum(Iterations), 1, values.Sum(p => Iterations(problem.WithParameter("p", p).Solve())) / 2);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_sweep_comes_in_order_and_may_be_left_or_cancelled(int threads)
    {
        SweepCases cases = SweepCases.Over("r", Enumerable.Range(1, 100_000).Select(index => (double)index));
        using var stop = new CancellationTokenSource();
        IEnumerable<Solution> sweep = Problem.Parse(Disc).Sweep(cases, new SolverOptions { Threads = threads }, stop.Token);

        Assert.Equal(
            Enumerable.Range(1, 150), sweep.Take(150).Select(solution => (int)Math.Round(-solution.Objective / Math.Sqrt(2))));
        int count = 0;
        foreach (Solution solution in sweep)
        {
            Assert.Equal(SolutionStatus.Optimal, solution.Status);
            if (++count == 10)
                stop.Cancel();
        }

        Assert.InRange(count, 10, 1000);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (WeakReference Problem, WeakReference Solution, Solution Last) Chain()
    {
        Solution last = Problem.Parse(Disc).Solve();
        (WeakReference problem, WeakReference solution) = (new(last.Problem), new(last));
        for (int radius = 2; radius <= 5; radius++)
            last = last.Problem.WithParameter("r", radius).Solve(new SolverOptions { Start = last });
        return (problem, solution, last);
    }
}
