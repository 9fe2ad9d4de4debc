using Pincer.Derivatives;
using Pincer.Expressions;
using Pincer.Local;
using Pincer.Penalty;
using Pincer.Presolve;
using Pincer.Verified;

namespace Pincer.Solving;

/// <summary>Puts a local solve's evidence to the prover. It starts no minimization.</summary>
internal sealed class Verdicts(Workspace workspace)
{
    // A point has run away when some variable is this many times its size at the start.
    private const double FarFactor = 1e6;

    /// <summary>What is proved of a result; should the time run out first, its point as the best so far.</summary>
    public Finding Examine(LocalResult result)
    {
        var finding = new Finding(result);
        try
        {
            if (result.Status is SolutionStatus.Optimal or SolutionStatus.Stalled && ProveBound(finding) is { } bound)
                return finding with { Status = SolutionStatus.Optimal, ProvedBound = bound };
            if (result.Unpolished is { } unpolished && ProveBeforePolishing(finding, new(unpolished)) is { } proved)
                return proved;
            if (MayHaveRay(finding))
                finding = WithRay(WithRay(finding, result.Problem!.Start), result.InsidePoint);
            if (finding is { Answer.IsNearlyFeasible: false, Status: not (SolutionStatus.Unbounded or SolutionStatus.Limit) }
                && ProveConflict(result) is { } conflict)
                return finding with { Status = SolutionStatus.Infeasible, Conflict = conflict };
            return finding.Status == SolutionStatus.Optimal ? AllowForRounding(finding) : finding;
        }
        catch (OperationCanceledException)
        {
            return finding.OutOfTime();
        }
    }

    /// <summary>Whether the point went far, and no ray that way has been proved yet.</summary>
    public static bool MayHaveRay(Finding finding)
    {
        if (finding is not { Status: SolutionStatus.Stalled or SolutionStatus.Unbounded, Ray: null }
            || finding.Result is not { LastStep.At.Point: var far, Problem: { } problem })
            return false;
        return far.Where((value, variable) =>
            Math.Abs(value) > FarFactor * problem.Scaling.SizeOf(variable, problem.Start[variable]))
            .Any();
    }

    /// <summary>
    /// The finding as unbounded, if the way that its point went is proved feasible and ever better from an origin.
    /// </summary>
    public Finding WithRay(Finding finding, double[]? origin)
    {
        if (origin is null || finding.Ray is not null)
            return finding;
        double[] direction = Runaway.Direction(finding.Result.Problem!.Start, finding.Result.LastStep!.At.Point);
        return workspace.Analysis.ProveRay(origin[..direction.Length], direction) is { } ray
            ? finding with { Status = SolutionStatus.Unbounded, Answer = ray.Origin, Ray = ray.Direction }
            : finding;
    }

    /// <summary>
    /// A point that misses by little is no answer if the constraints provably conflict by more than their rounding.
    /// </summary>
    public Finding WithNarrowConflict(Finding finding)
    {
        try
        {
            return ProveNarrowConflict(finding) is { } conflict
                ? finding with { Status = SolutionStatus.Infeasible, Conflict = conflict, ProvedBound = null }
                : finding;
        }
        catch (OperationCanceledException)
        {
            return finding;
        }
    }

    /// <summary>What multipliers of least violation prove; first without the rows that the barrier alone gave one.</summary>
    public Conflict? ProveConflictByMultipliers(LocalResult result) => result.IsLeastViolation
        ? workspace.Analysis.ProveInfeasible(Significant(result)) ?? workspace.Analysis.ProveInfeasible(result.Dual!)
        : null;

    /// <summary>The multipliers of least violation, less those of inequalities that hold with room to spare.</summary>
    public DualPoint Significant(LocalResult result)
    {
        // A row is idle below these shares of the largest violation times multiplier. Those that the box took are not violated.
        const double IdleShare = 1e-9, IdleShareInBox = 1e-7;
        DualPoint dual = result.Dual!;
        double[] values = workspace.Check.Evaluate(dual.Point).Rows, sizes = workspace.Check.TermSizes(dual.Point);
        double largest = dual.Multipliers.Select((multiplier, row) => multiplier * values[row]).DefaultIfEmpty().Max();
        var kept = new double[values.Length];
        for (int row = 0; row < kept.Length; row++)
        {
            double multiplier = dual.Multipliers[row];
            bool idle = result.Box!.Enforces[row]
                ? Math.Abs(multiplier) * Math.Max(sizes[row], 1) < IdleShareInBox * largest
                : multiplier * values[row] < IdleShare * largest;
            kept[row] = idle ? 0 : multiplier;
        }

        return dual with { Multipliers = kept };
    }

    /// <summary>A rigorous lower bound that is within the tolerance of the answer; null if none was found.</summary>
    private double? ProveBound(Finding finding)
    {
        if (finding is not { Answer: { IsNearlyFeasible: true } answer, Result: { Dual: { } dual, IsLeastViolation: false } })
            return null;
        double feasibleObjective = answer.IsExact ? answer.ObjectiveUpper : double.PositiveInfinity;
        double enough = (answer.IsExact ? answer.ObjectiveUpper : answer.Objective) - finding.Tolerance;
        if (!double.IsFinite(enough) || IsBeyondProof(finding, enough))
            return null;
        double bound = workspace.Analysis.ProveLowerBound(dual, feasibleObjective, enough);
        return bound >= enough && bound <= answer.Objective + finding.Tolerance ? bound : null;
    }

    /// <summary>
    /// Without convexity the only bound is the objective's range over the variables' bounds, whatever the constraints. A step
    /// down its gradient mostly shows that too low, and for far less than the range would cost.
    /// </summary>
    private bool IsBeyondProof(Finding finding, double enough)
    {
        const double StepShare = 1e-3;

        // The step may cross a row that a function of the host relies on.
        if (workspace.Analysis is not { IsDecided: true, IsConvex: false } || workspace.Form.IsLifted
            || workspace.Model.Graph.HasHostCalls)
            return false;
        double[] point = finding.Answer!.Point[..], weights = new double[workspace.Form.Functions.Count];
        weights[0] = 1;
        workspace.Evaluator.Evaluate(point, Order.First);
        ReadOnlySpan<double> gradient = workspace.Evaluator.Gradient(weights);
        VariableTable variables = workspace.Model.Variables;
        for (int variable = 0; variable < point.Length; variable++)
        {
            double step = gradient[variable] == 0 ? 0 : Math.CopySign(StepShare * finding.SizeOf(variable), -gradient[variable]);
            point[variable] = Math.Clamp(point[variable] + step, variables.Lower[variable], variables.Upper[variable]);
        }

        return workspace.ObjectiveAt(point) < enough - finding.Tolerance;
    }

    // An interior point's multipliers have room for rounding that exact ones lack, and polishing must not cost the grade.
    private Finding? ProveBeforePolishing(Finding polished, Finding unpolished)
    {
        if (ProveBound(unpolished) is not { } bound)
            return null;
        EvaluatedPoint answer = polished.Answer!;
        bool isClosed = Math.Abs((answer.IsExact ? answer.ObjectiveUpper : answer.Objective) - bound) <= polished.Tolerance;
        return (isClosed ? polished : unpolished) with { Status = SolutionStatus.Optimal, ProvedBound = bound };
    }

    private Conflict? ProveNarrowConflict(Finding finding)
    {
        if (finding is not { Status: SolutionStatus.Optimal or SolutionStatus.Stalled, Answer: { IsNearlyFeasible: true } answer }
            || answer.IsExact)
            return null;
        double[] margins = workspace.Check.TermSizes(answer.Point);
        bool isBeyondRounding = false;
        double combined = 0, spread = 0;
        for (int row = 0; row < margins.Length; row++)
        {
            margins[row] *= FeasibilityCheck.RowRounding;
            isBeyondRounding |= (workspace.Model.IsEquality[row] ? Math.Abs(answer.Rows[row]) : answer.Rows[row]) > margins[row];
            double multiplier = finding.Multipliers?[row] ?? 0;
            combined += (multiplier * answer.Rows[row]) - (Math.Abs(multiplier) * margins[row]);
            spread += Math.Abs(multiplier * answer.Rows[row]);
        }

        // In a conflict the multipliers grow along the combination that shows it, and then their misses all lean one way.
        return isBeyondRounding
            ? workspace.Analysis.ProveInfeasibleBeyond(margins, combined > spread / 2 ? finding.Result.Dual : null)
            : null;
    }

    /// <summary>Withdraws an unproved optimum whose bracket rounding may have closed.</summary>
    private static Finding AllowForRounding(Finding finding)
    {
        // Intervals overstate rounding. And least squares finds its point from the residuals, so the sum needs only two digits.
        const double MostTolerances = 4, MostTolerancesInFit = 1e5;
        EvaluatedPoint answer = finding.Answer!;
        double most = finding.Result.Strategy == Strategy.LeastSquares ? MostTolerancesInFit : MostTolerances;
        if (!(answer.ObjectiveUpper - answer.ObjectiveLower <= most * finding.Tolerance))
            return finding.Stalled("the objective's terms cancel or overflow, so that rounding swamps its value");

        // Presolve takes a row that leaves room only within its rounding for one that leaves none.
        double unused = 0;
        for (int row = 0; row < answer.Rows.Length; row++)
            unused -= finding.Result.Box!.Enforces[row] ? finding.Multipliers![row] * answer.Rows[row] : 0;
        return unused <= finding.Tolerance
            ? finding with { Bound = Math.Min(finding.Bound, answer.Objective - unused) }
            : finding.Stalled("a constraint leaves room that is lost in the rounding of its terms");
    }

    private Conflict? ProveConflict(LocalResult result) =>
        ProveConflictByMultipliers(result) ?? workspace.Analysis.ProveInfeasibleByPropagation();
}
