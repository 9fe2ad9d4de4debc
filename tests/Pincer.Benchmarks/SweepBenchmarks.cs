using System.Globalization;
using BenchmarkDotNet.Attributes;

namespace Pincer.Benchmarks;

/// <summary>A sweep of 1,000 cases against 1,000 separate solves, each read from its text, all on one thread.</summary>
[ShortRunJob]
public class SweepBenchmarks
{
    private const string Disc = "minimize (x - 2)^2 + (y - 1)^2; x^2 + y^2 <= 1 + 3p";

    private const string Frontier = """
        param mean[i in 1..20] = 0.02 + 0.005*i
        param cov[i in 1..20, j in 1..20] = (0.1 + 0.01*i)*(0.1 + 0.01*j)*0.6^abs(i - j)
        var w[1..20] >= 0
        maximize dot(mean, w)
        sum(w) == 1
        sum(cov[i,j]*w[i]*w[j] for i in 1..20 for j in 1..20) <= 0.01 + 0.05p
        """;

    private static readonly double[] Values = [.. Enumerable.Range(0, 1000).Select(index => index / 1000.0)];
    private static readonly SolverOptions OneThread = new() { Threads = 1 };

    [Params(nameof(Disc), nameof(Frontier))]
    public string Model { get; set; } = nameof(Disc);

    [Benchmark(Baseline = true)]
    public double SeparateSolves() => Values.Sum(value => Optimum(Read(value).Solve(OneThread)));

    [Benchmark]
    public double Sweep() => Read(0).Sweep(SweepCases.Over("p", Values), OneThread).Sum(Optimum);

    private static double Optimum(Solution solution) =>
        solution.Status == SolutionStatus.Optimal ? solution.Objective : throw new InvalidOperationException(solution.Message);

    private Problem Read(double value) =>
        Problem.Parse(string.Create(CultureInfo.InvariantCulture, $"param p = {value}\n{(Model == nameof(Disc) ? Disc : Frontier)}"));
}
