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

    // A closer solve has this share of the tolerance, which makes it see slopes that much gentler.
    private const double Closer = 1e-15;
    private const int MostVariablesToSolveCloser = 500;

    // Curvature may vouch for a gradient that, over a move of each variable's own size, is worth so many tolerances.
    private const double MostVouched = 1e4;

    private static readonly WorkBudget CloserBudget = new(Iterations: 120);

    /// <summary>
    /// A move of one variable, by however little or much, to a point that is as feasible and surely beats the bound. It finds a
    /// slope that looked small because the variable's unit is huge, or because a derivative was lost at a pole or an overflow.
    /// </summary>
    public static double[]? Slide(LocalSolver solver, Finding finding)
    {
        double[] point = finding.Answer!.Point;
        for (int variable = 0; variable < point.Length && point.Length <= MostVariablesToSlide; variable++)
        {
            if ((SlideAlong(solver, finding, variable, 1) ?? SlideAlong(solver, finding, variable, -1)) is not { } reached)
                continue;
            var move = new double[point.Length];
            move[variable] = reached - point[variable];
            return move;
        }

        return null;
    }

    /// <summary>
    /// Goes on from the answer with next to no tolerance, which follows a valley in any direction, and along any constraint.
    /// Returns a move to a point that beats the bound, if it passes one.
    /// </summary>
    public static double[]? SolveCloser(LocalSolver solver, Finding finding)
    {
        EvaluatedPoint answer = finding.Answer!;
        if (answer.Point.Length > MostVariablesToSolveCloser)
            return null;
        var start = new LocalStart(answer.Point, finding.Multipliers) { Tolerance = Closer * finding.Tolerance };
        LocalResult closer = solver.Solve(start, CloserBudget);
        foreach (EvaluatedPoint? found in (EvaluatedPoint?[])[closer.Answer, closer.LastStep?.At])
        {
            if (found is not null && Refutes(solver.Workspace, finding, found))
                return [.. found.Point.Zip(answer.Point, (reached, value) => reached - value)];
        }

        return null;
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
        LocalResult result = finding.Result.Unpolished ?? finding.Result;
        double least = finding.Bound - finding.Tolerance;
        if (!(finding.Answer!.ObjectiveUpper - finding.Answer.ObjectiveLower <= finding.Tolerance)
            || workspace.Analysis.TangentAt(result.Dual!, least) is not { } tangent)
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

    private static double Level(Finding finding) => finding.Bound - (finding.Tolerance / 100);

    // The lowest such value of the variable. A convex objective that has risen will not fall again.
    private static double? SlideAlong(LocalSolver solver, Finding finding, int variable, int side)
    {
        EvaluatedPoint answer = finding.Answer!;
        double[] point = (double[])answer.Point.Clone();
        double step = side * FirstSlide * finding.SizeOf(variable), lowest = answer.Objective;
        double? reached = null;
        for (int count = 0; count < MostSlides; count++, step *= SlideGrowth)
        {
            double next = solver.DeclaredBox.Clamp(variable, answer.Point[variable] + step);
            if (next == point[variable])
                break;
            point[variable] = next;
            double objective = solver.Workspace.ObjectiveAt(point);
            if (!(objective <= lowest + finding.Tolerance))
                break;
            if (objective >= Math.Min(lowest, Level(finding)))
                continue;
            EvaluatedPoint found = solver.Workspace.Check.Evaluate(point, finding.Result.Problem!.Scaling.Rows);
            if (!found.IsAsFeasibleAs(answer) || !(found.ObjectiveUpper < Level(finding)))
                break;
            (reached, lowest) = (next, objective);
            if (answer.Objective - lowest > Math.Abs(answer.Objective) + finding.Tolerance)
                break;
        }

        return reached;
    }
}
