using BenchmarkDotNet.Attributes;
using Pincer.Modeling;

namespace Pincer.Benchmarks.Modeling;

/// <summary>From text to a model, for a small problem and for one of 100,000 variables.</summary>
[MemoryDiagnoser]
public class ReadingBenchmarks
{
    private readonly string small = """
        var a, b, c, d in [1, 5] start 2
        minimize a*d*(a + b + c) + c
        volume: a*b*c*d >= 25
        sphere: a^2 + b^2 + c^2 + d^2 == 40
        """;

    private readonly string large = """
        param n = 100000
        var x[1..n] start 0
        minimize sum((x[i] - 2*sin(i/7))^2 for i in 1..n)/n
        disc: x[i]^2 + x[i+1]^2 <= 1 + 0.5*cos(i/3) for i in 1..n-1
        """;

    [Benchmark]
    public object Small() => ModelSource.Parse(small).Bind();

    [Benchmark]
    public object Large() => ModelSource.Parse(large).Bind();
}
