using Pincer.Common;

namespace Pincer.LinearAlgebra;

/// <summary>
/// What can be worked out from the pattern of a symmetric matrix alone: an order of elimination and the shape of the factor.
/// It may be shared between threads and solves.
/// </summary>
internal sealed class SymmetricStructure
{
    // Up to this size even a full matrix is factored sooner without pivoting, column by column.
    private const int TinySize = 14;

    // Up to this size one dense front is factored sooner than a tree of them.
    private const int SmallSize = 32;

    // A triangle with more than this share of the whole square's entries is not worth ordering.
    private const double DenseShare = 0.25;

    private readonly SmallOrdering? small;
    private readonly EliminationTree? elimination;
    private AssemblyTree? fronts;

    private SymmetricStructure(SymmetricPattern pattern, bool[]? zeroDiagonals, Deadline deadline)
    {
        Pattern = pattern;
        if (pattern.Size > TinySize && pattern.EntryCount > DenseShare * pattern.Size * pattern.Size)
        {
            fronts = AssemblyTree.Dense(pattern);
            return;
        }
        if (pattern.Size <= SmallOrdering.MostUnknowns)
        {
            small = new SmallOrdering(pattern, zeroDiagonals);
            Columns = ColumnPlan.Suits(pattern.Size, small.UpdateCount) ? new ColumnPlan(pattern, small) : null;
            return;
        }
        var graph = new AdjacencyGraph(pattern);
        int[] order = MinimumDegree.Order(graph, deadline);
        if (zeroDiagonals is not null)
            order = ZeroDiagonals.Postpone(graph, order, zeroDiagonals);
        elimination = new EliminationTree(graph, order, deadline);
        if (ColumnPlan.Suits(pattern.Size, elimination.UpdateCount))
            Columns = new ColumnPlan(pattern, graph, elimination);
        else
            Fronts(deadline);
    }

    public SymmetricPattern Pattern { get; }

    /// <summary>The plan for factoring without pivoting, if the factor is sparse enough for that to pay.</summary>
    public ColumnPlan? Columns { get; }

    /// <summary>Orders a matrix. The arrays are kept and must not change.</summary>
    /// <param name="size">The number of unknowns.</param>
    /// <param name="columnStarts">Where each column of the lower triangle begins in <paramref name="rows"/>, and the end.</param>
    /// <param name="rows">Ascending in each column, beginning with the diagonal.</param>
    /// <param name="deadline">Polled in long orderings.</param>
    /// <param name="zeroDiagonals">Marks the diagonals that are usually zero. A hint that affects speed alone.</param>
    /// <exception cref="InsufficientMemoryException">The factor would take more than half of the memory.</exception>
    public static SymmetricStructure Analyze(
        int size, int[] columnStarts, int[] rows, Deadline deadline, bool[]? zeroDiagonals = null)
    {
        return new(new SymmetricPattern(size, columnStarts, rows), zeroDiagonals, deadline);
    }

    /// <summary>A workspace for one thread.</summary>
    public SymmetricSolver CreateSolver(Deadline deadline) => new(this, deadline);

    /// <summary>The plan for factoring with pivoting, made on first use. Threads that race here make equal plans.</summary>
    public AssemblyTree Fronts(Deadline deadline)
    {
        if (Volatile.Read(ref fronts) is { } known)
            return known;
        using Scratch.Lease lasting = Scratch.Suspend();
        AssemblyTree made = Pattern.Size <= SmallSize
            ? AssemblyTree.Dense(Pattern)
            : new AssemblyTree(Pattern, Amalgamation.Partition(elimination ?? SmallTree(deadline)), deadline);
        Volatile.Write(ref fronts, made);
        return made;
    }

    private EliminationTree SmallTree(Deadline deadline) => new(new AdjacencyGraph(Pattern), small!.Order, deadline);
}
