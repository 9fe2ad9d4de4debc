using System.Diagnostics;

namespace Pincer.Minimizers;

/// <summary>Passes the iterations of one solve on to its listener, at most ten times a second, from any thread.</summary>
internal sealed class ProgressReporter(IProgress<SolveProgress> listener, int sign)
{
    // More would only flicker.
    private const int ReportsPerSecond = 10;

    private long due;
    private int steps, iterations, startsDone;

    public void BeginStep() => Interlocked.Increment(ref steps);

    public void EndStart() => Interlocked.Increment(ref startsDone);

    /// <summary>Counts one iteration, which reached the given value of the minimized objective.</summary>
    public void Iterate(double objective, double violation)
    {
        int count = Interlocked.Increment(ref iterations);
        long now = Stopwatch.GetTimestamp(), seen = Volatile.Read(ref due);
        if (now >= seen && Interlocked.CompareExchange(ref due, now + (Stopwatch.Frequency / ReportsPerSecond), seen) == seen)
            listener.Report(new(steps, count, sign * objective, violation, startsDone));
    }
}
