using Pincer.Local;
using Pincer.Modeling;
using Pincer.Penalty;

namespace Pincer.Tests.Local;

public class LocalSolverTests
{
    private const string Disc = "var x, y in [-2, 2]; minimize x + y; x^2 + y^2 <= 1";

    // One of two discs must hold the point, by the rows z*g(x) <= 0.
    private const string Either = """
        var x, y in [-9, 9]; var z, w in [0, 1]
        minimize x + y
        z*(x^2 + y^2 - 2) <= 0; w*((x - 4)^2 + (y - 4)^2 - 2) <= 0; z + w == 1
        """;

    private static readonly WorkBudget Hasty = new(200, IsHasty: true);

    [Theory]
    [InlineData(Disc, new double[] { -2, -2 }, new double[] { 2, 2 }, -1.4142135623730951)]
    [InlineData(Disc, new[] { -0.6, -2 }, new double[] { 2, 2 }, -1.4)]
    [InlineData(Disc, new[] { 0.6, -2 }, new[] { 0.6, 2 }, -0.2)]
    [InlineData(Disc, new[] { 0.25, 0.5 }, new[] { 0.25, 0.5 }, 0.75)]
    [InlineData(Disc, new double[] { 0, 1 }, new double[] { 0, 1 }, 1)]
    [InlineData(Either, new double[] { -9, -9, 1, 0 }, new double[] { 9, 9, 1, 0 }, -2)]
    [InlineData(Either, new double[] { -9, -9, 0, 1 }, new double[] { 9, 9, 0, 1 }, 6)]
    [InlineData("var x, z in [0, 9]; minimize (x - 3)^2 + z; x <= 1e6*z", new double[] { 0, 0 }, new double[] { 9, 0 }, 9)]
    [InlineData("var x, z in [0, 9]; minimize abs(x - z) + x/2; z^2 <= 4", new double[] { 0, 2 }, new double[] { 9, 2 }, 1)]
    [InlineData("var x, z in [0, 9]; minimize (x - 3)^2; z*(x - 1) == 0", new double[] { 0, 0 }, new double[] { 9, 0 }, 0)]
    public void A_box_is_solved_from_a_cold_start_and_from_a_warm_one(string text, double[] lower, double[] upper, double least)
    {
        (LocalSolver solver, LocalStart cold) = Prepare(text);
        foreach (LocalStart start in new[] { cold, solver.Solve(cold, Hasty).AsStart() ?? cold })
        {
            LocalResult result = solver.Solve(lower, upper, start, Hasty);
            Assert.True(result.HasConverged && result.IsFeasible, $"{result.Status}: {result.Trouble}");
            Assert.Equal(least, result.Answer!.Objective, 1e-6);
            Assert.All(result.Answer.Point.Index(), each => Assert.InRange(each.Item, lower[each.Index], upper[each.Index]));
        }
    }

    [Theory]
    [InlineData(Disc, new double[] { 1, 1 }, new double[] { 0, 2 }, 0)]
    [InlineData(Disc, new double[] { 1, 1 }, new double[] { 1, 1 }, 0)]
    [InlineData(Disc, new[] { 1.5, -2 }, new[] { 1.5, 2 }, 0)]
    [InlineData(Either, new double[] { -9, -9, 1, 1 }, new double[] { 9, 9, 1, 1 }, 0)]
    [InlineData(Disc, new[] { 0.8, 0.8 }, new double[] { 2, 2 }, 40)]
    [InlineData("var x, y; minimize x; x^2 + y^2 == 1", new[] { 0.8, 0.8 }, new double[] { 2, 2 }, 60)]
    public void An_infeasible_box_is_given_up_soon(string text, double[] lower, double[] upper, int mostIterations)
    {
        (LocalSolver solver, LocalStart start) = Prepare(text);
        LocalResult result = solver.Solve(lower, upper, start, Hasty);
        Assert.Equal((SolutionStatus.Infeasible, false), (result.Status, result.IsFeasible));
        Assert.InRange(result.Iterations, 0, mostIterations);
    }

    [Fact]
    public void The_budget_is_kept()
    {
        (LocalSolver solver, LocalStart start) = Prepare("var x start -1.2; var y start 1; minimize 100*(y - x^2)^2 + (1 - x)^2");
        LocalResult result = solver.Solve(start, new(5));
        Assert.Equal((SolutionStatus.Stalled, 5), (result.Status, result.Iterations));
    }

    [Fact]
    public void A_solve_owes_nothing_to_those_before_it()
    {
        (LocalSolver solver, LocalStart start) = Prepare(Disc);
        LocalResult first = solver.Solve([-0.6, -2], [2, 2], start, Hasty);
        double[] point = [.. first.Answer!.Point];
        solver.Solve([0.1, 0.1], [0.1, 2], start, Hasty);
        Assert.Equal(point, first.Answer.Point);
        Assert.Equal(point, solver.Solve([-0.6, -2], [2, 2], start, Hasty).Answer!.Point);

        // At (-0.6, -0.8) the disc's multiplier is 1/1.6.
        Assert.Equal(0.625, first.Dual!.Multipliers[0], 1e-5);
    }

    private static (LocalSolver, LocalStart) Prepare(string text)
    {
        var compiled = new LocalModel(ModelSource.Parse(text).Bind().Model, null, default);
        return (new(compiled, new(), default), new(compiled.Model.Variables.Start));
    }
}
