namespace Pincer;

/// <summary>How a solve ended.</summary>
public enum SolutionStatus
{
    /// <summary>The method could make no more progress; the point is the best that it found.</summary>
    Stalled,

    /// <summary>The bracket on the optimum is closed, at a feasible point.</summary>
    Optimal,

    /// <summary>The constraints cannot all hold, as far as the guarantee reaches.</summary>
    Infeasible,

    /// <summary>Feasible points improve the objective without limit, as far as the guarantee reaches.</summary>
    Unbounded,

    /// <summary>Time, steps or memory ran out, or the solve was cancelled; the point is the best so far.</summary>
    Limit,

    /// <summary>The options cannot be applied to this model.</summary>
    Invalid,
}

/// <summary>How far a status and its bound can be trusted. The claim is global from <see cref="Convex"/> on.</summary>
public enum Guarantee
{
    /// <summary>Nothing is claimed.</summary>
    None,

    /// <summary>Convexity is not established: the claim concerns the neighbourhood of the point.</summary>
    Local,

    /// <summary>Convexity is established, so the claim is global; the bound rests on floating point.</summary>
    Convex,

    /// <summary>No feasible point beats the bound, rounding errors included.</summary>
    Proved,

    /// <summary>
    /// A search has covered every point, but some bound in it rests on floating point. As strong as <see cref="Convex"/>.
    /// </summary>
    Global,
}
