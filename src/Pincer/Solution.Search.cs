namespace Pincer;

public sealed partial class Solution
{
    /// <summary>
    /// After a search: no feasible point anywhere beats this, whatever the status. It is infinite if the search found no bound,
    /// and NaN if none ran. Unless the guarantee is <see cref="Guarantee.Global"/>, it holds in spite of rounding.
    /// </summary>
    public double GlobalBound => result.GlobalBound;

    /// <summary>How many regions the search examined; null if none ran.</summary>
    public long? Nodes => result.Nodes;

    /// <summary>How the search's bracket closed, in a few hundred steps at most; empty if no search ran.</summary>
    public IReadOnlyList<SearchStep> SearchSteps => field ??= [.. result.SearchSteps];

    /// <summary>
    /// With <see cref="SolutionStatus.Infeasible"/>: whether the constraints can hold once integrality is dropped.
    /// </summary>
    public bool IsIntegralityToBlame => result.IsIntegralityToBlame;
}
