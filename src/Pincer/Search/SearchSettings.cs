using Pincer.Common;
using Pincer.Verified.Regions;

namespace Pincer.Search;

/// <summary>When a search may stop.</summary>
internal sealed record SearchSettings
{
    public const long UsualQueueBytes = 300_000_000;

    /// <summary>The bracket is closed at this share of the objective's size.</summary>
    public double Gap { get; init; }

    /// <summary>It is closed at this width too.</summary>
    public double Tolerance { get; init; }

    public long NodeLimit { get; init; } = long.MaxValue;

    /// <summary>In the units of <see cref="Effort"/>.</summary>
    public long WorkLimit { get; init; } = long.MaxValue;

    /// <summary>Past this much memory in waiting regions, the search goes depth first.</summary>
    public long QueueBytes { get; init; } = UsualQueueBytes;

    /// <summary>The most threads to use. They change nothing but the time.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>A search without a limit on work takes on more explorers after this much, which repays their making.</summary>
    public long WorkBeforeTeam { get; init; } = 12_000_000;

    public bool StopsAtFirstPoint { get; init; }

    /// <summary>
    /// Whether to stop once there is a point while the relaxation is unbounded, so that a ray can be looked for.
    /// </summary>
    public bool StopsWhenBoundless { get; init; }

    /// <summary>
    /// If set, the search leaves out the objective and all rows but these, to learn whether they alone conflict.
    /// </summary>
    public bool[]? OnlyRows { get; init; }

    /// <summary>Whether only a bound that is proved may close a region.</summary>
    public bool NeedsProof { get; init; }

    public Deadline Deadline { get; init; }

    /// <summary>Called at each better point, and now and then besides, with the minimized objective's values.</summary>
    public Action<SearchStep>? Progress { get; init; }

    /// <summary>For tests: a feasible point that no step may lose.</summary>
    public double[]? Witness { get; init; }
}

/// <summary>Why a search ended.</summary>
internal enum SearchEnding
{
    /// <summary>No region is left that could hold a point better by more than the gap.</summary>
    Closed,

    /// <summary>Regions are left that can be neither split nor bounded.</summary>
    Stuck,

    /// <summary>The bracket closed on a point that no local solve has confirmed as feasible.</summary>
    Unconfirmed,
    FirstPoint,
    Boundless,
    NodeLimit,
    WorkLimit,
    TimeLimit,
    Cancelled,
}

/// <summary>What a search found. The values are those of the minimized objective.</summary>
/// <param name="Ending">Why it ended.</param>
/// <param name="Best">The best point; null if none was found.</param>
/// <param name="Bound">No feasible point is below this; infinite if there is none.</param>
/// <param name="IsProved">Whether the bound holds under rounding, and does not rest on a floating-point estimate.</param>
/// <param name="Nodes">How many regions were examined.</param>
/// <param name="OpenVariables">Variables whose lack of bounds kept the bracket open.</param>
internal sealed record SearchResult(
    SearchEnding Ending, FeasiblePoint? Best, double Bound, bool IsProved, long Nodes, int[] OpenVariables)
{
    /// <summary>The widest bracket that counts as closed at the best point.</summary>
    public double Tolerance { get; init; }

    /// <summary>Multipliers from near the best point, which keep a local solve that starts there in its basin.</summary>
    public double[]? Multipliers { get; init; }

    /// <summary>In the units of <see cref="Effort"/>.</summary>
    public long Work { get; init; }
}
