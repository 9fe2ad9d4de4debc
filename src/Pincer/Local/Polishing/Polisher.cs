using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Expressions;
using Pincer.Minimizers;
using Pincer.Presolve;
using Pincer.Verified;

namespace Pincer.Local.Polishing;

/// <summary>
/// An interior point is within the tolerance of the optimum, but people read its digits. This solves the optimality conditions
/// from it to working precision, and keeps the solution only if it is as feasible and, to rounding, as good.
/// </summary>
internal sealed class Polisher
{
    /// <summary>The factorizations of a large model, which gets one more for so many iterations.</summary>
    private const int LargeBudget = 3, IterationsForOneMore = 3;

    /// <summary>A small model gets up to so many, as long as they take in no more than so many derivatives together.</summary>
    private const int SmallBudget = 60, SmallWork = 60_000;

    /// <summary>
    /// Polishing costs about three iterations, mostly to order its matrix. With more unknowns than this that is felt, so it is
    /// done only after a solve of so many iterations.
    /// </summary>
    private const int MostUnknownsAfterShortSolve = 20_000, LongSolve = 25;

    // The objective may rise by so many roundings of its terms, and for its enclosures by the tolerance over the second.
    private const double AllowedRoundings = 4, ToleranceParts = 100;

    private readonly Workspace workspace;
    private readonly LocalResult result;
    private readonly EvaluatedPoint answer;
    private readonly double[] units;
    private bool areEqualitiesInDoubt = true;

    private Polisher(Workspace workspace, LocalResult result, double[] units) =>
        (this.workspace, this.result, answer, this.units) = (workspace, result, result.Answer!, units);

    private double[] RowScales => result.Problem!.Scaling.Rows;

    private double Tolerance => result.Tolerance.At(answer.Objective);

    /// <summary>The same result with the better point, or withdrawn if its point turns out to solve no equation.</summary>
    public static LocalResult Polish(Workspace workspace, LocalResult result)
    {
        if (result is not { Status: SolutionStatus.Optimal or SolutionStatus.Stalled, Answer.IsNearlyFeasible: true }
            || result is not { Problem: not null, Dual: not null, IsLeastViolation: false })
            return result;
        int unknowns = workspace.Form.Functions.VariableCount + workspace.Form.Functions.Count;
        if (result.Iterations < LongSolve && unknowns > MostUnknownsAfterShortSolve)
            return result;
        try
        {
            var polisher = new Polisher(workspace, result, result.Problem.Scaling.Units);
            return polisher.InOwnScale(polisher.Polish());
        }
        catch (Exception fault) when (fault is OperationCanceledException or InsufficientMemoryException)
        {
            // The answer stands as it was.
            return result;
        }
    }

    private OptimalityConditions ConditionsAt(double[] point)
    {
        PresolvedBox box = result.Box!;
        double spread = new Tolerance(null, result.Tolerance.Spread).At(0) / Minimizers.Tolerance.Relative;
        return new(workspace, box.GivenLower, box.GivenUpper, point, units, spread);
    }

    private LocalResult Polish()
    {
        OptimalityConditions conditions = ConditionsAt(answer.Point);
        DualPoint dual = result.Dual!;
        bool lacksMultipliers = workspace.Form.IsLifted && dual.LiftedMultipliers is null;
        if (!conditions.HasNoObjective)
        {
            dual.Multipliers.CopyTo(conditions.Multipliers);
            dual.LiftedMultipliers?.CopyTo(conditions.Multipliers[dual.Multipliers.Length..]);
        }

        int budget = conditions.IsSmall
            ? (int)Math.Min(SmallBudget, SmallWork / Math.Max(OptimalityConditions.EntryCount(workspace), 1))
            : LargeBudget + (result.Iterations / IterationsForOneMore);
        var newton = new ActiveSetNewton(conditions, budget, workspace.Deadline);
        if (!newton.GuessActiveSet(lacksMultipliers) || !(IsFitted(conditions) || newton.Solve()))
            return Rounded(newton.Drift);
        Tidying.Tidy(conditions);
        EvaluatedPoint? polished = new FeasibleRounding(workspace, conditions, newton).Find(answer, RowScales);
        if (polished is null || !IsAsGood(polished, conditions))
            return Rounded(null) with { FlatVariables = FlatVariables(conditions, newton) };
        areEqualitiesInDoubt = RootFinder.IsInDoubt(conditions);
        return result with
        {
            Answer = polished,
            Dual = DualOf(conditions),
            Bound = Math.Min(Math.Max(result.Bound, BoundOf(conditions)), polished.Objective),
            Unpolished = result,
            TightRows = TightRows(conditions, polished),
            FlatVariables = FlatVariables(conditions, newton),
        };
    }

    // Least squares has gone to working precision by QR, which Newton's method on the sum itself could only spoil.
    private bool IsFitted(OptimalityConditions conditions) =>
        result is { Strategy: Strategy.LeastSquares, HasConverged: true } && !conditions.IsActive.AsSpan().Contains(true);

    private int[] FlatVariables(OptimalityConditions conditions, ActiveSetNewton newton)
    {
        // Nobody expects the point to be unique when all that is asked is to meet some inequalities.
        bool isOpenQuestion = conditions.HasNoObjective && !workspace.Model.IsEquality.AsSpan().Contains(true);
        return isOpenQuestion || result is { Strategy: Strategy.LeastSquares, HasConverged: true }
            || !(conditions.IsSmall || newton.HasFactors)
            ? []
            : Plateau.AtSolution(conditions, newton, answer.Point.Length);
    }

    /// <summary>The objective may rise by its rounding, and by what the answer gained from its misses.</summary>
    private bool IsAsGood(EvaluatedPoint polished, OptimalityConditions conditions)
    {
        double allowance = AllowedRoundings * OptimalityConditions.Rounding * conditions.ObjectiveTerms;
        for (int row = 0; row < answer.Rows.Length; row++)
            allowance += 2 * Math.Max(conditions.Multipliers[row] * answer.Rows[row], 0);
        double rounding = (answer.ObjectiveUpper - answer.Objective) + (polished.Objective - polished.ObjectiveLower);
        return polished.Objective <= answer.Objective + allowance + Math.Min(rounding, Tolerance / ToleranceParts);
    }

    private DualPoint DualOf(OptimalityConditions conditions)
    {
        FunctionEvaluator evaluator = conditions.Evaluator;
        if (workspace.Form.IsLifted)
            conditions.Evaluate();
        return new(
            conditions.CopyPoint(),
            Scratch.Copy(conditions.Multipliers[..answer.Rows.Length]),
            workspace.Form.KinkWeights(conditions.Point, conditions.Multipliers, evaluator.Values, conditions.Gradient));
    }

    /// <summary>The Lagrangian, less what is left of its gradient over a move of each variable's own size.</summary>
    private static double BoundOf(OptimalityConditions conditions)
    {
        double bound = conditions.Objective;
        for (int row = 0; row < conditions.Rows.Length; row++)
            bound += conditions.Multipliers[row] * conditions.Rows[row];
        for (int variable = 0; variable < conditions.Point.Length; variable++)
            bound -= conditions.IsFree[variable] ? Math.Abs(conditions.Gradient[variable]) * conditions.Sizes[variable] : 0;
        return bound;
    }

    private static bool[] TightRows(OptimalityConditions conditions, EvaluatedPoint polished)
    {
        const double WithinRounding = 64 * OptimalityConditions.Rounding;
        var isTight = Scratch.Rent<bool>(polished.Rows.Length);
        for (int row = 0; row < isTight.Length; row++)
        {
            double room = conditions.IsEquality(row) ? Math.Abs(polished.Rows[row]) : -polished.Rows[row];
            isTight[row] = room >= 0 && room <= WithinRounding * conditions.RowTerms[row];
        }

        return isTight;
    }

    /// <summary>
    /// Where Newton's method has no hold, as at the tip of a norm or on the edge of a domain, the optimum is often at short
    /// decimals. They are taken if the formulas as written show them better.
    /// </summary>
    private LocalResult Rounded(double[]? drift)
    {
        OptimalityConditions conditions = ConditionsAt(answer.Point);
        double[] tried = answer.Point;
        for (int level = 0; level < ShortDecimals.Levels && conditions.IsSmall; level++)
        {
            double[] point = Tidying.Round(conditions, answer.Point, level, zeros: true);
            if (point.AsSpan().SequenceEqual(tried))
                continue;
            EvaluatedPoint rounded = workspace.Check.Evaluate(tried = point, RowScales);
            if (rounded.IsAsFeasibleAs(answer) && rounded.Objective < answer.Objective)
                return result with { Answer = rounded, Bound = Math.Min(result.Bound, rounded.Objective) };
        }

        return drift is null
            ? result
            : result with { FlatVariables = Plateau.AlongDrift(workspace, conditions, drift, answer, Tolerance) };
    }

    /// <summary>Carries a polished answer on to a root of each equality that it meets only because its terms are small.</summary>
    private LocalResult InOwnScale(LocalResult polished)
    {
        if (!areEqualitiesInDoubt || !workspace.Model.IsEquality.AsSpan().Contains(true)
            || !OptimalityConditions.IsSmallModel(workspace))
            return polished;
        OptimalityConditions conditions = ConditionsAt(polished.Answer!.Point);
        if (!conditions.Evaluate() || !RootFinder.IsInDoubt(conditions))
            return polished;
        var finder = new RootFinder(conditions, workspace.Deadline);
        bool isSolved = finder.Solve();
        if (!isSolved && polished.Answer != answer)
        {
            // Polishing may have taken a tiny value for a zero, where a power has no slope.
            conditions.MoveTo(answer.Point);
            isSolved = finder.Solve();
        }

        bool isSmooth = !workspace.Form.IsLifted && !workspace.Form.KeepsKinks;
        if (finder.Runaways(workspace.Check, isSmooth) is ([var variable, ..] runaways, var row))
        {
            return result with
            {
                Status = SolutionStatus.Stalled,
                Answer = answer with { IsNearlyFeasible = false, EqualitiesHold = false },
                RunawayVariables = runaways,
                Trouble = $"{workspace.Model.RowName(row)} is met ever more nearly as {workspace.Model.Variables.Name(variable)} "
                    + $"{(conditions.Point[variable] > 0 ? "grows" : "falls")} without limit, but never met",
            };
        }

        if (conditions.CopyPoint().AsSpan().SequenceEqual(polished.Answer.Point))
            return polished;
        EvaluatedPoint root = workspace.Check.Evaluate(conditions.CopyPoint(), RowScales);
        if (!isSolved || !root.IsNearlyFeasible || root.Violation > polished.Answer.Violation)
            return polished;

        // What the earlier point gained by missing the root is forfeit, and its bound may be far too low.
        LocalResult again = new Polisher(workspace, result with { Answer = root }, conditions.Sizes).Polish();
        bool isClosed = Math.Abs(again.Answer!.Objective - again.Bound) <= Tolerance;
        return isClosed ? again with { Unpolished = null, FlatVariables = polished.FlatVariables } : polished;
    }
}
