using Pincer.Intervals;
using Pincer.Local;
using Pincer.Penalty;
using Pincer.Presolve;
using Pincer.Verified;

namespace Pincer.Solving;

/// <summary>
/// On a convex model a proof that fails is a warning sign: the minimizer may have stopped on a slope that looked flat. These are
/// the tests that such an optimum must pass to be called global.
/// </summary>
internal static class ConvexClaim
{
    // A slide begins at this share of a variable's size, and grows by this factor so many times.
    private const double FirstSlide = 1.0 / 4096, SlideGrowth = 16;
    private const int MostSlides = 60, MostVariablesToSlide = 50;

    // Closer solves have these shares of the tolerance, and so see slopes that much gentler. The first is within reach of
    // doubles, where the second may get lost in rounding.
    private const double Closer = 1e-6, Closest = 1e-15;
    private const int MostVariablesToSolveCloser = 500;

    // Curvature may vouch for a gradient that, over a move of each variable's own size, is worth so many tolerances.
    private const double MostVouched = 10;

    // So many sizes away is very far; and a direction is taken for one of whole numbers if it is this near to it.
    private const double Horizon = 1e30, WholeProportions = 1e-12;

    // A point refutes the bound only if it is lower by the tolerance over this.
    private const double RefutationParts = 100;

    private static readonly WorkBudget CloserBudget = new(Iterations: 120);

    /// <summary>A move from the answer to a point that beats its bound; null if none is found.</summary>
    public static double[]? FindRefutation(LocalSolver solver, Finding finding)
    {
        // Least squares converges only with full rank and to the residuals' rounding, which no closer solve could better.
        bool isExhausted = finding.Result is { Strategy: Strategy.LeastSquares, HasConverged: true };
        if (Slide(solver, finding) is { } move)
            return move;
        return isExhausted || finding.Answer!.Point.Length > MostVariablesToSolveCloser
            ? null
            : SolveCloser(solver, finding, Closer) ?? SolveCloser(solver, finding, Closest);
    }

    /// <summary>
    /// A move of one variable, by however little or much, to a point that is as feasible and surely beats the bound. It finds a
    /// slope that looked small because the variable's unit is huge, or because a derivative was lost at a pole or an overflow.
    /// </summary>
    public static double[]? Slide(LocalSolver solver, Finding finding)
    {
        foreach (double[] axis in Axes(finding))
        {
            if (SlideAlong(solver, finding, axis, throughRises: false) is { } move)
                return move;
        }

        return null;
    }

    /// <summary>
    /// Goes on from the answer with next to no tolerance, which follows a valley in any direction, and along any constraint.
    /// Returns a move to a point that beats the bound, if it passes one.
    /// </summary>
    private static double[]? SolveCloser(LocalSolver solver, Finding finding, double share)
    {
        EvaluatedPoint answer = finding.Answer!;
        var start = new LocalStart(answer.Point, finding.Multipliers)
        {
            Tolerance = share * finding.Tolerance,
            ProbesForValley = share == Closest,
        };
        LocalResult closer = solver.Solve(start, CloserBudget);
        foreach (EvaluatedPoint? found in (EvaluatedPoint?[])[closer.Answer, closer.LastStep?.At])
        {
            if (found is not null && Refutes(solver.Workspace, finding, found))
                return [.. found.Point.Zip(answer.Point, (reached, value) => reached - value)];
        }

        // A slope too gentle even for that shows only far out, and there a direction of whole numbers stays in its valley.
        if (closer.Valley is not { } valley)
            return null;
        double[] direction = Proportions.Snap(valley, WholeProportions) ?? valley;
        return SlideAlong(solver, finding, direction, throughRises: true)
            ?? SlideAlong(solver, finding, Array.ConvertAll(direction, part => -part), throughRises: true);
    }

    /// <summary>Whether a point beats the finding's bound, with its rounding and what its misses are worth taken off.</summary>
    public static bool Refutes(Workspace workspace, Finding finding, EvaluatedPoint other)
    {
        double objective = other.ObjectiveUpper;
        for (int row = 0; row < other.Rows.Length; row++)
        {
            double miss = workspace.Model.IsEquality[row] ? Math.Abs(other.Rows[row]) : Math.Max(other.Rows[row], 0);
            objective += 2 * Math.Abs(finding.Multipliers![row]) * miss;
        }

        return other.IsNearlyFeasible && objective < Level(finding);
    }

    /// <summary>
    /// Whether the Lagrangian's tangent, found anew in intervals, and the objective's interval bear the bound out.
    /// </summary>
    public static bool IsBorneOut(Workspace workspace, Finding finding)
    {
        bool isNarrow = finding.Answer!.ObjectiveUpper - finding.Answer.ObjectiveLower <= finding.Tolerance;
        bool hasTangent = HasLevelTangent(workspace, finding, finding.Result)
            || (finding.Result.Unpolished is { } unpolished && HasLevelTangent(workspace, finding, unpolished));
        return isNarrow && hasTangent && !HasDoubtfulHorizon(workspace, finding);
    }

    private static bool HasLevelTangent(Workspace workspace, Finding finding, LocalResult result)
    {
        double least = finding.Bound - finding.Tolerance;
        if (workspace.Analysis.TangentAt(result.Dual!, least) is not { } tangent)
            return false;
        double floor = tangent.Floor, worth = 0;
        for (int variable = 0; variable < tangent.Gradient.Length; variable++)
        {
            // Next to a bound nothing vouches for a gradient: it is charged in full for the way there.
            const double Near = 1e-9;
            Interval room = tangent.Box[variable] - result.Dual!.Point[variable];
            double size = finding.SizeOf(variable), gain = -(tangent.Gradient[variable] * room).Lower;
            double distance = tangent.Gradient[variable].Middle > 0 ? -room.Lower : room.Upper;
            if (distance <= Near * size && tangent.Gradient[variable].Mignitude > 0)
                floor -= gain;
            else
                worth += Math.Min(gain, tangent.Gradient[variable].Magnitude * size);
        }

        return floor >= least && worth <= MostVouched * finding.Tolerance;
    }

    private static double Level(Finding finding) => finding.Bound - (finding.Tolerance / RefutationParts);

    // Both ways along each variable, by its size.
    private static IEnumerable<double[]> Axes(Finding finding)
    {
        int count = finding.Answer!.Point.Length;
        for (int rank = 0; rank < 2 * count && count <= MostVariablesToSlide; rank++)
        {
            var axis = new double[count];
            axis[rank / 2] = (rank % 2 == 0 ? 1 : -1) * finding.SizeOf(rank / 2);
            yield return axis;
        }
    }

    // Whether, very far along some axis, a point is feasible and rounding may hide that it beats the bound.
    private static bool HasDoubtfulHorizon(Workspace workspace, Finding finding)
    {
        foreach (double[] axis in Axes(finding))
        {
            EvaluatedPoint far = workspace.Check.Evaluate(finding.Result.Box!.Moved(finding.Answer!.Point, axis, Horizon));
            if (far.IsInside && far.Residual <= finding.Answer.Residual && far.ObjectiveLower < finding.Bound - finding.Tolerance)
                return true;
        }

        return false;
    }

    /// <summary>The move along a direction to the lowest point found that beats the bound; null if none does.</summary>
    /// <remarks>
    /// A convex objective that has risen will not fall again, unless the rise was the rounding of a slanted move.
    /// </remarks>
    private static double[]? SlideAlong(LocalSolver solver, Finding finding, double[] direction, bool throughRises)
    {
        EvaluatedPoint answer = finding.Answer!;
        double[] last = answer.Point;
        double[]? reached = null;
        double length = FirstSlide, lowest = answer.Objective;
        for (int count = 0; count < MostSlides; count++, length *= SlideGrowth)
        {
            double[] point = solver.DeclaredBox.Moved(answer.Point, direction, length);
            if (count > 0 && point.AsSpan().SequenceEqual(last))
                break;
            last = point;
            double objective = solver.Workspace.ObjectiveAt(point);
            if (!throughRises && !(objective <= lowest + finding.Tolerance))
                break;
            if (!(objective < Math.Min(lowest, Level(finding))))
                continue;
            if (!Refutes(solver.Workspace, finding, solver.Workspace.Check.Evaluate(point, finding.Result.Problem!.Scaling.Rows)))
                break;
            (reached, lowest) = (point, objective);
            if (answer.Objective - lowest > Math.Abs(answer.Objective) + finding.Tolerance)
                break;
        }

        return reached is null ? null : [.. reached.Zip(answer.Point, (moved, value) => moved - value)];
    }
}
