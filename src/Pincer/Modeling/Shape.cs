using Pincer.Common;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>
/// The index tuples of an array, in order. A tuple's key counts through all combinations of the axes, the last fastest.
/// </summary>
/// <param name="axes">None for a scalar.</param>
/// <param name="keys">The keys of the elements, unless those are all combinations in their natural order.</param>
internal sealed class Shape(Axis[] axes, long[]? keys = null)
{
    private TupleIndex[] indices = [];

    public static Shape Scalar { get; } = new([]);

    public Axis[] Axes { get; } = axes;

    public int Rank => Axes.Length;

    public int Count { get; } = keys?.Length ?? (int)Combinations(axes);

    public bool IsDense => keys is null;

    public bool HasLabels => Array.Exists(Axes, axis => axis.Labels is not null);

    /// <summary>Whether the first axis counts the lanes of a scope. The elements then come lane by lane.</summary>
    public bool IsPerLane => Axes is [{ CountsLanes: true }, ..];

    /// <summary>The axes that a formula sees.</summary>
    public Axis[] OwnAxes => IsPerLane ? Axes[1..] : Axes;

    /// <summary>Its tuples as the labels of one axis, for an index that stands for a whole tuple.</summary>
    public Axis TupleAxis => field ??= Axis.Of(Enumerable.Range(0, Count).Select(element => Subscripts(element)[1..^1]), this)
        ?? throw new Refusal(Fault.Label, default, "two tuples of a set read alike", "give each part an index: `(i, j) in`");

    /// <summary>The shape with the given keys, which are distinct, in the given order.</summary>
    public static Shape Listing(Axis[] axes, long[] keys)
    {
        bool isNatural = keys.Length == Combinations(axes);
        for (int element = 0; element < keys.Length && isNatural; element++)
            isNatural = keys[element] == element;
        return new(axes, isNatural ? null : keys);
    }

    /// <summary>The axes of an array that has elements of its own in each of some lanes.</summary>
    public static Axis[] InLanes(int length, Axis[] axes) => [new(0, length) { CountsLanes = true }, .. axes];

    /// <summary>The key of each tuple, where each column has the indices along one axis.</summary>
    public static long[] KeysOf(Axis[] axes, Value[] columns, int count, TextSpan span)
    {
        CheckKeysFit(axes, span);
        var keys = new long[count];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            for (int tuple = 0; tuple < count; tuple++)
                keys[tuple] = (keys[tuple] * axes[axis].Count) + ((long)columns[axis][tuple] - axes[axis].First);
        }

        return keys;
    }

    public static void CheckKeysFit(Axis[] axes, TextSpan span)
    {
        if (Combinations(axes) > long.MaxValue / 2)
            throw new Refusal(Fault.Index, span, "the indices of this array lie too far apart");
    }

    /// <summary>The shape of a list or a table, which counts from 1.</summary>
    public static Shape Counting(params int[] lengths) => new(Array.ConvertAll(lengths, length => new Axis(1, length)));

    /// <summary>The shape that holds just the given tuples, where each column has the positions along one axis.</summary>
    public static Shape Holding(Axis[] axes, IReadOnlyList<double>[] columns, TextSpan span)
    {
        long[] keys = KeysOf(axes, Array.ConvertAll(columns, column => Value.Of([.. column])), columns[0].Count, span);
        Array.Sort(keys);
        int count = 0;
        foreach (long key in keys)
        {
            if (count == 0 || keys[count - 1] != key)
                keys[count++] = key;
        }

        return new(axes, count == Combinations(axes) ? null : keys[..count]);
    }

    /// <summary>The element with a key, or a negative number.</summary>
    public int Find(long key) => keys is null ? (int)key : IndexBy(-1).Find(key) is [int element] ? element : -1;

    public long KeyOf(int element) => keys?[element] ?? element;

    /// <summary>An element's position along one axis.</summary>
    public long PositionOf(int element, int axis)
    {
        long key = KeyOf(element);
        for (int later = Rank - 1; later > axis; later--)
            key /= Axes[later].Count;
        return key % Axes[axis].Count;
    }

    /// <summary>The elements by their positions along the axes whose bits are set. Threads may race to make it.</summary>
    public TupleIndex IndexBy(long axisBits)
    {
        foreach (TupleIndex known in indices)
        {
            if (known.AxisBits == axisBits)
                return known;
        }

        var index = new TupleIndex(this, axisBits);
        indices = [.. indices, index];
        return index;
    }

    /// <summary>Where the elements of each lane begin, and then the end. An array that all lanes share has one run.</summary>
    public int[] Runs()
    {
        if (!IsPerLane)
            return [0, Count];
        var lanes = new int[Count];
        for (int element = 0; element < Count; element++)
            lanes[element] = (int)PositionOf(element, 0);
        return SparsePattern.CountStarts((int)Axes[0].Count, lanes);
    }

    /// <summary>The element with the given subscripts, as in <c>0,2</c> or <c>"AAPL"</c>, or a negative number.</summary>
    public int Find(string subscripts)
    {
        string[] parts = Rank != 1 ? IndexText.Split(subscripts)
            : Axes[0].Find(subscripts) >= 0 ? [subscripts] : [subscripts.Trim().Trim('"')];
        long key = parts.Length == Rank ? 0 : -1;
        for (int axis = 0; axis < Rank && key >= 0; axis++)
            key = Axes[axis].Find(parts[axis]) is >= 0 and long position
                ? (key * Axes[axis].Count) + position
                : -1;
        return key < 0 ? -1 : Find(key);
    }

    /// <summary>The same, where a scalar has no subscripts.</summary>
    public int FindElement(string? subscripts) => subscripts is not null ? Find(subscripts) : Rank == 0 ? 0 : -1;

    /// <summary>An element's subscripts as reports show them, such as <c>[0,2]</c>.</summary>
    public string Subscripts(int element) => SubscriptsOfKey(keys?[element] ?? element);

    /// <summary>The same without the lane.</summary>
    public string OwnSubscripts(int element) =>
        IsPerLane ? "[" + Subscripts(element).Split(',', 2)[1] : Subscripts(element);

    public string SubscriptsOfKey(long key)
    {
        var parts = new string[Rank];
        for (int axis = Rank - 1; axis >= 0; key /= Axes[axis--].Count)
            parts[axis] = Axes[axis].Name(key % Axes[axis].Count);
        return Rank == 0 ? "" : $"[{IndexText.Join(parts)}]";
    }

    /// <summary>
    /// For each element, the one with the same indices in another shape; null unless both have the same tuples.
    /// </summary>
    public int[]? Match(Shape other)
    {
        if (Rank != other.Rank || Count != other.Count
            || Axes.Where((axis, position) => !axis.Matches(other.Axes[position])).Any())
            return null;
        var matches = new int[Count];
        for (int element = 0; element < Count; element++)
        {
            long rest = keys?[element] ?? element, key = 0, stride = 1;
            for (int position = Rank - 1; position >= 0; position--)
            {
                Axis axis = Axes[position], twin = other.Axes[position];
                (rest, long index) = Math.DivRem(rest, axis.Count);
                key += stride * (axis == twin || axis.Labels is null ? index : twin.Find(axis.Name(index)));
                stride *= axis.Count;
            }

            if ((matches[element] = other.Find(key)) < 0)
                return null;
        }

        return matches;
    }

    /// <summary>Whether elements can be paired in order, whatever their indices.</summary>
    public bool HasLengthsOf(Shape other) =>
        Count == other.Count
        && ((!IsDense && other.Rank == 1)
            || Axes.Select(axis => axis.Count).SequenceEqual(other.Axes.Select(axis => axis.Count)));

    public override string ToString() =>
        Rank == 0 ? "one number" : $"{(IsDense ? "" : "part of ")}[{string.Join<Axis>(", ", OwnAxes)}]";

    public static double Combinations(Axis[] axes)
    {
        double count = 1;
        foreach (Axis axis in axes)
            count = axis.Count == 0 ? 0 : count * axis.Count;
        return count;
    }
}
