namespace Pincer.Common;

/// <summary>
/// Where a sparse matrix has entries: line <c>k</c>, a row or a column, holds <c>Indices[Starts[k]..Starts[k + 1]]</c>.
/// </summary>
internal sealed class SparsePattern(int[] starts, int[] indices)
{
    public int[] Starts { get; } = starts;

    public int[] Indices { get; } = indices;

    public int LineCount => Starts.Length - 1;

    public int EntryCount => Starts[^1];

    public ReadOnlySpan<int> this[int line] => Indices.AsSpan(Starts[line], Starts[line + 1] - Starts[line]);

    /// <summary>The square pattern that holds the given pairs, each line ascending, and the entry where each pair fell.</summary>
    public static (SparsePattern Pattern, int[] Positions) FromPairs(int size, ReadOnlySpan<int> lines, ReadOnlySpan<int> indices)
    {
        // Two stable counting sorts: by index, then by line.
        int[] next = CountStarts(size, indices);
        int[] byIndex = Scratch.Rent<int>(lines.Length);
        int[] sorted = Scratch.Rent<int>(lines.Length);
        for (int pair = 0; pair < indices.Length; pair++)
            byIndex[next[indices[pair]]++] = pair;
        int[] ends = CountStarts(size, lines);
        foreach (int pair in byIndex)
            sorted[ends[lines[pair]]++] = pair;

        int[] starts = next, merged = byIndex, positions = Scratch.Rent<int>(lines.Length);
        int count = 0;
        for (int line = 0, rank = 0; line < size; line++)
        {
            starts[line] = count;
            for (; rank < ends[line]; rank++)
            {
                int pair = sorted[rank];
                if (count == starts[line] || merged[count - 1] != indices[pair])
                    merged[count++] = indices[pair];
                positions[pair] = count - 1;
            }
        }

        starts[size] = count;
        return (new(starts, count == merged.Length ? merged : Scratch.Copy(merged.AsSpan(0, count))), positions);
    }

    /// <summary>The same entries by the other kind of line, and for each the entry that it came from.</summary>
    public (SparsePattern Pattern, int[] Sources) Transpose(int lineCount)
    {
        int[] starts = CountStarts(lineCount, Indices.AsSpan(0, EntryCount));
        int[] next = Scratch.Copy(starts.AsSpan(0, lineCount));
        int[] indices = Scratch.Rent<int>(EntryCount), sources = Scratch.Rent<int>(EntryCount);
        for (int line = 0; line < LineCount; line++)
        {
            for (int entry = Starts[line]; entry < Starts[line + 1]; entry++)
            {
                int place = next[Indices[entry]]++;
                (indices[place], sources[place]) = (line, entry);
            }
        }

        return (new(starts, indices), sources);
    }

    public bool SameAs(SparsePattern other) =>
        Starts.AsSpan().SequenceEqual(other.Starts)
            && Indices.AsSpan(0, EntryCount).SequenceEqual(other.Indices.AsSpan(0, EntryCount));

    /// <summary>Where the run of each key begins once the keys are in ascending order, and then the end.</summary>
    public static int[] CountStarts(int size, ReadOnlySpan<int> keys)
    {
        var starts = Scratch.Rent<int>(size + 1);
        foreach (int key in keys)
            starts[key + 1]++;
        for (int key = 0; key < size; key++)
            starts[key + 1] += starts[key];
        return starts;
    }
}
