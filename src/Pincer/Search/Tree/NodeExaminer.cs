using Pincer.Search.Bounding;
using Pincer.Search.Branching;
using Pincer.Search.Points;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Search.Tree;

/// <summary>What came of a region: its bound, and a split unless the bound closes it or nothing can be split.</summary>
/// <param name="Bound">Holds for the whole region.</param>
/// <param name="Split">How to go on.</param>
/// <param name="Value">The value of its relaxation; NaN if it has none.</param>
internal readonly record struct Verdict(RegionBound Bound, Split? Split = null, double Value = double.NaN);

/// <summary>Does the work of one node: bounds the current region, looks for points in it, and chooses its split.</summary>
internal sealed class NodeExaminer
{
    /// <summary>Strong branching may narrow a region this often before it is split all the same.</summary>
    private const int MostNarrowings = 20;

    private readonly Workbench bench;
    private readonly RegionBounder bounder;
    private readonly PointFinder points;
    private readonly IntegerBranching integers;
    private readonly SpatialBranching spatial;
    private readonly Tightener tightener;
    private readonly Enumeration enumeration;
    private readonly double[] solution;

    public NodeExaminer(Workbench bench, RegionBounder bounder, PointFinder points, Tightener tightener)
    {
        (this.bench, this.bounder, this.points, this.tightener) = (bench, bounder, points, tightener);
        (integers, spatial) = (new(bench, bounder), new(bench));
        enumeration = new(bench);
        solution = new double[bench.Ranges.Length];
    }

    public Pseudocosts Pseudocosts => integers.Pseudocosts;

    public Verdict Examine(Node node)
    {
        if (!tightener.BeforeBound(node))
            return new(RegionBound.Empty);
        RegionBound bound = bounder.Bound(node.Bound, isRoot: false);
        RecordGain(node, bound);
        if (bound.HasPoint && !bounder.Closes(bound))
            bound = Enumerate(bound);
        if (bound.HasPoint && !bounder.Closes(bound))
            bound = tightener.AfterBound(node, bound);
        for (int narrowings = 0; ; narrowings++)
        {
            if (bounder.Closes(bound))
                return new(bound);
            ReadSolution(bound);
            double value = bound.HasPoint ? bench.Relaxation.Value : double.NaN;
            bool isWhole = !bound.HasPoint || bounder.IsWhole(solution);
            bool? hopeless = null;
            Split? split = isWhole ? ChooseAtWholePoint(bound) : integers.Choose(out hopeless) ?? integers.ChooseAny(solution);
            if (hopeless is not { } isHighHopeless || narrowings == MostNarrowings)
            {
                points.AtNode(solution, bound, isWhole, isNeeded: split is null);
                _ = bench.LowerCutoff();
                return bounder.Closes(bound) ? new(bound) : new(bound, split ?? ChooseWithoutGuidance(), value);
            }

            bool isKept = bench.Contractor.Restrict(split!.Value.Column, split.Value.Part(!isHighHopeless));
            bound = bench.Propagate("strong branching", isKept) ? bounder.Bound(bound, isRoot: false) : RegionBound.Empty;
        }
    }

    private RegionBound Enumerate(RegionBound bound)
    {
        if (enumeration.TryBound() is not { } least)
            return bound;
        least = bounder.WithOffset(least);
        bench.Witness?.CheckBound("an enumeration", least);
        ReadSolution(bound);
        enumeration.MoveToLeast(solution);
        points.TryPoint(solution);
        _ = bench.LowerCutoff();
        bound = bound.Raised(least, least);
        enumeration.Judge(hasPaid: bounder.Closes(bound));
        return bound;
    }

    private void RecordGain(Node node, RegionBound bound)
    {
        double value = bound.HasPoint ? bench.Relaxation.Value : Math.Min(bound.Estimate, bench.Contractor.Cutoff);
        if (node.Fork is not null && (bound.HasPoint || bounder.Closes(bound)))
            integers.Pseudocosts.Record(node.Fork.Split, node.IsHigh, value - node.Fork.Value);
    }

    private void ReadSolution(RegionBound bound)
    {
        if (bound.HasPoint)
        {
            bench.Relaxation.Point.CopyTo(solution);
            return;
        }

        for (int column = 0; column < solution.Length; column++)
            solution[column] = Envelope.Inside(bench.Ranges[column]);
    }

    private Split? ChooseAtWholePoint(RegionBound bound) =>
        bound.HasPoint ? spatial.Choose(solution) : spatial.ChooseBlindly(solution);

    /// <summary>
    /// The solution meets every formula, yet the region is open: the fault is rounding, or a point that was not accepted.
    /// </summary>
    private Split? ChooseWithoutGuidance() =>
        integers.ChooseLeak(solution) ?? integers.ChooseAny(solution)
            ?? (bench.Plan.IsConvex ? null : spatial.ChooseBlindly(solution));
}
