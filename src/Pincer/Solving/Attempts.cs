using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Minimizers;
using Pincer.Minimizers.Newton;
using Pincer.Minimizers.Subgradient;
using Pincer.Penalty;
using Pincer.Penalty.Preparation;

namespace Pincer.Solving;

/// <summary>Solves from one start: runs the algorithm, and when it cannot finish, tries it again in other ways.</summary>
internal sealed class Attempts(Workspace workspace, StructureCache structures, Func<CompiledFunctions> unlifted)
{
    public const int MostSubgradientVariables = 5000;

    // A step of the r-algorithm costs n², and it takes a multiple of n steps.
    private const int MostVariablesToHandOver = 300;
    private const int MostNudges = 4;

    // A start beside a saddle gains at once; one that wanders for longer is on its way back.
    private const int MostIterationsBeside = 40;

    private readonly SolverOptions options = workspace.Options;
    private Ending best = new(SolutionStatus.Stalled, null, null);

    private enum Way { Bold, Cautious, Subgradient }

    /// <param name="start">NaN where nothing is wanted.</param>
    /// <param name="earlier">The answer that the start came from, if any.</param>
    /// <param name="persists">False where other starts will be tried anyway.</param>
    public Ending Solve(double[] start, SolveResult? earlier, bool persists)
    {
        try
        {
            if (options.Minimizer == Minimizer.Subgradient)
                _ = Try(start, Way.Subgradient) || (persists && TryFromBest(Way.Subgradient));
            else if (!Try(start, Way.Bold, earlier) && !TryFromBest(Way.Bold) && persists)
                Persist(start);
            return best;
        }
        catch (OperationCanceledException)
        {
            return best with { Status = SolutionStatus.Limit, Trouble = null };
        }
    }

    private void Persist(double[] start)
    {
        bool handsOver = options.Minimizer == Minimizer.Auto && start.Length <= MostVariablesToHandOver;
        bool kinked = workspace.Form.KeepsKinks;
        if (Try(start, Way.Cautious) || (handsOver && kinked && TryFromBest(Way.Subgradient)))
            return;
        var random = new RandomNumbers(options.Seed);
        for (int count = 0; count < MostNudges && !workspace.Analysis.IsConvex; count++)
        {
            double[] nudged = Nudge(StartFinder.Inside(workspace.Box, start), 0.03 * Math.Pow(4, count), random);
            if (Try(nudged, count % 2 == 0 ? Way.Bold : Way.Cautious))
                return;
        }

        if (handsOver && !kinked && best.Status != SolutionStatus.Infeasible)
            TryFromBest(Way.Subgradient);
    }

    private static double[] Nudge(double[] point, double share, RandomNumbers random) =>
        Array.ConvertAll(point, value =>
        {
            double size = value == 0 ? 1 : Math.Max(Math.Abs(value), Math.Min(1, 100 * Math.Abs(value)));
            return value + (share * ((2 * random.Next()) - 1) * size);
        });

    // The scaling is renewed there, in case the start was misleading.
    private bool TryFromBest(Way way) => best.Answer is not null && Try(best.Answer.Point, way);

    /// <summary>
    /// Runs the algorithm once, and keeps its ending if it is the best so far; true if nothing more need be tried.
    /// </summary>
    private bool Try(double[] start, Way way, SolveResult? earlier = null)
    {
        PenaltyProblem? posed = workspace.Pose(start, earlier?.Multipliers);
        if (posed is not null && earlier is { IsPredicted: true })
            posed = posed with { IsStartPredicted = true };
        Ending ending = Run(posed, way);

        // Should the time run out while the ending is examined, its point is still the best so far.
        if (best.Answer is null)
            best = ending with { Status = SolutionStatus.Limit, Trouble = null };
        ending = Saddles.Leave(ending, (beside, duals) =>
            Run(workspace.Pose(beside, duals) is { } near ? near with { MostIterations = MostIterationsBeside } : null, way));
        if (ending.Status == SolutionStatus.Stalled && Verdicts.ProvedBound(ending) is { } bound)
            ending = ending with { Status = SolutionStatus.Optimal, ProvedBound = bound, WasPutToProof = true };
        if (ending.Status is SolutionStatus.Stalled or SolutionStatus.Unbounded && Verdicts.VerifiedRay(ending) is { } ray)
            ending = ending with { Status = SolutionStatus.Unbounded, Ray = ray };
        bool final = ending.Status is SolutionStatus.Optimal or SolutionStatus.Unbounded or SolutionStatus.Invalid
            || ending.Schedule is not null;
        if (ending is { Answer.IsNearlyFeasible: false, Status: not SolutionStatus.Unbounded }
            && !workspace.Deadline.HasPassed && Verdicts.ProvesInfeasible(ending))
            (ending, final) = (ending with { Status = SolutionStatus.Infeasible, Conflict = workspace.Analysis.Conflict }, true);
        if (final || best.Run is null || best is { Status: SolutionStatus.Limit, Trouble: null } || ending.IsBetterThan(best))
            best = ending;
        if (!final)
            workspace.Deadline.ThrowIfPassed();
        return final || ending.Run is null;
    }

    private Ending Run(PenaltyProblem? problem, Way way)
    {
        if (problem is null)
            return new(SolutionStatus.Stalled, null, null);
        PenaltyRun run = way == Way.Subgradient
            ? new(workspace, problem, Minimizer.Subgradient, posed => new SubgradientMinimizer(posed, unlifted()))
            : new(
                workspace,
                problem,
                Minimizer.Newton,
                posed => new NewtonMinimizer(posed, workspace.Form, workspace.Evaluator, structures, way == Way.Cautious));
        return options.Algorithm == Algorithm.TwoSided ? new TwoSidedAlgorithm(run).Run() : FixedAccuracyAlgorithm.Run(run);
    }
}
