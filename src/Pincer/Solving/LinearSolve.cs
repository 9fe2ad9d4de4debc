using Pincer.Intervals;
using Pincer.Local;
using Pincer.Local.Polishing;
using Pincer.Local.Vertices;
using Pincer.Penalty;
using Pincer.Presolve;
using Pincer.Simplex;
using Pincer.Verified;
using Pincer.Verified.Linear;

namespace Pincer.Solving;

/// <summary>
/// Solves a linear model: by the simplex method alone where that is quickest, and else by Algorithm 2 and then the simplex method
/// from where that ended. The answer is a vertex, and its basis gives the proof.
/// </summary>
internal sealed class LinearSolve
{
    // Between these sizes the simplex method goes first. It gives way once it has cost several times what Algorithm 2 would.
    private const int FewestEntriesForSimplex = 300, MostEntriesForSimplex = 100_000, MostRowsForSimplex = 5000;
    private const long FirstWorkPerEntry = 10_000;

    // A crossover may touch so many entries: a few seconds' worth, and a few times what Newton's iterations cost.
    private const long LeastWorkLimit = 2_000_000_000;
    private const long WorkPerEntryAndIteration = 300;

    /// <summary>In a proof of infeasibility, a bound whose weight is below this share of the largest is left out.</summary>
    private const double IdleShare = 1e-11;

    /// <summary>A slope below this share of its terms may be rounding.</summary>
    private const double LeastSlopeShare = 1e-9;

    private readonly LocalSolver localSolver;
    private readonly Workspace workspace;
    private readonly LinearProgram program;
    private readonly LoadedProgram loaded;
    private readonly Verdicts verdicts;

    private LinearSolve(LocalSolver localSolver, LinearProgram program)
    {
        (this.localSolver, this.program, workspace) = (localSolver, program, localSolver.Workspace);
        loaded = new LoadedProgram(program, workspace.Deadline);
        verdicts = new Verdicts(workspace);
    }

    /// <summary>
    /// Null if the model is not linear, the options ask for the point <c>x(C)</c> itself, or nothing was settled.
    /// </summary>
    public static Finding? Try(LocalSolver solver, LocalStart start)
    {
        SolverOptions options = solver.Options;
        bool asksForMethod = options.Algorithm == Algorithm.FixedAccuracy || options.Shift is not null
            || options.Coefficient is not null || options.Search == CoefficientSearch.Bisection
            || options.Minimizer == Minimizer.Subgradient;
        if (asksForMethod || !solver.Workspace.Form.IsLinear)
            return null;
        int entries = solver.Workspace.Form.Functions.Jacobian.Pattern.EntryCount;
        bool isSimplexFirst = !options.Trace && entries is >= FewestEntriesForSimplex and <= MostEntriesForSimplex
            && solver.Workspace.Model.RowCount <= MostRowsForSimplex;
        LocalResult result = new(SolutionStatus.Limit, null, new(options.Tolerance));
        try
        {
            if (isSimplexFirst && For(solver, result = solver.AtStart(start))?.BySimplex(result, start.Multipliers) is { } found)
                return found;
            if (isSimplexFirst && solver.Workspace.Deadline.HasPassed)
                return new Finding(result).OutOfTime();
            result = solver.Solve(start, WorkBudget.Unlimited);
            if (result.Status == SolutionStatus.Limit)
                return new Finding(result);
            Finding? finding = For(solver, result)?.ByCrossover(result);
            if (finding is null)
                solver.Workspace.Deadline.ThrowIfPassed();
            return finding;
        }
        catch (OperationCanceledException)
        {
            return new Finding(result).OutOfTime();
        }
    }

    private static LinearSolve? For(LocalSolver solver, LocalResult result) =>
        result.Answer is not null && solver.Workspace.Analysis.AsLinearProgram() is { } program ? new(solver, program) : null;

    /// <summary>Null unless all is proved at a point that is exactly feasible, since Algorithm 2 may yet do better.</summary>
    /// <param name="start">The result before any step.</param>
    /// <param name="multipliers">Those of the answer that the start came from, if any.</param>
    private Finding? BySimplex(LocalResult start, double[]? multipliers)
    {
        loaded.Solver.WorkLimit = FirstWorkPerEntry * program.Rows.EntryCount;
        LinearStatus status = multipliers is null
            ? loaded.Solver.Solve()
            : Crossover.RunFromAfar(loaded, start.Answer!.Point, Crossover.OtherSign(multipliers));
        loaded.Solver.WorkLimit += LeastWorkLimit;
        if (status != LinearStatus.Optimal)
            return WithoutOptimum(status, start, isLast: false);
        OptimalBasis basis = OptimalBasis.Of(loaded.Solver);
        if (AtVertex(start, basis, isLast: false) is not { } found)
            return null;
        if (!OptimalityConditions.IsSmallModel(workspace))
            return found;
        loaded.Reset(basis);
        return found with { Result = start with { FlatVariables = OptimalFace.MovingColumns(loaded, basis) ?? [] } };
    }

    private Finding? ByCrossover(LocalResult result)
    {
        if (result.Status is SolutionStatus.Infeasible or SolutionStatus.Unbounded
            && verdicts.Examine(result) is ({ Conflict: not null } or { Ray: not null }) and var proved)
        {
            return proved;
        }
        loaded.Solver.WorkLimit = LeastWorkLimit + WorkPerEntryAndIteration * program.Rows.EntryCount * result.Iterations;
        LinearStatus status = result switch
        {
            { Dual: null } or { IsLeastViolation: true } or { Status: SolutionStatus.Unbounded } => loaded.Solver.Solve(),
            { HasConverged: true } => Crossover.Run(loaded, result.Dual.Point, Crossover.OtherSign(result.Dual.Multipliers)),
            _ => Crossover.RunFromAfar(loaded, result.Dual.Point, Crossover.OtherSign(result.Dual.Multipliers)),
        };
        Finding? found = status == LinearStatus.Optimal
            ? AtVertex(result, OptimalBasis.Of(loaded.Solver), isLast: true)
            : WithoutOptimum(status, result, isLast: true);
        found = found is { Status: SolutionStatus.Optimal } ? WithFlatVariables(found) : found;
        return found ?? (result.HasConverged ? verdicts.Examine(localSolver.Polish(result)) : null);
    }

    private Finding? WithoutOptimum(LinearStatus status, LocalResult result, bool isLast) => status switch
    {
        LinearStatus.Infeasible when !result.Answer!.IsNearlyFeasible => WithConflict(result),
        LinearStatus.Unbounded => WithRay(result, isLast),
        _ => null,
    };

    // An interior point ends in the middle of the optimal face, so one that is far from the vertex suggests that there is a face.
    private Finding WithFlatVariables(Finding found)
    {
        const double Far = 1e-4;
        LocalResult interior = found.Result;
        for (int variable = 0; interior.HasConverged && variable < program.ColumnCount; variable++)
        {
            if (Math.Abs(found.Answer!.Point[variable] - interior.Answer!.Point[variable]) > Far * found.SizeOf(variable))
                return found with { Result = interior with { FlatVariables = localSolver.FlatVariables(interior) } };
        }

        return found;
    }

    private Finding? AtVertex(LocalResult result, OptimalBasis basis, bool isLast)
    {
        double unprovedBound = loaded.Solver.Objective + program.Constant.Middle;
        double[] multipliers = basis.ReducedCosts[program.ColumnCount..];
        EvaluatedPoint vertex = new InwardMove(loaded, workspace.Check).From(basis.Values.AsSpan(0, program.ColumnCount));
        if (!vertex.IsInside && !isLast)
            return null;
        var finding = new Finding(result) { Status = SolutionStatus.Optimal, Trouble = null, Bound = unprovedBound };

        // A vertex that rounding keeps outside does not replace an optimum inside.
        bool isWorse = !vertex.IsInside && (result.Answer!.IsInside || !vertex.IsNearlyFeasible);
        if (!isWorse || !Closes(finding, unprovedBound))
            finding = finding with { Answer = vertex, Multipliers = Crossover.OtherSign(multipliers) };
        loaded.Solver.SetBasis(basis.Statuses);
        double bound = ProveBound(program, multipliers);
        if (Closes(finding, bound))
            return finding with { ProvedBound = bound };
        if (!Closes(finding, unprovedBound) || result.Dual is null)
            return null;

        // Propagation may bound the variables that the basis could not deal with.
        double? other = result.HasConverged ? verdicts.Examine(result).ProvedBound : null;
        return other is { } proved && Closes(finding, proved) ? finding with { ProvedBound = proved } : finding;
    }

    private static bool Closes(Finding finding, double bound)
    {
        EvaluatedPoint answer = finding.Answer!;
        double objective = answer.IsExact ? answer.ObjectiveUpper : answer.Objective;
        return answer.IsNearlyFeasible && bound >= objective - finding.Tolerance && bound <= answer.Objective + finding.Tolerance;
    }

    private double ProveBound(LinearProgram bounded, double[] multipliers)
    {
        foreach (DualCertificate certificate in CertificateSearch.Candidates(loaded, bounded, multipliers))
        {
            double bound = DualBound.Prove(bounded, certificate);
            if (double.IsFinite(bound))
                return bound;
        }
        return double.NegativeInfinity;
    }

    /// <summary>The proof is made on the conflict alone, so that it names all that it needs.</summary>
    private Finding? WithConflict(LocalResult result)
    {
        double[] ray = loaded.Solver.InfeasibilityRay.ToArray();
        LinearProgram feasibility = program.WithoutObjective();
        double[] weights = loaded.ReducedCosts(feasibility.Costs, ray);
        double largest = 0;
        for (int variable = 0; variable < weights.Length; variable++)
            largest = Math.Max(largest, Math.Abs(weights[variable] *= loaded.Solver.UnitOf(variable)));
        List<int> rows = [];
        List<(int, bool)> bounds = [];
        var ranges = new Interval[weights.Length];
        for (int variable = 0; variable < weights.Length; variable++)
        {
            Interval range = program.RangeOf(variable);
            bool isUpper = weights[variable] < 0;
            bool isUsed = Math.Abs(weights[variable]) > IdleShare * largest
                && double.IsFinite(isUpper ? range.Upper : range.Lower);
            ranges[variable] = !isUsed ? Interval.Entire
                : variable >= program.ColumnCount ? range
                : isUpper ? new(double.NegativeInfinity, range.Upper) : new(range.Lower, double.PositiveInfinity);
            if (isUsed && variable >= program.ColumnCount)
                rows.Add(variable - program.ColumnCount);
            else if (isUsed || (variable < program.ColumnCount && range.IsPoint))
                bounds.Add((variable, isUpper));
        }
        LinearProgram conflict = feasibility with { Box = ranges[..program.ColumnCount], Sides = ranges[program.ColumnCount..] };
        if (!(ProveBound(conflict, ray) > 0))
            return null;
        EvaluatedPoint? least = result.IsLeastViolation ? null : localSolver.MinimizeViolation(result.Answer!.Point).Answer;
        return new Finding(result)
        {
            Status = SolutionStatus.Infeasible,
            Answer = least ?? result.Answer,
            Conflict = new([.. rows], [.. bounds]),
        };
    }

    private Finding? WithRay(LocalResult result, bool isLast)
    {
        double[] ray = loaded.Solver.UnboundedRay.ToArray(), direction = Runaway.Direction(new double[ray.Length], ray);
        for (int column = 0; column < program.ColumnCount; column++)
            loaded.Solver.SetCost(column, 0);
        if (loaded.Solver.Solve() != LinearStatus.Optimal)
            return null;
        loaded.Solver.Refine();
        EvaluatedPoint origin = new InwardMove(loaded, workspace.Check).From(loaded.Solver.Values);
        var finding = new Finding(result) { Status = SolutionStatus.Unbounded, Answer = origin };
        if (workspace.Analysis.ProveRay(origin.Point, direction) is { } verified)
            return finding with { Answer = verified.Origin, Ray = verified.Direction };
        if (!isLast || !origin.IsNearlyFeasible)
            return null;

        // That ray runs along constraints, where rounding decides whether it holds. Algorithm 2 runs away through the interior.
        if (result.LastStep is not null && verdicts.WithRay(finding, origin.Point) is { Ray: not null } proved)
            return proved;
        return FarAlong(origin, ray) is { } far ? finding with { Answer = far, Heading = direction } : null;
    }

    /// <summary>The point of a ray where the objective has run away; null if its slope there may be only rounding.</summary>
    private EvaluatedPoint? FarAlong(EvaluatedPoint origin, double[] ray)
    {
        double slope = 0, size = 0;
        for (int column = 0; column < ray.Length; column++)
        {
            slope += program.Costs[column].Middle * ray[column];
            size += program.Costs[column].Magnitude * Math.Abs(ray[column]);
        }
        if (!(slope < -LeastSlopeShare * size))
            return null;
        double length = 2 * Runaway.Threshold * Math.Max(Math.Abs(origin.Objective), 1) / -slope;
        double[] far = new double[ray.Length];
        for (int column = 0; column < far.Length; column++)
        {
            Interval bounds = program.Box[column];
            far[column] = Math.Clamp(origin.Point[column] + length * ray[column], bounds.Lower, bounds.Upper);
        }
        return workspace.Check.Evaluate(far);
    }
}
