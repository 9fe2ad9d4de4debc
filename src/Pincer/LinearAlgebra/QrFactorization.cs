using static Pincer.LinearAlgebra.Vectors;

namespace Pincer.LinearAlgebra;

/// <summary>
/// <c>A P = Q R</c> for a dense matrix, by Householder reflections with column pivoting (Businger and Golub). It solves least
/// squares without squaring the condition number. One thread's workspace, which allocates nothing after it is made.
/// </summary>
/// <param name="rowCount">May be less than the number of columns.</param>
/// <param name="mostColumns">The most that will be factored.</param>
internal sealed class QrFactorization(int rowCount, int mostColumns)
{
    /// <summary>A column that has lost all but this share of the longest column's length depends on those before it.</summary>
    private const double Dependent = 1e-13;

    /// <summary>A squared length that subtraction has cut to this share has too few digits left, and is measured anew.</summary>
    private const double Cancelled = 1e-6;

    private readonly double[] entries = new double[rowCount * mostColumns];
    private readonly double[] diagonal = new double[mostColumns];
    private readonly double[] remaining = new double[mostColumns], measured = new double[mostColumns];
    private readonly int[] order = new int[mostColumns];

    public int ColumnCount { get; private set; }

    /// <summary>How many columns are independent to working precision. The later rows of <c>R</c> count as zero.</summary>
    public int Rank { get; private set; }

    /// <summary>For each column of <c>R</c>, the column of <c>A</c> that it came from.</summary>
    public ReadOnlySpan<int> Order => order.AsSpan(0, ColumnCount);

    /// <summary>An entry of <c>R</c>, on or above the diagonal, in a row below the rank.</summary>
    public double this[int row, int column] => row == column ? diagonal[row] : entries[(order[column] * rowCount) + row];

    /// <summary>A column of <c>A</c>, to be filled before each factorization. Like lengths make the rank meaningful.</summary>
    public Span<double> Column(int column) => entries.AsSpan(column * rowCount, rowCount);

    public void Factor(int columnCount)
    {
        ColumnCount = columnCount;
        for (int column = 0; column < columnCount; column++)
        {
            order[column] = column;
            remaining[column] = measured[column] = Dot(Column(column), Column(column));
        }

        for (Rank = 0; Rank < Math.Min(rowCount, columnCount); Rank++)
        {
            BringLongestForward();
            Span<double> reflector = Reflector(Rank);
            double length = Norm(reflector);
            if (!(length > (Rank == 0 ? 0 : Dependent * Math.Abs(diagonal[0]))))
                break;
            diagonal[Rank] = -Math.CopySign(length, reflector[0]);
            reflector[0] -= diagonal[Rank];
            for (int later = Rank + 1; later < columnCount; later++)
                Eliminate(order[later]);
        }
    }

    /// <summary>Replaces a vector by <c>Qᵀ</c> times it. The first <see cref="Rank"/> entries lie in the range.</summary>
    public void ApplyTransposedQ(Span<double> vector)
    {
        for (int step = 0; step < Rank; step++)
            Reflect(step, vector[step..]);
    }

    /// <summary>Solves in place with the leading square of <c>R</c>, whose side is the rank.</summary>
    public void SolveR(Span<double> vector)
    {
        for (int column = Rank - 1; column >= 0; column--)
        {
            vector[column] /= diagonal[column];
            AddMultiple(-vector[column], Column(order[column])[..column], vector);
        }
    }

    /// <summary>Adds <c>R</c> times a vector, which is in the order of <c>R</c>'s columns, to <paramref name="sum"/>.</summary>
    public void AddProduct(ReadOnlySpan<double> vector, Span<double> sum)
    {
        for (int column = 0; column < ColumnCount; column++)
        {
            AddMultiple(vector[column], Column(order[column])[..Math.Min(column, Rank)], sum);
            if (column < Rank)
                sum[column] += diagonal[column] * vector[column];
        }
    }

    private Span<double> Reflector(int step) => Column(order[step])[step..];

    private void BringLongestForward()
    {
        int longest = Rank;
        for (int other = Rank + 1; other < ColumnCount; other++)
        {
            if (remaining[order[other]] > remaining[order[longest]])
                longest = other;
        }

        (order[Rank], order[longest]) = (order[longest], order[Rank]);
    }

    private void Eliminate(int column)
    {
        Span<double> tail = Column(column)[Rank..];
        Reflect(Rank, tail);
        remaining[column] -= tail[0] * tail[0];
        if (remaining[column] < Cancelled * measured[column])
            remaining[column] = measured[column] = Dot(tail[1..], tail[1..]);
    }

    // The reflector v has |v|²/2 = -diagonal * v[0].
    private void Reflect(int step, Span<double> tail)
    {
        Span<double> reflector = Reflector(step);
        AddMultiple(Dot(reflector, tail) / (diagonal[step] * reflector[0]), reflector, tail);
    }
}
