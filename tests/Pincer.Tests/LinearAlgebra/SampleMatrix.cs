using Pincer.LinearAlgebra;

namespace Pincer.Tests.LinearAlgebra;

/// <summary>A symmetric matrix written entry by entry, in either triangle. Repeated entries add up.</summary>
internal sealed class SampleMatrix(int size)
{
    private readonly Dictionary<(int Column, int Row), double> entries =
        Enumerable.Range(0, size).ToDictionary(index => (index, index), _ => 0.0);

    public int Size => size;

    public IEnumerable<(int Row, int Column, double Value)> Entries =>
        entries.Select(entry => (entry.Key.Row, entry.Key.Column, entry.Value));

    public void Add(int row, int column, double value)
    {
        (int, int) key = (Math.Min(row, column), Math.Max(row, column));
        entries[key] = entries.GetValueOrDefault(key) + value;
    }

    public (int[] Starts, int[] Rows, double[] Values) Compress()
    {
        var sorted = entries.OrderBy(entry => ((long)entry.Key.Column << 32) + entry.Key.Row).ToArray();
        int[] starts = new int[size + 1];
        for (int index = 0; index < sorted.Length; index++)
            starts[sorted[index].Key.Column + 1] = index + 1;
        return (starts, [.. sorted.Select(entry => entry.Key.Row)], [.. sorted.Select(entry => entry.Value)]);
    }

    public bool[] ZeroDiagonals() => [.. Enumerable.Range(0, size).Select(index => entries[(index, index)] == 0)];

    public (SymmetricSolver Solver, double[] Values) Prepare(bool hint = true)
    {
        (int[] starts, int[] rows, double[] values) = Compress();
        var structure = SymmetricStructure.Analyze(size, starts, rows, default, hint ? ZeroDiagonals() : null);
        return (structure.CreateSolver(default), values);
    }

    public double[] Times(double[] vector, bool absolute = false)
    {
        double[] product = new double[size];
        foreach ((int row, int column, double value) in Entries)
        {
            product[row] += absolute ? Math.Abs(value * vector[column]) : value * vector[column];
            if (row != column)
                product[column] += absolute ? Math.Abs(value * vector[row]) : value * vector[row];
        }
        return product;
    }

    /// <summary>The same matrix in other units, which has the same inertia.</summary>
    public SampleMatrix Scaled(double[] scales)
    {
        var scaled = new SampleMatrix(size);
        foreach ((int row, int column, double value) in Entries)
            scaled.Add(row, column, value * scales[row] * scales[column]);
        return scaled;
    }
}
