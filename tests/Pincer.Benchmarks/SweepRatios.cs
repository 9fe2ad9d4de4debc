using System.Diagnostics;

namespace Pincer.Benchmarks;

/// <summary>
/// A sweep of 1,000 cases of an example against 1,000 separate solves of its file, all on one thread. The two take turns, so
/// that other work on the machine slows them alike.
/// </summary>
internal static class SweepRatios
{
    private const int Cases = 1000, Rounds = 21, Settling = 10;
    private static readonly SolverOptions OneThread = new() { Threads = 1 };

    private static readonly (string Name, string Parameter, double From, double To)[] Examples =
    [
        ("can", "volume", 100, 1000),
        ("dice", "average", 2, 5),
        ("portfolio", "risk", 0.08, 0.2),
        ("welded-beam", "P", 4000, 8000),
        ("chain", "length", 2.5, 3.5),
    ];

    /// <summary>Prints each example's median ratio.</summary>
    public static void Run()
    {
        foreach ((string name, string parameter, double from, double to) in Examples)
        {
            string path = Path.Combine(FindExamples(AppContext.BaseDirectory), name + ".opt");
            double[] values = [.. Enumerable.Range(0, Cases).Select(index => from + ((to - from) * index / Cases))];
            Solution Alone(double value) =>
                Problem.Load(path, new ReadOptions().WithParameter(parameter, value)).Solve(OneThread);
            double Ratio(int round) => Seconds(() => Problem.Load(path).Sweep(SweepCases.Over(parameter, values), OneThread))
                / Seconds(() => values.Select(Alone));

            double[] ratios = [.. Enumerable.Range(0, Settling + Rounds).Select(Ratio)];
            Console.WriteLine($"{name}: a sweep costs {ratios[Settling..].Order().ElementAt(Rounds / 2):F2} of separate solves");
        }
    }

    private static double Seconds(Func<IEnumerable<Solution>> solve)
    {
        long began = Stopwatch.GetTimestamp();
        if (solve().FirstOrDefault(solution => solution.Status != SolutionStatus.Optimal) is { } failed)
            throw new InvalidOperationException(failed.Message);
        return Stopwatch.GetElapsedTime(began).TotalSeconds;
    }

    public static string FindExamples(string folder) => Directory.Exists(Path.Combine(folder, "examples"))
        ? Path.Combine(folder, "examples")
        : FindExamples(Path.GetDirectoryName(folder)
            ?? throw new DirectoryNotFoundException("The examples are not above this program."));
}
