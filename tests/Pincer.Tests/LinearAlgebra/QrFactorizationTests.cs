using Pincer.LinearAlgebra;

namespace Pincer.Tests.LinearAlgebra;

public class QrFactorizationTests
{
    [Theory]
    [InlineData(12, 5, 5)]
    [InlineData(12, 6, 3)]
    [InlineData(3, 7, 3)]
    public void The_rank_is_found_and_the_factors_give_the_matrix_back(int rows, int columns, int rank)
    {
        var random = new Random(rows + columns);
        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];
        double[][] basis = [.. Enumerable.Range(0, rank).Select(_ => Draw(rows))];
        var matrix = new double[columns][];
        var factors = new QrFactorization(rows, columns);
        for (int column = 0; column < columns; column++)
        {
            double[] mix = Draw(rank);
            matrix[column] = [.. Enumerable.Range(0, rows).Select(row => mix.Zip(basis, (part, line) => part * line[row]).Sum())];
            matrix[column].CopyTo(factors.Column(column));
        }

        factors.Factor(columns);

        Assert.Equal(rank, factors.Rank);
        for (int column = 0; column < columns; column++)
        {
            double[] rotated = matrix[factors.Order[column]];
            factors.ApplyTransposedQ(rotated);
            for (int row = 0; row < rows; row++)
                Assert.Equal(row <= column && row < rank ? factors[row, column] : 0, rotated[row], 1e-14);
        }
    }

    [Fact]
    public void It_solves_what_the_normal_equations_cannot()
    {
        // Läuchli's matrix: AᵀA rounds to a singular one.
        var factors = new QrFactorization(3, 2);
        new[] { 1, 1e-9, 0 }.CopyTo(factors.Column(0));
        new[] { 1, 0, 1e-9 }.CopyTo(factors.Column(1));
        double[] side = [5, 2e-9, 3e-9];

        factors.Factor(2);
        factors.ApplyTransposedQ(side);
        factors.SolveR(side);

        Assert.Equal(2, side[factors.Order.IndexOf(0)], 1e-6);
        Assert.Equal(3, side[factors.Order.IndexOf(1)], 1e-6);
    }
}
