using Pincer.Common;
using Pincer.LinearAlgebra;

namespace Pincer.Minimizers.Subgradient;

/// <summary>
/// Finds the weights, not negative unless a column is free, that bring a sum of columns nearest to a target: Lawson and
/// Hanson's active-set method on an updated QR factorization. Columns may be added between solves.
/// </summary>
internal sealed class NonNegativeLeastSquares(double[] target, Deadline deadline)
{
    private const double DependentIfFree = 1e-11;

    private const double Dependent = 1e-14;

    // The most rounds of one solve, against cycling.
    private const int BaseRounds = 30, RoundsPerRow = 5;

    private readonly List<Column> columns = [], active = [];

    // Q by columns, and the columns of R, for the active columns in order.
    private readonly List<double[]> basis = [], triangle = [];

    /// <summary>The target less the weighted columns.</summary>
    public double[] Residual { get; } = [.. target];

    public double WeightOf(int column) => columns[column].Weight / columns[column].Length;

    /// <summary>Takes over the array, and returns the column's number.</summary>
    public int Add(double[] entries, bool isFree = false)
    {
        double length = Vectors.Norm(entries);
        length = length > 0 ? length : 1;
        Vectors.Scale(1 / length, entries);
        columns.Add(new(entries, length, isFree));
        if (isFree)
            Enter(columns[^1]);
        return columns.Count - 1;
    }

    /// <summary>Improves the weights until no column helps, or the residual is as short as <paramref name="enough"/>.</summary>
    public void Solve(double enough)
    {
        Settle();
        for (int round = 0; round < BaseRounds + (RoundsPerRow * target.Length) && Vectors.Norm(Residual) > enough; round++)
        {
            deadline.ThrowIfPassed();
            if (MostPromising() is not Column column)
                return;
            if (Enter(column))
                Settle();
            column.IsBarred = !column.IsActive;
        }
    }

    private Column? MostPromising()
    {
        Column? best = null;
        double most = Dependent * Vectors.Norm(Residual);
        foreach (Column column in columns)
        {
            if (!column.IsActive && !column.IsBarred && Vectors.Dot(column.Entries, Residual) is double gain && gain > most)
                (best, most) = (column, gain);
        }

        return best;
    }

    private bool Enter(Column column)
    {
        deadline.ThrowIfPassed();
        double[] rest = [.. column.Entries], parts = new double[active.Count + 1];
        Vectors.Orthogonalize(basis, rest, parts);
        parts[^1] = Vectors.Norm(rest);
        column.IsBarred = !(parts[^1] > (column.IsFree ? DependentIfFree : Dependent));
        if (column.IsBarred)
            return false;
        Vectors.Scale(1 / parts[^1], rest);
        basis.Add(rest);
        triangle.Add(parts);
        active.Add(column);
        return column.IsActive = true;
    }

    // Moves toward the least-squares weights of the active columns, dropping each that reaches zero on the way.
    private void Settle()
    {
        while (true)
        {
            double[] wanted = LeastSquares();
            (int blocking, double share) = (-1, 1);
            for (int index = 0; index < active.Count; index++)
            {
                double weight = active[index].Weight, limit = weight / (weight - wanted[index]);
                if (!active[index].IsFree && wanted[index] < 0 && limit <= share)
                    (blocking, share) = (index, limit);
            }

            for (int index = 0; index < active.Count; index++)
            {
                double weight = (share * wanted[index]) + ((1 - share) * active[index].Weight);
                active[index].Weight = active[index].IsFree ? weight : Math.Max(weight, 0);
            }

            if (blocking < 0)
                return;
            Leave(blocking);
        }
    }

    private double[] LeastSquares()
    {
        var weights = new double[active.Count];
        target.CopyTo(Residual, 0);
        Vectors.Orthogonalize(basis, Residual, weights);
        for (int index = active.Count - 1; index >= 0; index--)
        {
            weights[index] /= triangle[index][index];
            Vectors.AddMultiple(-weights[index], triangle[index].AsSpan(0, index), weights);
        }

        return weights;
    }

    // Without the column, R has one entry below its diagonal from there on; rotations take those out.
    private void Leave(int position)
    {
        (active[position].IsActive, active[position].Weight) = (false, 0);
        active.RemoveAt(position);
        triangle.RemoveAt(position);
        for (int index = position; index < active.Count; index++)
        {
            double length = double.Hypot(triangle[index][index], triangle[index][index + 1]);
            double cosine = triangle[index][index] / length, sine = triangle[index][index + 1] / length;
            for (int later = index; later < active.Count; later++)
                Rotate(ref triangle[later][index], ref triangle[later][index + 1], cosine, sine);
            Vectors.Rotate(basis[index], basis[index + 1], cosine, sine);
        }

        basis.RemoveAt(active.Count);
    }

    private static void Rotate(ref double first, ref double second, double cosine, double sine) =>
        (first, second) = ((cosine * first) + (sine * second), (cosine * second) - (sine * first));

    private sealed class Column(double[] entries, double length, bool isFree)
    {
        public double[] Entries => entries;

        public double Length => length;

        public bool IsFree => isFree;

        public double Weight { get; set; }

        public bool IsActive { get; set; }

        /// <summary>Rounding alone made it look useful, so it is not tried again.</summary>
        public bool IsBarred { get; set; }
    }
}
