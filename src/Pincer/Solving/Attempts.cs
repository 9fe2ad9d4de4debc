using Pincer.Common;
using Pincer.Local;
using Pincer.Penalty;
using Pincer.Presolve;

namespace Pincer.Solving;

/// <summary>Solves from one start, and while that settles nothing, goes down a list of retries.</summary>
internal sealed class Attempts(LocalSolver solver)
{
    // A step of the r-algorithm costs n², and it takes a multiple of n steps.
    private const int MostVariablesToHandOver = 300;

    // So many times are variables brought back from infinity.
    private const int MostReturns = 3;

    // So many nudged starts are tried, the first this share of each variable's size away, and each four times as far.
    private const int MostNudges = 4;
    private const double FirstNudge = 0.03;

    // Each nudge is so many times the last. A value below 1 is nudged as if it were so many times larger, up to 1.
    private const double NudgeGrowth = 4, SmallValueBoost = 100;

    private readonly Workspace workspace = solver.Workspace;
    private readonly Verdicts verdicts = new(solver.Workspace);

    /// <param name="start">Its strategy is set here.</param>
    /// <param name="persists">False where other starts will be tried anyway.</param>
    public Finding Solve(LocalStart start, bool persists)
    {
        Strategy usual = solver.Options.Minimizer == Minimizer.Subgradient ? Strategy.Subgradient : Strategy.Bold;
        Finding best = Attempt(start with { Strategy = usual });
        if (best.IsFinal || best.Result.Problem is null)
            return best;
        try
        {
            foreach (LocalStart retry in Retries(start.Point, usual, persists, () => best))
            {
                workspace.Deadline.ThrowIfPassed();
                Finding found = Attempt(retry);
                if (found.IsFinal)
                    return found;
                best = found.IsBetterThan(best) ? found : best;
            }

            if (best.Status == SolutionStatus.Infeasible && persists)
                return FromFeasiblePoint(start.Point, usual) ?? best;
        }
        catch (OperationCanceledException)
        {
            // The best so far stands.
        }

        return workspace.Deadline.HasPassed ? best.OutOfTime() : best;
    }

    // The objective may have led every run away from constraints that can be met.
    private Finding? FromFeasiblePoint(double[] start, Strategy strategy)
    {
        LocalResult feasible = solver.MinimizeViolation(start);
        if (feasible.Answer is not { IsNearlyFeasible: true } answer)
            return null;
        Finding found = Attempt(new(answer.Point) { Strategy = strategy });
        return found.IsFinal || found.Answer is { IsNearlyFeasible: true }
            ? found
            : new Finding(feasible).Stalled("the objective leads it away from the constraints, and it cannot get back");
    }

    private static double[] Nudge(double[] point, double share, RandomNumbers random) =>
        Array.ConvertAll(point, value =>
        {
            double size = value == 0 ? 1 : Math.Max(Math.Abs(value), Math.Min(1, SmallValueBoost * Math.Abs(value)));
            return value + (share * ((2 * random.Next()) - 1) * size);
        });

    private IEnumerable<LocalStart> Retries(double[] start, Strategy usual, bool persists, Func<Finding> best)
    {
        LocalStart FromBest(Strategy strategy) => new(best().Answer?.Point ?? start) { Strategy = strategy };

        // The best point so far, with the scaling renewed there, in case the start was misleading.
        if (best().Answer is not null && (persists || usual != Strategy.Subgradient))
            yield return FromBest(usual);
        if (!persists || usual == Strategy.Subgradient)
            yield break;

        // The start again, along the central path.
        yield return new(start) { Strategy = Strategy.Cautious };

        // The subgradient minimizer, at once if there is a kink that Newton's method cannot see.
        bool handsOver = solver.Options.Minimizer == Minimizer.Auto && start.Length <= MostVariablesToHandOver;
        if (handsOver && workspace.Form.KeepsKinks)
            yield return FromBest(Strategy.Subgradient);

        // Starts nearby, unless the model is convex.
        var random = new RandomNumbers(solver.Options.Seed);
        for (int count = 0; count < MostNudges && !workspace.Analysis.IsConvex; count++)
        {
            double[] nudged =
                Nudge(StartFinder.Inside(solver.DeclaredBox, start), FirstNudge * Math.Pow(NudgeGrowth, count), random);
            yield return new(nudged) { Strategy = count % 2 == 0 ? Strategy.Bold : Strategy.Cautious };
        }

        // The subgradient minimizer, as a last resort.
        if (handsOver && !workspace.Form.KeepsKinks && best().Status != SolutionStatus.Infeasible)
            yield return FromBest(Strategy.Subgradient);
    }

    // A variable that ran off towards a root at infinity may have a true one nearer by, so it begins again while the others stay.
    private Finding Attempt(LocalStart start)
    {
        start = start with { ProbesForSaddle = true };
        Finding finding = Conclude(solver.Solve(start, WorkBudget.Unlimited));
        for (int count = 0; count < MostReturns && finding is { IsFinal: false, Result.RunawayVariables: [_, ..] }; count++)
        {
            double[] point = finding.Answer!.Point[..];
            foreach (int variable in finding.Result.RunawayVariables)
                point[variable] = start.Point[variable];
            Finding again = Conclude(solver.Solve(start with { Point = point, Multipliers = null }, WorkBudget.Unlimited));
            if (!again.IsFinal && again.Result.RunawayVariables.Length == 0)
                break;
            finding = again;
        }

        return finding;
    }

    /// <summary>Polishes a local solve's result, and makes the solves that test its claim.</summary>
    public Finding Conclude(LocalResult result)
    {
        Finding finding = verdicts.Examine(solver.Polish(result));
        try
        {
            finding = new SecondLook(solver, verdicts).Take(finding);

            // A ray needs a feasible point to begin at, and the solve may have passed none.
            if (!Verdicts.MayHaveRay(finding))
                return finding;
            LocalResult feasible = solver.MinimizeViolation(finding.Result.Problem!.Start[..workspace.Model.Variables.Count]);
            return verdicts.WithRay(finding, feasible.Answer?.Point);
        }
        catch (OperationCanceledException)
        {
            return finding.OutOfTime();
        }
    }
}
