using Pincer.Search.Branching;
using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Cuts;

/// <summary>
/// From both literals of each fractional binary, looks for a clique and for implied bounds that cut a point off.
/// </summary>
internal sealed class ImplicationSeparator(Workbench bench)
{
    private const double SmallestViolation = 1e-3;

    private readonly Implications implications = new(bench.Region, bench.Contractor);

    public long Work => implications.Work;

    public void Separate(ReadOnlySpan<double> point, List<LinearRow> cuts, long work)
    {
        implications.LastWork = bench.Contractor.Work + work;
        long end = Work + work;
        foreach (int variable in bench.Problem.Integers)
        {
            if (Work > end || !implications.IsBinary(variable) || !IntegerBranching.IsFractional(point[variable]))
                continue;
            Separate(Literal.Of(variable, isNegated: false), point, cuts);
            Separate(Literal.Of(variable, isNegated: true), point, cuts);
        }
    }

    private void Separate(Literal literal, ReadOnlySpan<double> point, List<LinearRow> cuts)
    {
        implications.AddBoundCuts(literal, point, SmallestViolation, cuts);
        if (implications.CliqueCut(literal, point, SmallestViolation) is { } cut)
            cuts.Add(cut);
    }
}
