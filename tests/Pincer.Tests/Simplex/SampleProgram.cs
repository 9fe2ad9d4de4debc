using Pincer.Simplex;

namespace Pincer.Tests.Simplex;

/// <summary>
/// A dense copy of a solver's program, which checks each answer by its certificate: duality needs no second solver.
/// </summary>
internal sealed class SampleProgram
{
    private const double Infinity = double.PositiveInfinity;

    private readonly Random random;
    private readonly double[] planted;
    private readonly double[] units;
    private readonly double density;
    private readonly int decades;

    /// <summary>
    /// Small whole numbers, so that ties abound, in rows and columns whose units span so many decades each way. Every third
    /// seed has sparse factors, and the next changes over to them as it gains rows.
    /// </summary>
    public SampleProgram(int seed, int columns, int rows, double density = 0.5, int decades = 0, bool isFeasible = false)
    {
        (random, this.density, this.decades, IsFeasible) = (new Random(seed), density, decades, isFeasible);
        Solver = new SimplexSolver(columns, default);
        Solver.LargestDenseTableau = (seed % 3) switch { 0 => 0, 1 => columns * (rows + 7), _ => Solver.LargestDenseTableau };
        units = [.. Enumerable.Range(0, columns).Select(_ => NextUnit())];
        planted = [.. units.Select(unit => random.Next(-3, 4) * unit)];
        (Costs, Bounds) = (new double[columns], new (double, double)[columns]);
        for (int column = 0; column < columns; column++)
        {
            ChangeCost(column);
            ChangeBounds(column);
        }
        for (int row = 0; row < rows; row++)
            AddRow();
    }

    public SimplexSolver Solver { get; }

    public bool IsFeasible { get; }

    public double[] Costs { get; }

    public (double Lower, double Upper)[] Bounds { get; }

    public List<Row> Rows { get; } = [];

    public void ChangeCost(int column) => Solver.SetCost(column, Costs[column] = random.Next(-4, 5) / units[column]);

    public void ChangeBounds(int column)
    {
        Bounds[column] = Around(planted[column], units[column]);
        Solver.SetBounds(column, Bounds[column].Lower, Bounds[column].Upper);
    }

    public void AddRow()
    {
        Row row = NextRow([.. Enumerable.Range(0, Costs.Length).Where(_ => random.NextDouble() < density)]);
        Rows.Add(row);
        Solver.AddRow(row.Columns, row.Values, row.Lower, row.Upper);
    }

    public void ChangeRow(int index)
    {
        Row row = Rows[index] = NextRow(Rows[index].Columns);
        Solver.SetRowValues(index, row.Values);
        Solver.SetRowBounds(index, row.Lower, row.Upper);
    }

    public void RemoveRow(int index)
    {
        Solver.RemoveRows([.. Rows.Select((_, other) => other == index)]);
        Rows.RemoveAt(index);
    }

    public LinearStatus SolveAndCheck()
    {
        LinearStatus status = Solver.Solve();
        if (status == LinearStatus.Infeasible)
        {
            Assert.False(IsFeasible);
            Assert.True(DualBound(Solver.InfeasibilityRay.ToArray(), new double[Costs.Length]) > 0);
            return status;
        }
        Assert.Contains(status, new[] { LinearStatus.Optimal, LinearStatus.Unbounded });
        double[] point = Solver.Values.ToArray();
        AssertWithin(point, side => side);
        if (status == LinearStatus.Unbounded)
        {
            double[] ray = Solver.UnboundedRay.ToArray();
            double length = ray.Select((step, column) => Math.Abs(step) / units[column]).Max();
            AssertWithin([.. ray.Select(step => step / length)], side => double.IsFinite(side) ? 0 : side);
            Assert.True(Costs.Zip(ray, (cost, step) => cost * step).Sum() < 0);
            return status;
        }
        double objective = Costs.Zip(point, (cost, value) => cost * value).Sum();
        Assert.Equal(objective, Solver.Objective, 1e-7 * (1 + Math.Abs(objective)));
        Assert.Equal(objective, DualBound(Solver.Duals.ToArray(), Costs), 1e-6 * (1 + Math.Abs(objective)));
        return status;
    }

    /// <summary>The least of the Lagrangian over the box.</summary>
    public double DualBound(double[] multipliers, double[] costs)
    {
        double[] reduced = [.. costs];
        double bound = 0, size = 1e-3 * costs.Select((cost, column) => Math.Abs(cost) * units[column]).Max();
        foreach ((Row row, double multiplier) in Rows.Zip(multipliers).Where(pair => pair.Second != 0))
        {
            bound += multiplier * (multiplier > 0 ? row.Lower : row.Upper);
            size = Math.Max(size, Math.Abs(multiplier) * row.Unit);
            foreach ((int column, double value) in row.Columns.Zip(row.Values))
                reduced[column] -= multiplier * value;
        }
        return bound + reduced
            .Select((cost, column) => Math.Abs(cost) * units[column] < 1e-9 * size
                ? 0
                : cost * (cost > 0 ? Bounds[column].Lower : Bounds[column].Upper))
            .Sum();
    }

    private void AssertWithin(double[] point, Func<double, double> side)
    {
        foreach ((int column, (double lower, double upper)) in Bounds.Index())
            Assert.InRange(point[column], side(lower) - 1e-6 * units[column], side(upper) + 1e-6 * units[column]);
        foreach (Row row in Rows)
            Assert.InRange(row.At(point), side(row.Lower) - 1e-6 * row.Unit, side(row.Upper) + 1e-6 * row.Unit);
    }

    private double NextUnit() => Math.Pow(10, random.Next(-decades, decades + 1));

    private Row NextRow(int[] columns)
    {
        double unit = NextUnit();
        var row = new Row(columns, [.. columns.Select(column => random.Next(-4, 5) * unit / units[column])], 0, 0, unit);
        double center = Math.Round(row.At(planted) / unit) + (IsFeasible ? 0 : random.Next(-2, 3));
        (double lower, double upper) = Around(center * unit, unit);
        return row with { Lower = lower, Upper = upper };
    }

    private (double Lower, double Upper) Around(double center, double unit) => (
        random.Next(4) == 0 ? -Infinity : center - random.Next(3) * unit,
        random.Next(3) == 0 ? Infinity : center + random.Next(3) * unit);

    internal sealed record Row(int[] Columns, double[] Values, double Lower, double Upper, double Unit)
    {
        public double At(double[] point) => Columns.Zip(Values, (column, value) => value * point[column]).Sum();
    }
}
