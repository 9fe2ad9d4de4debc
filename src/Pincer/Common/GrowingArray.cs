namespace Pincer.Common;

/// <summary>
/// A list of numbers that lends out its storage. Unlike <c>List&lt;double&gt;</c> it is compiled ahead of time with
/// this library, which a cold start notices.
/// </summary>
internal sealed class GrowingArray<T>(int capacity = 16)
    where T : unmanaged
{
    private T[] items = new T[Math.Max(capacity, 4)];

    /// <summary>May be lowered to drop items from the end.</summary>
    public int Count { get; set; }

    /// <summary>The items, followed by unused room.</summary>
    public T[] Storage => items;

    public Span<T> Span => items.AsSpan(0, Count);

    public ref T this[int index] => ref items[index];

    public void Add(T item)
    {
        if (Count == items.Length)
            Grow();
        items[Count++] = item;
    }

    public T[] ToArray() => Span.ToArray();

    private void Grow()
    {
        var larger = new T[checked(2 * items.Length)];
        Array.Copy(items, larger, items.Length);
        items = larger;
    }
}
