namespace Pincer.LinearAlgebra;

/// <summary>The ways to factor, from the fastest to the most stable.</summary>
internal enum PivotThreshold
{
    /// <summary>Column by column in the planned order.</summary>
    Unpivoted,

    /// <summary>Good pivots where a front has them, but multipliers up to 1e8 rather than a delay.</summary>
    Lax,

    /// <summary>Multipliers up to 1e4 rather than a delay.</summary>
    Moderate,

    /// <summary>Multipliers up to 100.</summary>
    Strict,

    /// <summary>Multipliers up to 4.</summary>
    Utmost,

    /// <summary>The way out when delayed pivots would make a huge dense front: any multiplier rather than a delay.</summary>
    Forced,
}
