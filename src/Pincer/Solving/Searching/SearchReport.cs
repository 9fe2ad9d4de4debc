using Pincer.Expressions;
using Pincer.Search;
using static Pincer.Common.Numbers;

namespace Pincer.Solving.Searching;

/// <summary>Turns the end of a search into a result, claiming no more than its bound bears.</summary>
internal static class SearchReport
{
    private const int MostNames = 4;

    /// <param name="model">The model.</param>
    /// <param name="answer">The point to report, with what the local sequence made of it.</param>
    /// <param name="search">Has a point, or has not closed.</param>
    /// <param name="isBrief">Whether the search was an addition, so that the local claim stands if it ran out.</param>
    public static SolveResult Describe(Model model, SolveResult answer, SearchResult search, bool isBrief)
    {
        bool hasPoint = search.Best is not null || answer.Status == SolutionStatus.Optimal;
        double objective = hasPoint ? model.Sign * answer.Objective : double.PositiveInfinity;
        double bound = Math.Min(search.Bound, objective);
        answer = answer with { Nodes = search.Nodes, GlobalBound = (model.Sign * bound) + 0.0 };
        string reach = Reach(model, search, objective - bound, isBrief);
        if (isBrief && search.Ending != SearchEnding.Closed)
        {
            Func<string> message = answer.Message;
            return answer.Guarantee == Guarantee.Convex ? answer
                : answer.Guarantee == Guarantee.Local ? answer with { WhyLocal = () => reach }
                : answer with { Message = () => $"{message()}; {reach}" };
        }

        // The point's own upper end is rigorous only where the point is exactly feasible, as after a local solve.
        double upper = hasPoint && answer.Violation == 0 && answer.Residual == 0 ? Math.Max(objective, UpperAt(model, answer))
            : objective;
        bool isClosed = search.Ending == SearchEnding.Closed;
        return answer with
        {
            Status = isClosed ? SolutionStatus.Optimal : SolutionStatus.Limit,
            Guarantee = bound == double.NegativeInfinity ? Guarantee.None : search.IsProved ? Guarantee.Proved : Guarantee.Global,
            Lower = (model.Sign > 0 ? bound : -upper) + 0.0,
            Upper = (model.Sign > 0 ? upper : -bound) + 0.0,
            WhyLocal = null,
            Conflict = [],
            Message = () => !isClosed ? reach
                : $"the search closed the bracket to {Show(upper - bound, 2)}, "
                    + $"within the tolerance {Show(search.Tolerance, 2)}, in {Regions(search)}",
        };
    }

    /// <param name="model">The model.</param>
    /// <param name="relaxed">Its local solve, without integrality.</param>
    /// <param name="search">Has left no region.</param>
    /// <param name="rows">Rows that cannot all hold.</param>
    public static SolveResult Infeasible(Model model, SolveResult relaxed, SearchResult search, int[] rows)
    {
        bool blamesIntegers =
            model.Variables.IsInteger is not null && relaxed.Status is SolutionStatus.Optimal or SolutionStatus.Unbounded;
        string[] conflict = rows.Length > 0 ? [.. rows.Select(model.RowName)] : [.. BoundsWithoutWholeNumber(model.Variables)];
        SolveResult result = relaxed.Status == SolutionStatus.Infeasible ? relaxed : new() { Message = () => "" };
        return result with
        {
            Status = SolutionStatus.Infeasible,
            Guarantee = search.IsProved ? Guarantee.Proved : Guarantee.Global,
            Conflict = conflict,
            Nodes = search.Nodes,
            IsIntegralityToBlame = blamesIntegers,
            WhyLocal = null,
            Message = () => blamesIntegers
                ? "the constraints can all hold, but not in whole numbers"
                : $"the constraints cannot all hold: a search of {Regions(search)} left no point",
        };
    }

    public static SolveResult Unbounded(SolveResult point, SearchResult search, double[] ray) => point with
    {
        Status = SolutionStatus.Unbounded,
        Guarantee = Guarantee.Proved,
        Direction = ray,
        Nodes = search.Nodes,
        Message = () => "the objective improves without limit along a ray, on which whole points recur",
    };

    private static double UpperAt(Model model, SolveResult answer)
    {
        var intervals = new Verified.IntervalEvaluator(model.Graph);
        intervals.EvaluateAt(answer.Point);
        return double.MaxNumber(intervals.Cells[model.Graph.Cell(model.Objective)].Upper, double.MinValue);
    }

    private static IEnumerable<string> BoundsWithoutWholeNumber(VariableTable variables) =>
        Enumerable.Range(0, variables.Count)
            .Where(variable =>
                variables.IsInteger?[variable] == true && Math.Ceiling(variables.Lower[variable]) > variables.Upper[variable])
            .Take(1)
            .Select(variable =>
                $"{variables.Name(variable)} in [{Show(variables.Lower[variable], 15)}, {Show(variables.Upper[variable], 15)}]");

    private static string Regions(SearchResult search) => search.Nodes == 1 ? "1 region" : $"{Show(search.Nodes, 15)} regions";

    /// <summary>Why a search ended open, how far the best point may be from the optimum, and what would help.</summary>
    private static string Reach(Model model, SearchResult search, double gap, bool isBrief)
    {
        if (search.Ending == SearchEnding.Unconfirmed)
            return "the best point misses its constraints by little, but no point near it was found that meets them";
        string stop = search.Ending switch
        {
            SearchEnding.FirstPoint => "the search stopped at its first feasible point, as the scope local asks",
            SearchEnding.NodeLimit => $"the search reached its limit of {Regions(search)}",
            SearchEnding.WorkLimit => $"a short search of {Regions(search)} did not settle it",
            SearchEnding.TimeLimit => $"the time limit passed after a search of {Regions(search)}",
            SearchEnding.Cancelled => $"cancelled after a search of {Regions(search)}",
            _ => $"after {Regions(search)} the search could narrow the bracket no further",
        };
        string distance = search.Best is null ? "no feasible point was found"
            : double.IsFinite(gap) ? $"the optimum may be better by up to {Show(gap, 2)}"
            : "a better point may lie elsewhere";
        string[] names = [.. search.OpenVariables.Take(MostNames).Select(model.Variables.Name)];
        string others = search.OpenVariables.Length > MostNames ? $" and {search.OpenVariables.Length - MostNames} more" : "";
        string help = names.Length > 0 ? $"; bounds on {string.Join(", ", names)}{others} would help"
            : search.Ending is SearchEnding.FirstPoint or SearchEnding.WorkLimit ? "; --scope global searches to the end"
            : isBrief ? "" : search.Best is not null && search.Ending == SearchEnding.Stuck ? "; a wider --gap would close it"
            : "";
        return $"{stop}: {distance}{help}";
    }
}
