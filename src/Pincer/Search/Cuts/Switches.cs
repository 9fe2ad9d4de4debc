using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Cuts;

/// <summary>A row of one continuous column and one integer, which is a bound on the first that moves with the second.</summary>
/// <param name="Row">The row.</param>
/// <param name="Integer">The integer's column.</param>
/// <param name="Own">The continuous column's coefficient.</param>
/// <param name="Other">The integer's coefficient.</param>
internal sealed record Switch(LinearRow Row, int Integer, double Own, double Other);

/// <summary>For each continuous column, the switch that a point is nearest to, and how far it is from its bounds.</summary>
internal sealed class Switches
{
    private readonly Interval[] ranges;
    private readonly bool[] isInteger;
    private readonly List<(int Column, Switch Switch)> all = [];
    private readonly Switch?[] nearest;
    private readonly double[] switchDistances, distances;

    public Switches(Workbench bench)
    {
        (ranges, isInteger) = (bench.Ranges, bench.Region.IsInteger);
        nearest = new Switch?[ranges.Length];
        (switchDistances, distances) = (new double[ranges.Length], new double[ranges.Length]);
        foreach (LinearRow row in bench.Plan.Rows.Where(IsSwitch))
        {
            int own = isInteger[row.Columns[0]] ? 1 : 0;
            all.Add((row.Columns[own], new(row, row.Columns[1 - own], row.Values[own], row.Values[1 - own])));
        }
    }

    public bool IsSwitch(LinearRow row) => row.Length == 2 && isInteger[row.Columns[0]] != isInteger[row.Columns[1]];

    /// <summary>Null if the column has no switch.</summary>
    public Switch? Nearest(int column) => nearest[column];

    public double DistanceFromSwitch(int column) => switchDistances[column];

    /// <summary>From the nearest bound or switch.</summary>
    public double Distance(int column) => distances[column];

    public void Measure(ReadOnlySpan<double> point)
    {
        Array.Fill(switchDistances, double.PositiveInfinity);
        foreach ((int column, Switch candidate) in all)
        {
            double distance = Math.Max(-candidate.Row.Violation(point), 0) / Math.Abs(candidate.Own);
            if (distance < switchDistances[column])
                (switchDistances[column], nearest[column]) = (distance, candidate);
        }

        for (int column = 0; column < ranges.Length; column++)
        {
            double fromBounds = Math.Min(point[column] - ranges[column].Lower, ranges[column].Upper - point[column]);
            distances[column] = Math.Min(fromBounds, switchDistances[column]);
        }
    }
}
