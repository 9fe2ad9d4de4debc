using Pincer.Common;
using Pincer.Local;
using Pincer.Penalty;
using Pincer.Presolve;
using Pincer.Verified;

namespace Pincer.Solving;

/// <summary>
/// An optimum that is not proved may be a saddle, a shelf or a ridge. It stands only if starts beside it find nothing better.
/// </summary>
internal sealed class SecondLook(LocalSolver solver, Verdicts verdicts)
{
    private const int MostEscapes = 20;
    private const int MostVariablesForBothSides = 10;

    // Random moves off a kink, in a small model.
    private const int KinkMoves = 3;

    // A clear gain, in tolerances.
    private const double ClearGain = 4;

    // A start beside a saddle gains at once; one that wanders for longer is on its way back.
    private static readonly WorkBudget BesideBudget = new(Iterations: 60);

    private readonly Workspace workspace = solver.Workspace;

    public Finding Take(Finding finding)
    {
        for (int count = 0; finding is { Status: SolutionStatus.Optimal, ProvedBound: null }; count++)
        {
            workspace.Deadline.ThrowIfPassed();
            if (count == MostEscapes)
                return finding.Stalled("it keeps stopping at stationary points that are no minima");
            if (FindBetter(finding, seed: count) is not { } better)
                return OntoBounds(finding);
            finding = better;
        }

        return finding;
    }

    private Finding? FindBetter(Finding finding, int seed)
    {
        foreach (double[] move in Moves(finding, seed))
        {
            if (Beside(finding, move) is { } better)
                return better;
        }

        return null;
    }

    /// <summary>
    /// Sets the variables that lean on a bound right on it, if that beats the finding's bound: a slope that steepens, as that of
    /// <c>sqrt(x)</c> does, gains more over the last stretch than its tangent tells.
    /// </summary>
    private Finding OntoBounds(Finding finding)
    {
        const double Near = 1e-6;
        (EvaluatedPoint answer, PresolvedBox box) = (finding.Answer!, solver.DeclaredBox);
        double[]? point = null;
        for (int variable = 0; variable < answer.Point.Length; variable++)
        {
            double bound = (finding.Result.Gradient![variable] > 0 ? box.Lower : box.Upper)[variable];
            if (bound != answer.Point[variable] && Math.Abs(bound - answer.Point[variable]) <= Near * finding.SizeOf(variable))
                (point ??= answer.Point[..])[variable] = bound;
        }

        if (point is null || !(workspace.ObjectiveAt(point) < finding.Bound))
            return finding;
        EvaluatedPoint lower = Evaluate(finding, point);
        return lower.IsAsFeasibleAs(answer)
            ? finding with { Answer = lower, Bound = finding.Bound - (answer.Objective - lower.Objective) }
            : finding;
    }

    private List<double[]> Moves(Finding finding, int seed)
    {
        const double KinkMove = 0.02;
        double[] point = finding.Answer!.Point;
        if (workspace.Analysis.IsConvex)
            return ConvexClaim.FindRefutation(solver, finding) is { } move ? [move] : [];

        // The subgradient minimizer looks beside its own point before it stops.
        if (finding.Result.Strategy == Strategy.Subgradient)
            return ConvexClaim.Slide(solver, finding) is { } slide ? [slide] : [];
        List<double[]> moves = finding.Result.WayDown is { } down ? [down] : [];
        bool isSmall = point.Length <= MostVariablesForBothSides;
        if (workspace.Form.KeepsKinks && workspace.Form.IsOnKink(workspace.Check.ValuesAt(point)))
        {
            // The pieces of a kink that was not lifted are hidden from the Hessian, so the way is left to chance.
            var random = new RandomNumbers(seed);
            for (int count = isSmall ? KinkMoves : 1; count > 0; count--)
                moves.Add([.. point.Select((_, variable) => KinkMove * (random.Next() - 0.5) * finding.SizeOf(variable))]);
        }

        for (int index = moves.Count - 1; index >= 0 && isSmall; index--)
            moves.Insert(index + 1, Array.ConvertAll(moves[index], part => -part));
        return moves;
    }

    /// <summary>A finding that replaces the given one; null if a start this far away finds nothing better.</summary>
    private Finding? Beside(Finding finding, double[] move)
    {
        EvaluatedPoint answer = finding.Answer!;

        // A claim about all points falls to any that beats its bound; one about the neighbourhood, only to a clear gain.
        bool Beats(EvaluatedPoint? found) => found is { IsNearlyFeasible: true } && (workspace.Analysis.IsConvex
            ? ConvexClaim.Refutes(workspace, finding, found)
            : found.Objective < answer.Objective - (ClearGain * finding.Tolerance));

        double[] point = solver.DeclaredBox.Moved(answer.Point, move, 1);

        // The start keeps clear of the bounds, since the point of it is to let them go.
        var start = new LocalStart(StartFinder.Inside(solver.DeclaredBox, point), finding.Multipliers)
        {
            Strategy = finding.Result.Strategy == Strategy.LeastSquares ? Strategy.Bold : finding.Result.Strategy,
            ProbesForSaddle = true,
        };
        LocalResult other = solver.Solve(start, BesideBudget);
        if (other.Status == SolutionStatus.Unbounded || Beats(other.Answer))
            return verdicts.Examine(solver.Polish(other));

        // Without the time to look, the point is not known to be a minimum.
        workspace.Deadline.ThrowIfPassed();
        if (workspace.ObjectiveAt(point) > answer.Objective)
            return null;
        EvaluatedPoint beside = Evaluate(finding, point);
        return Beats(beside)
            ? finding.Stalled("it keeps returning to a stationary point that is no minimum") with { Answer = beside }
            : null;
    }

    private EvaluatedPoint Evaluate(Finding finding, double[] point) =>
        workspace.Check.Evaluate(point, finding.Result.Problem!.Scaling.Rows);
}
