using Pincer.Search.Bounding;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Cuts;

/// <summary>Gomory's cuts: the rounding cuts of the tableau's rows whose basic integers are the most fractional.</summary>
internal sealed class GomorySeparator(Workbench bench, RoundingSearch search)
{
    private const int MostRows = 120;
    private const double SmallestFraction = 0.01;

    /// <summary>A multiplier below this share of the largest in its row of the tableau is noise.</summary>
    private const double SmallestMultiplier = 1e-10;

    /// <summary>A cut may have so many entries, and a share of the columns more.</summary>
    private const int EntriesOfShortCut = 60;
    private const double LargestShareOfColumns = 0.25;

    /// <summary>
    /// A tableau that gives this many cuts in a row that are too long is dense, and the other rows are left alone.
    /// </summary>
    private const int MostLongCuts = 6;

    private readonly LinearRelaxation relaxation = bench.Relaxation;
    private readonly Combination sum = new(bench.Ranges.Length);

    public long Work => sum.Work;

    public void Separate(ReadOnlySpan<double> point, List<LinearRow> cuts)
    {
        double longest = EntriesOfShortCut + (LargestShareOfColumns * point.Length);
        var multipliers = new double[relaxation.Rows.Length];
        int longCuts = 0;
        foreach ((_, int position) in FractionalPositions(point).Take(MostRows))
        {
            relaxation.Simplex.BasisInverseRow(position, multipliers);
            Combine(multipliers, point);
            if (search.Plain(sum, point) is not { } cut)
                continue;
            longCuts = cut.Length > longest ? longCuts + 1 : 0;
            if (longCuts == 0)
                cuts.Add(cut);
            if (longCuts == MostLongCuts)
                return;
        }
    }

    private List<(double Nearness, int Position)> FractionalPositions(ReadOnlySpan<double> point)
    {
        List<(double, int)> positions = [];
        for (int position = 0; position < relaxation.Rows.Length; position++)
        {
            int column = relaxation.Simplex.BasicVariable(position);
            if (column >= point.Length || !bench.Region.IsInteger[column])
                continue;
            if (Math.Abs(point[column] - Math.Round(point[column])) is > SmallestFraction and double fraction)
                positions.Add((-fraction, position));
        }

        positions.Sort();
        return positions;
    }

    private void Combine(double[] multipliers, ReadOnlySpan<double> point)
    {
        double largest = 0;
        foreach (double multiplier in multipliers)
            largest = double.MaxNative(largest, Math.Abs(multiplier));
        sum.Clear();
        for (int row = 0; row < multipliers.Length; row++)
        {
            if (Math.Abs(multipliers[row]) > SmallestMultiplier * largest)
                sum.Add(relaxation.Rows[row], multipliers[row], point);
        }
    }
}
