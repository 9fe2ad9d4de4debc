using System.Diagnostics;

namespace Pincer.Benchmarks.Embedding;

/// <summary>Whether short texts that are hard to search, or dear to set up, end in time and within a small heap.</summary>
internal static class StrangersModels
{
    private const long LargestHeap = 256 << 20;
    private const double LongestOverrun = 0.5;

    private static readonly ReadOptions Reading = new()
    {
        TimeLimit = TimeSpan.FromSeconds(2),
        Limits = new() { TextLength = 65_536, Variables = 1000, Constraints = 5000, Nodes = 200_000, Iterations = 1_000_000 },
    };

    private static readonly (string Name, string Text)[] Models =
    [
        ("a market split", """
            param a[i in 1..5, j in 1..40] = mod(floor(1e4*abs(sin(40i + j))), 100); var x[1..40] binary
            sum(a[i,j]*x[j] for j in 1..40) == floor(sum(a[i,j] for j in 1..40)/2) for i in 1..5
            """),
        ("integers without bounds", "var x, y, z integer >= 1; minimize x + y + z; x^3 + y^3 == z^3"),
        ("a dense binary quadratic", """
            var x[1..200] binary; minimize sum(sin(i*j)*x[i]*x[j] for i in 1..200 for j in 1..i)
            """),
        ("products of long sums", """
            var x[1..1000] integer in [-9, 9]
            minimize sum(sum(sin(i*k)*x[i] for i in 1..1000)*sum(cos(i*k)*x[i] for i in 1..1000) for k in 1..10)
            """),
        ("a power of a long sum", "var x[1..1000] integer in [-9, 9]; maximize sum(sin(i)*x[i] for i in 1..1000)^7 - sum(x)^8"),
        ("a long product", "var x[1..1000] integer in [-2, 3]; minimize prod(x[i] + 0.5 for i in 1..1000); sum(x) == 7"),
        ("dense rows", """
            var x[1..1000] integer in [0, 99]; maximize sum((2 + sin(j))*x[j] for j in 1..1000)
            sum((1.1 + sin(i*j))*x[j] for j in 1..1000) <= 5000.5 for i in 1..50
            """),
        ("a shop of choices", """
            var s[1..90] in [0, 999], last; minimize last; s[i] + 5 <= last for i in 1..90
            s[i] + 3 + sin(i) <= s[j] or s[j] + 3 + sin(j) <= s[i] for i in 1..90 for j in 1..i-1
            """),
        ("many jumps", """
            var x[1..110] in [-99, 99]; minimize sum(floor(x[i]*x[j] + sin(i*j)) for i in 1..110 for j in 1..i)
            """),
        ("long catalogues", """
            param sizes[k in 1..5000] = k + sin(k)/3; var x[1..1000] in sizes; minimize (sum(x) - 1e6*pi)^2
            """),
        ("long tables", """
            param a[k in 1..5000] = k; param b[k in 1..5000] = sin(k^2); var x[1..1000] in [1, 5000]
            minimize sum(interp(x[i], a, b) for i in 1..1000); sum(x) == 1e6
            """),
        ("the longest catalogues allowed", """
            param sizes[k in 1..32] = k + sin(k)/3; var x[1..1000] in sizes; minimize (sum(x) - 5e3*pi)^2
            """),
        ("the longest tables allowed", """
            param a[k in 1..16] = k; param b[k in 1..16] = sin(k^2); var x[1..1000] in [1, 16]
            minimize sum(interp(x[i], a, b) for i in 1..1000); sum(x) == 7777
            """),
        ("many signs", """
            var x[1..110] in [-9, 9]; minimize sum(sin(i*j)*sign(x[i] - x[j]) for i in 1..110 for j in 1..i)
            """),
        ("waves", "var n in 0..3, x[1..900] in [-99, 99]; minimize n + sum(sin(x[i]*x[i-1])*x[i] for i in 2..900)"),
    ];

    public static bool Run()
    {
        AppContext.SetData("GCHeapHardLimit", (ulong)LargestHeap);
        GC.RefreshMemoryLimit();
        return Models.Aggregate(true, (all, model) => Ends(model.Name, model.Text) & all);
    }

    private static bool Ends(string name, string text)
    {
        long began = Stopwatch.GetTimestamp();
        string outcome;
        try
        {
            Problem problem = Problem.Parse(text, Reading);
            began = Stopwatch.GetTimestamp();
            Solution solution = problem.Solve(new() { Threads = 1 });
            outcome = solution.ToString();
        }
        catch (FormulaException refusal)
        {
            outcome = refusal.Message;
        }
        catch (OutOfMemoryException fault)
        {
            Console.WriteLine($"{name}: the heap of {LargestHeap >> 20} MB ran out\n{fault.StackTrace}");
            return false;
        }

        double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        Console.WriteLine($"{name}, after {seconds:F2} s: {outcome}");
        return seconds <= Reading.TimeLimit!.Value.TotalSeconds + LongestOverrun;
    }
}
