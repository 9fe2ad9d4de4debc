using Pincer.Common;

namespace Pincer.LinearAlgebra;

/// <summary>An entry of the matrix and its place in a front.</summary>
internal readonly record struct FrontEntry(int Source, int Row, int Column);

/// <summary>
/// The fronts of a multifrontal factorization as they are when no pivot is delayed. A front is a dense matrix over its own
/// unknowns, which it eliminates, and a <i>border</i> of later ones, whose remainder it passes to its parent.
/// </summary>
internal sealed class AssemblyTree
{
    public AssemblyTree(SymmetricPattern pattern, FrontPartition partition, Deadline deadline)
    {
        (Order, PivotStarts, ChildCounts) = partition;
        EntryStarts = new int[Count + 2];
        BorderStarts = new int[Count + 1];
        Entries = GC.AllocateUninitializedArray<FrontEntry>(pattern.EntryCount);
        DealEntries(pattern);
        (Borders, ParentRows) = FindBorders(deadline);
        Measure();
    }

    private AssemblyTree(SymmetricPattern pattern)
    {
        int size = pattern.Size;
        MemoryBudget.Demand((long)size * size);
        (Order, PivotStarts, ChildCounts) = (new int[size], [0, size], [0]);
        (EntryStarts, BorderStarts, Borders, ParentRows) = ([0, pattern.EntryCount], [0, 0], [], []);
        Entries = new FrontEntry[pattern.EntryCount];
        for (int column = 0, entry = 0; column < size; column++)
        {
            Order[column] = column;
            for (; entry < pattern.Starts[column + 1]; entry++)
                Entries[entry] = new FrontEntry(entry, pattern.Rows[entry], column);
        }
        Measure();
    }

    public int Count => ChildCounts.Length;

    public int[] Order { get; }

    public int[] PivotStarts { get; }

    public int[] ChildCounts { get; }

    public int[] EntryStarts { get; }

    public FrontEntry[] Entries { get; }

    public int[] BorderStarts { get; }

    public int[] Borders { get; }

    /// <summary>For each unknown of a border, its row in the parent front. They ascend.</summary>
    public int[] ParentRows { get; }

    /// <summary>The doubles that the factor takes, with room to work on its last fronts.</summary>
    public long FactorLength { get; private set; }

    /// <summary>The total of the fronts' padded heights.</summary>
    public long RowCount { get; private set; }

    /// <summary>The total of the fronts' <see cref="Front.Work"/>.</summary>
    public double Work { get; private set; }

    /// <summary>One front that holds everything.</summary>
    public static AssemblyTree Dense(SymmetricPattern pattern) => new(pattern);

    public Span<FrontEntry> EntriesOf(int front) =>
        Entries.AsSpan(EntryStarts[front], EntryStarts[front + 1] - EntryStarts[front]);

    // Each entry goes to the front of its earlier unknown, with steps for its row and column until the borders are known.
    private void DealEntries(SymmetricPattern pattern)
    {
        int[] steps = new int[pattern.Size], owners = new int[pattern.Size], starts = EntryStarts, rows = pattern.Rows;
        for (int front = 0; front < Count; front++)
        {
            for (int step = PivotStarts[front]; step < PivotStarts[front + 1]; step++)
                (steps[Order[step]], owners[step]) = (step, front);
        }
        for (int column = 0, entry = 0; column < steps.Length; column++)
        {
            for (int end = pattern.Starts[column + 1]; entry < end; entry++)
                starts[owners[Math.Min(steps[column], steps[rows[entry]])] + 2]++;
        }
        for (int front = 2; front < starts.Length; front++)
            starts[front] += starts[front - 1];
        for (int column = 0, entry = 0; column < steps.Length; column++)
        {
            for (int end = pattern.Starts[column + 1]; entry < end; entry++)
            {
                int earlier = Math.Min(steps[column], steps[rows[entry]]), later = Math.Max(steps[column], steps[rows[entry]]);
                Entries[starts[owners[earlier] + 1]++] = new FrontEntry(entry, later, earlier);
            }
        }
    }

    private (int[] Borders, int[] ParentRows) FindBorders(Deadline deadline)
    {
        int[] borders = [], parentRows = [], seenBy = new int[Order.Length], places = new int[Order.Length];
        int[] pending = new int[Count];
        int used = 0, pendingCount = 0;
        for (int front = 0; front < Count; front++)
        {
            if (front % 256 == 255)
                deadline.ThrowIfPassed();
            int first = PivotStarts[front], end = PivotStarts[front + 1], start = used;
            Span<FrontEntry> entries = EntriesOf(front);
            Span<int> children = pending.AsSpan(pendingCount -= ChildCounts[front], ChildCounts[front]);
            MemoryBudget.Reserve(ref borders, (long)used + Order.Length - end);
            MemoryBudget.Reserve(ref parentRows, borders.Length);
            foreach (FrontEntry entry in entries)
                Include(entry.Row, end);
            foreach (int child in children)
            {
                for (int index = BorderStarts[child]; index < BorderStarts[child + 1]; index++)
                    Include(borders[index], end);
            }
            borders.AsSpan(start..used).Sort();
            BorderStarts[front + 1] = used;

            for (int step = first; step < end; step++)
                places[step] = step - first;
            for (int index = start; index < used; index++)
                places[borders[index]] = end - first + index - start;
            foreach (ref FrontEntry entry in entries)
                entry = new FrontEntry(entry.Source, places[entry.Row], entry.Column - first);
            foreach (int child in children)
            {
                for (int index = BorderStarts[child]; index < BorderStarts[child + 1]; index++)
                    (parentRows[index], borders[index]) = (places[borders[index]], Order[borders[index]]);
            }
            if (used > start)
                pending[pendingCount++] = front;
        }
        return (borders, parentRows);

        void Include(int step, int end)
        {
            if (step >= end && seenBy[step] != end)
                (seenBy[step], borders[used++]) = (end, step);
        }
    }

    private void Measure()
    {
        long kept = 0;
        for (int front = 0; front < Count; front++)
        {
            int pivots = PivotStarts[front + 1] - PivotStarts[front];
            int height = pivots + BorderStarts[front + 1] - BorderStarts[front];
            FactorLength = Math.Max(FactorLength, kept + Front.Room(height));
            kept += (long)pivots * Front.StrideOf(height);
            RowCount += Front.StrideOf(height);
            Work += Front.Work(height, pivots);
        }
        MemoryBudget.Demand(FactorLength);
    }
}
