namespace Pincer.Verified.Linear;

/// <summary>
/// Hints for a bound on a <see cref="LinearProgram"/>. Wrong ones can only weaken it. A column that is open on both sides, or
/// lies on a ray of optima, needs a reduced cost of exactly zero, which doubles seldom give; the last two parts say how to get
/// there.
/// </summary>
/// <param name="Multipliers">For each row; a positive one presses on its lower side.</param>
internal sealed record DualCertificate(double[] Multipliers)
{
    /// <summary>
    /// For each of some columns, a change of the multipliers that lowers its reduced cost by about 1, and leaves those of the
    /// other such columns about as they are: its row of a basis's inverse. The indices are rows.
    /// </summary>
    public IReadOnlyList<ColumnHint> Corrections { get; init; } = [];

    /// <summary>
    /// Columns that are combinations of those with a correction, in the cost and in the rows that have a multiplier. The indices
    /// are columns.
    /// </summary>
    public IReadOnlyList<ColumnHint> Combinations { get; init; } = [];
}

/// <summary>A sparse vector that belongs to a column.</summary>
internal sealed record ColumnHint(int Column, int[] Indices, double[] Values);
