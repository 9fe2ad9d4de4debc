using Pincer.Intervals;
using Pincer.Search.Bounding;
using Pincer.Search.Branching;

namespace Pincer.Search.Tree;

/// <summary>How one tree ended.</summary>
/// <param name="Ending">Null if it asks to start again from <paramref name="Box"/>, which has narrowed much.</param>
/// <param name="Bound">
/// The least over the regions that were set aside or are still open, apart from points above the cutoff.
/// </param>
/// <param name="Box">The variables' ranges in the first region.</param>
internal sealed record TreeResult(SearchEnding? Ending, RegionBound Bound, Interval[] Box);

/// <summary>
/// Branch and bound on one problem, best bound first. It lends nodes to explorers, who either split each region into parts that
/// cover it or set it aside with its bound, so the least bound holds for the whole. A long search has several explorers whatever
/// the number of threads, which is why that number cannot change its course.
/// </summary>
internal sealed class BranchAndBound : IDispatcher
{
    /// <summary>Twice the threads of a small machine, so that those always find an explorer that is ready.</summary>
    private const int TeamSize = 4;

    /// <summary>In a team, a batch should take about this much work, and so outweigh its handing over.</summary>
    private const long BatchWork = 300_000;
    private const int LargestBatch = 64;

    /// <summary>Once the bracket cannot close, the search looks for points for as long again, and at least this long.</summary>
    private const long LastWork = 50_000_000;

    /// <summary>Progress is reported when the nodes have grown by one part in so many, or by this number.</summary>
    private const int PartsBetweenReports = 8, NodesBetweenReports = 256;

    private readonly SearchContext context;
    private readonly SearchSettings settings;
    private readonly ForkStore store = new();
    private readonly NodeQueue queue;
    private readonly SetAside setAside;
    private readonly Pseudocosts pseudocosts;
    private readonly List<Explorer> explorers;
    private readonly long nodeLimit;

    /// <summary>By explorer, the nodes that it may examine in the batch that it has, and its counts when it got that.</summary>
    private readonly (long Allowed, long Nodes, long Work)[] loans = new (long, long, long)[TeamSize];

    /// <summary>The best point of the batches collected.</summary>
    private Incumbent incumbent;

    /// <summary>The counts of the whole search, up to the batches collected.</summary>
    private long nodes, work;
    private long firstNode, lentNodes, firstWork, nextReport;
    private long? workWhenStuck;
    private int reportedVersion = -1;
    private bool mayRestart, mayFormTeam, isRootEmpty;
    private Explorer? restarting;

    public BranchAndBound(Workbench bench)
    {
        (context, settings, incumbent) = (bench.Context, bench.Context.Settings, bench.Incumbent);
        (queue, setAside) = (new(store, settings.QueueBytes), new(store, settings.NeedsProof));
        pseudocosts = new(bench.Ranges.Length);
        explorers = [new(bench, store)];
        nodeLimit = context.Effort.NodeLimit;
    }

    private bool WantsTeam => mayFormTeam && explorers.Count == 1 && work >= settings.WorkBeforeTeam && queue.Count >= TeamSize;

    /// <summary>Why no more nodes are lent, if the search must end with some still open.</summary>
    private SearchEnding? Interruption
    {
        get
        {
            if (incumbent.Best is not null && settings.StopsAtFirstPoint)
                return SearchEnding.FirstPoint;
            if (incumbent.Best is not null && settings.StopsWhenBoundless && queue.LeastEstimate == double.NegativeInfinity)
                return SearchEnding.Boundless;
            if (nodes >= nodeLimit)
                return SearchEnding.NodeLimit;
            bool isHopeless = work > (2 * workWhenStuck) + LastWork && setAside.IsStuck(incumbent);
            return context.Effort.Interruption ?? (isHopeless ? SearchEnding.Stuck : null);
        }
    }

    /// <param name="known">A bound that holds already.</param>
    /// <param name="mayRestart">Whether it may end by asking to start again.</param>
    /// <param name="mayFormTeam">Whether it may have more than one explorer.</param>
    public TreeResult Run(RegionBound known, bool mayRestart, bool mayFormTeam)
    {
        (this.mayRestart, this.mayFormTeam) = (mayRestart, mayFormTeam);
        queue.Add(new(null, false, explorers[0].SolveRoot(known)));
        (nodes, work) = (context.Effort.Nodes, context.Effort.Work);
        (firstNode, firstWork) = (nodes, work);
        TreeResult? result;
        while ((result = Result()) is null)
        {
            if (queue.Count == 0)
                setAside.BeginSecondTry(queue);
            if (WantsTeam)
                FormTeam();
            new Schedule(this, explorers).Run(settings.Threads);
        }

        context.Effort.NodeLimit = nodeLimit;
        context.Incumbent.Adopt(incumbent);
        foreach (Explorer twin in explorers[1..])
            context.Absorb(twin.Context);
        return result;
    }

    public bool TryAssign(int lane)
    {
        long unclaimed = nodeLimit - nodes;
        foreach ((long allowed, _, _) in loans)
            unclaimed -= allowed;
        if (queue.Count == 0 || unclaimed <= 0 || isRootEmpty || restarting is not null || WantsTeam || Interruption is not null)
            return false;
        Explorer explorer = explorers[lane];
        Effort effort = explorer.Context.Effort;
        loans[lane] = (Math.Max(unclaimed / explorers.Count, 1), effort.Nodes, effort.Work);
        effort.NodeLimit = effort.Nodes + loans[lane].Allowed;
        if (explorers.Count > 1)
        {
            explorer.Context.Incumbent.Adopt(incumbent);
            explorer.Pseudocosts.CopyFrom(pseudocosts);
        }

        Fill(explorer.Batch);
        return true;
    }

    public void Collect(int lane)
    {
        (Explorer explorer, Batch batch) = (explorers[lane], explorers[lane].Batch);
        nodes += explorer.Context.Effort.Nodes - loans[lane].Nodes;
        work += explorer.Context.Effort.Work - loans[lane].Work;
        loans[lane] = default;
        incumbent.Adopt(explorer.Context.Incumbent);
        pseudocosts.TakeNews(explorer.Pseudocosts);
        foreach (Node node in batch.Open)
            queue.Add(node);
        setAside.Add(batch);
        foreach (Node node in batch.Lent)
            store.Release(node);
        isRootEmpty |= batch.IsRootEmpty;
        restarting ??= batch.WantsRestart ? explorer : null;
        workWhenStuck ??= setAside.IsStuck(incumbent) ? work : null;
        batch.Clear();
        Report();
    }

    /// <summary>While no explorer has a batch: how the tree ends, or null if it goes on.</summary>
    private TreeResult? Result()
    {
        if (isRootEmpty)
            return new(SearchEnding.Closed, RegionBound.Empty, []);
        SearchEnding? ending = queue.Count > 0 || setAside.HasDoubts ? Interruption
            : setAside.IsStuck(incumbent) ? SearchEnding.Stuck
            : SearchEnding.Closed;
        return ending is null && restarting is null
            ? null
            : new(ending, setAside.Bound.Least(queue.Bound), (restarting ?? explorers[0]).Box);
    }

    private void FormTeam()
    {
        incumbent = context.Incumbent.Twin();
        while (explorers.Count < TeamSize)
            explorers.Add(explorers[0].Twin(context.Twin(seed: explorers.Count), store));
    }

    private void Fill(Batch batch)
    {
        long fitting = explorers.Count == 1 ? 1 : BatchWork * lentNodes / Math.Max(work - firstWork, 1);
        long count = Math.Clamp(Math.Min(fitting, queue.Count / explorers.Count), 1, LargestBatch);
        while (batch.Lent.Count < count)
            batch.Lent.Add(queue.Take());
        lentNodes += count;
        batch.MostWork = 2 * BatchWork;
        (batch.LeastElsewhere, batch.IsDepthFirst) = (queue.LeastEstimate, queue.IsFull);
        (batch.MayDoubt, batch.IsSecondTry) = (setAside.MayDoubt, setAside.IsSecondTry);
        batch.NodesBeforeRestart = mayRestart ? nodes - firstNode : null;
    }

    private void Report()
    {
        if (settings.Progress is not { } progress || (nodes < nextReport && incumbent.Version == reportedVersion))
            return;
        reportedVersion = incumbent.Version;
        nextReport = nodes + Math.Clamp(nodes / PartsBetweenReports, 1, NodesBetweenReports);
        double bound = Math.Min(Math.Min(queue.LeastEstimate, setAside.Bound.Estimate), incumbent.ClosingLevel);
        foreach (Explorer explorer in explorers)
        {
            foreach (Node node in explorer.Batch.Lent)
                bound = Math.Min(bound, node.Bound.Estimate);
        }

        progress(new(nodes, bound, incumbent.Value));
    }
}
