using System.Runtime.CompilerServices;

namespace Pincer.Tests;

/// <summary>What a host relies on: threads, memory and cancellation.</summary>
public class EmbeddingTests
{
    private const string Chain = """
        param r = 1
        param n = 5
        var x[1..n] start 0.1
        minimize sum((x[i] - 2)^2 + sin(i*x[i])/9 + abs(x[i] - 0.3) for i in 1..n)
        x[i]^2 + x[i+1]^2 <= r for i in 1..n-1
        x[1] == x[n]
        """;

    [Theory]
    [InlineData(5, 1)]
    [InlineData(5, 4)]
    [InlineData(300, 1)]
    public void Sixteen_threads_get_the_answers_of_one_bit_for_bit(int size, int starts)
    {
        const int Threads = 16;
        var options = new SolverOptions { Starts = starts };
        double[][] expected =
            [.. Enumerable.Range(1, 2).Select(radius => Numbers(Fresh().WithParameter("r", radius).Solve(options)))];

        // Nothing is compiled yet, so the threads also race to do that. Half of them solve a problem that borrows its tapes.
        Problem shared = Fresh();
        using var barrier = new Barrier(Threads);
        Task<double[]>[] runs = [.. Enumerable.Range(0, Threads).Select(thread => Task.Factory.StartNew(() =>
        {
            barrier.SignalAndWait();
            return Numbers((thread % 2 == 0 ? shared : shared.WithParameter("r", 2)).Solve(options));
        }, TaskCreationOptions.LongRunning))];
        Assert.All(runs, (run, thread) => Assert.Equal(expected[thread % 2], run.Result));

        Problem Fresh() => Problem.Parse(Chain).WithParameter("n", size);
    }

    [Fact]
    public void A_large_model_is_answered_alike_with_and_without_a_spare_thread()
    {
        Problem problem = Problem.Parse("var x[1..20000]; minimize -sum(x); x[i]^2 <= 1 for i in 1..20000");
        Solution alone = problem.Solve(new() { Threads = 1 }), helped = problem.Solve(new() { Threads = 2 });
        Assert.Equal(Numbers(alone), Numbers(helped));
        Assert.Equal(Guarantee.Proved, helped.Guarantee);
        Assert.InRange(-20_000, helped.Lower, helped.Upper);
    }

    [Fact]
    public void A_chain_of_warm_starts_does_not_keep_its_past()
    {
        (WeakReference[] past, Solution last) = SolveInTurn();
        GC.Collect();
        Assert.DoesNotContain(past, reference => reference.IsAlive);
        Assert.Equal(SolutionStatus.Optimal, last.Status);
    }

    [Fact]
    public void A_cancelled_solve_is_a_status_and_spoils_nothing()
    {
        Problem problem = Problem.Parse(Chain);
        Assert.Equal(SolutionStatus.Limit, problem.Solve(null, new CancellationToken(canceled: true)).Status);
        Assert.Equal(Numbers(Problem.Parse(Chain).Solve()), Numbers(problem.Solve()));
    }

    [Fact]
    public void Cancelling_from_a_progress_report_ends_the_solve_with_its_best_point()
    {
        using var cancellation = new CancellationTokenSource();
        var options = new SolverOptions { Starts = 100_000, Progress = new Canceller(cancellation) };
        Solution solution = Problem.Parse(Chain).Solve(options, cancellation.Token);
        Assert.Equal((SolutionStatus.Limit, true), (solution.Status, solution.HasPoint));
    }

    private static double[] Numbers(Solution solution)
    {
        Assert.Equal(SolutionStatus.Optimal, solution.Status);
        return [solution.Lower, solution.Upper, .. solution.Variables.Values,
            .. solution.Constraints.Select(constraint => constraint.Multiplier)];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (WeakReference[] Past, Solution Last) SolveInTurn()
    {
        Solution last = Problem.Parse(Chain).Solve();
        var past = new List<WeakReference>();
        for (int turn = 1; turn <= 20; turn++)
        {
            past.AddRange([new(last), new(last.Problem), new(last.Problem.Model)]);
            last = last.Problem.WithParameter("r", 1 + (turn / 100.0)).Solve(new SolverOptions { Start = last });
        }

        // The first may lend its tapes to all, and the latest may be the start of the last.
        return ([.. past[3..^3]], last);
    }

    private sealed class Canceller(CancellationTokenSource cancellation) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => cancellation.Cancel();
    }
}
