using Pincer.Intervals;
using Pincer.Search.Bounding;
using Pincer.Search.Branching;
using Pincer.Search.Points;

namespace Pincer.Search.Tree;

/// <summary>
/// Plunges from the nodes of a batch, on a workbench of its own. It touches nothing that another explorer does but the store, so
/// what comes of a batch depends only on the batches that it was given.
/// </summary>
internal sealed class Explorer : ILane
{
    /// <summary>A plunge goes on while its bound is within this share of the gap from the least bound.</summary>
    private const double PlungeShare = 0.3;

    /// <summary>And for at most this many splits of continuous columns, which seldom lead to a point, or of any kind.</summary>
    private const int LongestSpatialPlunge = 8, LongestPlunge = 2000;

    /// <summary>A cut that has been slack at this many splits in a row is dropped.</summary>
    private const int CutPatience = 2;

    private readonly Workbench bench;
    private readonly RegionBounder bounder;
    private readonly PointFinder points;
    private readonly Tightener tightener;
    private readonly NodeExaminer examiner;
    private readonly Navigator navigator;
    private Root? root;
    private double appliedCutoff = double.PositiveInfinity, leastElsewhere;
    private bool hasClosedOpenColumns;

    public Explorer(Workbench bench, ForkStore store)
    {
        this.bench = bench;
        bounder = new(bench);
        (points, tightener) = (new(bench, bounder), new(bench, bounder));
        examiner = new(bench, bounder, points, tightener);
        navigator = new(bench, store);
    }

    public Batch Batch { get; } = new();

    public SearchContext Context => bench.Context;

    public long Work => Context.Effort.Work;

    public Pseudocosts Pseudocosts => examiner.Pseudocosts;

    /// <summary>The variables' ranges in the first region, as far as this explorer has narrowed it.</summary>
    public Interval[] Box => bench.Ranges[..bench.Problem.VariableCount];

    /// <summary>Does the work on the first region, from a bound that holds already.</summary>
    public RegionBound SolveRoot(RegionBound known)
    {
        root = new RootSolver(bench, bounder, points, tightener.Optimizer).Solve(known);
        return root.Bound;
    }

    /// <summary>Another explorer of the same tree, for a context of its own.</summary>
    public Explorer Twin(SearchContext context, ForkStore store) => new(bench.Twin(context), store) { root = root };

    /// <summary>Works through <see cref="Batch"/>, and leaves the region at the root.</summary>
    public void RunTask()
    {
        long end = bench.Effort.Work + Batch.MostWork;
        for (int next = 0; next < Batch.Lent.Count; next++)
        {
            if (bench.Effort.Work > end || IsStopped() || !NarrowRoot())
            {
                Batch.Open.Add(Batch.Lent[next]);
                continue;
            }

            leastElsewhere = Batch.LeastElsewhere;
            if (next + 1 < Batch.Lent.Count)
                leastElsewhere = Math.Min(leastElsewhere, Batch.Lent[next + 1].Bound.Estimate);
            Plunge(Batch.Lent[next]);
            navigator.GoToRoot();
        }

        bench.ChargeWork();
    }

    private bool IsStopped() =>
        Batch.IsRootEmpty || Batch.WantsRestart || bench.Effort.Limit is not null
        || (Context.Settings.StopsAtFirstPoint && bench.Incumbent.Best is not null);

    /// <summary>Narrows the first region for good by what has been learnt. False if this tree is then at its end.</summary>
    private bool NarrowRoot()
    {
        _ = bench.LowerCutoff();
        Batch.IsRootEmpty = !(ApplyCutoff() && CloseOpenColumns());
        Batch.WantsRestart = !Batch.IsRootEmpty && Batch.NodesBeforeRestart is { } nodes && !bounder.Closes(root!.Bound)
            && Presolver.HasNarrowedMuch(bench, nodes);
        return !Batch.IsRootEmpty && !Batch.WantsRestart;
    }

    private bool ApplyCutoff()
    {
        if (!(bench.Contractor.Cutoff < appliedCutoff))
            return true;
        appliedCutoff = bench.Contractor.Cutoff;
        bench.Contractor.WakeObjective();
        bool isKept = bench.Propagate("the first region's reduced costs", root!.TightenByReducedCosts(bench.Contractor));
        bench.Region.Commit();
        return isKept;
    }

    private bool CloseOpenColumns()
    {
        if (!Batch.IsSecondTry || hasClosedOpenColumns)
            return true;
        hasClosedOpenColumns = true;
        bench.Relaxation.Load(root!.Start);
        bool isKept = tightener.Optimizer.CloseOpenColumns(root.TighteningWork);
        bench.Region.Commit();
        return isKept;
    }

    /// <summary>Examines a node, and then one part of each split for as long as that looks promising.</summary>
    private void Plunge(Node node)
    {
        if (node.Bound.Proved >= bench.Incumbent.ClosingLevel)
        {
            Batch.Settled = Batch.Settled.Least(node.Bound);
            return;
        }

        try
        {
            int spatialSplits = 0;
            for (bool isKept = navigator.GoTo(node); isKept; isKept = navigator.Descend(node))
            {
                bench.Effort.CountNode();
                Verdict verdict = examiner.Examine(node);
                if (verdict.Split is not { } split)
                {
                    SetAside(node with { Bound = verdict.Bound });
                    return;
                }

                node = Branch(node, split, verdict);
                spatialSplits += split.IsSpatial ? 1 : 0;
                if (!GoesOn(node, spatialSplits))
                {
                    Batch.Open.Add(node);
                    return;
                }
            }
        }
        catch (OperationCanceledException) when (Context.Settings.Deadline.HasPassed)
        {
            Batch.Open.Add(node);
        }
    }

    /// <summary>Leaves one part of a split open, and returns the more promising one.</summary>
    private Node Branch(Node node, Split split, Verdict verdict)
    {
        bench.Relaxation.PurgeCuts(CutPatience);
        Fork fork = navigator.Fork(node, split);
        fork.Value = verdict.Value;
        Batch.Open.Add(new(fork, !split.PrefersHigh, verdict.Bound));
        leastElsewhere = Math.Min(leastElsewhere, verdict.Bound.Estimate);
        return new(fork, split.PrefersHigh, verdict.Bound);
    }

    private bool GoesOn(Node node, int spatialSplits)
    {
        if (IsStopped() || node.Depth % LongestPlunge == 0)
            return false;
        double gap = bench.Incumbent.ClosingLevel - leastElsewhere;
        return Batch.IsDepthFirst || (spatialSplits < LongestSpatialPlunge && double.IsFinite(leastElsewhere)
            && node.Bound.Estimate - leastElsewhere <= PlungeShare * gap);
    }

    /// <summary>Takes the current region, which is a node's and has no split.</summary>
    private void SetAside(Node node)
    {
        double level = bench.Incumbent.ClosingLevel;
        if (node.Bound.Proved < level && node.Bound.Estimate >= level && Batch.MayDoubt)
            Batch.Doubtful.Add(node);
        else
            Batch.Settled = Batch.Settled.Least(node.Bound.Estimate < level ? Settle(node.Bound) : node.Bound);
    }

    /// <summary>
    /// A region that can be neither split nor closed. A single point is judged on the formulas as written. Where integers have
    /// been fixed, large constants beside them have cost the bound its digits, and a problem in which they are constants has them
    /// back.
    /// </summary>
    private RegionBound Settle(RegionBound bound)
    {
        Interval[] box = Box;
        if (Array.TrueForAll(box, range => range.IsPoint)
            && bench.Incumbent.Check.Refutes(Array.ConvertAll(box, range => range.Lower)))
            return RegionBound.Empty;
        if (bench.Problem.Integers.Length == 0 || !Array.TrueForAll(bench.Problem.Integers, variable => box[variable].IsPoint))
            return bound;
        return GlobalSearch.Explore(Context, box, bound).Bound;
    }
}
