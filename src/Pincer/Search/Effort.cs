namespace Pincer.Search;

/// <summary>
/// Counts nodes and work against their limits. A unit of work is about one entry of a matrix read, a few nanoseconds, and is
/// counted the same on every run, so that budgets do not make answers depend on the machine.
/// </summary>
/// <param name="settings">Has the limits.</param>
/// <param name="outer">For a search inside a search, the outer one's effort, which is charged too.</param>
internal sealed class Effort(SearchSettings settings, Effort? outer = null)
{
    private long work;

    public long Nodes { get; private set; }

    /// <summary>Another thread may read this while it grows.</summary>
    public long Work => Volatile.Read(ref work);

    /// <summary>A tree lowers this for a while, to share out the nodes that are left.</summary>
    public long NodeLimit { get; set; } = settings.NodeLimit;

    /// <summary>How many searches this one is inside.</summary>
    public int Depth { get; } = outer is null ? 0 : outer.Depth + 1;

    /// <summary>The limit that has been reached, if any. A node limit stops no node that has begun.</summary>
    public SearchEnding? Limit => Nodes >= NodeLimit ? SearchEnding.NodeLimit : Interruption;

    public bool IsInterrupted => Interruption is not null;

    /// <summary>The limit on work or time that has been reached, if any.</summary>
    public SearchEnding? Interruption =>
        Work >= settings.WorkLimit ? SearchEnding.WorkLimit
        : settings.Deadline.HasPassed ? settings.Deadline.IsCancelled ? SearchEnding.Cancelled : SearchEnding.TimeLimit
        : outer?.Interruption;

    public void CountNode() => Nodes++;

    public void Charge(long units)
    {
        Volatile.Write(ref work, work + units);
        outer?.Charge(units);
    }

    public void Absorb(Effort other)
    {
        Nodes += other.Nodes;
        Charge(other.Work);
    }
}
