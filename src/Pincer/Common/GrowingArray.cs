namespace Pincer.Common;

/// <summary>
/// A list of numbers that lends out its storage. Unlike <c>List&lt;double&gt;</c> it is compiled ahead of time with
/// this library, which a cold start notices.
/// </summary>
internal sealed class GrowingArray<T>(int capacity = 16)
    where T : unmanaged
{
    private T[] items = Scratch.Rent<T>(Math.Max(capacity, 4));

    /// <summary>May be lowered to drop items from the end.</summary>
    public int Count { get; set; }

    /// <summary>The items, followed by unused room.</summary>
    public T[] Storage => items;

    public Span<T> Span => items.AsSpan(0, Count);

    public ref T this[int index] => ref items[index];

    public void Add(T item)
    {
        if (Count == items.Length)
            Grow(1);
        items[Count++] = item;
    }

    public void Add(T item, int copies)
    {
        if (copies > items.Length - Count)
            Grow(copies);
        items.AsSpan(Count, copies).Fill(item);
        Count += copies;
    }

    public T[] ToArray() => Scratch.Copy<T>(Span);

    private void Grow(int room)
    {
        var larger = Scratch.Rent<T>(checked(Math.Max(2 * items.Length, Count + room)));
        Array.Copy(items, larger, items.Length);
        items = larger;
    }
}
