namespace Pincer.Tests;

public class HostFunctionTests
{
    private static readonly ReadOptions Square = new ReadOptions().WithFunction("f", x => x * x);

    public static TheoryData<SolverOptions> Methods =>
    [
        new SolverOptions(),
        new SolverOptions { Scope = SearchScope.Auto },
        new SolverOptions { Scope = SearchScope.Global, Sensitivity = true },
        new SolverOptions { Starts = 12, Threads = 4 },
        new SolverOptions { Minimizer = Minimizer.Subgradient },
    ];

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_delegate_is_optimized_on_the_callers_thread_and_graded_local(SolverOptions options)
    {
        // 0.1 v^2 + 100/v is least where v^3 = 500.
        int thread = Environment.CurrentManagedThreadId;
        ReadOptions host = new ReadOptions().WithFunction("drag", speed =>
        {
            Assert.Equal(thread, Environment.CurrentManagedThreadId);
            Assert.InRange(speed, 1, 50);
            return 0.1 * speed * speed;
        });
        Problem problem = Problem.Parse("param k = 100; var v in [1, 50]; min drag(v) + k/v", host);
        Solution trip = problem.Solve(options);
        Assert.Equal((SolutionStatus.Optimal, Guarantee.Local), (trip.Status, trip.Guarantee));
        Assert.Equal(Math.Cbrt(500), trip["v"], 1e-3);
        Assert.Contains("drag", trip.WhyLocal, StringComparison.Ordinal);
        Assert.Equal(double.NaN, trip.GlobalBound);
        Assert.All(
            problem.Sweep(SweepCases.Over("k", Enumerable.Range(1, 9).Select(k => 10.0 * k)), options),
            solution => Assert.Equal(Guarantee.Local, solution.Guarantee));
    }

    [Fact]
    public void Every_form_of_delegate_reaches_Rosenbrocks_minimum()
    {
        static double Valley(double x, double y) => (100 * Math.Pow(y - (x * x), 2)) + Math.Pow(1 - x, 2);
        static (double X, double Y) Slopes(double x, double y) =>
            ((-400 * x * (y - (x * x))) - (2 * (1 - x)), 200 * (y - (x * x)));
        var none = new ReadOptions();
        ReadOptions[] hosts =
        [
            none.WithFunction("f", Valley),
            none.WithFunction("f", Valley, Slopes),
            none.WithFunction("f", x => Valley(x[0], x[1])),
            none.WithFunction("f", 2, x => Valley(x[0], x[1])),
            none.WithFunction("f", x => Valley(x[0], x[1]), x => [Slopes(x[0], x[1]).X, Slopes(x[0], x[1]).Y]),
        ];
        Formula x = Formula.Variable("x", 1), y = Formula.Variable("x", 2);
        foreach (ReadOptions host in hosts)
        {
            Problem built = Problem.Minimize(Formula.Call(host, "f", x, y)).WithStart(x, -1.2).WithStart(y, 1);
            Problem[] problems = [built, Problem.Parse(built.ToText(), host), Problem.Parse("var x[1..2]; min f(x)", host)];
            Assert.All(problems.SelectMany(problem => problem.Solve().Array("x")), value => Assert.Equal(1, value, 1e-5));
        }
    }

    [Theory]
    [InlineData("var x[1..20]; min sum(f(x[i] - i) for i in 1..20) + 3", 3)]
    [InlineData("var x[1..3]; min sum(f(x - [1, 2, 3])); sum(x) == 3", 3)]
    [InlineData("max x + y; f(x) + f(y) <= 2", 2)]
    [InlineData("min x + y; f(x) + f(y) == 2", -2)]
    [InlineData("min f(f(x) - 4) + f(3); start x = 1", 9)]
    [InlineData("min abs(f(x) - 4) + abs(x - 1)/10; start x = 3", 0.1)]
    [InlineData("min g(x, x, 1) + g(x, 2x, 1)", 10.0 / 7)]
    [InlineData("var x[1..4, 1..3]; min sum(g(x[i, :]) for i in 1..4); x >= 2", 36)]
    [InlineData("param t = [1, 2, 3]; param y = [4, 9, 16]; fit y ~ f(a*t + b); start a = 2, b = 2", 0)]
    [InlineData("var x in [-5, 5]; min f(x - 0.5); x <= -1 or x >= 3", 2.25)]
    [InlineData("var n integer, x; min f(n - 1000.4) + f(x - n)", 0.16)]
    [InlineData("var n[1..12] integer in [0, 9]; min sum(f(n[i] - 2.6) for i in 1..12); sum(n) <= 30", 3.12)]
    [InlineData("var n integer in [0, 1000]; max n; f(n) <= 1000", 31)]
    [InlineData("var d in {0.5, 1.5, 4}; min f(d - 2)", 0.25)]
    public void A_call_may_stand_anywhere(string text, double optimum)
    {
        ReadOptions host = Square.WithFunction("g", (a, b, c) => ((a - 1) * (a - 1)) + (c * b * b));
        Solution solution = Problem.Parse(text, host).Solve();
        Assert.Equal((SolutionStatus.Optimal, Guarantee.Local), (solution.Status, solution.Guarantee));
        Assert.Equal(optimum, solution.Objective, 1e-5);
        Assert.Equal(0, solution.Violation);
    }

    [Theory]
    [InlineData("min f(x); x >= 1; x <= 0", SolutionStatus.Infeasible)]
    [InlineData("min x; f(x) <= -1", SolutionStatus.Infeasible)]
    [InlineData("var n integer in [0, 5]; f(n) == 3", SolutionStatus.Infeasible)]
    [InlineData("var n integer in [0.2, 0.8]; min f(n)", SolutionStatus.Infeasible)]
    [InlineData("min f(x) + y", SolutionStatus.Unbounded)]
    [InlineData("var n integer >= 1; max f(n)", SolutionStatus.Unbounded)]
    [InlineData("min f(x)^2", SolutionStatus.Optimal)]
    [InlineData("min x; x >= 0; 0*f(x) <= 1", SolutionStatus.Optimal)]
    public void No_claim_is_more_than_local(string text, SolutionStatus status)
    {
        Problem problem = Problem.Parse(text, Square);
        Solution solution = problem.Solve(new SolverOptions { Scope = SearchScope.Global });
        Assert.Equal((status, Guarantee.Local), (solution.Status, solution.Guarantee));
        Assert.False(problem.Check().IsConvex);
    }

    [Fact]
    public void Two_functions_are_never_taken_for_one()
    {
        Solution solution = Problem.Parse("var x in [0, 9]; min x; g(x) - f(x) >= 1", Square.WithFunction("g", x => 2 * x * x))
            .WithStart("x", 5).Solve();
        Assert.Equal(1, solution.Objective, 1e-6);
    }

    [Fact]
    public void A_table_of_whole_numbers_is_read_only_at_those()
    {
        double[] costs = [5, 3, 4, 6, 1, 7, 2];
        ReadOptions host = new ReadOptions().WithFunction("cost", n => double.IsInteger(n) ? costs[(int)n] : double.NaN);
        Assert.Equal(4, Problem.Parse("var n in 0..6; min cost(n)", host).Solve()["n"]);
    }

    [Theory]
    [InlineData("var x in [0, 1]; min f(x)", 0)]
    [InlineData("var y in [0, 0.5]; min f(2y)", 0)]
    [InlineData("min f(x); 0 <= x <= 1", 1e-15)]
    public void Differences_stay_within_the_bounds(string text, double rounding)
    {
        foreach (double sign in (double[])[1, -1])
        {
            ReadOptions host = new ReadOptions().WithFunction("f", x =>
            {
                Assert.InRange(x, -rounding, 1 + rounding);
                return sign * Math.Exp(x);
            });
            Assert.Equal(Math.Min(sign, sign * Math.E), Problem.Parse(text, host).Solve().Objective, 1e-6);
        }
    }

    [Fact]
    public void Differences_shrink_next_to_a_pole_on_a_bound()
    {
        ReadOptions host = new ReadOptions().WithFunction("f", x => (1e6 * x) - Math.Log(x));
        Solution solution = Problem.Parse("var x >= 0; min f(x)", host).Solve();
        Assert.Equal(SolutionStatus.Optimal, solution.Status);
        Assert.Equal(1 + Math.Log(1e6), solution.Objective, 1e-5);
    }

    [Fact]
    public void Cancelling_spares_the_host_the_rest_of_a_Hessian()
    {
        using var cancellation = new CancellationTokenSource();
        int calls = 0;
        ReadOptions host = new ReadOptions().WithFunction("f", x =>
        {
            if (++calls == 1000)
                cancellation.Cancel();
            return x.Sum(value => Math.Cosh(value - 1));
        });
        Assert.Equal(SolutionStatus.Limit, Problem.Parse("var x[1..100]; min f(x)", host).Solve(null, cancellation.Token).Status);
        Assert.InRange(calls, 1000, 2000);
    }

    [Fact]
    public void NaN_marks_the_outside_of_the_domain()
    {
        ReadOptions host = new ReadOptions().WithFunction("f", x => x > 2 ? x - Math.Log(x - 2) : double.NaN);
        Assert.Equal(3, Problem.Parse("min f(x)", host).Solve()["x"], 1e-5);
        Solution nowhere = Problem.Parse("var x in [0, 1]; min f(x)", host).Solve();
        Assert.Equal((SolutionStatus.Stalled, Guarantee.None), (nowhere.Status, nowhere.Guarantee));
    }

    [Theory]
    [InlineData("min f(x)")]
    [InlineData("var n in 0..1000; min f(n)")]
    [InlineData("var x in [0, 9]; min f(x); x <= 1 or x >= 2")]
    public void The_hosts_exception_reaches_the_caller_as_it_is(string text)
    {
        Exception[] faults = [new IOException(), new OperationCanceledException(), new InsufficientMemoryException()];
        foreach (Exception fault in faults)
        {
            int calls = 0;
            ReadOptions host = new ReadOptions { AreFunctionsThreadSafe = true }
                .WithFunction("f", x => Interlocked.Increment(ref calls) > 25 ? throw fault : Math.Cosh(x - 3));
            Problem problem = Problem.Parse(text, host);
            Assert.Same(fault, Assert.ThrowsAny<Exception>(() => problem.Solve(new SolverOptions { Starts = 50, Threads = 2 })));
        }
    }

    [Fact]
    public void A_solve_remembers_values_but_the_next_one_does_not()
    {
        double target = 1;
        List<double> asked = [];
        Problem problem = Problem.Parse("min f(x)", new ReadOptions().WithFunction("f", x =>
        {
            asked.Add(x);
            return Math.Cosh(x - target);
        }));
        Assert.Equal(1, problem.Solve()["x"], 1e-6);
        Assert.Equal(asked.Count, asked.Select(BitConverter.DoubleToInt64Bits).Distinct().Count());
        target = 2;
        Assert.Equal(2, problem.Solve()["x"], 1e-6);
    }

    [Fact]
    public void A_limit_ends_the_choice_of_whole_numbers_without_a_claim()
    {
        Solution solution = Problem.Parse("var n in 0..100; min f(n - 70)", Square).Solve(new SolverOptions { NodeLimit = 3 });
        Assert.Equal((SolutionStatus.Limit, Guarantee.None, 3), (solution.Status, solution.Guarantee, solution.Nodes));
        Assert.Equal((double.NegativeInfinity, solution.Objective), (solution.Lower, solution.Upper));
    }

    [Fact]
    public void A_compiled_formula_has_derivatives_by_differences()
    {
        ReadOptions host = new ReadOptions().WithFunction("f", (a, b) => Math.Exp(a) * Math.Sin(b));
        Formula formula = Formula.Call(host, "f", Formula.Variable("x"), 2 * Formula.Variable("y"));
        CompiledFormula compiled = formula.Compile("x", "y");
        Assert.Equal("f(x, 2*y)", formula.ToString());
        Assert.Equal(2 * Math.E * Math.Cos(1), compiled.Gradient([1, 0.5])[1], 1e-8);
        Assert.Equal(2 * Math.E * Math.Cos(1), compiled.Hessian([1, 0.5])[0, 1], 1e-3);
        Assert.Equal(-4 * Math.E * Math.Sin(1), compiled.Hessian([1, 0.5])[1, 1], 1e-3);
        Assert.Throws<FormulaException>(() => formula.Differentiate("x"));
    }

    [Fact]
    public void A_wrong_call_is_an_error_in_the_text()
    {
        FormulaException fault = Assert.Throws<FormulaException>(() => Problem.Parse("min x\nf(x, 1) <= 2", Square));
        Assert.Equal(("P203", 2), (fault.Diagnostics[0].Code, fault.Diagnostics[0].Line));
        Assert.Throws<FormulaException>(() => Formula.Call(Square, "f", 1, 2));
        Assert.Throws<ArgumentException>(() => Square.WithFunction("my f", Math.Sin));
        Assert.Equal(Guarantee.Proved, Problem.Parse("let f(a) = a^2; min f(x - 1)", Square).Solve().Guarantee);
        Assert.Throws<InvalidOperationException>(
            () => Problem.Parse("min f(x, y)", Square.WithFunction("f", x => x[0], x => [1])).Solve());
    }
}
