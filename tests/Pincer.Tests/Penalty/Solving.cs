namespace Pincer.Tests.Penalty;

internal static class Solving
{
    public static Solution Solve(string text, SolverOptions? options = null) => Problem.Parse(text).Solve(options);

    /// <summary>Asserts that the solve ends at a known optimum, with a closed bracket that does not cut it off.</summary>
    public static Solution AssertOptimal(string text, double optimum, SolverOptions? options = null, double within = 1e-6)
    {
        Solution solution = Solve(text, options);
        double allowed = within * Math.Max(1, Math.Abs(optimum));
        Assert.True(solution.Status == SolutionStatus.Optimal, $"{solution} for {text}");
        Assert.Equal(optimum, solution.Objective, allowed);
        Assert.InRange(solution.Objective, solution.Lower, solution.Upper);
        Assert.InRange(solution.Upper - solution.Lower, 0, allowed);
        if (solution.IsExactlyFeasible)
            Assert.InRange(optimum, solution.Lower - (1e-9 * allowed), solution.Upper + (1e-9 * allowed));
        return solution;
    }
}
