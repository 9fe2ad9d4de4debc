namespace Pincer.Tests.Minimizers;

public class NewtonAllocationTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(300)]
    public void More_iterations_allocate_no_more(int size)
    {
        // The same structure twice; only the valley's steepness, and so the number of iterations, differs.
        Problem problem = Problem.Parse($"""
            param steep = 1
            var x[1..{size}] in [-5, 5] start -1.2
            var y[1..{size}] start 1
            minimize 3 + sum(steep*(y[i] - x[i]^2)^2 + (1 - x[i])^2 for i in 1..{size})
            x[i]^2 + y[i]^2 <= 30 for i in 1..{size}
            """);
        (long fewBytes, int few) = Measure(problem.WithParameter("steep", 10));
        (long manyBytes, int many) = Measure(problem.WithParameter("steep", 1000));

        // The smallest object takes 24 bytes.
        Assert.True(many >= few + 15, $"{few} and {many} iterations");
        Assert.InRange(manyBytes - fewBytes, long.MinValue, (24 * (many - few)) - 1);
    }

    private static (long Bytes, int Iterations) Measure(Problem problem)
    {
        var options = new SolverOptions { Threads = 1 };
        problem.Solve(options);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Solution solution = problem.Solve(options);
        return (GC.GetAllocatedBytesForCurrentThread() - before, solution.Steps.Sum(step => step.Iterations));
    }
}
