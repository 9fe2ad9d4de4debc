using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Cuts;

/// <summary>The rows that may be chained at a point, since they hold there with little slack and are no switches.</summary>
internal sealed class TightRows
{
    /// <summary>Beside a row's largest coefficient.</summary>
    private const double LargestSlack = 0.1;

    /// <summary>Among rows that are equally tight, a short one brings in the fewest new columns.</summary>
    private const double CostOfEntry = 1e-5;

    private readonly LinearRow[] rows;
    private readonly double[] largestValues, slacks;

    /// <summary>By continuous column, the rows that hold it, and its coefficients there.</summary>
    private readonly List<(int Row, double Value)>?[] rowsOf;

    public TightRows(Workbench bench, Switches switches)
    {
        rows = Array.FindAll(bench.Plan.Rows, row => row.Length > 0 && !switches.IsSwitch(row));
        largestValues = Array.ConvertAll(rows, row => row.Values.Max(Math.Abs));
        slacks = new double[rows.Length];
        rowsOf = new List<(int, double)>?[bench.Ranges.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            for (int entry = 0; entry < rows[row].Length; entry++)
            {
                if (!bench.Region.IsInteger[rows[row].Columns[entry]])
                    (rowsOf[rows[row].Columns[entry]] ??= []).Add((row, rows[row].Values[entry]));
            }
        }
    }

    public List<LinearRow> All { get; } = [];

    public void Measure(ReadOnlySpan<double> point)
    {
        All.Clear();
        for (int row = 0; row < rows.Length; row++)
        {
            slacks[row] = -rows[row].Violation(point) / largestValues[row];
            if (slacks[row] <= LargestSlack)
                All.Add(rows[row]);
        }
    }

    /// <summary>
    /// The tightest row that is not in a chain yet and holds a column, with the multiplier that cancels its term.
    /// </summary>
    public (LinearRow Row, double Multiplier)? Link(int column, double coefficient, List<LinearRow> chain)
    {
        if (rowsOf[column] is not { } candidates)
            return null;
        ((LinearRow, double)? best, double least) = (null, LargestSlack);
        foreach ((int row, double value) in candidates)
        {
            if (slacks[row] + (CostOfEntry * rows[row].Length) is double cost && cost < least && !chain.Contains(rows[row]))
                (best, least) = ((rows[row], -coefficient / value), cost);
        }

        return best;
    }
}
