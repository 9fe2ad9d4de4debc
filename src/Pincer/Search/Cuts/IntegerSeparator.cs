using Pincer.Search.Bounding;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Cuts;

/// <summary>One round of cuts that use integrality: covers, roundings of chains of rows, and Gomory's from the tableau.</summary>
internal sealed class IntegerSeparator
{
    private const int MostCuts = 150, MostTableauRows = 120;

    /// <summary>A multiplier below this share of the largest in its row of the tableau is noise.</summary>
    private const double SmallestMultiplier = 1e-10;

    /// <summary>A round's chains may take this much work for each entry of the problem.</summary>
    private const long ChainEffort = 1500;

    private readonly Workbench bench;
    private readonly LinearRelaxation relaxation;
    private readonly RoundingSearch search;
    private readonly AggregationSeparator chains;
    private readonly CoverSeparator covers;
    private readonly CutSelection selection;
    private readonly Combination tableauRow;

    public IntegerSeparator(Workbench bench)
    {
        (this.bench, relaxation) = (bench, bench.Relaxation);
        search = new(bench.Region);
        (chains, covers) = (new(bench, search), new(bench));
        (selection, tableauRow) = (new(bench.Ranges.Length), new(bench.Ranges.Length));
    }

    private long Work => search.Work + chains.Work + covers.Work + selection.Work + tableauRow.Work;

    /// <summary>Adds cuts for the relaxation's solution, and returns how many.</summary>
    public int Separate()
    {
        (double[] point, long before) = (relaxation.Point.ToArray(), Work);
        long entries = bench.Problem.ValuesOf.Length;
        List<LinearRow> cuts = [];
        covers.Separate(point, cuts);
        chains.Separate(point, cuts, ChainEffort * entries);
        SeparateGomory(point, cuts);
        List<LinearRow> chosen = selection.Select(cuts, point, MostCuts, 500 + (entries / 2));
        foreach (LinearRow cut in chosen)
            relaxation.Add(cut);
        bench.Effort.Charge(Work - before);
        return chosen.Count;
    }

    private void SeparateGomory(double[] point, List<LinearRow> cuts)
    {
        int longest = 60 + (point.Length / 4);
        var multipliers = new double[relaxation.Rows.Length];
        IEnumerable<int> positions = Enumerable.Range(0, multipliers.Length)
            .Select(position => (Position: position, Column: relaxation.Simplex.BasicVariable(position)))
            .Where(basic => basic.Column < point.Length && bench.Region.IsInteger[basic.Column])
            .Select(basic => (basic.Position, Distance: Math.Abs(point[basic.Column] - Math.Round(point[basic.Column]))))
            .Where(basic => basic.Distance > 0.01)
            .OrderByDescending(basic => basic.Distance)
            .Select(basic => basic.Position);
        foreach (int position in positions.Take(MostTableauRows))
        {
            relaxation.Simplex.BasisInverseRow(position, multipliers);
            double smallest = SmallestMultiplier * multipliers.Max(Math.Abs);
            tableauRow.Clear();
            for (int row = 0; row < multipliers.Length; row++)
            {
                if (Math.Abs(multipliers[row]) > smallest)
                    tableauRow.Add(relaxation.Rows[row], multipliers[row], point);
            }

            if (search.Plain(tableauRow, point) is { } cut && cut.Length <= longest)
                cuts.Add(cut);
        }
    }
}
