namespace Pincer.Modeling;

/// <summary>A shape's elements, sorted by their positions along some axes, so that a selection costs what it finds.</summary>
internal sealed class TupleIndex
{
    private readonly long[] keys;
    private readonly int[] elements;

    /// <param name="shape">What is indexed.</param>
    /// <param name="axisBits">Bit <c>k</c> stands for axis <c>k</c>. A key counts through those axes, the last fastest.</param>
    public TupleIndex(Shape shape, long axisBits)
    {
        (AxisBits, keys, elements) = (axisBits, new long[shape.Count], Lanes.Counting(shape.Count));
        for (int axis = 0; axis < shape.Rank; axis++)
        {
            for (int element = 0; Has(axisBits, axis) && element < keys.Length; element++)
                keys[element] = (keys[element] * shape.Axes[axis].Count) + shape.PositionOf(element, axis);
        }

        // Elements with the same key keep their order.
        Array.Sort(keys, elements);
        for (int start = 0, end; start < keys.Length; start = end)
        {
            end = FirstFrom(keys[start] + 1, start);
            elements.AsSpan(start, end - start).Sort();
        }
    }

    public long AxisBits { get; }

    public static bool Has(long axisBits, int axis) => ((axisBits >> Math.Min(axis, 63)) & 1) != 0;

    public ReadOnlySpan<int> Find(long key)
    {
        int start = FirstFrom(key, 0);
        return elements.AsSpan(start, FirstFrom(key + 1, start) - start);
    }

    private int FirstFrom(long key, int low)
    {
        for (int high = keys.Length; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = keys[middle] < key ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
