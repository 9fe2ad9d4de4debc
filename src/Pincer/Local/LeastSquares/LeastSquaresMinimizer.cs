using Pincer.Derivatives;
using Pincer.Expressions;
using Pincer.Minimizers;

namespace Pincer.Local.LeastSquares;

/// <summary>Levenberg-Marquardt as a minimizer, for a problem whose only constraints are its box.</summary>
/// <param name="problem">What to minimize.</param>
/// <param name="method">A workspace for its sum of squares.</param>
/// <param name="written">Evaluates its objective and rows, with their kinks as written.</param>
internal sealed class LeastSquaresMinimizer(PenaltyProblem problem, LevenbergMarquardt method, FunctionEvaluator written)
    : IPenaltyMinimizer
{
    public Minimum Minimize(Subproblem subproblem)
    {
        int budget = Math.Min(subproblem.MostIterations, LevenbergMarquardt.UsualIterations);
        LeastSquaresResult found = method.Solve(
            problem.Start, problem.Lower, problem.Upper, budget, problem.Deadline, problem.Progress is null ? null : Report);
        written.Evaluate(found.Point, Order.First);
        var weights = new double[written.Functions.Count];
        weights[0] = 1;
        double[] gradient = written.Gradient(weights).ToArray();
        bool isMinimum = found.Outcome == LeastSquaresOutcome.Minimum;
        return new(
            isMinimum ? Outcome.Converged : problem.Deadline.HasPassed ? Outcome.OutOfTime : Outcome.Stalled,
            new DualPoint(found.Point, new double[problem.Model.RowCount], new Dictionary<int, double[]>()),
            gradient,
            isMinimum ? written.Values[0] : double.NegativeInfinity,
            MultiplierSum: 0,
            found.Iterations);
    }

    /// <summary>Every point of the box is feasible.</summary>
    public Minimum MinimizeViolation(int mostIterations) => throw new InvalidOperationException("A box has no violation.");

    /// <summary>It converges only where the Hessian is positive definite.</summary>
    public double[]? FindWayDown(Tolerance tolerance) => null;

    private void Report(double[] point)
    {
        written.Evaluate(point, Order.Value);
        problem.Progress!.Iterate(written.Values[0], violation: 0);
    }
}
