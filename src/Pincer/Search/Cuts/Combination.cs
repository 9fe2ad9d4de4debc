using System.Runtime.InteropServices;
using Pincer.Common;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Search.Cuts;

/// <summary>A weighted sum of rows in ordinary doubles, in which to look for a cut.</summary>
internal sealed class Combination(int columnCount)
{
    private readonly double[] coefficients = new double[columnCount];
    private readonly bool[] isListed = new bool[columnCount];
    private readonly GrowingArray<int> columns = new();
    private readonly List<RowMultiple> rows = [];
    private readonly GrowingArray<double> slacks = new();

    public ReadOnlySpan<int> Columns => columns.Span;

    public ReadOnlySpan<RowMultiple> Rows => CollectionsMarshal.AsSpan(rows);

    /// <summary>Beside <see cref="Rows"/>, each one's slack at the point.</summary>
    public ReadOnlySpan<double> Slacks => slacks.Span;

    /// <summary>The same sum of the rows' sides.</summary>
    public double Side { get; private set; }

    public long Work { get; private set; }

    public double this[int column] => coefficients[column];

    public bool Holds(LinearRow row)
    {
        foreach (RowMultiple multiple in Rows)
        {
            if (multiple.Row == row)
                return true;
        }

        return false;
    }

    public void Clear()
    {
        foreach (int column in columns.Span)
            (coefficients[column], isListed[column]) = (0, false);
        columns.Count = slacks.Count = 0;
        rows.Clear();
        Side = 0;
    }

    /// <summary>Adds a row, with its slack measured from the side that is nearer at the point.</summary>
    public void Add(LinearRow row, double multiplier, ReadOnlySpan<double> point)
    {
        const double Cancellation = 1e-11;
        double activity = 0;
        for (int entry = 0; entry < row.Length; entry++)
        {
            int column = row.Columns[entry];
            if (!isListed[column])
                columns.Add(column);
            isListed[column] = true;
            double term = multiplier * row.Values[entry], sum = coefficients[column] + term;
            coefficients[column] = Math.Abs(sum) <= Cancellation * Math.Abs(term) ? 0 : sum;
            activity += row.Values[entry] * point[column];
        }

        bool isFromUpper = row.Upper - activity <= activity - row.Lower;
        rows.Add(new(row, multiplier, isFromUpper));
        slacks.Add(Math.Max(isFromUpper ? row.Upper - activity : activity - row.Lower, 0));
        Side += multiplier * (isFromUpper ? row.Upper : row.Lower);
        Work += 2 * row.Length;
    }
}
