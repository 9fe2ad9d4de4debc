namespace Pincer;

/// <summary>
/// How large a model may be. A host that reads a stranger's text lowers these; a model past one is refused before its
/// memory is taken, by an error that names the limit.
/// </summary>
public sealed record ModelLimits
{
    /// <summary>The limits that hold when none are given.</summary>
    public static ModelLimits Default { get; } = new();

    /// <summary>How deep brackets, functions and calls of <c>let</c> functions may nest.</summary>
    public int Nesting { get; init; } = 500;

    /// <summary>Operations and numbers in all formulas and parameters, with sums and <c>let</c> functions written out.</summary>
    public long Nodes { get; init; } = 20_000_000;

    /// <summary>Variables, counting each element of an array.</summary>
    public int Variables { get; init; } = 10_000_000;

    /// <summary>Constraints, counting each member of a family.</summary>
    public int Constraints { get; init; } = 10_000_000;

    /// <summary>Passes of all <c>for</c> clauses together, those that an <c>if</c> drops included.</summary>
    public long Iterations { get; init; } = 500_000_000;

    /// <summary>The size of a model's text: bytes of a file, or characters of a string.</summary>
    public long TextLength { get; init; } = 256 << 20;

    /// <summary>Cells in all of a model's CSV files together.</summary>
    public long CsvCells { get; init; } = 100_000_000;

    /// <summary>
    /// The most regions that a search of the model examines, whatever <see cref="SolverOptions.NodeLimit"/> says. If neither is
    /// set, a lowered <see cref="Nodes"/> is the limit, and otherwise there is none.
    /// </summary>
    public long? SearchNodes { get; init; }

    /// <summary>
    /// The bytes that a search's waiting regions may take. Past them it goes depth first, which needs no more. By default 100 for
    /// each of a lowered <see cref="Nodes"/> but at least 4 MB, and otherwise 300 MB.
    /// </summary>
    public long? SearchMemory { get; init; }
}
