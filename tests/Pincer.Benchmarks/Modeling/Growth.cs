using System.Diagnostics;

namespace Pincer.Benchmarks.Modeling;

/// <summary>Whether time and memory follow the size of a network's files, and the length of running totals.</summary>
internal static class Growth
{
    private const int Rounds = 7, ArcsPerPlace = 10;
    private const double LargestRatio = 12;
    private const long LargestHeap = 512 << 20;

    private const string Network = """
        set Places = csv("places.csv", "place"); param supply[Places] = csv("places.csv", "supply")
        set Arcs = csv("arcs.csv", "from", "to"); param cost[Arcs] = csv("arcs.csv", "cost")
        var ship[Arcs] >= 0
        minimize sum(cost[i, j]*ship[i, j] for (i, j) in Arcs)
        sum(ship[p, j] for (p, j) in Arcs) - sum(ship[i, p] for i in Places if (i, p) in Arcs) <= supply[p] for p in Places
        """;

    public static bool Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("pincer-");
        try
        {
            return NetworkIsLinear(folder)
                & TotalsFit("sum(u[s] for s in 1..t) >= d[t] for t in 1..n", 1500)
                & TotalsFit("cumsum(u) >= d", 1500)
                & TotalsFit("cumsum(u) >= d", 15_000);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // The two sizes take turns, so that other work on the machine slows them alike.
    private static bool NetworkIsLinear(DirectoryInfo folder)
    {
        (string small, string large) = (WriteNetwork(folder, 1000), WriteNetwork(folder, 10_000));
        (double Seconds, double Bytes)[] ratios = [.. Enumerable.Range(0, 2 * Rounds).Select(_ => Ratio()).Skip(Rounds)];
        double time = ratios.Select(ratio => ratio.Seconds).Order().ElementAt(Rounds / 2), memory = ratios[^1].Bytes;
        Console.WriteLine($"ten times the network loads in {time:F1} times the time and {memory:F1} times the memory");
        return time <= LargestRatio && memory <= LargestRatio;

        (double Seconds, double Bytes) Ratio()
        {
            (double seconds, double bytes) = Load(small);
            (double moreSeconds, double moreBytes) = Load(large);
            return (moreSeconds / seconds, moreBytes / bytes);
        }
    }

    private static (double Seconds, double Bytes) Load(string path)
    {
        GC.Collect();
        (long bytes, long began) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());
        GC.KeepAlive(Problem.Load(path).Variables);
        return (Stopwatch.GetElapsedTime(began).TotalSeconds, GC.GetAllocatedBytesForCurrentThread() - bytes);
    }

    private static string WriteNetwork(DirectoryInfo parent, int places)
    {
        string folder = parent.CreateSubdirectory($"places-{places}").FullName;
        var random = new Random(1);
        IEnumerable<int> all = Enumerable.Range(0, places);
        File.WriteAllLines(
            Path.Combine(folder, "places.csv"), ["place,supply", .. all.Select(place => $"P{place:D5},{(place % 3) - 1}")]);
        File.WriteAllLines(Path.Combine(folder, "arcs.csv"), ["from,to,cost", .. all.SelectMany(ArcsFrom)]);
        File.WriteAllText(Path.Combine(folder, "network.opt"), Network);
        return Path.Combine(folder, "network.opt");

        IEnumerable<string> ArcsFrom(int place) => Enumerable.Range(1, ArcsPerPlace)
            .Select(step => $"P{place:D5},P{(place + (step * step)) % places:D5},{random.Next(1, 100)}");
    }

    private static bool TotalsFit(string totals, int periods)
    {
        AppContext.SetData("GCHeapHardLimit", (ulong)LargestHeap);
        GC.RefreshMemoryLimit();
        long began = Stopwatch.GetTimestamp();
        Solution plan = Problem.Parse($"""
            param n = {periods}; param d[t in 1..n] = 5t + 3sin(t); var u[1..n] in [0, 10]
            minimize sum((2 + cos(t/7))*u[t] + 0.01u[t]^2 for t in 1..n); {totals}
            """).Solve(new() { Threads = 1 });
        double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        Console.WriteLine($"`{totals}` over {periods} periods, under a heap of 512 MB: {plan.Status} in {seconds:F2} s");
        return plan.Status == SolutionStatus.Optimal;
    }
}
