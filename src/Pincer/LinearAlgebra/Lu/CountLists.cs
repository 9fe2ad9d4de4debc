namespace Pincer.LinearAlgebra.Lu;

/// <summary>Rows or columns in doubly linked lists, one for each count of entries.</summary>
internal sealed class CountLists
{
    public const int End = -1;

    // The items come first, then one head for each count.
    private int[] next = [];
    private int[] previous = [];
    private int itemCount;

    public void Reset(int items, int largestCount)
    {
        itemCount = items;
        Arrays.Reserve(ref next, items + largestCount + 1);
        Arrays.Reserve(ref previous, items);
        next.AsSpan(items, largestCount + 1).Fill(End);
    }

    public int First(int count) => next[itemCount + count];

    public int Next(int item) => next[item];

    public void Add(int item, int count)
    {
        int head = itemCount + count, first = next[head];
        next[item] = first;
        previous[item] = head;
        next[head] = item;
        if (first != End)
            previous[first] = item;
    }

    public void Remove(int item)
    {
        int after = next[item];
        next[previous[item]] = after;
        if (after != End)
            previous[after] = previous[item];
    }
}
