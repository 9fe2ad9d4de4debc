using Pincer.Tests.Modeling;

namespace Pincer.Tests;

/// <summary>A warm solve fills its model in from a template, and works in arrays that earlier ones left.</summary>
public class WarmSolveTests
{
    private static readonly double[] Values = [2, 0.5, 0, 3, -1, double.PositiveInfinity, 1.25, double.NaN, 2];

    public static TheoryData<string> Examples => OperatorModelTests.Examples;

    [Theory]
    [InlineData("var x; minimize (x - p)^2 + c[2]", true)]
    [InlineData("var x; maximize -(p + 2c[1] - x)^2; x >= c[3] - p + 0.1", true)]
    [InlineData("var x[1..3]; minimize sum((x[k] - if(k == 1, p, x[k-1]) - c[k])^2 for k in 1..3)", true)]
    [InlineData("var x[1..3] in [0, 9]; let r = x - p*c; minimize r'r + exp(p)*dot(c, x); x <= c", true)]
    [InlineData("var x; minimize (x - 9)^2; x <= p", true)]
    [InlineData("var x; minimize (x/p - c[1])^2", true)]
    [InlineData("var x in [0, 1]; minimize x - p^2*log(x)", true)]
    [InlineData("var x in [p, 9]; minimize (x - c[1])^2", true)]
    [InlineData("param q = 2p; var x; minimize (x - q)^2 + x*c[1]", true)]
    [InlineData("var x[1..3]; minimize sum(x^2); x[i] >= p for i in 1..3 if c[i] > 1", true)]
    [InlineData("let r = if(p > c[1], z, 0); minimize (x - p)^2 + (y - 1)^2", false)]
    public void A_warm_solve_is_of_the_model_that_a_cold_one_is(string text, bool isFilled)
    {
        Problem problem = Problem.Parse("param p; param c[1..3]\n" + text);
        Solution start = problem.WithParameter("p", 1).WithParameter("c", [1, 2, 3]).Solve();
        int filled = 0;
        foreach ((double p, double c) in Values.Zip(Values.Skip(3).Concat(Values)))
        {
            Problem Case() => problem.WithParameter("c[1]", c).WithParameter("p", p).WithParameter("c", [7, p, 1]);
            (Solution cold, Solution warm) = (Case().Solve(), Case().Solve(new() { Start = start }));
            Assert.Equal((cold.Status, cold.Guarantee), (warm.Status, warm.Guarantee));
            Assert.Equal(cold.Variables.Keys, warm.Variables.Keys);
            Assert.Equal(cold.Constraints.Select(row => row.Name), warm.Constraints.Select(row => row.Name));
            Assert.Equal(cold.Arrays.Count, warm.Arrays.Count);
            filled += warm.Instance?.Whole is not null ? 1 : 0;
            if (warm.Status != SolutionStatus.Optimal)
                continue;
            Assert.Equal(cold.Objective, warm.Objective, 1e-6 * Math.Max(1, Math.Abs(cold.Objective)));
            Assert.Equal(warm.Objective, Case().Evaluate([.. warm.Variables.Values]).Objective);
        }

        Assert.Equal(isFilled, filled > 0);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void No_answer_keeps_an_array_that_a_later_solve_works_in(string file)
    {
        Problem Load() => Problem.Load(Path.Combine(Texts.Repository, "examples", file));
        Problem problem = Load();
        Solution cold = problem.Solve();
        if (problem.IsDiscrete || problem.Variables.Count > 500)
            return;

        // Each case holds one variable a little off its optimum. Its answer is read only after all have been solved.
        (string Name, double Value)[] cases = [.. cold.Variables.Take(4).Select(pair => (pair.Key, 1.01 * pair.Value))];
        Solution Solve(Problem from, (string Name, double Value) held) =>
            from.WithParameter(held.Name, held.Value).Solve(new() { Start = cold.Problem == from ? cold : from.Solve() });
        Solution[] inTurn = [.. cases.Concat(cases).Select(held => Solve(problem, held))];
        Solution[] again = [.. inTurn.Select(solution => solution.Problem.Solve(new() { Start = cold }))];
        string[] alone = [.. cases.Concat(cases).Select(held => Describe(Solve(Load(), held)))];
        Assert.Equal(alone, inTurn.Select(Describe));
        Assert.Equal(alone, again.Select(Describe));
    }

    private static string Describe(Solution solution)
    {
        string json = solution.ToJson();
        return json[..json.IndexOf("\"seconds\"", StringComparison.Ordinal)];
    }
}
