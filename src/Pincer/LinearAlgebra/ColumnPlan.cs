using Pincer.Common;

namespace Pincer.LinearAlgebra;

/// <summary>
/// Where every number goes when a very sparse matrix is factored in a fixed order. The factor's <i>cells</i> are the entries
/// below the diagonal, column after column, and then the diagonal by unknown.
/// </summary>
internal sealed class ColumnPlan
{
    private const long MostUpdatesPerColumn = 60, MostUpdates = 1 << 25;

    public ColumnPlan(SymmetricPattern pattern, AdjacencyGraph graph, EliminationTree tree)
    {
        Order = tree.Order;
        Starts = Scratch.Rent<int>(pattern.Size + 1);
        Rows = Scratch.RentUninitialized<int>((int)tree.EntryCount);
        EntryCells = Scratch.RentUninitialized<int>(pattern.EntryCount);
        UpdateCells = Scratch.RentUninitialized<int>((int)(tree.UpdateCount - tree.EntryCount));
        FindRows(graph, tree);
        MapEntries(pattern, tree.Steps);
        MapUpdates(tree.Steps);
    }

    public ColumnPlan(SymmetricPattern pattern, SmallOrdering ordering)
    {
        int size = pattern.Size;
        int[] order = Order = ordering.Order;
        int[] starts = Starts = Scratch.Rent<int>(size + 1);
        int[] rows = Rows = Scratch.Rent<int>(ordering.EntryCount);
        int[] entries = EntryCells = Scratch.Rent<int>(pattern.EntryCount);
        int[] updates = UpdateCells = Scratch.Rent<int>(ordering.UpdateCount - ordering.EntryCount);

        // The cell of each pair of unknowns, either way round.
        Span<short> cells = stackalloc short[size * size];
        for (int column = 0, cell = 0; column < size; column++)
        {
            int unknown = order[column];
            for (ulong rest = ordering.Below[unknown]; rest != 0; rest = SmallOrdering.WithoutFirst(rest), cell++)
            {
                int row = rows[cell] = SmallOrdering.First(rest);
                cells[(row * size) + unknown] = cells[(unknown * size) + row] = (short)cell;
            }
            cells[(unknown * size) + unknown] = (short)(rows.Length + unknown);
            starts[column + 1] = cell;
        }
        for (int column = 0, update = 0; column < size; column++)
        {
            for (int entry = pattern.Starts[column]; entry < pattern.Starts[column + 1]; entry++)
                entries[entry] = cells[(column * size) + pattern.Rows[entry]];
            for (int upper = starts[column], end = starts[column + 1]; upper < end; upper++)
            {
                for (int lower = upper + 1; lower < end; lower++)
                    updates[update++] = cells[(rows[upper] * size) + rows[lower]];
            }
        }
    }

    /// <summary>The unknown of each column.</summary>
    public int[] Order { get; }

    public int[] Starts { get; }

    /// <summary>The unknown of each cell's row.</summary>
    public int[] Rows { get; }

    /// <summary>The cell of each entry of the matrix.</summary>
    public int[] EntryCells { get; }

    /// <summary>For each column and each pair of its cells, the cell from which their product is subtracted.</summary>
    public int[] UpdateCells { get; }

    /// <summary>Whether the columns are so short that dense fronts would spend more on bookkeeping than they save.</summary>
    public static bool Suits(int size, long updateCount) => updateCount <= Math.Min(MostUpdatesPerColumn * size, MostUpdates);

    // Within a column they come in the order of elimination, on which the two maps rely.
    private void FindRows(AdjacencyGraph graph, EliminationTree tree)
    {
        int[] starts = Starts, rows = Rows, order = Order, steps = tree.Steps, parents = tree.Parents;
        int[] visited = Scratch.Rent<int>(order.Length);
        for (int column = 1; column < order.Length; column++)
            starts[column + 1] = starts[column] + tree.Counts[column - 1];
        for (int row = 0; row < order.Length; row++)
        {
            foreach (int neighbour in graph[order[row]])
            {
                for (int column = steps[neighbour]; column < row && visited[column] != row; column = parents[column])
                {
                    visited[column] = row;
                    rows[starts[column + 1]++] = order[row];
                }
            }
        }
    }

    private void MapEntries(SymmetricPattern pattern, int[] steps)
    {
        int[] starts = Starts, rows = Rows, cells = EntryCells, entryRows = pattern.Rows;
        for (int column = 0, entry = 0; column < pattern.Size; column++)
        {
            cells[entry++] = rows.Length + column;
            for (int end = pattern.Starts[column + 1]; entry < end; entry++)
            {
                int row = entryRows[entry];
                int later = steps[row] > steps[column] ? row : column, cell = starts[Math.Min(steps[row], steps[column])];
                while (rows[cell] != later)
                    cell++;
                cells[entry] = cell;
            }
        }
    }

    private void MapUpdates(int[] steps)
    {
        int[] starts = Starts, rows = Rows, cells = UpdateCells;
        for (int column = 0, update = 0; column < steps.Length; column++)
        {
            for (int upper = starts[column], end = starts[column + 1]; upper < end - 1; upper++)
            {
                int cell = starts[steps[rows[upper]]];
                for (int lower = upper + 1; lower < end; lower++)
                {
                    while (rows[cell] != rows[lower])
                        cell++;
                    cells[update++] = cell++;
                }
            }
        }
    }
}
