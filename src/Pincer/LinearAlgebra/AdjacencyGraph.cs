using Pincer.Common;

namespace Pincer.LinearAlgebra;

/// <summary>For each unknown, the others that share an entry with it, ascending.</summary>
internal sealed class AdjacencyGraph
{
    public AdjacencyGraph(SymmetricPattern pattern)
    {
        int size = Size = pattern.Size;
        int[] columnStarts = pattern.Starts, rows = pattern.Rows;
        int[] starts = Starts = Scratch.Rent<int>(size + 2);
        int[] neighbours = Neighbours = Scratch.RentUninitialized<int>(checked(2 * (pattern.EntryCount - size)));

        // Counts sit two places on, so that filling the lists moves each start into its place.
        for (int column = 0; column < size; column++)
        {
            int first = columnStarts[column] + 1, end = columnStarts[column + 1];
            starts[column + 2] += starts[column + 1] + end - first;
            for (int entry = first; entry < end; entry++)
                starts[rows[entry] + 2]++;
        }
        for (int column = 0; column < size; column++)
        {
            int next = starts[column + 1];
            for (int entry = columnStarts[column] + 1, end = columnStarts[column + 1]; entry < end; entry++)
            {
                neighbours[next++] = rows[entry];
                neighbours[starts[rows[entry] + 1]++] = column;
            }
            starts[column + 1] = next;
        }
    }

    public int Size { get; }

    public int[] Starts { get; }

    public int[] Neighbours { get; }

    public ReadOnlySpan<int> this[int unknown] => Neighbours.AsSpan(Starts[unknown], Starts[unknown + 1] - Starts[unknown]);
}
