using Pincer.Common;

namespace Pincer.LinearAlgebra;

/// <summary>The shape of the factor for one order. Columns are numbered by their step in that order.</summary>
internal sealed class EliminationTree
{
    public const int NoParent = -1;

    public EliminationTree(AdjacencyGraph graph, int[] order, Deadline deadline)
    {
        int size = graph.Size;
        Order = order;
        int[] steps = Steps = Scratch.Rent<int>(size);
        int[] parents = Parents = Scratch.Rent<int>(size);
        int[] counts = Counts = Scratch.Rent<int>(size);
        int[] visited = Scratch.Rent<int>(size);
        for (int step = 0; step < size; step++)
            steps[order[step]] = step;

        // A row of the factor holds the columns on the paths from its entries in the matrix up to its diagonal.
        long entries = 0, nextCheck = 1 << 22;
        for (int row = 0; row < size; row++)
        {
            parents[row] = NoParent;
            visited[row] = row;
            foreach (int neighbour in graph[order[row]])
            {
                for (int column = steps[neighbour]; column < row && visited[column] != row; column = parents[column])
                {
                    visited[column] = row;
                    counts[column]++;
                    entries++;
                    if (parents[column] == NoParent)
                        parents[column] = row;
                }
            }
            if (entries > nextCheck)
            {
                nextCheck = entries + (1 << 22);
                deadline.ThrowIfPassed();
                MemoryBudget.Demand(entries);
            }
        }
        EntryCount = entries;
        foreach (long count in counts)
            UpdateCount += count * (count + 1) / 2;
    }

    /// <summary>The unknown of each step.</summary>
    public int[] Order { get; }

    /// <summary>The step of each unknown.</summary>
    public int[] Steps { get; }

    /// <summary>The first row below the diagonal in each column.</summary>
    public int[] Parents { get; }

    /// <summary>The number of entries below the diagonal in each column.</summary>
    public int[] Counts { get; }

    public long EntryCount { get; }

    /// <summary>The multiplications that one factorization takes.</summary>
    public long UpdateCount { get; }
}
