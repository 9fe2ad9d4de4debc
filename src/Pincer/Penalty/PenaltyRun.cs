using Pincer.Minimizers;
using Pincer.Presolve;
using Pincer.Verified;

namespace Pincer.Penalty;

/// <summary>
/// The minimizations of one algorithm from one start, and the best points among them: what the algorithms share.
/// </summary>
internal sealed class PenaltyRun(PenaltySetup setup, PenaltyProblem problem, Func<PenaltyProblem, IPenaltyMinimizer> create)
{
    private readonly List<StepRecord> steps = [];
    private readonly ObjectiveSpread spread = new(setup.Workspace, setup.Box);
    private IPenaltyMinimizer minimizer = create(problem);
    private EvaluatedPoint? best;

    public Workspace Workspace => setup.Workspace;

    public SolverOptions Options => setup.Options;

    public WorkBudget Budget => setup.Budget;

    public PenaltyProblem Problem { get; } = problem;

    /// <summary>As of the last step: the default depends on the objective's spread, which is known better as they go.</summary>
    public Tolerance Tolerance { get; private set; } = setup.FirstTolerance(problem);

    public IReadOnlyList<StepRecord> Steps => steps;

    /// <summary>Of all minimizations, counted as steps or not.</summary>
    public int Iterations { get; private set; }

    public Step? Last { get; private set; }

    /// <summary>The best point inside <c>D</c> so far.</summary>
    public EvaluatedPoint? Inside { get; private set; }

    public bool HasInequalities { get; } = Array.Exists(problem.PenaltyScales, scale => scale > 0);

    private int IterationsLeft => Math.Clamp(Budget.Iterations - Iterations, 0, Subproblem.UsualIterations);

    public double ToleranceAt(EvaluatedPoint at) => Tolerance.At(at.Objective);

    /// <summary>The coefficient at which the given multipliers hold <c>g + s</c> at the given excess.</summary>
    public double CoefficientFor(double multiplierSum, double excess) =>
        multiplierSum / (Problem.Power * Math.Pow(excess, Problem.Power - 1));

    /// <summary>Finds <c>x(C)</c>, and counts it as a step of the algorithm.</summary>
    public Step Minimize(double coefficient, double shift, bool mayBeRough = false)
    {
        Problem.Progress?.BeginStep();
        Step step = Last = Explore(coefficient, shift, mayBeRough);
        if (step.IsInside && step.At.IsBetterThan(Inside))
            Inside = step.At;
        if (step.Outcome != Outcome.Rough && Math.Abs(step.At.Objective) < 1)
        {
            double measured = spread.Measure(step.At.Point, step.At.Objective, step.Minimum.Bound, Problem.Scaling.Units);
            Tolerance = Tolerance with { Spread = measured };
        }

        if (step.IsMinimum || Closes(step, step.At))
            steps.Add(Record(step));
        return step;
    }

    /// <summary>Finds <c>x(C)</c> in preparation, without counting it.</summary>
    public Step Explore(double coefficient, double shift, bool mayBeRough = false)
    {
        var subproblem =
            new Subproblem(coefficient, shift, Tolerance) { MayBeRough = mayBeRough, MostIterations = IterationsLeft };
        return Evaluate(coefficient, shift, minimizer.Minimize(subproblem));
    }

    /// <summary>Looks for the point of least violation near the given one, with the objective left out.</summary>
    public Step? MinimizeViolation(double[] from) => setup.Pose(from[..Problem.Lower.Length]) is { } posed
        ? Evaluate(0, 0, create(posed).MinimizeViolation(IterationsLeft))
        : null;

    /// <summary>A move that may lead down from the last step's point.</summary>
    public double[]? FindWayDown() => minimizer.FindWayDown(Tolerance);

    /// <summary>The flattest direction at the last step's point.</summary>
    public double[]? FindValley() => minimizer.FindValley();

    /// <summary>Makes the next minimization begin afresh at a point, and stay within so many of its own sizes from it.</summary>
    public void Restart(double[] point, double radius = double.PositiveInfinity)
    {
        int count = Problem.Lower.Length;
        double[] lower = new double[count], upper = new double[count];
        for (int variable = 0; variable < count; variable++)
        {
            double reach = radius * Problem.Scaling.SizeOf(variable, point[variable]);
            lower[variable] = Math.Max(Problem.Lower[variable], point[variable] - reach);
            upper[variable] = Math.Min(Problem.Upper[variable], point[variable] + reach);
        }

        minimizer = create(Problem with
        {
            Start = StartFinder.Find(Workspace, setup.Box, point[..count])?.Point ?? Problem.Start,

            // With multipliers, even idle ones, the minimizer stays near the point rather than centring itself first.
            StartMultipliers = Last is { IsMinimum: true } ? Last.Minimum.Dual.Multipliers : new double[Problem.Model.RowCount],
            IsStartPredicted = false,
            Lower = lower,
            Upper = upper,
        });
    }

    /// <summary>The optimum, if a step's bound shows some point inside <c>D</c> to be within the tolerance of it.</summary>
    public Ending? Closing(Step step)
    {
        if (step.IsInside && Closes(step, step.At))
            return new(SolutionStatus.Optimal, step.At, step.Minimum);
        return Inside is not null && Closes(step, Inside) && Confirm(Inside) is { IsInside: true } confirmed
            ? new(SolutionStatus.Optimal, confirmed, step.Minimum)
            : null;
    }

    /// <summary>Whether a step's bound is within the tolerance of a nearly feasible point's objective, on either side.</summary>
    public bool Closes(Step step, EvaluatedPoint at) =>
        step.Outcome is Outcome.Converged or Outcome.Stalled && at.IsNearlyFeasible
        && Math.Abs(at.Objective - step.Minimum.Bound) <= ToleranceAt(at);

    public Ending GiveUp(SolutionStatus status, string? trouble) =>
        new(status, best is null ? null : Confirm(best), Last?.Minimum) { Trouble = trouble };

    /// <summary>The ending that a step calls for when it is no minimum.</summary>
    public Ending Fail(Step step) => step.Outcome switch
    {
        Outcome.OutOfTime => GiveUp(SolutionStatus.Limit, null),
        Outcome.Infeasible when !step.At.IsNearlyFeasible => new(SolutionStatus.Infeasible, step.At, step.Minimum),
        Outcome.Diverged => GiveUp(SolutionStatus.Stalled, "the penalty function falls without limit outside the constraints"),
        _ => GiveUp(SolutionStatus.Stalled, step.Minimum.Trouble ?? "the minimizer could make no more progress"),
    };

    private EvaluatedPoint Confirm(EvaluatedPoint at) =>
        at.IsSketch ? Workspace.Check.Evaluate(at.Point, Problem.Scaling.Rows) : at;

    private Step Evaluate(double coefficient, double shift, Minimum minimum)
    {
        Iterations += minimum.Iterations;
        EvaluatedPoint at = minimum.Outcome == Outcome.Rough && coefficient > 0
            ? Workspace.Sketch(minimum.Dual.Point, Problem.Scaling)
            : Workspace.Check.Evaluate(minimum.Dual.Point, Problem.Scaling.Rows);
        if (minimum.Outcome != Outcome.Diverged && at.IsBetterThan(best))
            best = at;
        double constraint = double.NegativeInfinity;
        for (int row = 0; row < at.Rows.Length; row++)
        {
            if (Problem.PenaltyScales[row] > 0)
                constraint = Math.Max(constraint, Problem.PenaltyScales[row] * at.Rows[row]);
        }

        return new(coefficient, shift, minimum, at, constraint);
    }

    private StepRecord Record(Step step)
    {
        double Penalty(double constraint) => Math.Pow(Math.Max(constraint + step.Shift, 0), Problem.Power);

        EvaluatedPoint at = step.At;
        double penalty = Problem.Form == PenaltyForm.Max ? Penalty(step.Constraint) : 0;
        for (int row = 0; Problem.Form == PenaltyForm.Sum && row < at.Rows.Length; row++)
            penalty += Problem.PenaltyScales[row] > 0 ? Penalty(Problem.PenaltyScales[row] * at.Rows[row]) : 0;
        int sign = Workspace.Model.Sign;
        return new(
            step.Coefficient, step.Shift, sign * at.Objective, step.Constraint,
            sign * (at.Objective + (step.Coefficient * penalty)), at.Violation == 0, step.Minimum.Iterations,
            sign * step.Minimum.Bound, Options.Trace ? at.Point : null);
    }
}
