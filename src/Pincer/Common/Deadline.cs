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

    private Deadline(long end, CancellationToken cancellation) => (this.end, this.cancellation) = (end, cancellation);

    public bool IsCancelled => cancellation.IsCancellationRequested;

    public bool HasPassed => IsCancelled || (end != 0 && Stopwatch.GetTimestamp() >= end);

    /// <summary>A deadline that passes after this share of the time that is left.</summary>
    public Deadline Sooner(double share)
    {
        long now = Stopwatch.GetTimestamp();
        return end <= now ? this : new(now + (long)(share * (end - now)), cancellation);
    }

    /// <summary>Unwinds work that has nothing to show halfway, such as a factorization.</summary>
    public void ThrowIfPassed()
    {
        if (HasPassed)
            throw new OperationCanceledException(cancellation);
    }
}
