using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Local;
using Pincer.Search.Bounding;
using Pincer.Search.Tree;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search;

/// <summary>
/// Searches all of a model's box for its optimum: presolve, then a tree, and both again while the box narrows much.
/// </summary>
internal static class GlobalSearch
{
    private const int MostRestarts = 4;

    /// <param name="model">Its integers are kept whole.</param>
    /// <param name="local">Solves it locally on boxes.</param>
    /// <param name="settings">When to stop.</param>
    /// <param name="start">A point that may be feasible, such as the answer of a local solve.</param>
    /// <param name="isSettled">Whether that solve converged, and so has judged its misses small.</param>
    public static SearchResult Run(
        Model model, LocalSolver local, SearchSettings settings, double[]? start, bool isSettled = false)
    {
        Interval[] box = Reformulation.BoxOf(model.Variables);
        if (Array.Exists(box, range => range.IsEmpty))
            return new(SearchEnding.Closed, null, double.PositiveInfinity, true, 1, []);
        var incumbent = new Incumbent(model, settings);
        var effort = new Effort(settings);
        if (start is not null)
            _ = incumbent.Offer(start, isSettled);
        TreeResult tree;
        SearchContext? context = null;
        try
        {
            ExtendedProblem problem = Reformulation.Build(model, box, settings.OnlyRows, settings.Deadline);
            context = new(model, settings, incumbent, effort, new(local, problem, incumbent, settings.Deadline))
            {
                WrittenBox = box,
                Lattice = problem.Lattice,
            };
            tree = Explore(context, problem, RegionBound.Unknown, mayFormTeam: settings.WorkLimit == long.MaxValue);
        }
        catch (OperationCanceledException) when (settings.Deadline.HasPassed)
        {
            tree = new(effort.Limit, RegionBound.Unknown, box);
        }

        return Conclude(tree, context?.BoundBeyondCutoff ?? double.PositiveInfinity, incumbent, effort, settings);
    }

    /// <summary>Searches a part of the model's box, with the search's own best point, cutoff and limits.</summary>
    public static TreeResult Explore(SearchContext context, Interval[] box, RegionBound known) =>
        Explore(context, context.ProblemOn(box), known, mayFormTeam: false);

    private static TreeResult Explore(SearchContext context, ExtendedProblem problem, RegionBound known, bool mayFormTeam)
    {
        for (int restarts = 0; ; restarts++)
        {
            if (Presolver.Prepare(context, problem) is not { } bench)
                return new(SearchEnding.Closed, RegionBound.Empty, []);
            TreeResult tree = new BranchAndBound(bench).Run(known, mayRestart: restarts < MostRestarts, mayFormTeam);
            if (tree.Ending is not null)
                return tree;
            if (Presolver.BoxOf(bench.Problem, tree.Box) is not { } box)
                return new(SearchEnding.Closed, RegionBound.Empty, []);
            (problem, known) = (context.ProblemOn(box), tree.Bound);
        }
    }

    /// <summary>The bound is the least of three: the regions', the one beyond the cutoff, and the best point's value.</summary>
    private static SearchResult Conclude(TreeResult tree, double beyondCutoff, Incumbent incumbent, Effort effort,
        SearchSettings settings)
    {
        double elsewhere = Math.Min(beyondCutoff, incumbent.Best?.Objective ?? double.PositiveInfinity);
        double proved = Math.Min(tree.Bound.Proved, elsewhere), estimate = Math.Min(tree.Bound.Estimate, elsewhere);
        double level = incumbent.Value - incumbent.Tolerance;
        bool usesEstimate = !settings.NeedsProof && proved < level && (estimate >= level || proved == double.NegativeInfinity)
            && estimate > proved;
        double bound = usesEstimate ? estimate : proved;
        SearchEnding ending = bound >= level ? SearchEnding.Closed : tree.Ending is SearchEnding.Closed or null
            ? SearchEnding.Stuck
            : tree.Ending.Value;
        int[] open = ending == SearchEnding.Closed
            ? []
            : [.. Enumerable.Range(0, tree.Box.Length).Where(variable => !tree.Box[variable].IsFinite)];
        return new(ending, incumbent.Best, bound, !usesEstimate, Math.Max(effort.Nodes, 1), open)
        {
            Tolerance = incumbent.Tolerance,
            Multipliers = incumbent.Multipliers,
            Work = effort.Work,
        };
    }
}
