using System.Runtime.CompilerServices;

namespace Pincer.LinearAlgebra.Lu;

/// <summary>
/// The rows, or the columns, of a sparse matrix that changes. Entries are in no order. A line that outgrows its room moves to the
/// end of the storage, which spoils the spans that were handed out.
/// </summary>
internal sealed class SparseLines
{
    private const int SpareRoom = 4;

    private Extent[] extents = [];
    private int[] indices = [];
    private double[] values = [];
    private int used;

    public int Count { get; private set; }

    /// <summary>Makes <paramref name="count"/> empty lines.</summary>
    public void Reset(int count)
    {
        Arrays.Reserve(ref extents, count);
        Array.Clear(extents, 0, count);
        Count = count;
        used = 0;
    }

    public int AddLine(int room)
    {
        Arrays.Reserve(ref extents, Count + 1);
        Open(Count, room);
        return Count++;
    }

    /// <summary>Makes sure of storage for so many more entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int room)
    {
        Arrays.Reserve(ref indices, used + room);
        Arrays.Reserve(ref values, used + room);
    }

    /// <summary>Empties a line, and gives it new room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Open(int line, int room)
    {
        Reserve(room);
        extents[line] = new Extent { Start = used, Room = room };
        used += room;
    }

    public int Length(int line) => extents[line].Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> Indices(int line) => new(indices, extents[line].Start, extents[line].Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Values(int line) => new(values, extents[line].Start, extents[line].Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int line, int index, double value)
    {
        ref Extent extent = ref extents[line];
        if (extent.Length == extent.Room)
            Move(line);
        int place = extent.Start + extent.Length++;
        indices[place] = index;
        values[place] = value;
    }

    /// <summary>Takes out an entry, which must be there, and returns its value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Remove(int line, int index)
    {
        ref Extent extent = ref extents[line];
        int place = extent.Start + Indices(line).IndexOf(index);
        int last = extent.Start + --extent.Length;
        double value = values[place];
        indices[place] = indices[last];
        values[place] = values[last];
        return value;
    }

    public void Clear(int line) => extents[line].Length = 0;

    /// <summary>Adds a multiple of a line to a dense vector, which must be long enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void AddTo(int line, double factor, double* target)
    {
        Extent extent = extents[line];
        fixed (int* index = indices)
        fixed (double* value = values)
        {
            for (nint k = extent.Start, end = k + extent.Length; k < end; k++)
                target[index[k]] += factor * value[k];
        }
    }

    /// <summary>The product of a line with a dense vector, which must be long enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe double Dot(int line, double[] vector)
    {
        Extent extent = extents[line];
        double sum = 0;
        fixed (int* index = indices)
        fixed (double* value = values, dense = vector)
        {
            for (nint k = extent.Start, end = k + extent.Length; k < end; k++)
                sum += value[k] * dense[index[k]];
        }
        return sum;
    }

    /// <summary>Becomes the transpose of <paramref name="source"/>, whose indices are below <paramref name="count"/>.</summary>
    public void Transpose(SparseLines source, int count, int spareRoom)
    {
        Reset(count);
        Extent[] lines = extents;
        for (int line = 0; line < source.Count; line++)
        {
            foreach (int index in source.Indices(line))
                lines[index].Room++;
        }
        for (int line = 0; line < count; line++)
            Open(line, lines[line].Room + spareRoom);
        for (int line = 0; line < source.Count; line++)
        {
            ReadOnlySpan<int> across = source.Indices(line);
            ReadOnlySpan<double> entries = source.Values(line);
            for (int k = 0; k < across.Length; k++)
                Append(across[k], line, entries[k]);
        }
    }

    /// <summary>Drops lines, and closes the gaps. The lines must lie in the storage in their order.</summary>
    public void RemoveLines(ReadOnlySpan<bool> isRemoved)
    {
        int kept = 0;
        used = 0;
        for (int line = 0; line < Count; line++)
        {
            if (isRemoved[line])
                continue;
            int length = Length(line);
            Indices(line).CopyTo(indices.AsSpan(used));
            Values(line).CopyTo(values.AsSpan(used));
            extents[kept++] = new Extent { Start = used, Length = length, Room = length };
            used += length;
        }
        Count = kept;
    }

    public void CopyFrom(SparseLines source)
    {
        Count = source.Count;
        used = source.used;
        Arrays.Copy(source.extents, ref extents, Count);
        Arrays.Copy(source.indices, ref indices, used);
        Arrays.Copy(source.values, ref values, used);
    }

    private void Move(int line)
    {
        Extent old = extents[line];
        Open(line, 2 * old.Length + SpareRoom);
        extents[line].Length = old.Length;
        indices.AsSpan(old.Start, old.Length).CopyTo(Indices(line));
        values.AsSpan(old.Start, old.Length).CopyTo(Values(line));
    }

    private struct Extent
    {
        public int Start;
        public int Length;
        public int Room;
    }
}
