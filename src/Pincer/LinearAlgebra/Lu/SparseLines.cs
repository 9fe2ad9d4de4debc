using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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

    /// <summary>Holds until a line is opened or grows.</summary>
    public View AsView() => new(this);

    /// <summary>Becomes the transpose of <paramref name="source"/>, whose indices are below <paramref name="count"/>.</summary>
    public void Transpose(SparseLines source, int count, int spareRoom)
    {
        Reset(count);
        Span<Extent> lines = extents.AsSpan(0, count);
        ReadOnlySpan<Extent> sourceLines = source.extents.AsSpan(0, source.Count);
        int[] sourceIndices = source.indices;
        foreach (Extent line in sourceLines)
        {
            for (int place = line.Start; place < line.Start + line.Length; place++)
                lines[sourceIndices[place]].Room++;
        }
        int total = 0;
        foreach (ref Extent line in lines)
        {
            line.Start = total;
            line.Room += spareRoom;
            total += line.Room;
        }
        Reserve(total);
        used = total;
        (int[] newIndices, double[] newValues, double[] sourceValues) = (indices, values, source.values);
        for (int line = 0; line < sourceLines.Length; line++)
        {
            for (int place = sourceLines[line].Start, end = place + sourceLines[line].Length; place < end; place++)
            {
                ref Extent target = ref lines[sourceIndices[place]];
                int newPlace = target.Start + target.Length++;
                newIndices[newPlace] = line;
                newValues[newPlace] = sourceValues[place];
            }
        }
    }

    /// <summary>
    /// Drops some lines, and returns the entries left. The lines must lie in the storage in order, without gaps.
    /// </summary>
    public int RemoveLines(ReadOnlySpan<bool> isRemoved)
    {
        int kept = isRemoved.IndexOf(true);
        used = extents[kept].Start;
        for (int line = kept; line < Count; line++)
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
        return used;
    }

    /// <summary>Adds up the neighbouring entries of a line that have the same index.</summary>
    public void MergeRepeats()
    {
        foreach (ref Extent line in extents.AsSpan(0, Count))
        {
            int last = line.Start;
            for (int place = last + 1, end = last + line.Length; place < end; place++)
            {
                if (indices[place] == indices[last])
                    values[last] += values[place];
                else
                    (indices[++last], values[last]) = (indices[place], values[place]);
            }
            line.Length = Math.Min(line.Length, last + 1 - line.Start);
        }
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

    /// <summary>The lines for an inner loop, which checks no bounds: a dense vector must be long enough.</summary>
    public readonly unsafe ref struct View(SparseLines lines)
    {
        private readonly ref Extent extents = ref MemoryMarshal.GetArrayDataReference(lines.extents);
        private readonly ref int indices = ref MemoryMarshal.GetArrayDataReference(lines.indices);
        private readonly ref double values = ref MemoryMarshal.GetArrayDataReference(lines.values);

        /// <summary>Adds a multiple of a line to a dense vector, and returns the line's length.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int AddTo(int line, double factor, double* target)
        {
            ref Extent extent = ref Unsafe.Add(ref extents, line);
            for (nint place = extent.Start, end = place + extent.Length; place < end; place++)
                target[Unsafe.Add(ref indices, place)] += factor * Unsafe.Add(ref values, place);
            return extent.Length;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Dot(int line, double* vector)
        {
            ref Extent extent = ref Unsafe.Add(ref extents, line);

            // Two sums, so that each addition need not wait for the last.
            double even = 0, odd = 0;
            nint place = extent.Start, last = place + extent.Length - 1;
            for (; place < last; place += 2)
            {
                even += Unsafe.Add(ref values, place) * vector[Unsafe.Add(ref indices, place)];
                odd += Unsafe.Add(ref values, place + 1) * vector[Unsafe.Add(ref indices, place + 1)];
            }
            if (place == last)
                even += Unsafe.Add(ref values, place) * vector[Unsafe.Add(ref indices, place)];
            return even + odd;
        }
    }

    private struct Extent
    {
        public int Start;
        public int Length;
        public int Room;
    }
}
