using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Expressions;
using Pincer.Presolve.Lifting;

namespace Pincer.Minimizers.Newton;

/// <summary>Minimizes each penalty function by an interior-point method, carrying the multipliers from one to the next.</summary>
internal sealed class NewtonMinimizer : IPenaltyMinimizer
{
    public const double ColdBarrier = 0.1;

    private const double WarmBarrier = 1e-4;
    private const double PredictedBarrier = 1e-6;

    // A minimization of the violation has no use for the shift, and ends when the scaled violations add up to this.
    private const double TokenShift = 1e-9, NoViolation = 1e-11;

    private readonly PenaltyProblem problem;
    private readonly SmoothForm form;
    private readonly BarrierProblem barrierProblem;
    private readonly PrimalDual state;
    private readonly KktSystem system;
    private readonly InteriorPoint method;
    private readonly bool cautious;
    private bool started;

    /// <param name="problem">What to minimize.</param>
    /// <param name="form">Its model with kinks lifted.</param>
    /// <param name="evaluator">A workspace for that form's functions.</param>
    /// <param name="structures">Orderings from earlier solves.</param>
    /// <param name="cautious">Whether to follow the central path closely: slower, and surer on hard problems.</param>
    public NewtonMinimizer(
        PenaltyProblem problem, SmoothForm form, FunctionEvaluator evaluator, StructureCache structures, bool cautious)
    {
        (this.problem, this.form, this.cautious) = (problem, form, cautious);
        barrierProblem = new(problem, new(problem, form), evaluator);
        state = new(barrierProblem);
        system = new(barrierProblem, structures, problem.Deadline);
        method = new(problem, state, system, cautious);
    }

    public Minimum Minimize(Subproblem subproblem) => Attempt(subproblem.Tolerance, () =>
    {
        (double coefficient, double shift, _) = subproblem;
        double? barrier = started ? Retarget(coefficient, shift) : Start(coefficient, shift);
        return barrier is null ? Outcome.Stalled : method.Run(subproblem, barrier.Value);
    });

    /// <summary>Ignores the objective: converges at a point that meets every row, or ends at one of least violation.</summary>
    public Minimum MinimizeViolation(int mostIterations) =>
        Attempt(null, () => Start(0, TokenShift) is null ? Outcome.Stalled : Restore(mostIterations));

    /// <summary>
    /// After a minimization has converged: a way on from its point, if that may be a saddle. See <see cref="SaddleProbe"/>.
    /// </summary>
    public double[]? FindWayDown(Tolerance tolerance) =>
        new SaddleProbe(problem, tolerance, state, system).FindWayDown(method.LastStep);

    public double[]? FindValley() => new SaddleProbe(problem, new(Asked: null), state, system).FindValley();

    private Outcome Restore(int mostIterations)
    {
        state.Current.Point.AsSpan(state.Layout.Free.Length).Clear();
        return method.Restore(NoViolation, mostIterations) switch
        {
            Restored.Feasible => Outcome.Rough,
            Restored.LeastViolation => Outcome.Infeasible,
            _ => Outcome.Stalled,
        };
    }

    private Minimum Attempt(Tolerance? tolerance, Func<Outcome> run)
    {
        int before = method.Iterations;
        Outcome outcome;
        bool certified = false;
        try
        {
            outcome = run();
            certified = outcome is Outcome.Converged or Outcome.Rough
                || (outcome == Outcome.Stalled && tolerance is not null && method.CertifyStall(tolerance));
            if (certified && outcome == Outcome.Stalled && problem.IsExacting && method.IsBalanced(tolerance!))
                outcome = Outcome.Converged;
        }
        catch (OperationCanceledException)
        {
            outcome = Outcome.OutOfTime;
        }

        return Report(outcome, certified, method.Iterations - before);
    }

    private double? Start(double coefficient, double shift)
    {
        (barrierProblem.Coefficient, barrierProblem.Shift) = (coefficient * problem.Scaling.Objective, shift);
        started = true;
        double warm = problem.IsStartPredicted ? PredictedBarrier : WarmBarrier;
        if (problem.StartMultipliers is { } multipliers && !form.IsLifted)
            return method.Centering.StartWarm(problem.Start, multipliers, warm) ? warm : null;

        // A search for the least violation, and a cautious retry, stay near the start that they were given.
        bool isLinear = form.IsLinear && coefficient > 0 && !cautious;
        return method.Centering.StartCold(problem.Start, isLinear) ? ColdBarrier : null;
    }

    // The further the rows must move, the further back along the central path the next minimization begins.
    private double? Retarget(double coefficient, double shift)
    {
        const double ShareOfMove = 0.01;
        double before = state.Layout.PenalizedCount == 0 ? 0 : state.Current.Point[^1] - barrierProblem.Shift;
        double sum = state.MultiplierSum;
        (barrierProblem.Coefficient, barrierProblem.Shift) = (coefficient * problem.Scaling.Objective, shift);
        if (!state.Refresh())
            return null;
        double move = state.Layout.PenalizedCount == 0
            ? 0
            : Math.Min(Math.Abs(barrierProblem.ExcessFor(sum) - shift - before), 1);
        double barrier = Math.Min(ShareOfMove * sum * move / Math.Max(state.Layout.PairCount, 1), ColdBarrier);
        if (barrier > state.MeanComplementarity)
            method.Centering.Loosen(barrier);
        return Math.Max(barrier, state.MeanComplementarity);
    }

    private Minimum Report(Outcome outcome, bool certified, int iterations)
    {
        BarrierLayout layout = state.Layout;
        FunctionEvaluator evaluator = barrierProblem.Evaluator;
        if (!certified)
            barrierProblem.Evaluate(state.Current, Order.Second);
        double[] scaled = certified ? method.Certificate.Multipliers : state.Multipliers;
        double[] weights = Scratch.Rent<double>(evaluator.Functions.Count);
        weights[0] = outcome == Outcome.Infeasible ? 0 : 1;
        for (int row = 0; row < layout.Rows.Length; row++)
            weights[1 + layout.Rows[row]] = scaled[layout.Bounds.Length + row]
                * barrierProblem.RowScale(row) / problem.Scaling.Objective;

        double[] point = Scratch.Copy(barrierProblem.Unscaled.AsSpan(0, problem.Lower.Length));
        for (int variable = 0; variable < point.Length; variable++)
            point[variable] = Math.Min(Math.Max(point[variable], problem.Lower[variable]), problem.Upper[variable]);
        ReadOnlySpan<double> gradient = evaluator.Gradient(weights);
        var dual = new DualPoint(
            point,
            Scratch.Copy(weights.AsSpan(1, problem.Model.RowCount)),
            form.KinkWeights(barrierProblem.Unscaled, weights.AsSpan(1), evaluator.Values, gradient))
        {
            LiftedMultipliers = weights[(1 + problem.Model.RowCount)..],
        };
        double bound = certified ? method.Certificate.Bound() / problem.Scaling.Objective : double.NegativeInfinity;
        double[] slopes = Scratch.Copy(gradient[..point.Length]);
        return new(outcome, dual, slopes, bound, state.MultiplierSum / problem.Scaling.Objective, iterations)
        {
            Trouble = outcome == Outcome.Stalled
                ? method.Trouble ?? "a formula is undefined or infinitely steep at its start"
                : null,
        };
    }
}
