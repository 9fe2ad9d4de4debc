using Pincer.Derivatives;

namespace Pincer.Minimizers.Subgradient;

/// <summary>
/// Minimizes penalty functions by Shor's r-algorithm, restarted until the equalities hold and a bundle of subgradients
/// vouches for the point.
/// </summary>
internal sealed class SubgradientMinimizer : IPenaltyMinimizer
{
    private const int MostRuns = 60, MostFailures = 3;
    private const double Fine = 1e-7, Coarse = 1e-1;

    private readonly PenaltyProblem problem;
    private readonly CompiledFunctions functions;
    private readonly LinearEquality[] linear;
    private readonly int[] linearRows;
    private readonly EqualityPenalty equalities;
    private readonly PenaltyFunction function;
    private readonly Search search;
    private int iterationsBefore, restorationIterations;

    /// <param name="problem">What to minimize.</param>
    /// <param name="functions">The model's objective and then its rows, with their kinks as written.</param>
    public SubgradientMinimizer(PenaltyProblem problem, CompiledFunctions functions)
    {
        (this.problem, this.functions) = (problem, functions);
        linear = LinearEquality.AllOf(problem, functions);
        linearRows = [.. linear.Select(equality => equality.Row)];
        equalities = new(problem, row => !functions.IsLinear(1 + row));
        function = new(problem, functions, equalities);
        search = new(problem, function, linear, problem.Start[..functions.VariableCount]);
        equalities.Unit = Math.Max(search.ObjectiveSlope(), 1 / problem.Scaling.Objective);
    }

    private int Iterations => search.Iterations + restorationIterations - iterationsBefore;

    public Minimum Minimize(double coefficient, double shift, bool mayBeRough)
    {
        (function.Coefficient, function.Shift) = (coefficient, shift);
        (iterationsBefore, restorationIterations) = (search.Iterations, 0);
        try
        {
            return Descend();
        }
        catch (OperationCanceledException) when (problem.Deadline.HasPassed)
        {
            return Uncertified(Outcome.OutOfTime, search.Point);
        }
    }

    private Minimum Descend()
    {
        int budget = 20_000 + (1000 * functions.VariableCount);
        for (int runs = 0, failures = 0, setbacks = 0; runs < MostRuns && Iterations < budget; runs++)
        {
            double[] start = search.Point;
            double before = function.Evaluate(start);
            Outcome outcome = search.Run(equalities.IsSearching ? Coarse : Fine);
            if (outcome == Outcome.OutOfTime)
                return Uncertified(outcome, search.Point);
            if (outcome == Outcome.Diverged)
            {
                // Off the equalities, it may be their price that was too low.
                (double[] far, search.Point) = (search.Point, start);
                if (++setbacks > 5 || (Meets(linearRows) && Meets(equalities.Rows)))
                    return Uncertified(outcome, far);
                search.Wall *= 100;
                equalities.Stiffen(100);
            }
            else if (equalities.IsSearching || !Meets(linearRows) || !Meets(equalities.Rows))
            {
                if (!RaisePrices() && ++setbacks % 4 == 0 && Restore() is Minimum infeasible)
                    return infeasible;
            }
            else
            {
                bool improved = function.Evaluate(search.Point) < before - function.Accuracy();
                double accuracy = function.Accuracy();
                Certificate certificate = search.Certify();
                if (certificate.Error <= accuracy / 4)
                    return Certified(Outcome.Converged, certificate, function, search.Point);
                if (!improved && ++failures == MostFailures)
                    return Certified(Outcome.Stalled, certificate, function, search.Point) with { Trouble = "the subgradients near the point do not cancel" };
            }
        }

        return Uncertified(Outcome.Stalled, search.Point) with { Trouble = $"the r-algorithm did not settle in {Iterations} iterations" };
    }

    // Returns whether the equalities are on their way to holding.
    private bool RaisePrices()
    {
        if (Meets(linearRows))
            return equalities.Update(function.Rows);
        search.Wall *= 10;
        return false;
    }

    // Minimizes the equalities' residuals alone. The search goes on from where they vanish; else this is the answer.
    private Minimum? Restore()
    {
        var residuals = new PenaltyFunction(problem, functions, new(problem, _ => true), hasObjective: false);
        var restoration = new Search(problem, residuals, [], search.Point);
        for (int runs = 0; runs < MostFailures; runs++)
        {
            int before = restoration.Iterations;
            Outcome outcome = restoration.Run(1e-5);
            restorationIterations += restoration.Iterations - before;
            if (outcome == Outcome.OutOfTime)
                return Uncertified(outcome, restoration.Point);
            if (residuals.Equalities.Residual(residuals.Rows) <= 1e-8)
            {
                search.Point = restoration.Point;
                return null;
            }

            if (restoration.Certify() is { Bound: > 0 } certificate)
                return Certified(Outcome.Infeasible, certificate, residuals, restoration.Point) with { Bound = double.NegativeInfinity };
        }

        return Uncertified(Outcome.Stalled, restoration.Point) with { Trouble = "the r-algorithm found no point that meets the equalities" };
    }

    private bool Meets(int[] rows) => rows.All(row => Math.Abs(function.Rows[row]) * problem.Scaling.Rows[row] <= 1e-10);

    private Minimum Certified(Outcome outcome, Certificate certificate, PenaltyFunction sampled, double[] point) => new(
        outcome,
        new([.. point], certificate.Multipliers, KinkWeights.Of(problem.Model, sampled, certificate, point)),
        certificate.Gradient,
        certificate.Bound,
        function.MultiplierSum(certificate.Multipliers),
        Iterations);

    private Minimum Uncertified(Outcome outcome, double[] point)
    {
        function.Evaluate(point);
        Certificate none = new(function.Weights[1..], [.. function.Gradient], double.NegativeInfinity, double.PositiveInfinity, []);
        return Certified(outcome, none, function, point);
    }
}
