namespace Pincer.Tests.Search;

/// <summary>The public solve against exact enumeration.</summary>
public class EnumerationTests
{
    /// <summary>No model here needs so many regions, so a search that does not end fails its test.</summary>
    private static readonly SolverOptions Options = new() { NodeLimit = 20_000, Threads = 1 };

    [Fact]
    public void Linear_models_in_integers_agree() =>
        Seeds.Check(1100, random => EnumerableModel.Small(random, 0, hasY: false), Agrees);

    [Fact]
    public void Linear_models_with_an_open_or_continuous_variable_agree() =>
        Seeds.Check(800, random => EnumerableModel.Small(random, 0, hasY: true), Agrees);

    [Fact]
    public void Nonlinear_models_agree() =>
        Seeds.Check(100, random => EnumerableModel.Small(random, random.Next(1, 4), hasY: random.Next(3) == 0), Agrees);

    [Fact]
    public void Models_with_choices_and_jumps_agree() =>
        Seeds.Check(40, random => EnumerableModel.Small(random, random.Next(1, 3), hasY: false, hasJumps: true), Agrees);

    [Fact]
    public void Knapsacks_that_need_cuts_and_branching_agree() => Seeds.Check(10, EnumerableModel.Knapsacks, Agrees);

    private static void Agrees(EnumerableModel model)
    {
        double optimum = model.Optimum();
        Solution solution = Problem.Parse(model.ToString()).Solve(Options);
        string seen = $"expected {model.Sign * optimum}, but {solution.Status}, {solution.Guarantee}, {solution.Objective} "
            + $"in [{solution.Lower}, {solution.Upper}]: {solution.Message}";
        SolutionStatus status = double.IsFinite(optimum) ? SolutionStatus.Optimal
            : optimum > 0 ? SolutionStatus.Infeasible : SolutionStatus.Unbounded;
        double size = Math.Max(1, Math.Abs(optimum));
        bool mayStayOpen = status == SolutionStatus.Optimal && model.Blur > 1e-7 * size
            && solution.Status == SolutionStatus.Limit && solution.Upper - solution.Lower <= model.Blur + (1e-6 * size);
        Assert.True(solution.Status == status || mayStayOpen, seen);
        Assert.True(solution.Guarantee is Guarantee.Proved or Guarantee.Global, seen);
        if (status != SolutionStatus.Optimal)
            return;

        // The model's decimals are rounded when it is read, and the terms may be much larger than their sum.
        double rounding = 1e-7 + (1e-12 * size), tolerance = (2e-6 * size) + model.Blur;
        Assert.True(model.Sign * solution.GlobalBound <= optimum + rounding, $"The bound passes the optimum: {seen}");
        Assert.True(Math.Abs((model.Sign * solution.Objective) - optimum) <= tolerance, $"The objective is off: {seen}");
        Assert.True(model.BestAt(solution) <= optimum + tolerance, $"The integers are not optimal: {seen}");
    }
}
