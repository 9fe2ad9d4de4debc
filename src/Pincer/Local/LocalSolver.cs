using Pincer.Common;
using Pincer.Expressions;
using Pincer.Local.LeastSquares;
using Pincer.Local.Polishing;
using Pincer.Minimizers;
using Pincer.Minimizers.Newton;
using Pincer.Minimizers.Subgradient;
using Pincer.Penalty;
using Pincer.Presolve;
using Pincer.Verified;

namespace Pincer.Local;

/// <summary>
/// Runs the penalty algorithm once, on a box and from a start: no retries, no proofs and no messages. It ignores integrality. An
/// instance serves one thread, for any number of solves, and none of them depends on those before.
/// </summary>
internal sealed class LocalSolver(LocalModel compiled, SolverOptions options, Deadline deadline, int threads = 1)
{
    private PresolvedBox? declared;
    private LevenbergMarquardt? leastSquares;

    public Workspace Workspace { get; } = new(compiled.Model, compiled.Form, deadline, threads);

    public SolverOptions Options => options;

    public ProgressReporter? Progress { get; init; }

    /// <summary>The model's own bounds, presolved.</summary>
    public PresolvedBox DeclaredBox => declared ??= Presolve(compiled.Lower, compiled.Upper);

    /// <summary>Whether the objective is a sum of squares, the box says all that the rows do, and no method was named.</summary>
    public bool SuitsLeastSquares =>
        compiled.Squares is not null && options.Minimizer == Minimizer.Auto && !AnswersWithPenaltyMinimum
        && !DeclaredBox.Enforces.AsSpan().Contains(false);

    // Whoever sets the method's constants wants to see x(C) itself.
    private bool AnswersWithPenaltyMinimum =>
        PenaltySetup.KeepsUnits(options) || options.Coefficient is not null || options.Search == CoefficientSearch.Bisection;

    /// <summary>A solver of the same model for another thread.</summary>
    public LocalSolver Twin() => new(compiled, options, deadline);

    /// <summary>Solves on the model's own bounds.</summary>
    public LocalResult Solve(LocalStart start, WorkBudget budget) => Solve(DeclaredBox, start, budget);

    /// <summary>The result before any step, with the start for its answer, for another method to go on from.</summary>
    public LocalResult AtStart(LocalStart start)
    {
        SolverOptions own = start.Tolerance is null ? options : options with { Tolerance = start.Tolerance };
        var setup = new PenaltySetup(Workspace, DeclaredBox, own, WorkBudget.Unlimited);
        if (setup.Pose(start.Point, start.Multipliers) is not { } problem)
            return Unsolved(SolutionStatus.Stalled, DeclaredBox);
        EvaluatedPoint first = Workspace.Check.Evaluate(problem.Start[..start.Point.Length], problem.Scaling.Rows);
        return new(SolutionStatus.Stalled, first, setup.FirstTolerance(problem)) { Problem = problem, Box = DeclaredBox };
    }

    /// <summary>Solves on the part of the model's bounds that lies in a box. A variable whose ends meet is fixed.</summary>
    public LocalResult Solve(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, LocalStart start, WorkBudget budget)
    {
        double[] from = new double[lower.Length], to = new double[upper.Length];
        for (int variable = 0; variable < from.Length; variable++)
        {
            from[variable] = Math.Max(lower[variable], compiled.Lower[variable]);
            to[variable] = Math.Min(upper[variable], compiled.Upper[variable]);
            if (!(from[variable] <= to[variable]))
                return Unsolved(SolutionStatus.Infeasible, null);
        }

        PresolvedBox box = Presolve(from, to);
        if (box.IsContradicted && budget.IsHasty)
            return Unsolved(SolutionStatus.Infeasible, null);
        return box.Lower.AsSpan().SequenceEqual(box.Upper) ? OnlyPoint(box) : Solve(box, start, budget);
    }

    /// <summary>
    /// Leaves the objective out, and ends at a feasible point or, as <see cref="SolutionStatus.Infeasible"/>, at one of least
    /// violation.
    /// </summary>
    /// <param name="start">Where to begin.</param>
    /// <param name="rows">The rows to meet; null for all.</param>
    public LocalResult MinimizeViolation(double[] start, int[]? rows = null)
    {
        if (new PenaltySetup(Workspace, DeclaredBox, options, WorkBudget.Unlimited).Pose(start) is not { } problem)
            return Unsolved(SolutionStatus.Stalled, DeclaredBox);
        foreach (int row in rows is null ? [] : Enumerable.Range(0, compiled.Model.RowCount).Except(rows))
            problem.PenaltyScales[row] = problem.Scaling.Rows[row] = 0;
        Minimum least = MinimizerFor(problem, Strategy.Bold).MinimizeViolation(Subproblem.UsualIterations);
        SolutionStatus status = least.Outcome == Outcome.Infeasible ? SolutionStatus.Infeasible : SolutionStatus.Stalled;
        var ending = new Ending(status, Workspace.Check.Evaluate(least.Dual.Point, problem.Scaling.Rows), least);
        return Describe(ending, problem, DeclaredBox, new(options.Tolerance)) with { Iterations = least.Iterations };
    }

    /// <summary>
    /// Carries a result's answer to working precision, within the box that it was solved on. That never costs feasibility or
    /// the objective. An answer that meets an equality only on its way to infinity is withdrawn.
    /// </summary>
    public LocalResult Polish(LocalResult result) => AnswersWithPenaltyMinimum ? result : Polisher.Polish(Workspace, result);

    /// <summary>What polishing finds open at a result's answer, if the model is small enough for that to be cheap.</summary>
    public int[] FlatVariables(LocalResult result) =>
        OptimalityConditions.IsSmallModel(Workspace) ? Polish(result).FlatVariables : [];

    private static LocalResult Describe(Ending ending, PenaltyProblem problem, PresolvedBox box, Tolerance tolerance)
    {
        Minimum? evidence = ending.Evidence;
        return new(ending.Status, ending.Answer, tolerance)
        {
            Dual = evidence is null ? null : box.Complete(evidence.Dual, evidence.Gradient),
            IsLeastViolation = evidence?.Outcome == Outcome.Infeasible,
            Gradient = evidence?.Gradient,
            Bound = evidence?.Bound ?? double.NegativeInfinity,
            Trouble = ending.Trouble,
            Schedule = ending.Schedule,
            Problem = problem,
            Box = box,
        };
    }

    private LocalResult Solve(PresolvedBox box, LocalStart start, WorkBudget budget)
    {
        try
        {
            SolverOptions own = start.Tolerance is null ? options : options with { Tolerance = start.Tolerance };
            var setup = new PenaltySetup(Workspace, box, own, budget) { Progress = Progress };
            if (setup.Pose(start.Point, start.Multipliers) is not { } problem)
                return Unsolved(SolutionStatus.Stalled, box);
            problem = problem with { IsStartPredicted = start.IsPredicted };
            var run = new PenaltyRun(setup, problem, posed => MinimizerFor(posed, start.Strategy));
            Ending ending = RunAlgorithm(run, start.Strategy);
            return Describe(ending, problem, box, run.Tolerance) with
            {
                Strategy = start.Strategy,
                Iterations = run.Iterations,
                Steps = run.Steps,
                LastStep = run.Last,
                InsidePoint = run.Inside?.Point,
                WayDown = start.ProbesForSaddle && ending.Status == SolutionStatus.Optimal ? FindWayDown(run, box) : null,
                Valley = start.ProbesForValley ? run.FindValley() : null,
            };
        }
        catch (OperationCanceledException)
        {
            return Unsolved(SolutionStatus.Limit, box);
        }
    }

    private Ending RunAlgorithm(PenaltyRun run, Strategy strategy)
    {
        if (options.Algorithm == Algorithm.FixedAccuracy)
            return FixedAccuracyAlgorithm.Run(run);

        // With q = 1 the multipliers' sum is C itself, and so gives no aim.
        if (options.Search == CoefficientSearch.Bisection || options.Power == 1)
            return TwoSidedAlgorithm.Run(run);
        double shift = strategy == Strategy.Subgradient ? TwoSidedAlgorithm.DefaultShift : MultiplierSearch.DefaultShift;
        return new MultiplierSearch(run).Run(shift);
    }

    private double[]? FindWayDown(PenaltyRun run, PresolvedBox box)
    {
        try
        {
            EvaluatedPoint at = run.Last!.At;
            if (Math.Abs(at.Objective) <= run.ToleranceAt(at) && Workspace.Analysis.IsSumOfSquares)
                return null;
            if (!Workspace.Analysis.IsDecided && at.IsNearlyFeasible
                && CurvatureProbe.RefutesConvexity(Workspace, box, run.Last.Minimum.Dual))
                Workspace.Analysis.ForgoConvexity();
            return Workspace.Analysis.IsConvex ? null : run.FindWayDown();
        }
        catch (OperationCanceledException)
        {
            // The answer is still the best point so far, and the caller sees that the deadline has passed.
            return null;
        }
    }

    private IPenaltyMinimizer MinimizerFor(PenaltyProblem problem, Strategy strategy) => strategy switch
    {
        Strategy.Subgradient => new SubgradientMinimizer(problem, compiled.Unlifted(deadline)),
        Strategy.LeastSquares => new LeastSquaresMinimizer(
            problem,
            leastSquares ??= new(compiled.Squares!),
            compiled.Form.IsLifted ? new(compiled.Unlifted(deadline)) : Workspace.Evaluator),
        _ => new NewtonMinimizer(problem, compiled.Form, Workspace.Evaluator, compiled.Structures, strategy == Strategy.Cautious),
    };

    private PresolvedBox Presolve(double[] lower, double[] upper) =>
        new(Workspace, lower, upper, takesInequalities: !PenaltySetup.KeepsUnits(options));

    private LocalResult Unsolved(SolutionStatus status, PresolvedBox? box) =>
        new(status, null, new(options.Tolerance)) { Box = box };

    private LocalResult OnlyPoint(PresolvedBox box)
    {
        EvaluatedPoint only = Workspace.Check.Evaluate(box.Lower);
        return new(only.IsNearlyFeasible ? SolutionStatus.Optimal : SolutionStatus.Infeasible, only, new(options.Tolerance))
        {
            Dual = new DualPoint(only.Point, new double[only.Rows.Length], new Dictionary<int, double[]>()),
            Bound = only.Objective,
            Box = box,
        };
    }
}
