using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Pincer.Facade;

/// <summary>
/// Solves many cases in runs of neighbours. Within a run each case starts from the last; runs share nothing, and their length
/// depends on the count alone, so threads change the time and never the answers.
/// </summary>
internal sealed class Sweeper
{
    private const int LongestRun = 64;
    private readonly object gate = new();
    private readonly Dictionary<int, Solution> finished = [];
    private readonly SweepCases cases;
    private readonly Func<int, Problem> caseOf;
    private readonly SolverOptions options;
    private readonly int count, runLength, threads;
    private long nextRun;
    private int delivered, working;
    private ExceptionDispatchInfo? failure;

    private Sweeper(SweepCases cases, Func<int, Problem> caseOf, SolverOptions options)
    {
        (this.cases, count, this.caseOf) = (cases, cases.Count, caseOf);
        runLength = Math.Clamp((int)Math.Ceiling(Math.Sqrt(count)), 1, LongestRun);
        threads = Math.Min(options.Threads ?? Environment.ProcessorCount, (count - 1) / runLength + 1);
        this.options = threads > 1 ? options with { Threads = 1 } : options;
    }

    public static IEnumerable<Solution> Run(
        SweepCases cases, Func<int, Problem> caseOf, SolverOptions options, CancellationToken cancellation)
    {
        var sweeper = new Sweeper(cases, caseOf, options);
        var solutions = sweeper.threads > 1 ? sweeper.InParallel(cancellation) : sweeper.Solve(0, cases.Count, cancellation);
        foreach (Solution solution in solutions)
            yield return solution;
    }

    private IEnumerable<Solution> Solve(int first, int end, CancellationToken cancellation)
    {
        Solution? earlier = null, neighbour = null;
        for (int index = first; index < end; index++)
        {
            if (index % runLength == 0)
                (earlier, neighbour) = (null, null);
            bool predicts = earlier is not null
                && Secant.IsEven(cases.Values(index - 2), cases.Values(index - 1), cases.Values(index));
            Solution solution = Solve(caseOf(index), predicts ? neighbour!.Beyond(earlier!) : neighbour, cancellation);
            if (cancellation.IsCancellationRequested)
                yield break;
            (earlier, neighbour) = solution.Status == SolutionStatus.Optimal ? (neighbour, solution) : (null, null);
            yield return solution;
        }
    }

    /// <summary>
    /// A neighbour's answer is only a guess: a case that fails from it, and not for certain, gets its own start too.
    /// </summary>
    private Solution Solve(Problem problem, Solution? neighbour, CancellationToken cancellation)
    {
        if (neighbour is null)
            return problem.Solve(options, cancellation);
        long began = Stopwatch.GetTimestamp();
        Solution warm = problem.Solve(options with { Start = neighbour }, cancellation);
        TimeSpan? left = options.TimeLimit - Stopwatch.GetElapsedTime(began);
        bool isSettled = warm.Status is SolutionStatus.Optimal or SolutionStatus.Invalid || warm.Guarantee == Guarantee.Proved;
        return isSettled || left <= TimeSpan.Zero ? warm : problem.Solve(options with { TimeLimit = left }, cancellation);
    }

    private IEnumerable<Solution> InParallel(CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        working = threads;
        Thread[] workers =
            [.. Enumerable.Range(0, threads).Select(_ => new Thread(() => Work(stop.Token)) { IsBackground = true })];
        Array.ForEach(workers, worker => worker.Start());
        try
        {
            while (delivered < count && Take() is { } solution)
                yield return solution;
        }
        finally
        {
            stop.Cancel();
            Signal(() => { });
            Array.ForEach(workers, worker => worker.Join());
        }
    }

    /// <summary>The next solution in order, or null if it will never come.</summary>
    private Solution? Take()
    {
        lock (gate)
        {
            Solution? solution;
            while (!finished.Remove(delivered, out solution))
            {
                failure?.Throw();
                if (working == 0)
                    return null;
                Monitor.Wait(gate);
            }

            if (++delivered % runLength == 0)
                Monitor.PulseAll(gate);
            return solution;
        }
    }

    private void Work(CancellationToken cancellation)
    {
        try
        {
            while (Claim(cancellation) is { } first)
            {
                int index = first;
                foreach (Solution solution in Solve(first, first + Math.Min(runLength, count - first), cancellation))
                    Signal(() => finished.Add(index++, solution));
            }
        }
        catch (Exception fault)
        {
            Signal(() => failure ??= ExceptionDispatchInfo.Capture(fault));
        }
        finally
        {
            Signal(() => working--);
        }
    }

    /// <summary>
    /// The first case of a run that nobody has. It waits while the reader is far behind, which bounds the memory.
    /// </summary>
    private int? Claim(CancellationToken cancellation)
    {
        lock (gate)
        {
            while (!cancellation.IsCancellationRequested && nextRun < count && nextRun - delivered >= 2L * threads * runLength)
                Monitor.Wait(gate);
            if (cancellation.IsCancellationRequested || nextRun >= count)
                return null;
            nextRun += runLength;
            return (int)(nextRun - runLength);
        }
    }

    private void Signal(Action change)
    {
        lock (gate)
        {
            change();
            Monitor.PulseAll(gate);
        }
    }
}
