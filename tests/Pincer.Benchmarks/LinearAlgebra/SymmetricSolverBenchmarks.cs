using BenchmarkDotNet.Attributes;
using Pincer.LinearAlgebra;
using Pincer.Tests.LinearAlgebra;

namespace Pincer.Benchmarks.LinearAlgebra;

/// <summary>The three stages of a Newton step's linear algebra, on matrices shaped like those of typical models.</summary>
[MemoryDiagnoser]
public class SymmetricSolverBenchmarks
{
    private SymmetricSolver solver = null!;
    private int[] starts = [], rows = [];
    private double[] values = [], rightSide = [], solution = [];
    private bool[] zeroDiagonals = [];

    [Params("tiny", "small", "tall", "dense", "arrow", "chain", "band", "control", "grid")]
    public string Shape { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        SampleMatrix matrix = Shape switch
        {
            "tiny" => SampleMatrices.NearSolution(new Random(1), 5, 4, 3, 1e-4),
            "small" => SampleMatrices.NearSolution(new Random(1), 20, 20, 3, 1e-4),
            "tall" => SampleMatrices.DenseRows(7, 400),
            "dense" => SampleMatrices.DenseRows(500, 500),
            "arrow" => SampleMatrices.DenseRows(50_000, 3),
            "chain" => SampleMatrices.Ring(100_000, 0, 1),
            "band" => SampleMatrices.Ring(30_000, 0, 1, 4, 9, 16),
            "control" => SampleMatrices.Control(20_000),
            _ => SampleMatrices.Grid(200),
        };
        (starts, rows, values) = matrix.Compress();
        zeroDiagonals = matrix.ZeroDiagonals();
        rightSide = [.. Enumerable.Range(0, matrix.Size).Select(row => Math.Sin(row + 1))];
        solution = new double[matrix.Size];
        solver = (SymmetricSolver)Analyze();
        solver.Factor(values);
    }

    [Benchmark]
    public object Analyze() =>
        SymmetricStructure.Analyze(solution.Length, starts, rows, default, zeroDiagonals).CreateSolver(default);

    [Benchmark]
    public int Factor() => solver.Factor(values).Negative;

    [Benchmark]
    public double Solve() => solver.Solve(rightSide, solution, 1e-10);
}
