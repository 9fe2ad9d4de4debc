using Pincer.Derivatives;

namespace Pincer.Minimizers.Subgradient;

/// <summary>
/// Minimizes penalty functions by Shor's r-algorithm, restarted until a bundle of subgradients vouches for its point.
/// </summary>
/// <param name="problem">What to minimize.</param>
/// <param name="functions">The model's objective and then its rows, with their kinks as written.</param>
internal sealed class SubgradientMinimizer(PenaltyProblem problem, CompiledFunctions functions) : IPenaltyMinimizer
{
    private const int MostRuns = 60;
    private const double Fine = 1e-7, Coarse = 1e-1;

    private readonly PenaltyFunction function = new(problem, functions);
    private readonly LinearEquality[] linear = LinearEquality.AllOf(problem, functions);
    private readonly Random random = new(1);
    private double[] point = problem.Start[..functions.VariableCount];
    private Subspace? subspace;
    private SpaceDilation? dilation;
    private double reach = 0.1, wallFactor = 2;
    private int iterations;

    public Minimum Minimize(double coefficient, double shift, bool mayBeRough)
    {
        (function.Coefficient, function.Shift, iterations) = (coefficient, shift, 0);
        double[] start = point;
        try
        {
            Minimum minimum = Descend();
            if (minimum.Outcome == Outcome.Diverged)
                point = start;
            return minimum;
        }
        catch (OperationCanceledException) when (problem.Deadline.HasPassed)
        {
            return Uncertified(Outcome.OutOfTime);
        }
    }

    private Minimum Descend()
    {
        EqualityPenalty equalities = function.Equalities;
        if (subspace is null)
            equalities.Unit = Math.Max(function.ObjectiveSlope(point, Sizes()), 1 / problem.Scaling.Objective);
        int budget = 20_000 + (1000 * point.Length);
        for (int runs = 0, failures = 0; runs < MostRuns && iterations < budget; runs++)
        {
            double[] start = point;
            double before = function.Evaluate(start);
            (RAlgorithm run, Outcome outcome) = RunOnce(equalities.IsSearching ? Coarse : Fine);
            if (outcome == Outcome.OutOfTime)
                return Uncertified(outcome);
            double after = function.Evaluate(point);
            if (outcome == Outcome.Diverged)
            {
                if (runs >= 6 || (MeetsLinear() && equalities.Residual(function.Rows) < 1e-6))
                    return Uncertified(outcome);
                (point, reach, wallFactor) = (start, 0.01, 10 * wallFactor);
                equalities.Stiffen();
            }
            else if (!MeetsLinear())
            {
                if ((wallFactor *= 10) > 1e12)
                    return Uncertified(Outcome.Infeasible);
            }
            else if (equalities.IsSearching || !Meets(equalities.Rows))
            {
                equalities.Update(function.Rows);
            }
            else
            {
                Certificate certificate = new Bundle(problem, function, linear, point).Certify(run.Trail, 50 + (5 * point.Length));
                double accuracy = problem.Tolerance.Accuracy(function.Values[0]);
                if (certificate.Error <= accuracy / 4)
                    return Certified(Outcome.Converged, certificate);
                if (!(after < before - accuracy) && ++failures == 3)
                    return Certified(Outcome.Stalled, certificate) with { Trouble = "the subgradients near the point do not cancel" };
            }
        }

        return Uncertified(Outcome.Stalled) with { Trouble = $"the r-algorithm did not settle in {iterations} iterations" };
    }

    // Each run starts a little to one side, so that neither a saddle nor a symmetry of the start can hold it.
    private (RAlgorithm Run, Outcome Outcome) RunOnce(double fineness)
    {
        Subspace space = FitSubspace();
        if (dilation?.Direction.Length != space.Dimension)
            dilation = new(space.Dimension);
        double[] origin = [.. point], aside = new double[space.Dimension];
        function.Evaluate(point);
        space.Restore(function.Rows, origin);
        double slope = Math.Max(function.ObjectiveSlope(point, space.Sizes), problem.Tolerance.Accuracy(function.Values[0]) / Tolerance.Relative);
        foreach (ref double coordinate in aside.AsSpan())
            coordinate = reach * (random.NextDouble() - 0.5) / 10;
        var run = new RAlgorithm(new(problem, function, space, origin, wallFactor * slope), dilation, problem.Deadline);
        Outcome outcome = run.Run(aside, reach, fineness, 2000 + (200 * space.Dimension));
        iterations += run.Iterations;
        if (double.IsFinite(run.BestValue))
        {
            double moved = 0;
            for (int variable = 0; variable < point.Length; variable++)
                moved = Math.Max(moved, Math.Abs(run.Best[variable] - point[variable]) / problem.Scaling.SizeOf(variable, point[variable]));
            (point, reach) = (run.Best, Math.Clamp(moved / 10, 1e-4, 1e-2));
        }

        return (run, outcome);
    }

    private Subspace FitSubspace()
    {
        double[] sizes = Sizes();
        bool fits = subspace is not null;
        for (int variable = 0; fits && variable < sizes.Length; variable++)
            fits = sizes[variable] <= 8 * subspace!.Sizes[variable] && subspace.Sizes[variable] <= 8 * sizes[variable];
        return subspace = fits ? subspace! : new(sizes, linear, problem.Deadline);
    }

    private double[] Sizes()
    {
        var sizes = new double[point.Length];
        for (int variable = 0; variable < sizes.Length; variable++)
            sizes[variable] = Math.Min(problem.Scaling.SizeOf(variable, point[variable]), problem.Upper[variable] - problem.Lower[variable]);
        return sizes;
    }

    private bool MeetsLinear() => Meets(linear.Select(equality => equality.Row));

    private bool Meets(IEnumerable<int> rows) => rows.All(row => Math.Abs(function.Rows[row]) * problem.Scaling.Rows[row] <= 1e-10);

    private Minimum Certified(Outcome outcome, Certificate certificate) => new(
        outcome, new([.. point], certificate.Multipliers, new Dictionary<int, double[]>()), certificate.Gradient, certificate.Bound,
        function.MultiplierSum(certificate.Multipliers), iterations);

    private Minimum Uncertified(Outcome outcome)
    {
        function.Evaluate(point);
        double[] multipliers = function.Weights[1..];
        return Certified(outcome, new(multipliers, [.. function.Gradient], double.NegativeInfinity, double.PositiveInfinity, []));
    }
}
