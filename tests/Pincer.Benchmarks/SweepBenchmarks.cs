using BenchmarkDotNet.Attributes;

namespace Pincer.Benchmarks;

/// <summary>A sweep of 1,000 cases of an example against 1,000 separate solves of its file, all on one thread.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1822", Justification = "Benchmarks are instance methods.")]
[MinColumn]
public class SweepBenchmarks
{
    private const int Cases = 1000;
    private static readonly SolverOptions OneThread = new() { Threads = 1 };

    [Benchmark(Baseline = true)]
    [ArgumentsSource(nameof(Examples))]
    public double SeparateSolves(string example, string parameter, double from, double to) => Values(from, to)
        .Sum(value => Optimum(Problem.Load(PathOf(example), new ReadOptions().WithParameter(parameter, value)).Solve(OneThread)));

    [Benchmark]
    [ArgumentsSource(nameof(Examples))]
    public double Sweep(string example, string parameter, double from, double to) =>
        Problem.Load(PathOf(example)).Sweep(SweepCases.Over(parameter, Values(from, to)), OneThread).Sum(Optimum);

    public static IEnumerable<object[]> Examples() =>
    [
        ["can", "volume", 100.0, 1000.0],
        ["dice", "average", 2.0, 5.0],
        ["portfolio", "risk", 0.08, 0.2],
        ["welded-beam", "P", 4000.0, 8000.0],
        ["chain", "length", 2.5, 3.5],
    ];

    private static string Folder { get; } = FindExamples(AppContext.BaseDirectory);

    private static string PathOf(string example) => Path.Combine(Folder, example + ".opt");

    private static string FindExamples(string folder) => Directory.Exists(Path.Combine(folder, "examples"))
        ? Path.Combine(folder, "examples")
        : FindExamples(Path.GetDirectoryName(folder)
            ?? throw new DirectoryNotFoundException("The examples are not above this program."));

    private static IEnumerable<double> Values(double from, double to) =>
        Enumerable.Range(0, Cases).Select(index => from + (to - from) * index / Cases);

    private static double Optimum(Solution solution) =>
        solution.Status == SolutionStatus.Optimal ? solution.Objective : throw new InvalidOperationException(solution.Message);
}
