using Pincer.Common;
using Pincer.LinearAlgebra;

namespace Pincer.Minimizers.Subgradient;

/// <summary>
/// Coordinates for the moves that keep the fixed variables and the linear equalities: an orthonormal basis of their
/// null space, in variables divided by their sizes.
/// </summary>
internal sealed class Subspace
{
    private const double Dependent = 1e-11;

    // Variables that no equality reads are coordinates as they are; the others share the basis.
    private readonly int[] plain, tied;
    private readonly double[] sizes, scratch;
    private readonly List<double[]> normals = [], basis = [];

    // Each independent equality's row, and its parts along the normals up to its own.
    private readonly List<(int Row, double[] Parts)> kept = [];

    /// <param name="sizes">Each variable's size; 0 for one that is fixed.</param>
    /// <param name="equalities">The linear equalities.</param>
    /// <param name="deadline">Polled while the basis is built.</param>
    public Subspace(double[] sizes, LinearEquality[] equalities, Deadline deadline)
    {
        this.sizes = sizes;
        var isTied = new bool[sizes.Length];
        foreach (LinearEquality equality in equalities)
        {
            foreach (int variable in equality.Variables)
                isTied[variable] = true;
        }

        plain = [.. Enumerable.Range(0, sizes.Length).Where(variable => sizes[variable] > 0 && !isTied[variable])];
        tied = [.. Enumerable.Range(0, sizes.Length).Where(variable => sizes[variable] > 0 && isTied[variable])];
        scratch = new double[tied.Length];
        MemoryBudget.Require(tied.Length * (tied.Length / 4.0), "The null space of the equalities");
        foreach (LinearEquality equality in equalities)
        {
            deadline.ThrowIfPassed();
            AddNormal(equality);
        }

        CompleteBasis(deadline);
    }

    public int Dimension => plain.Length + basis.Count;

    public ReadOnlySpan<double> Sizes => sizes;

    /// <summary>Adds the move that the coordinates stand for to a point.</summary>
    public void Move(ReadOnlySpan<double> coordinates, Span<double> point)
    {
        for (int index = 0; index < plain.Length; index++)
            point[plain[index]] += sizes[plain[index]] * coordinates[index];
        Array.Clear(scratch);
        for (int index = 0; index < basis.Count; index++)
            Vectors.AddMultiple(coordinates[plain.Length + index], basis[index], scratch);
        AddScratch(point);
    }

    /// <summary>Turns a gradient by the variables into one by the coordinates.</summary>
    public void Reduce(ReadOnlySpan<double> gradient, Span<double> reduced)
    {
        for (int index = 0; index < plain.Length; index++)
            reduced[index] = sizes[plain[index]] * gradient[plain[index]];
        for (int index = 0; index < tied.Length; index++)
            scratch[index] = sizes[tied[index]] * gradient[tied[index]];
        for (int index = 0; index < basis.Count; index++)
            reduced[plain.Length + index] = Vectors.Dot(basis[index], scratch);
    }

    /// <summary>Moves a point to the nearest one that meets the independent equalities, given each row's value there.</summary>
    public void Restore(ReadOnlySpan<double> rows, Span<double> point)
    {
        var amounts = new double[kept.Count];
        Array.Clear(scratch);
        for (int index = 0; index < kept.Count; index++)
        {
            (int row, double[] parts) = kept[index];
            amounts[index] = -(rows[row] + Vectors.Dot(parts.AsSpan(0, index), amounts)) / parts[index];
            Vectors.AddMultiple(amounts[index], normals[index], scratch);
        }

        AddScratch(point);
    }

    private void AddScratch(Span<double> point)
    {
        for (int index = 0; index < tied.Length; index++)
            point[tied[index]] += sizes[tied[index]] * scratch[index];
    }

    private void AddNormal(LinearEquality equality)
    {
        double[] normal = new double[tied.Length], parts = new double[normals.Count + 1];
        for (int term = 0; term < equality.Variables.Length; term++)
        {
            int variable = equality.Variables[term];
            if (sizes[variable] > 0)
                normal[Array.BinarySearch(tied, variable)] = sizes[variable] * equality.Coefficients[term];
        }

        double length = Vectors.Norm(normal);
        Vectors.Orthogonalize(normals, normal, parts);
        parts[^1] = Vectors.Norm(normal);
        if (!(parts[^1] > Dependent * length))
            return;
        Vectors.Scale(1 / parts[^1], normal);
        normals.Add(normal);
        kept.Add((equality.Row, parts));
    }

    // Each new vector grows from the axis that those before it cover least, so little of it cancels.
    private void CompleteBasis(Deadline deadline)
    {
        List<double[]> all = [.. normals];
        var covered = new double[tied.Length];
        for (int count = 0; count < tied.Length; count++)
        {
            if (count == all.Count)
            {
                deadline.ThrowIfPassed();
                var vector = new double[tied.Length];
                vector[Array.IndexOf(covered, covered.Min())] = 1;
                Vectors.Orthogonalize(all, vector, []);
                Vectors.Scale(1 / Vectors.Norm(vector), vector);
                all.Add(vector);
                basis.Add(vector);
            }

            for (int index = 0; index < tied.Length; index++)
                covered[index] += all[count][index] * all[count][index];
        }
    }
}
