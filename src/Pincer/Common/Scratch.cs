namespace Pincer.Common;

/// <summary>
/// Arrays that one solve of a loop leaves for the next, which asks for the same sizes again. Outside <see cref="Use"/>, which is
/// the rule, <see cref="Rent"/> simply allocates. Inside it a rented array lasts only until the solve ends: nothing that outlives
/// the solve, such as a cache or the answer, may keep one.
/// </summary>
internal sealed class Scratch
{
    // A solve that has rented this much is too long for its garbage to matter, and allocates the rest.
    private const long MostBytes = 8 << 20;
    private const int ArrayOverhead = 32;

    [ThreadStatic]
    private static Scratch? current;

    private readonly Dictionary<long, Shelf> shelves = [];
    private long bytes;

    // Each solve has a number, so that a shelf from an earlier one counts as full again without being visited.
    private int solve;

    /// <summary>Whether it has stopped growing, and so may be full of sizes that nobody asks for.</summary>
    public bool IsFull => bytes > MostBytes;

    /// <summary>An array of zeros.</summary>
    public static T[] Rent<T>(int length)
        where T : unmanaged => current is { } scratch ? scratch.Take<T>(length) : new T[length];

    /// <summary>An array that the caller fills before reading.</summary>
    public static T[] RentUninitialized<T>(int length)
        where T : unmanaged => current is { } scratch ? scratch.Take<T>(length) : GC.AllocateUninitializedArray<T>(length);

    public static T[] Copy<T>(ReadOnlySpan<T> items)
        where T : unmanaged
    {
        T[] copy = RentUninitialized<T>(items.Length);
        items.CopyTo(copy);
        return copy;
    }

    /// <summary>Until the result is disposed, this thread allocates, so that it can make something that lasts.</summary>
    public static Lease Suspend() => new(null);

    /// <summary>Until the result is disposed, this thread rents from here. All that was rented before is taken back.</summary>
    public Lease Use()
    {
        solve++;
        return new(this);
    }

    private unsafe T[] Take<T>(int length)
        where T : unmanaged
    {
        long key = ((long)typeof(T).GetHashCode() << 32) | (uint)length;
        if (!shelves.TryGetValue(key, out Shelf? shelf) && !IsFull)
            shelves[key] = shelf = new();
        if (shelf?.Next(solve) is T[] used)
        {
            used.AsSpan().Clear();
            return used;
        }

        var fresh = new T[length];
        if (!IsFull)
        {
            shelf!.AddTaken(fresh);
            bytes += ArrayOverhead + ((long)length * sizeof(T));
        }

        return fresh;
    }

    internal readonly struct Lease : IDisposable
    {
        private readonly Scratch? outer = current;

        public Lease(Scratch? scratch) => current = scratch;

        public void Dispose() => current = outer;
    }

    /// <summary>The arrays of one type and length, of which the first are taken.</summary>
    private sealed class Shelf
    {
        private readonly List<Array> arrays = [];
        private int taken, takenIn;

        public Array? Next(int solve)
        {
            if (takenIn != solve)
                (taken, takenIn) = (0, solve);
            return taken < arrays.Count ? arrays[taken++] : null;
        }

        public void AddTaken(Array array) => arrays.Insert(taken++, array);
    }
}
