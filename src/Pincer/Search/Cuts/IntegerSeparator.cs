using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Cuts;

/// <summary>One round of cuts that use integrality: covers, implications, paths, roundings of chains, and Gomory's.</summary>
internal sealed class IntegerSeparator
{
    private const int MostCuts = 150;

    /// <summary>A round's cuts may have so many entries, and a share of the problem's more.</summary>
    private const int EntriesOfSmallRound = 500;
    private const double LargestShareOfEntries = 0.5;

    /// <summary>The work that a round may spend on chains, on paths and on implications, for each entry of the problem.</summary>
    private const long ChainEffort = 1500, PathEffort = 1500, ImplicationEffort = 200;

    private readonly Workbench bench;
    private readonly Switches switches;
    private readonly TightRows tightRows;
    private readonly RoundingSearch search;
    private readonly CoverSeparator covers;
    private readonly ImplicationSeparator implications;
    private readonly PathSeparator paths;
    private readonly AggregationSeparator chains;
    private readonly GomorySeparator gomory;
    private readonly CutSelection selection;

    public IntegerSeparator(Workbench bench)
    {
        this.bench = bench;
        switches = new(bench);
        tightRows = new(bench, switches);
        search = new(bench.Region, switches);
        covers = new(bench);
        implications = new(bench);
        paths = new(bench, tightRows);
        chains = new(bench.Ranges.Length, tightRows, switches, search);
        gomory = new(bench, search);
        selection = new(bench.Ranges.Length);
    }

    private long Work => search.Work + covers.Work + implications.Work + paths.Work + chains.Work + gomory.Work + selection.Work;

    /// <summary>Adds cuts for the relaxation's solution, and returns how many.</summary>
    public int Separate()
    {
        (double[] point, long before) = (bench.Relaxation.Point.ToArray(), Work);
        long entries = bench.Problem.ValuesOf.Length;
        switches.Measure(point);
        tightRows.Measure(point);
        List<LinearRow> cuts = [];
        covers.Separate(point, cuts);
        implications.Separate(point, cuts, ImplicationEffort * entries);
        paths.Separate(point, cuts, PathEffort * entries);
        chains.Separate(point, cuts, ChainEffort * entries);
        gomory.Separate(point, cuts);
        List<LinearRow> chosen = selection.Select(cuts, point, MostCuts, EntriesOfSmallRound + (LargestShareOfEntries * entries));
        foreach (LinearRow cut in chosen)
            bench.Relaxation.Add(cut);
        bench.Effort.Charge(Work - before + entries);
        return chosen.Count;
    }
}
