namespace Pincer.Benchmarks.Embedding;

/// <summary>Whether each way of building a problem call by call, and of reading its answer, is linear in the calls.</summary>
internal static class Building
{
    private const int Few = 10_000, Many = 100_000, Rounds = 3;

    // Ten would be linear and a hundred quadratic. The larger heap no longer fits the caches, which costs time but no bytes.
    private const double LargestTimeRatio = 25, LargestMemoryRatio = 13;

    private static readonly (string Name, Func<int, Func<object>> Prepare)[] Ways =
    [
        ("SubjectTo(constraint) on a text", n => Calls(Declared(n), n, (problem, i) => problem.SubjectTo(X(i) >= i))),
        ("SubjectTo(constraint) without var", n => Calls(Undeclared(), n, (problem, i) => problem.SubjectTo(X(i) >= i))),
        ("SubjectTo(constraint) on a built problem", n => Calls(Built(n), n, (problem, i) => problem.SubjectTo(X(i) >= i))),
        ("SubjectTo(text) on a text", n => Calls(Declared(n), n, (problem, i) => problem.SubjectTo($"r[{i}] >= 1"))),
        ("SubjectTo(text) on a built problem", n => Calls(Built(n), n, (problem, i) => problem.SubjectTo($"x[{i}] >= 1"))),
        ("WithStart on a text", n => Calls(Declared(n), n, (problem, i) => problem.WithStart($"x[{i}]", i))),
        ("WithStart on a built problem", n => Calls(Built(n), n, (problem, i) => problem.WithStart($"x[{i}]", i))),
        ("WithParameter on a text", n => Calls(Declared(n), n, (problem, i) => problem.WithParameter($"c[{i}]", i))),
        ("WithParameter on a built problem", n => Calls(Built(n), n, (problem, i) => problem.WithParameter($"c[{i}]", i))),
        ("WithParameter on the options", n => () => Declared(n, Enumerable.Range(1, n)
            .Aggregate(new ReadOptions(), (options, i) => options.WithParameter($"c[{i}]", i)))),
        ("SubjectTo, WithBounds and WithInteger in turns", n => Calls(Problem.Minimize(0), n, (problem, i) =>
            problem.SubjectTo(X(i) >= X(i - 1)).WithBounds(X(i), 0, i).WithInteger(X(i)))),
        ("lookups by name, formula and constraint", Lookups),
    ];

    public static bool Run()
    {
        bool isLinear = true;
        foreach ((string name, Func<int, Func<object>> prepare) in Ways)
        {
            // The two sizes take turns, so that other work on the machine slows them alike.
            var rounds = Enumerable.Range(0, Rounds).Select(_ => (Few: Cost(prepare(Few)), Many: Cost(prepare(Many)))).ToArray();
            double seconds = rounds.Min(round => round.Many.Seconds), time = seconds / rounds.Min(round => round.Few.Seconds);
            double bytes = rounds[^1].Many.Bytes, memory = bytes / rounds[^1].Few.Bytes;
            Console.WriteLine(
                $"{name}: ten times the calls take {time:F1} times the time and {memory:F1} times the memory; "
                + $"{seconds / Many * 1e6:F1} µs and {bytes / Many / 1000:F1} KB each");
            isLinear &= time <= LargestTimeRatio && memory <= LargestMemoryRatio;
        }

        return isLinear;
    }

    private static Formula X(int index) => Formula.Variable("x", index);

    private static Problem Declared(int n, ReadOptions? options = null) =>
        Problem.Parse($"param c[1..{n}] = 0; var x[1..{n}]; let r = x - c; minimize sum(r^2)", options);

    private static Problem Undeclared() => Problem.Parse("minimize x[1]");

    private static Problem Built(int n) =>
        Problem.Minimize(Formula.Sum(Enumerable.Range(1, n).Select(i => (X(i) - Formula.Parameter($"c[{i}]", 0)).Pow(2))));

    // Asking for the variables makes the model, so that no work is merely put off.
    private static Func<object> Calls(Problem first, int n, Func<Problem, int, Problem> call) =>
        () => Enumerable.Range(1, n).Aggregate(first, call).Variables;

    private static Func<object> Lookups(int n)
    {
        Constraint[] rows = [.. Enumerable.Range(1, n).Select(i => (X(i) >= 1).Named($"low{i}"))];
        Solution solution = Built(n).SubjectTo(rows).Solve();
        return () => Enumerable.Range(1, n).Sum(i =>
            solution[$"x[{i}]"] + solution[X(i)] + solution.Constraint($"low{i}").Slack + solution.Constraint(rows[i - 1]).Slack);
    }

    private static (double Seconds, double Bytes) Cost(Func<object> work)
    {
        GC.Collect();
        (long bytes, TimeSpan began) = (GC.GetAllocatedBytesForCurrentThread(), Environment.CpuUsage.TotalTime);
        GC.KeepAlive(work());
        return ((Environment.CpuUsage.TotalTime - began).TotalSeconds, GC.GetAllocatedBytesForCurrentThread() - bytes);
    }
}
