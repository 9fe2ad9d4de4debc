using Pincer.Derivatives;

namespace Pincer.Minimizers.Subgradient;

/// <summary>
/// Minimizes penalty functions by Shor's r-algorithm, restarted until the equalities hold and a bundle of subgradients
/// vouches for the point.
/// </summary>
internal sealed class SubgradientMinimizer : IPenaltyMinimizer
{
    // The equalities' price rises by this factor after a run has left them for good, at most so many times.
    private const double PriceRise = 100;
    private const int MostSetbacks = 5;

    // Runs from beside a stationary point begin at multiples of this share of the variables' sizes.
    private const double LookReach = 0.02;

    // A restoration runs to this fineness, and has succeeded at this sum of squares.
    private const double RestorationFineness = 1e-4, Restored = 1e-16;

    private const int MostRuns = 60, MostFailures = 3;
    private const string NotStationary = "the subgradients near the point do not cancel";

    // How closely a run's values must agree, as multiples of the accuracy. The margin that the next coefficient aims at is
    // of the order of the accuracy, and a smooth function changes only by the square of that.
    private const double Fine = 1e-7, Finest = 1e-11, Coarse = 1e-1;

    // The iterations that one minimization may take.
    private const int BaseBudget = 20_000, BudgetPerVariable = 400;

    // The looks beside a point: the first number shared among the variables, within these limits.
    private const int LookBudget = 200, FewestLooks = 2, MostLooks = 8;

    // After every so many setbacks it asks whether the equalities can be met at all.
    private const int SetbacksPerRestoration = 4;

    // The wall rises by this while linear equalities are missed; a look is so many times finer than a coarse run.
    private const double WallRise = 10, LookRefinement = 10;

    // The penalty coefficient while only the violation is minimized.
    private const double ViolationCoefficient = 5;

    private readonly PenaltyProblem problem;
    private readonly CompiledFunctions functions;
    private readonly LinearEquality[] linear;
    private readonly int[] linearRows;
    private readonly EqualityPenalty equalities;
    private readonly PenaltyFunction function;
    private readonly Search search;

    // How many runs from beside a stationary point must find nothing lower.
    private readonly int looks;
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
        looks = InwardKinks.MayOccur(problem)
            ? Math.Clamp(LookBudget / (1 + functions.VariableCount), FewestLooks, MostLooks)
            : 0;
        equalities.Unit = Math.Max(search.ObjectiveSlope(), 1 / problem.Scaling.Objective);
    }

    private int Iterations => search.Iterations + restorationIterations - iterationsBefore;

    public Minimum Minimize(Subproblem subproblem)
    {
        (function.Coefficient, function.Shift, function.Tolerance) = subproblem;
        return Attempt(Descend);
    }

    public Minimum MinimizeViolation(int mostIterations) =>
        Attempt(() => Restore(coefficient: ViolationCoefficient) ?? Uncertified(Outcome.Rough, search.Point));

    /// <summary>None: this minimizer looks beside its own point before it stops.</summary>
    public double[]? FindWayDown(Tolerance tolerance) => null;

    private Minimum Attempt(Func<Minimum> minimize)
    {
        (iterationsBefore, restorationIterations) = (search.Iterations, 0);
        try
        {
            return minimize();
        }
        catch (OperationCanceledException) when (problem.Deadline.HasPassed)
        {
            return Uncertified(Outcome.OutOfTime, search.Point);
        }
    }

    private Minimum Descend()
    {
        int budget = BaseBudget + (BudgetPerVariable * functions.VariableCount);
        for (int runs = 0, failures = 0, setbacks = 0; runs < MostRuns && Iterations < budget; runs++)
        {
            double[] start = search.Point;
            double before = function.Evaluate(start);
            if (search.Run(equalities.IsSearching ? Coarse : Fine) == Outcome.Diverged)
            {
                // Off the equalities, it may be their price that was too low.
                (double[] far, search.Point) = (search.Point, start);
                setbacks++;
                if (setbacks > MostSetbacks || MeetsEqualities())
                    return Uncertified(Outcome.Diverged, far);
                search.Wall *= PriceRise;
                equalities.Stiffen(PriceRise);
            }
            else if (equalities.IsSearching || !MeetsEqualities())
            {
                if (!RaisePrices() && ++setbacks % SetbacksPerRestoration == 0 && Restore(coefficient: 0) is Minimum infeasible)
                    return infeasible;
            }
            else
            {
                Certificate certificate = Certify();
                if (certificate.IsTight && !FindsLowerNearby())
                    return Certified(Outcome.Converged, certificate, function, search.Point);
                if (certificate.IsTight)
                    continue;
                if (!(function.Evaluate(search.Point) < before - function.Accuracy()) && ++failures == MostFailures)
                    return Certified(Outcome.Stalled, certificate, function, search.Point) with { Trouble = NotStationary };
            }
        }

        return Stalled(search.Point, $"the r-algorithm did not settle in {Iterations} iterations");
    }

    // More iterations gather subgradients more cheaply than probing does.
    private Certificate Certify()
    {
        Certificate first = search.Certify(isThorough: false);
        if (first.IsTight)
            return first;
        double[] point = search.Point;
        if (search.Continue(Finest) == Outcome.Diverged || !MeetsEqualities())
            search.Point = point;
        return search.Certify(isThorough: true);
    }

    // Leaves the search at the lower point, or else where it was.
    private bool FindsLowerNearby()
    {
        double[] point = search.Point;
        double goal = function.Evaluate(point) - function.Accuracy();
        for (int look = 0; look < looks; look++)
        {
            search.Reach = LookReach * (1 + look);
            if (search.Run(Coarse / LookRefinement) != Outcome.Diverged
                && function.Evaluate(search.Point) < goal && MeetsEqualities())
                return true;
            search.Point = point;
        }

        return false;
    }

    // Returns whether the equalities are on their way to holding.
    private bool RaisePrices()
    {
        if (Meets(linearRows))
            return equalities.Update(function.Rows);
        search.Wall *= WallRise;
        return false;
    }

    // Minimizes the equalities' residuals and, at the given price, the violation. Where both vanish the search goes on
    // from there and null is returned.
    private Minimum? Restore(double coefficient)
    {
        var misses = new PenaltyFunction(problem with { Power = 2 }, functions, new(problem, _ => true), hasObjective: false)
        {
            Coefficient = coefficient,
        };
        var restoration = new Search(problem, misses, [], search.Point);
        for (int runs = 0; runs < MostFailures; runs++)
        {
            int before = restoration.Iterations;
            restoration.Run(RestorationFineness);
            restorationIterations += restoration.Iterations - before;
            if (misses.Evaluate(restoration.Point) <= Restored)
            {
                search.Point = restoration.Point;
                return null;
            }

            // A bound above zero on a weighted sum of the rows, which is at most zero wherever they hold.
            if (restoration.Certify(isThorough: true) is { Bound: > 0 } certificate)
                return Certified(
                    Outcome.Infeasible, certificate with { Bound = double.NegativeInfinity }, misses, restoration.Point);
        }

        return Stalled(restoration.Point, "the r-algorithm found no point that meets the constraints");
    }

    private bool MeetsEqualities() => Meets(linearRows) && Meets(equalities.Rows);

    private bool Meets(int[] rows) => function.Vanish(rows, search.Point);

    private Minimum Certified(Outcome outcome, Certificate certificate, PenaltyFunction sampled, double[] point) => new(
        outcome,
        new([.. point], certificate.Multipliers, KinkWeights.Of(problem.Model, sampled, certificate, point)),
        certificate.Gradient,
        certificate.Bound,
        function.MultiplierSum(certificate.Multipliers),
        Iterations);

    private Minimum Stalled(double[] point, string trouble) => Uncertified(Outcome.Stalled, point) with { Trouble = trouble };

    private Minimum Uncertified(Outcome outcome, double[] point)
    {
        function.Evaluate(point);
        Certificate none = new(function.Weights[1..], [.. function.Gradient], double.NegativeInfinity, IsTight: false, []);
        return Certified(outcome, none, function, point);
    }
}
