using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Engines;
using Pincer.Modeling;

namespace Pincer.Benchmarks.Modeling;

/// <summary>
/// Reading a table with a column of labels and ten of numbers. Ten times the file should cost ten times as much.
/// </summary>
[MemoryDiagnoser]
[SimpleJob(RunStrategy.Monitoring, warmupCount: 2, iterationCount: 7)]
public class CsvBenchmarks
{
    private DirectoryInfo folder = null!;

    [Params(10, 100)]
    public int Megabytes { get; set; }

    [GlobalSetup]
    public void Write()
    {
        folder = Directory.CreateTempSubdirectory("pincer-");
        using StreamWriter writer = File.CreateText(Path.Combine(folder.FullName, "data.csv"));
        writer.WriteLine("name," + string.Join(',', "abcdefghij".ToCharArray()));
        var random = new Random(1);
        for (long row = 0, written = 0; written < Megabytes * 1_000_000L; row++)
        {
            IEnumerable<string> cells =
                Enumerable.Range(0, 10).Select(_ => FormattableString.Invariant($"{random.NextDouble() * 1000:F5}"));
            string line = FormattableString.Invariant($"row{row:D7},{string.Join(',', cells)}");
            writer.WriteLine(line);
            written += line.Length + 1;
        }
    }

    [GlobalCleanup]
    public void Delete() => folder.Delete(recursive: true);

    [Benchmark]
    public object WholeTable() => Read("param A = csv('data.csv')");

    [Benchmark]
    public object ColumnByLabel() => Read("set S = csv('data.csv', 'name'); param c[S] = csv('data.csv', 'c')");

    private BoundModel Read(string model) => ModelSource.Parse(model, folder: folder.FullName).Bind();
}
