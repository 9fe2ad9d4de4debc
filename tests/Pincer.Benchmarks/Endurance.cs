using System.Diagnostics;
using Pincer.Cli;
using Pincer.Cli.Repl;

namespace Pincer.Benchmarks;

/// <summary>
/// What a long-lived host needs, and is too slow or too timed to be a test: a level heap, and prompt cancellation.
/// </summary>
internal static class Endurance
{
    private const string Disc = "param r = 1; minimize (x - 2)^2 + (y - 1)^2; x^2 + y^2 <= r^2";

    private static readonly (string Name, string Text, SolverOptions Options)[] LongSolves =
    [
        ("chain of 200,000 discs", """
            var x[1..200000]
            minimize sum((x[i] - 2 - sin(i))^2 for i in 1..200000)
            x[i]^2 + x[i+1]^2 <= 1 for i in 1..199999
            """, new()),
        ("grid of 300 by 300", """
            var u[0..300, 0..300] in [0, 1]
            minimize sum(
                sqrt(1 + (u[i+1,j] - u[i,j])^2 + (u[i,j+1] - u[i,j])^2) + (u[i,j] - sin(i*j))^2 for i in 0..299 for j in 0..299)
            """, new()),
        ("dense in 1,500 variables", """
            var x[1..1500] in [-1, 1]
            minimize sum(cosh(sum(sin(i*j)*x[j]/40 for j in 1..1500) - 1) for i in 1..1500)
            """, new()),
        ("subgradient in 2,000 variables", "var x[1..2000]; minimize sum(abs(x[i] - sin(i)) for i in 1..2000)",
            new() { Minimizer = Minimizer.Subgradient }),
        ("a million starts", "var x, y in [-9, 9]; minimize sin(3x)*cos(2y) + (x^2 + y^2)/50", new() { Starts = 1_000_000 }),
    ];

    /// <summary>Prints the figures, and returns whether they are within their bounds.</summary>
    public static bool Run() => HeapStaysLevel() & SessionStaysLevel() & CancellationIsPrompt();

    /// <summary>
    /// One REPL session, in which a parameter of a model of 200 variables is retyped and solved for again and again.
    /// </summary>
    public static bool SessionStaysLevel()
    {
        const int Solves = 5000, Settling = 2 * Timeline.Depth;
        var session = new Session(new Terminal(() => Stream.Null, TextWriter.Null, Console.Error));
        var interpreter = new Interpreter(session);
        interpreter.Feed("param r = 1; var x[1..200]; min sum((x[i] - i)^2 for i in 1..200); sum(x) <= r");
        long before = 0;
        for (int turn = -Settling; turn < Solves; turn++)
        {
            if (turn == 0)
                before = GC.GetTotalMemory(forceFullCollection: true);
            interpreter.Feed($"r = {turn + 10_000}");
            interpreter.Feed("solve");
        }

        long growth = GC.GetTotalMemory(forceFullCollection: true) - before;
        Console.WriteLine($"{Solves:N0} solves in one session, exit code {session.Worst}: the heap grew by {growth:N0} bytes");

        // Keeping one line's text from each solve would cost more.
        return session.Worst == ExitCode.Success && growth < 24 * Solves;
    }

    private static bool HeapStaysLevel()
    {
        const int Solves = 100_000, Settling = 1000;
        Solution last = Problem.Parse(Disc).Solve();
        (long before, var clock) = (0, Stopwatch.StartNew());
        for (int turn = -Settling; turn < Solves && last.Status == SolutionStatus.Optimal; turn++)
        {
            if (turn == 0)
                (before, clock) = (GC.GetTotalMemory(forceFullCollection: true), Stopwatch.StartNew());
            last = last.Problem.WithParameter("r", 1 + (Math.Sin(turn) / 2)).Solve(new SolverOptions { Start = last });
        }

        double each = clock.Elapsed.TotalMicroseconds / Solves;
        long growth = GC.GetTotalMemory(forceFullCollection: true) - before;
        Console.WriteLine(
            $"{Solves:N0} re-solves, {each:F0} µs each, the last {last.Status}: the heap grew by {growth:N0} bytes");

        // Keeping the smallest object from each solve would cost 24 times this.
        return last.Status == SolutionStatus.Optimal && growth < Solves;
    }

    private static bool CancellationIsPrompt()
    {
        bool prompt = true;
        foreach ((string name, string text, SolverOptions options) in LongSolves)
        {
            double worst = new[] { 10, 50, 150, 400, 1000, 2500 }.Max(delay => Lateness(text, options, delay));
            Console.WriteLine($"{name}: returned at most {worst:F0} ms after cancellation");
            prompt &= worst < 1000;
        }

        return prompt;
    }

    private static double Lateness(string text, SolverOptions options, int delay)
    {
        using var cancellation = new CancellationTokenSource();
        var work = Task.Factory.StartNew(
            () => Problem.Parse(text, null, cancellation.Token).Solve(options, cancellation.Token), cancellation.Token);
        Thread.Sleep(delay);
        var clock = Stopwatch.StartNew();
        cancellation.Cancel();
        Task.WaitAny(work);
        return work.Exception is { } fault ? throw fault : clock.Elapsed.TotalMilliseconds;
    }
}
