using Pincer.Minimizers;
using Pincer.Penalty.Preparation;

namespace Pincer.Penalty;

/// <summary>
/// The steps of one algorithm from one start, and the bracket that they have built: what both algorithms share.
/// </summary>
internal sealed class PenaltyRun(
    Workspace workspace, PenaltyProblem problem, Minimizer kind, Func<PenaltyProblem, IPenaltyMinimizer> create)
{
    private readonly List<StepRecord> steps = [];
    private EvaluatedPoint? best, inside;

    public Workspace Workspace { get; } = workspace;

    public PenaltyProblem Problem { get; } = problem;

    public Minimizer Kind { get; } = kind;

    public IPenaltyMinimizer Minimizer { get; private set; } = create(problem);

    public IReadOnlyList<StepRecord> Steps => steps;

    public Step? Last { get; private set; }

    /// <summary>The best point inside <c>D</c> so far.</summary>
    public EvaluatedPoint? Inside => inside;

    public bool HasInequalities => Array.Exists(Problem.PenaltyScales, scale => scale > 0);

    /// <summary>A guess at <c>Λ</c> from the objective's slopes at the start.</summary>
    public double MultiplierGuess { get; } = GuessMultipliers(workspace, problem);

    public double ToleranceAt(EvaluatedPoint reading) => Problem.Tolerance.At(reading.Objective);

    /// <summary>The coefficient at which the given multipliers hold <c>g + s</c> at the given excess.</summary>
    public double CoefficientFor(double multiplierSum, double excess) =>
        multiplierSum / (Problem.Power * Math.Pow(excess, Problem.Power - 1));

    /// <summary>Finds <c>x(C)</c>, and counts it as a step of the algorithm.</summary>
    public Step Minimize(double coefficient, double shift, bool mayBeRough = false)
    {
        Problem.Progress?.BeginStep();
        Step step = Last = Explore(coefficient, shift, mayBeRough);
        if (step.IsInside && step.Reading.IsBetterThan(inside))
            inside = step.Reading;
        if (step.Outcome != Outcome.Rough && Math.Abs(step.Reading.Objective) < 1)
            Workspace.Spread.Renew(step.Reading.Point, step.Reading.Objective, step.Minimum.Bound, Problem.Scaling.Units);
        if (step.IsMinimum || Closes(step, step.Reading))
            steps.Add(Record(step));
        return step;
    }

    /// <summary>Finds <c>x(C)</c> in preparation, without counting it.</summary>
    public Step Explore(double coefficient, double shift, bool mayBeRough) =>
        Judge(coefficient, shift, Minimizer.Minimize(coefficient, shift, mayBeRough));

    /// <summary>Looks for the point of least violation near the given one, with the objective left out.</summary>
    public Step? MinimizeViolation(double[] from)
    {
        if (Workspace.Pose(from[..Problem.Lower.Length]) is not { } posed)
            return null;
        return Judge(0, 0, create(posed).MinimizeViolation());
    }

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

        double[] start = StartFinder.Find(Workspace, point[..count]) ?? Problem.Start;

        // With multipliers, even idle ones, the minimizer stays near the point rather than centring itself first.
        double[] multipliers = Last is { IsMinimum: true } last
            ? last.Minimum.Dual.Multipliers
            : new double[Problem.Model.RowCount];
        Minimizer = create(Problem with
        {
            Start = start,
            StartMultipliers = multipliers,
            IsStartPredicted = false,
            Lower = lower,
            Upper = upper,
        });
    }

    /// <summary>The point inside <c>D</c> that a step's bound shows to be within the tolerance of the optimum, if any.</summary>
    public EvaluatedPoint? Closing(Step step) =>
        step.IsInside && Closes(step, step.Reading) ? step.Reading
        : inside is not null && Closes(step, inside) && Confirm(inside) is { IsInside: true } confirmed ? confirmed : null;

    /// <summary>Whether a step's bound is within the tolerance of a nearly feasible point's objective, on either side.</summary>
    public bool Closes(Step step, EvaluatedPoint reading) =>
        step.Outcome is Outcome.Converged or Outcome.Stalled && reading.IsNearlyFeasible
        && Math.Abs(reading.Objective - step.Minimum.Bound) <= ToleranceAt(reading);

    public Ending Optimal(Step step, EvaluatedPoint answer) => new(SolutionStatus.Optimal, this, answer, step.Minimum);

    public Ending GiveUp(SolutionStatus status, string? trouble) =>
        new(status, this, best is null ? null : Confirm(best), Last?.Minimum) { Trouble = trouble };

    /// <summary>The ending that a step calls for when it is no minimum.</summary>
    public Ending Fail(Step step) => step.Outcome switch
    {
        Outcome.OutOfTime => GiveUp(SolutionStatus.Limit, null),
        Outcome.Infeasible when !step.Reading.IsNearlyFeasible =>
            new(SolutionStatus.Infeasible, this, step.Reading, step.Minimum),
        Outcome.Diverged => Escape.Judge(this, step)
            ?? GiveUp(SolutionStatus.Stalled, "the penalty function falls without limit outside the constraints"),
        _ => GiveUp(SolutionStatus.Stalled, step.Minimum.Trouble ?? "the minimizer could make no more progress"),
    };

    private static double GuessMultipliers(Workspace workspace, PenaltyProblem problem)
    {
        Common.SparsePattern pattern = workspace.Form.Functions.Jacobian.Pattern;
        double slopes = 0, rows = 0, factor = 0;
        for (int gate = workspace.Form.Functions.GateOf(0), entry = pattern.Starts[gate];
            entry < pattern.Starts[gate + 1];
            entry++)
        {
            if (!workspace.Box.IsFixed(pattern.Indices[entry]))
                slopes += Math.Abs(workspace.Evaluator.Gradients[entry]) * problem.Scaling.Units[pattern.Indices[entry]];
        }

        for (int row = 0; row < problem.PenaltyScales.Length; row++)
        {
            if (problem.PenaltyScales[row] > 0)
                (rows, factor) = (rows + 1, Math.Max(factor, problem.Scaling.Rows[row] / problem.PenaltyScales[row]));
        }

        return Math.Max(slopes, Math.Max(rows, 1) / problem.Scaling.Objective) * (rows > 0 ? factor : 1);
    }

    private EvaluatedPoint Confirm(EvaluatedPoint reading) =>
        reading.IsSketch ? new(Workspace, Problem.Scaling, reading.Point) : reading;

    private Step Judge(double coefficient, double shift, Minimum minimum)
    {
        var reading = new EvaluatedPoint(
            Workspace, Problem.Scaling, minimum.Dual.Point, isSketch: minimum.Outcome == Outcome.Rough && coefficient > 0);
        if (minimum.Outcome != Outcome.Diverged && reading.IsBetterThan(best))
            best = reading;
        double constraint = double.NegativeInfinity;
        for (int row = 0; row < reading.Rows.Length; row++)
        {
            if (Problem.PenaltyScales[row] > 0)
                constraint = Math.Max(constraint, Problem.PenaltyScales[row] * reading.Rows[row]);
        }

        return new(coefficient, shift, minimum, reading, constraint);
    }

    private StepRecord Record(Step step)
    {
        double Penalty(double constraint) => Math.Pow(Math.Max(constraint + step.Shift, 0), Problem.Power);

        EvaluatedPoint reading = step.Reading;
        double penalty = Problem.Form == PenaltyForm.Max ? Penalty(step.Constraint) : 0;
        for (int row = 0; Problem.Form == PenaltyForm.Sum && row < reading.Rows.Length; row++)
            penalty += Problem.PenaltyScales[row] > 0 ? Penalty(Problem.PenaltyScales[row] * reading.Rows[row]) : 0;
        int sign = Workspace.Model.Sign;
        return new(
            step.Coefficient, step.Shift, sign * reading.Objective, step.Constraint,
            sign * (reading.Objective + (step.Coefficient * penalty)), reading.Violation == 0, step.Minimum.Iterations,
            sign * step.Minimum.Bound, Workspace.Options.Trace ? reading.Point : null);
    }
}
