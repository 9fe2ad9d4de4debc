using Pincer.Common;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>One of the limits, as a count that may not be passed.</summary>
internal readonly record struct Capacity(long Limit, long Used, string Complaint, string Setting)
{
    public void Check(double count, TextSpan span)
    {
        if (Used + count > Math.Min(Limit, Array.MaxLength / 2))
            throw Refusal.PastLimit(span, Complaint, Math.Min(Limit, Array.MaxLength / 2), Setting);
    }
}

/// <summary>Counts what binding a model spends, and refuses it before a limit is passed.</summary>
internal sealed class Budget(ModelLimits limits, Deadline deadline)
{
    // Columns of index arithmetic are soon dropped, so several of them count as one node.
    private const int ScratchPerNode = 8, WorkBetweenPolls = 1 << 16;

    private double iterations;
    private long work;

    public ModelLimits Limits { get; } = limits;

    public Deadline Deadline { get; } = deadline;

    /// <summary>Lanes of the graph.</summary>
    public long Cells { get; set; }

    /// <summary>Elements of parameters, and nodes of the <c>let</c> functions that have been written out.</summary>
    public long Others { get; set; }

    /// <summary>Numbers in the columns that have been computed.</summary>
    public long Scratch { get; set; }

    public Capacity Nodes => new(Limits.Nodes, Math.Max(Cells, Others), "the formulas have too many nodes", nameof(Limits.Nodes));

    public Capacity Variables(long used) => new(Limits.Variables, used, "there are too many variables", nameof(Limits.Variables));

    public Capacity Constraints(long used) =>
        new(Limits.Constraints, used, "there are too many constraints", nameof(Limits.Constraints));

    public Capacity CsvCells => new(Limits.CsvCells, 0, "the table has too many cells", nameof(Limits.CsvCells));

    public void Iterate(double count, TextSpan span)
    {
        if ((iterations += count) > Limits.Iterations)
            throw Refusal.PastLimit(span, "the `for` clauses make too many passes", Limits.Iterations, nameof(Limits.Iterations));
    }

    public void Compute(int length, TextSpan span)
    {
        if ((Scratch += length) / ScratchPerNode > Limits.Nodes)
            Nodes.Check(double.PositiveInfinity, span);
    }

    public void Spend(long nodes, TextSpan span)
    {
        Nodes.Check(nodes, span);
        Others += nodes;
    }

    public void Poll(int lanes)
    {
        if ((work += lanes + 64) < WorkBetweenPolls)
            return;
        work = 0;
        Deadline.ThrowIfPassed();
    }
}
