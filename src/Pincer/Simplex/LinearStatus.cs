namespace Pincer.Simplex;

/// <summary>How a run of the simplex method ended. All of it rests on tolerances.</summary>
internal enum LinearStatus
{
    Optimal,
    Infeasible,
    Unbounded,

    /// <summary>The dual objective passed the cutoff.</summary>
    Cutoff,

    /// <summary>The iterations, the work or the time ran out.</summary>
    Limit,

    /// <summary>Rounding, or data that are not finite, left no answer.</summary>
    Failed,
}
