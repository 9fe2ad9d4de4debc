using System.Diagnostics;

namespace Pincer.Common;

/// <summary>A time limit and a cancellation token as one thing to poll. The default never passes.</summary>
internal readonly struct Deadline
{
    private readonly long end;
    private readonly CancellationToken cancellation;

    public Deadline(TimeSpan? limit, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        if (limit is { TotalDays: < 365 } span)
            end = Stopwatch.GetTimestamp() + (long)(span.TotalSeconds * Stopwatch.Frequency);
    }

    public bool IsCancelled => cancellation.IsCancellationRequested;

    public bool HasPassed => IsCancelled || (end != 0 && Stopwatch.GetTimestamp() >= end);

    /// <summary>Unwinds work that has nothing to show halfway, such as a factorization.</summary>
    public void ThrowIfPassed()
    {
        if (HasPassed)
            throw new OperationCanceledException(cancellation);
    }
}
