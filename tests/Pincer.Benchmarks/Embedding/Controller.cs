using System.Diagnostics;

namespace Pincer.Benchmarks.Embedding;

/// <summary>
/// What one tick of a predictive controller with 60 variables costs: new parameters, a warm solve, and reading the next state.
/// </summary>
internal static class Controller
{
    private const int Horizon = 20, Ticks = 500, TicksBetweenKicks = 100, Rounds = 8;
    private const double MostBytes = 20_000;

    private const string Text = """
        param p0, v0
        param n = 20
        var p[1..n], v[1..n]
        var u[1..n] in [-1, 1]
        minimize sum(p[k]^2 + 0.1*v[k]^2 + 0.01*u[k]^2 for k in 1..n)
        p[1] == p0 + 0.1*v0
        v[1] == v0 + 0.1*u[1]
        p[k] == p[k-1] + 0.1*v[k-1] for k in 2..n
        v[k] == v[k-1] + 0.1*u[k] for k in 2..n
        """;

    public static bool Run() => Measure("as text", Problem.Parse(Text)) & Measure("with operators", Build());

    private static Problem Build()
    {
        Formula[] p = [Formula.Parameter("p0"), .. Track("p")], v = [Formula.Parameter("v0"), .. Track("v")];
        Formula[] u = [0, .. Track("u")];
        IEnumerable<int> steps = Enumerable.Range(1, Horizon);
        return Problem.Minimize(Formula.Sum(steps.Select(k => p[k].Pow(2) + (0.1 * v[k].Pow(2)) + (0.01 * u[k].Pow(2)))))
            .SubjectTo(steps.Select(k => p[k].EqualTo(p[k - 1] + (0.1 * v[k - 1]))))
            .SubjectTo(steps.Select(k => v[k].EqualTo(v[k - 1] + (0.1 * u[k]))))
            .WithBounds(u[1..], -1, 1);

        static IEnumerable<Formula> Track(string name) => Enumerable.Range(1, Horizon).Select(k => Formula.Variable(name, k));
    }

    private static bool Measure(string name, Problem problem)
    {
        (double Seconds, double Bytes, int Proved)[] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => Drive(problem))];
        (_, double bytes, int proved) = rounds[^1];
        Console.WriteLine(
            $"{name}: a tick allocates {bytes / 1000:F1} KB and takes {rounds.Min(round => round.Seconds) * 1e6:F0} µs; "
            + $"{proved} of {Ticks} are proved");
        return bytes < MostBytes && proved == Ticks;
    }

    private static (double Seconds, double Bytes, int Proved) Drive(Problem problem)
    {
        (double position, double speed, int proved, Solution? last) = (0, 0, 0, null);
        (long bytes, long began) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());
        for (int tick = 0; tick < Ticks; tick++)
        {
            position += tick % TicksBetweenKicks == 0 ? 5 : 0;
            last = problem.WithParameter("p0", position).WithParameter("v0", speed).Solve(new SolverOptions { Start = last });
            (position, speed) = (last["p[1]"], last["v[1]"]);
            proved += last.Guarantee == Guarantee.Proved ? 1 : 0;
        }

        double allocated = GC.GetAllocatedBytesForCurrentThread() - bytes;
        return (Stopwatch.GetElapsedTime(began).TotalSeconds / Ticks, allocated / Ticks, proved);
    }
}
