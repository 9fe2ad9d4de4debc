using Pincer.Common;
using Pincer.Expressions;
using Pincer.Local;
using Pincer.Minimizers;
using Pincer.Search;

namespace Pincer.Solving.Searching;

/// <summary>A solve as far as its scope reaches: the local sequence, and a search unless that has settled it.</summary>
internal sealed class ScopedSolve(LocalModel compiled, SolverOptions options, Deadline deadline)
{
    /// <summary>The work of <see cref="SearchScope.Auto"/>: about half a second's.</summary>
    private const long AutoWork = 60_000_000;

    /// <summary>On a model with more operations than this, that work would not cover the first relaxation.</summary>
    private const int MostAutoCells = 60_000;

    /// <summary>Under a time limit, that scope leaves the rest of the time for settling on a local optimum.</summary>
    private const double AutoTimeShare = 0.6;

    /// <summary>A gap of 0 would never close under rounding.</summary>
    private const double SmallestGap = 1e-12;

    private readonly Model model = compiled.Model;

    public SolveResult Run(LocalStart start)
    {
        if (model.Variables.IsInteger is not null && !options.RelaxesIntegers)
            return SolveWithIntegers(start, options.Scope ?? SearchScope.Global);
        SolveResult local = new SolveSequence(compiled, options, deadline).Run(start);
        SearchScope scope = options.Scope ?? options.DefaultScope;
        bool isSettled = local.Guarantee == Guarantee.Proved
            || local.Status is SolutionStatus.Invalid or SolutionStatus.Unbounded or SolutionStatus.Limit;
        return scope == SearchScope.Local || isSettled ? local : LookFurther(local, scope);
    }

    private SolveResult LookFurther(SolveResult local, SearchScope scope)
    {
        // A convex model's bracket is closed already, and a search could only add the proof.
        bool isClosed = local is { Status: SolutionStatus.Optimal, Guarantee: Guarantee.Convex };
        scope = isClosed ? SearchScope.Auto : scope;
        if (scope == SearchScope.Auto && model.Graph.CellCount > MostAutoCells)
            return local;
        Model continuous = model with { Variables = model.Variables with { IsInteger = null } };
        var log = new SearchLog(model.Sign, options.Progress);
        SearchResult search = GlobalSearch.Run(
            continuous, NewLocalSolver(), Settings(scope, log), local.Point, isSettled: local.Status == SolutionStatus.Optimal);
        bool isOptimal = local.Status == SolutionStatus.Optimal, isBrief = scope == SearchScope.Auto;
        SolveResult result;
        if (search is { Best: null, Ending: SearchEnding.Closed })
        {
            // The local answer then meets its rows only within a residual, and its claim stands as it is.
            result = isOptimal
                ? local
                : SearchReport.Infeasible(model, local, search, Conflicts.Find(continuous, NewLocalSolver(), deadline));
        }
        else if (search.Best is null || (isOptimal && !Beats(search, local)))
        {
            result = SearchReport.Describe(model, local, search, isBrief);
        }
        else
        {
            Refinement refined = Refinement.Of(compiled, continuous, search, options, deadline);
            result = refined.IsConfirmed || !isBrief ? Describe(refined, search, isBrief) : local with { Nodes = search.Nodes };
        }

        return result with { SearchSteps = log.Finish(search) };
    }

    private SolveResult SolveWithIntegers(LocalStart start, SearchScope scope)
    {
        var log = new SearchLog(model.Sign, options.Progress);
        LocalSolver solver = NewLocalSolver();
        SearchSettings settings = Settings(scope, log);
        SearchResult search = GlobalSearch.Run(model, solver, settings with { StopsWhenBoundless = true }, start.Point);
        double[]? ray = FindRay(search);
        if (ray is null && search.Ending == SearchEnding.Boundless)
        {
            search = GlobalSearch.Run(model, solver, settings, search.Best!.Point);
            ray = FindRay(search);
        }

        if (ray is not null)
            return SearchReport.Unbounded(Refinement.AsItIs(model, search.Best!), search, ray);
        SolveResult result = search switch
        {
            { Best: null, Ending: SearchEnding.Closed } => Infeasible(search),
            { Best: null } => SearchReport.Describe(model, new() { Message = () => "" }, search, isBrief: false),
            _ => Describe(Refinement.Of(compiled, model, search, options, deadline), search, isBrief: false),
        };
        return result with { SearchSteps = log.Finish(search) };
    }

    private SolveResult Describe(Refinement refined, SearchResult search, bool isBrief)
    {
        if (refined.Answer.Status == SolutionStatus.Unbounded)
            return refined.Answer with { Nodes = search.Nodes };
        bool isWithdrawn = search.Ending == SearchEnding.Closed && !refined.IsConfirmed;
        search = isWithdrawn ? search with { Ending = SearchEnding.Unconfirmed } : search;
        return SearchReport.Describe(model, refined.Answer, search, isBrief);
    }

    private double[]? FindRay(SearchResult search) =>
        search is { Best: not null, Ending: SearchEnding.Boundless }
            or { Best: not null, Ending: SearchEnding.Stuck, Bound: double.NegativeInfinity }
            ? IntegerRays.Find(model, Relaxation(search.Best.Point), search.Best, deadline)
            : null;

    /// <summary>If the rows conflict even without integrality, the local solve names them best.</summary>
    private SolveResult Infeasible(SearchResult search)
    {
        SolveResult relaxed = Relaxation(model.Variables.Start);
        return relaxed is { Status: SolutionStatus.Infeasible, Guarantee: Guarantee.Proved }
            ? relaxed with { Nodes = search.Nodes }
            : SearchReport.Infeasible(model, relaxed, search, Conflicts.Find(model, NewLocalSolver(), deadline));
    }

    /// <summary>
    /// Whether the local answer must give way: it is worse by more than the tolerance, or the bracket would not close on it.
    /// </summary>
    private bool Beats(SearchResult search, SolveResult local)
    {
        double objective = model.Sign * local.Objective;
        double tolerance = options.Tolerance ?? Math.Max(local.Upper - local.Lower, Tolerance.Relative * Math.Abs(objective));
        return objective > search.Best!.Objective + Math.Min(tolerance, search.Tolerance)
            || (search.Ending == SearchEnding.Closed && objective - search.Bound > search.Tolerance);
    }

    private SolveResult Relaxation(double[] start) =>
        new SolveSequence(compiled, new() { Threads = options.Threads }, deadline).Run(new(start));

    private LocalSolver NewLocalSolver() => new(compiled, new(), deadline);

    private SearchSettings Settings(SearchScope scope, SearchLog log) => new()
    {
        Gap = options.Tolerance is null ? Math.Max(options.Gap ?? Tolerance.Relative, SmallestGap) : options.Gap ?? 0,
        Tolerance = options.Tolerance ?? 0,
        NodeLimit = options.NodeLimit ?? long.MaxValue,
        WorkLimit = scope == SearchScope.Auto ? AutoWork : long.MaxValue,
        Threads = options.Threads ?? Environment.ProcessorCount,
        QueueBytes = options.MemoryLimit ?? SearchSettings.UsualQueueBytes,
        StopsAtFirstPoint = scope == SearchScope.Local,
        NeedsProof = scope == SearchScope.Auto,
        Deadline = scope == SearchScope.Auto ? deadline.Sooner(AutoTimeShare) : deadline,
        Progress = log.Add,
    };
}
