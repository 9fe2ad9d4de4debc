using Pincer.Expressions;
using Pincer.Penalty;
using Pincer.Penalty.Preparation;

namespace Pincer.Solving.Reporting;

/// <summary>Makes one result of the endings of several starts.</summary>
internal static class StartsReport
{
    /// <summary>
    /// The best ending, with the distinct optima. The user's start says which region is meant, and the others may lie far from
    /// it. So once it has reached an optimum, another that runs away does not take the answer away: it adds a warning.
    /// </summary>
    /// <param name="workspace">The one that solved from the user's start.</param>
    /// <param name="endings">That start's first.</param>
    public static SolveResult Combine(Workspace workspace, List<Ending> endings)
    {
        List<Ending> runaways = endings[0].Status == SolutionStatus.Optimal
            ? endings.FindAll(each => each.Status == SolutionStatus.Unbounded)
            : [];
        Ending best = endings.Where(each => runaways.Count == 0 || each.Status != SolutionStatus.Unbounded)
            .Aggregate((kept, other) => other.IsBetterThan(kept) ? other : kept);
        SolveResult result = Grader.Grade(best.Run?.Workspace ?? workspace, best) with
        {
            Optima = Distinct(endings, workspace.Model.Sign),
        };
        if (runaways.Count == 0)
            return result;
        string why = WhyNoOptimum(workspace.Model, runaways.Find(each => each.Ray is not null) ?? runaways[0]);
        return result with
        {
            WhyLocal = () => why,
            Warnings =
            [
                .. result.Warnings,
                new("P604", why) { IsWarning = true, Mend = "bound the variables to the region that you mean" },
            ],
        };
    }

    private static string WhyNoOptimum(Model model, Ending runaway)
    {
        double[] direction = runaway.Ray ?? Escape.Direction(runaway.Run!.Problem.Start, runaway.Answer!.Point);
        (int variable, double part) = direction.Index().MaxBy(each => Math.Abs(each.Item));
        string motion = $"{model.Variables.Name(variable)} {(part > 0 ? "grows" : "falls")}";
        return runaway.Ray is not null
            ? $"the model is unbounded: from another start the objective improves without limit as {motion}"
            : $"the model may be unbounded: from another start the objective improves with no limit in sight as {motion}";
    }

    /// <summary>
    /// The optima among the endings, best first, with those that share an objective and a point counted as one.
    /// </summary>
    private static List<OptimumRecord> Distinct(List<Ending> endings, int sign)
    {
        List<OptimumRecord> optima = [];
        IEnumerable<Ending> closed = endings.Where(each => each.Status == SolutionStatus.Optimal);
        foreach (Ending ending in closed.OrderBy(each => each.Answer!.Objective))
        {
            EvaluatedPoint answer = ending.Answer!;
            int known = optima.FindLastIndex(optimum =>
                Math.Abs(optimum.Objective - (sign * answer.Objective)) <= 10 * ending.Run!.ToleranceAt(answer)
                && answer.Point.Index().All(each => Math.Abs(each.Item - optimum.Point[each.Index])
                    <= 1e-2 * ending.Run.Problem.Scaling.SizeOf(each.Index, each.Item)));
            if (known < 0)
                optima.Add(new(sign * answer.Objective, answer.Point, 1));
            else
                optima[known] = optima[known] with { Starts = optima[known].Starts + 1 };
        }

        return optima;
    }
}
