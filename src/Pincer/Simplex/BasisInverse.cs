using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>What the algorithms ask of the inverse of a basis B, however that is held.</summary>
internal abstract class BasisInverse
{
    /// <summary>The exchanges since it was computed from the matrix.</summary>
    public abstract int UpdateCount { get; }

    /// <summary>Roughly the entries touched so far.</summary>
    public abstract long Work { get; }

    /// <summary>The squared length, as dual pricing measures it, of the row that was read last.</summary>
    public abstract double RowWeight();

    /// <summary>Whether the updates have come this share of the way to where computing it anew is better.</summary>
    public abstract bool IsWornBy(double share);

    /// <summary>Multiplies a vector over the rows by B⁻¹.</summary>
    public abstract void Solve(IndexedVector vector);

    /// <summary>Multiplies a vector over the positions by the transpose of B⁻¹.</summary>
    public abstract void SolveTransposed(IndexedVector vector);

    public abstract void ReadRow(int position, TableauRow row);

    /// <summary>By position, how fast the basic variables fall as a nonbasic one rises.</summary>
    public abstract void ReadColumn(int variable, IndexedVector column);

    /// <summary>The same for several nonbasic variables that rise by these amounts.</summary>
    public abstract void CombineColumns(ReadOnlySpan<int> variables, ReadOnlySpan<double> amounts, IndexedVector sum);

    /// <summary>About the rounding error of the entry that the last row and the last column share.</summary>
    public abstract double PivotError(int position, int entering, TableauRow row, IndexedVector column);

    /// <summary>
    /// Pivots on the last row and the last column. False if accuracy was lost, so that it must be computed anew.
    /// </summary>
    /// <param name="position">That of the row.</param>
    /// <param name="entering">The variable of the column.</param>
    /// <param name="column">The column.</param>
    /// <param name="needsWeights">Whether the weights of the basis are worth an effort to keep true.</param>
    public abstract bool TryExchange(int position, int entering, IndexedVector column, bool needsWeights);

    /// <summary>Finds a position's row of B⁻¹.</summary>
    public void InverseRow(int position, int rowCount, IndexedVector multipliers)
    {
        multipliers.Reset(rowCount);
        multipliers.Add(position, 1);
        SolveTransposed(multipliers);
    }
}
