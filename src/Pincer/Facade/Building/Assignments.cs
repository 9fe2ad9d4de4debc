namespace Pincer.Facade.Building;

/// <summary>
/// Values by name, of which the last given counts. It never changes, and yet one more takes constant time on average: the newest
/// wait in a list until they are read, or are as many as the others.
/// </summary>
internal sealed class Assignments<T>
{
    private readonly Dictionary<string, T> settled;
    private readonly Link? newest;
    private volatile Dictionary<string, T>? all;

    private Assignments(Dictionary<string, T> settled, Link? newest) => (this.settled, this.newest) = (settled, newest);

    public static Assignments<T> None { get; } = new([], null);

    public bool IsEmpty => newest is null;

    /// <summary>In the order that the names were first given. It must not be changed.</summary>
    public Dictionary<string, T> All => all ??= Settle();

    public Assignments<T> With(string name, T value) => all is null && newest?.Count <= settled.Count
        ? new(settled, new(name, value, newest, newest.Count + 1))
        : new(All, new(name, value, null, 1));

    private Dictionary<string, T> Settle()
    {
        var links = new Link[newest?.Count ?? 0];
        for (Link? link = newest; link is not null; link = link.Earlier)
            links[link.Count - 1] = link;
        Dictionary<string, T> values = new(settled);
        foreach (Link link in links)
            values[link.Name] = link.Value;
        return values;
    }

    private sealed record Link(string Name, T Value, Link? Earlier, int Count);
}
