using BenchmarkDotNet.Attributes;
using Pincer.Expressions;
using Pincer.Modeling;
using Pincer.Verified;

namespace Pincer.Benchmarks;

/// <summary>All the analysis that one solve does: convexity, then a bound from an optimum known in closed form.</summary>
[MemoryDiagnoser]
public class AnalysisBenchmarks
{
    private Model model = null!;
    private DualPoint dual = null!;
    private double optimum;

    [Params("box", "curvature", "nonconvex", "large")]
    public string Route { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        double root = Math.Sqrt(0.5);
        (string text, double[] point, double[] multipliers, optimum) = Route switch
        {
            "box" => ("minimize x + y; x^2 + y^2 <= 1", new[] { -root, -root }, new[] { root }, -2 * root),
            "curvature" => ("minimize x - y; 3*x^2 - 2*x*y + y^2 <= 1", [1e-10, 1], [0.5], -1),
            "nonconvex" => ("minimize 100*(y - x^2)^2 + (1 - x)^2; x + y <= 3", [1, 1], [0], 0),
            _ => ("var x[1..100000]; minimize -sum(x); x[i]^2 <= 1 for i in 1..100000", Filled(1), Filled(0.5), -100_000),
        };
        model = ModelSource.Parse(text).Bind().Model;
        dual = new(point, multipliers, new Dictionary<int, double[]>());
    }

    [Benchmark]
    public double Prove() =>
        new ModelAnalysis(model, default).ProveLowerBound(dual, double.PositiveInfinity,
            optimum - (1e-7 * Math.Max(1, -optimum)));

    private static double[] Filled(double value) => [.. Enumerable.Repeat(value, 100_000)];
}
