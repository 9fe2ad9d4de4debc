using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Storage;
using Pincer.Common;
using Pincer.LinearAlgebra;

namespace Pincer.Tests.LinearAlgebra;

public class OrderingTests
{
    public static TheoryData<string> Shapes => ["grid", "band", "random", "control", "arrow"];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void The_predicted_fill_is_exact_and_close_to_that_of_a_reference_ordering(string shape)
    {
        SampleMatrix matrix = Sample(shape);
        AdjacencyGraph graph = GraphOf(matrix);
        int[] order = MinimumDegree.Order(graph, default);
        long predicted = new EliminationTree(graph, order, default).EntryCount + matrix.Size;

        CompressedColumnStorage<double> definite = DefiniteLike(matrix);
        Assert.Equal(SparseCholesky.Create(definite, order).NonZerosCount, predicted);
        Assert.InRange(predicted, 0, 1.1 * SparseCholesky.Create(definite, ColumnOrdering.MinimumDegreeAtPlusA).NonZerosCount);
    }

    [Fact]
    public void Every_unknown_is_ordered_once_and_no_zero_diagonal_is_left_on_its_own()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            SampleMatrix matrix = SampleMatrices.Indefinite(random, random.Next(1, 80), random.Next(80), random.Next(1, 7));
            AdjacencyGraph graph = GraphOf(matrix);
            bool[] isZero = matrix.ZeroDiagonals();
            int[] order = ZeroDiagonals.Postpone(graph, MinimumDegree.Order(graph, default), isZero);
            Assert.Equal(Enumerable.Range(0, matrix.Size), order.Order());
            for (int step = 0; step < order.Length; step++)
            {
                ReadOnlySpan<int> neighbours = graph[order[step]];
                if (isZero[order[step]] && !neighbours.IsEmpty)
                    Assert.True(neighbours.ContainsAny(order.AsSpan(0, Math.Min(step + 2, order.Length))), $"seed {seed}");
            }
        }
    }

    [Fact]
    public void A_small_ordering_predicts_its_fill_exactly_and_begins_with_a_diagonal_that_is_there()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            int variables = random.Next(1, 40), rows = seed % 10 == 0 ? SmallOrdering.MostUnknowns - variables : random.Next(24);
            SampleMatrix matrix = SampleMatrices.Indefinite(random, variables, rows, random.Next(1, 7));
            (int[] starts, int[] indices, _) = matrix.Compress();
            bool[] isZero = matrix.ZeroDiagonals();

            var ordering = new SmallOrdering(new SymmetricPattern(matrix.Size, starts, indices), isZero);

            Assert.Equal(Enumerable.Range(0, matrix.Size), ordering.Order.Order());
            int fill = SparseCholesky.Create(DefiniteLike(matrix), ordering.Order).NonZerosCount;
            Assert.Equal(fill, ordering.EntryCount + matrix.Size);
            Assert.Equal(isZero.All(zero => zero), isZero[ordering.Order[0]]);
        }
    }

    [Theory]
    [InlineData(new[] { 0, 1, 2 }, new[] { 1, 1 })]
    [InlineData(new[] { 0, 2, 3 }, new[] { 0, 2, 1 })]
    [InlineData(new[] { 0, 3, 4 }, new[] { 0, 1, 1, 1 })]
    [InlineData(new[] { 0, 2, 2 }, new[] { 0, 1 })]
    [InlineData(new[] { 0, 1, 3 }, new[] { 0, 1 })]
    public void A_malformed_pattern_is_refused(int[] starts, int[] rows) =>
        Assert.Throws<ArgumentException>(() => new SymmetricPattern(2, starts, rows));

    [Fact]
    public void A_factor_too_large_for_the_memory_is_refused() =>
        Assert.Throws<InsufficientMemoryException>(() => MemoryBudget.Demand(1L << 40));

    private static SampleMatrix Sample(string shape) => shape switch
    {
        "grid" => SampleMatrices.Grid(60),
        "band" => SampleMatrices.Ring(1000, 0, 1, 4, 9, 16),
        "random" => SampleMatrices.Indefinite(new Random(1), 400, 300, 3),
        "control" => SampleMatrices.Control(300),
        _ => SampleMatrices.DenseRows(1000, 3),
    };

    private static AdjacencyGraph GraphOf(SampleMatrix matrix)
    {
        (int[] starts, int[] rows, _) = matrix.Compress();
        return new AdjacencyGraph(new SymmetricPattern(matrix.Size, starts, rows));
    }

    private static CompressedColumnStorage<double> DefiniteLike(SampleMatrix matrix)
    {
        var entries = new CoordinateStorage<double>(matrix.Size, matrix.Size, 1);
        foreach ((int row, int column, _) in matrix.Entries)
        {
            entries.At(row, column, row == column ? matrix.Size : 1);
            entries.At(column, row, 1);
        }
        return SparseMatrix.OfIndexed(entries);
    }
}
