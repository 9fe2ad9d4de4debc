using Pincer.Expressions;
using Pincer.Penalty;
using Pincer.Verified;

namespace Pincer.Solving.Reporting;

/// <summary>Makes one result of the findings of several starts, of which the user's is the first.</summary>
internal static class StartsReport
{
    // Two optima are one if they agree to so many tolerances, and to this share of each variable's size.
    private const double SameObjective = 10, SamePoint = 1e-2;

    // Of more distinct optima than this, the worst are forgotten as the starts go on.
    private const int MostOptimaKept = 1000;

    /// <summary>
    /// The user's start says which region is meant, and the others may lie far from it. So once it has reached an optimum,
    /// another that runs away takes the answer away only if its ray is proved.
    /// </summary>
    public static Finding Best(List<Finding> findings)
    {
        Finding best = findings[0];
        foreach (Finding other in findings)
        {
            if (other.IsBetterThan(best) && !IsSetAside(other, findings[0]))
                best = other;
        }

        return best;
    }

    /// <summary>
    /// Just the findings that bear on the report: the user's own, the best, a runaway, and one for each optimum.
    /// </summary>
    public static List<Finding> Condense(List<Finding> findings)
    {
        Finding best = Best(findings);
        List<Finding> others = findings[1..];
        IEnumerable<Finding> runaways = others.Where(each => IsSetAside(each, findings[0])).Take(1);

        // The best may differ from its group's first by less than the tolerance, and be the one that is exactly feasible.
        return [findings[0], best with { Starts = 0 }, .. runaways, .. Distinct(others).Take(MostOptimaKept)];
    }

    /// <summary>Adds the distinct optima, and warnings of starts that never ran, or ran away and were set aside.</summary>
    public static SolveResult Add(SolveResult result, Model model, List<Finding> findings)
    {
        result = result with
        {
            Optima = Distinct(findings)
                .ConvertAll(each => new OptimumRecord(model.Sign * each.Answer!.Objective, each.Answer.Point, each.Starts)),
            Warnings = [.. result.Warnings, .. CutShort(findings[0])],
        };
        if (result.Status != SolutionStatus.Optimal || findings.Find(each => IsSetAside(each, findings[0])) is not { } runaway)
            return result;
        double[] direction = Runaway.Direction(runaway.Result.Problem!.Start, runaway.Answer!.Point);
        (int variable, double part) = direction.Index().MaxBy(each => Math.Abs(each.Item));
        string why = "the model may be unbounded: from another start the objective improves with no limit in sight as "
            + $"{model.Variables.Name(variable)} {(part > 0 ? "grows" : "falls")}";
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

    private static bool IsSetAside(Finding other, Finding own) =>
        own.Status == SolutionStatus.Optimal && other is { Status: SolutionStatus.Unbounded, Ray: null };

    /// <summary>The optima, best first, with those that share an objective and a point counted as one.</summary>
    private static List<Finding> Distinct(List<Finding> findings)
    {
        List<Finding> optima = [];
        IEnumerable<Finding> closed = findings.Where(each => each is { Status: SolutionStatus.Optimal, Starts: > 0 });
        foreach (Finding finding in closed.OrderBy(each => each.Answer!.Objective))
        {
            EvaluatedPoint answer = finding.Answer!;
            int known = optima.FindLastIndex(optimum =>
                Math.Abs(optimum.Answer!.Objective - answer.Objective) <= SameObjective * finding.Tolerance
                && IsSamePlace(finding, optimum));
            if (known < 0)
                optima.Add(finding);
            else
                optima[known] = optima[known] with { Starts = optima[known].Starts + finding.Starts };
        }

        return optima;
    }

    // A plateau is one place, wherever on it a start came to rest.
    private static bool IsSamePlace(Finding one, Finding other) =>
        Enumerable.Range(0, one.Answer!.Point.Length).All(variable =>
            Math.Abs(one.Answer.Point[variable] - other.Answer!.Point[variable]) <= SamePoint * one.SizeOf(variable)
            || Array.BinarySearch(one.Result.FlatVariables, variable) >= 0
            || Array.BinarySearch(other.Result.FlatVariables, variable) >= 0);

    private static Diagnostic[] CutShort(Finding own)
    {
        if (own.StartsRun is not var (ended, asked) || ended == asked)
            return [];
        string message = FormattableString.Invariant($"only {ended} of the {asked} starts ran before the solve was cut short");
        return [new("P605", message) { IsWarning = true }];
    }
}
