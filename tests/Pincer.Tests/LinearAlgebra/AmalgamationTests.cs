using Pincer.LinearAlgebra;

namespace Pincer.Tests.LinearAlgebra;

public class AmalgamationTests
{
    [Fact]
    public void The_remainders_of_a_triangle_of_rows_take_no_more_than_a_few_dense_matrices()
    {
        // Row t reads the variables up to t. Apart, its remainder has t² entries.
        const int Periods = 500, Size = 2 * Periods;
        List<int> starts = [0], rows = [];
        for (int column = 0; column < Size; column++)
        {
            rows.AddRange([column, .. Enumerable.Range(Periods + column, Math.Max(Periods - column, 0))]);
            starts.Add(rows.Count);
        }

        AssemblyTree tree = SymmetricStructure.Analyze(Size, [.. starts], [.. rows], default).Fronts(default);
        double entries = Enumerable.Range(0, tree.Count)
            .Sum(front => Math.Pow(tree.BorderStarts[front + 1] - tree.BorderStarts[front], 2));
        Assert.InRange(entries, 0, 8.0 * Size * Size);
    }
}
