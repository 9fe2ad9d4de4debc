using Pincer.Minimizers;
using Pincer.Verified;
using static Pincer.Common.Numbers;

namespace Pincer.Penalty;

/// <summary>
/// Derives Algorithm 1's shift and coefficients: by the paper's theorems, or else through a strictly feasible point.
/// </summary>
internal static class ScheduleMaker
{
    private const int MostExplorations = 6;

    // The search for a strictly feasible point begins with this shift, in scaled units. It seeks a depth of the second share
    // of its shift, and settles for the third.
    private const double CoarseShift = 0.1, AmpleDepth = 1e-3, LeastDepth = 1e-9;

    // A shift below this share of the coarse one would drown in rounding.
    private const double LeastShift = 1e-8;

    // The coefficients rise by this factor a stage, and by no more than the second in all.
    private const double Rise = 4, WholeRise = 1e6;

    // The classical method multiplies the coefficient by this at each stage.
    private const double ClassicalRise = 10;

    // The search for an interior point overrates the multipliers, then raises the coefficient and divides the shift.
    private const double GuessMargin = 4, ExplorationRise = 100, ExplorationShrinkage = 4;

    /// <summary>Returns a schedule, or else the ending that says why there is none.</summary>
    public static (Schedule?, Ending?) Make(PenaltyRun run)
    {
        SolverOptions options = run.Options;
        if (options is { Coefficients: { } listed, Shift: { } given })
            return (new(given, double.NaN, listed, "the shift and the coefficients were given"), null);
        if (options.Shift == 0)
            return (Classical(run), null);
        if (options is { Lipschitz: { } lipschitz, Modulus: { } modulus, ConstraintLipschitz: { } steepness }
            and { Regularity: { } regularity, Tolerance: { } asked })
        {
            int rows = run.Problem.PenaltyScales.Count(scale => scale > 0);
            double[] steepnesses = [.. Enumerable.Repeat(steepness, rows)];
            return (ByTheorems(run, asked, lipschitz, modulus, steepnesses, null, _ => regularity), null);
        }

        if (!run.Workspace.Analysis.IsConvex)
            return (null, Refuse(run, $"it needs a convex problem, and {run.Workspace.Analysis.WhyNotConvex()}"));
        if (!run.HasInequalities)
            return (new(options.Shift ?? 0, 0, [1], "there is no inequality to penalize, so one minimization is enough"), null);
        Step interior = FindInterior(run);
        if (interior.Outcome != Outcome.Converged)
            return (null, Runaway.End(run, interior));
        if (!interior.IsInside || interior.Constraint > -LeastDepth * interior.Shift)
        {
            Step? least = run.MinimizeViolation(interior.At.Point);
            return least is { Outcome: Outcome.Infeasible, At.IsNearlyFeasible: false }
                ? (null, run.Fail(least))
                : (null, Refuse(run, "it needs a point at which every inequality holds strictly, and none was found"));
        }

        double objective = interior.At.Objective, bound = interior.Minimum.Bound;
        double accuracy = run.Tolerance.At(Math.Clamp(0, Math.Min(bound, objective), objective));
        (Schedule? schedule, string obstacle) = FromFormulas(run, accuracy, interior);
        return (schedule ?? ThroughInterior(run, accuracy, interior, obstacle), null);
    }

    private static Ending Refuse(PenaltyRun run, string why) =>
        new(SolutionStatus.Invalid, null) { Trouble = $"Algorithm 1 does not apply: {why}" };

    private static Schedule Classical(PenaltyRun run)
    {
        SolverOptions options = run.Options;
        double first = options.Coefficient ?? 1;
        return new(
            0,
            double.NaN,
            [.. Enumerable.Range(0, options.Stages).Select(stage => first * Math.Pow(ClassicalRise, stage))],
            "the classical method, with no shift");
    }

    // A coarse shift puts x(C) well inside, and its multipliers give a lower bound as well.
    private static Step FindInterior(PenaltyRun run)
    {
        double unit = run.Problem.Scaling.Rows
            .Where((_, row) => row < run.Problem.PenaltyScales.Length && run.Problem.PenaltyScales[row] > 0)
            .Min(scale => 1 / scale);
        double shift = CoarseShift * unit, coefficient = run.CoefficientFor(GuessMargin * run.Problem.MultiplierGuess, shift);
        Step step = run.Explore(coefficient, shift);
        for (int count = 1; count < MostExplorations && step.IsMinimum; count++)
        {
            if (step.IsInside && step.Constraint < -AmpleDepth * shift)
                break;
            coefficient *= ExplorationRise;
            shift /= ExplorationShrinkage;
            step = run.Explore(coefficient, shift);
        }

        return step;
    }

    private static (Schedule?, string Obstacle) FromFormulas(PenaltyRun run, double accuracy, Step interior)
    {
        SolverOptions options = run.Options;
        TheoremConstants derived = run.Workspace.Analysis.DeriveConstants();
        int[] rows = [.. Enumerable.Range(0, run.Problem.PenaltyScales.Length).Where(row => run.Problem.PenaltyScales[row] > 0)];
        double lipschitz = options.Lipschitz ?? derived.Lipschitz;
        double modulus = options.Modulus ?? rows.Min(row => derived.RowModuli[row]);
        double[] steepness = [.. rows.Select(row => options.ConstraintLipschitz ?? derived.RowLipschitz[row])];
        bool complete = lipschitz is > 0 and < double.PositiveInfinity && modulus > 0 && steepness.All(double.IsFinite)
            && (options.Regularity is not null || double.IsFinite(derived.Diameter));
        if (!complete)
            return (null, derived.Failure ?? "a constant could not be derived");

        Schedule schedule = ByTheorems(
            run, accuracy, lipschitz, modulus, steepness, -interior.Constraint / 2,
            shift => options.Regularity ?? (-interior.Constraint - shift) / derived.Diameter);
        return schedule.Shift >= LeastShift * interior.Shift && schedule.CoefficientBound > 0
            ? (schedule, "")
            : (null, $"their shift, {Show(schedule.Shift)}, would drown in rounding");
    }

    private static Schedule ByTheorems(
        PenaltyRun run, double accuracy, double lipschitz, double modulus, double[] steepness, double? cap,
        Func<double, double> regularityAt)
    {
        double power = run.Problem.Power, distance = accuracy / lipschitz;
        double shift = run.Options.Shift ?? Math.Min(modulus * distance * distance / 2, cap ?? double.PositiveInfinity);
        double steepest = steepness.DefaultIfEmpty(1).Max(), regularity = regularityAt(shift);
        double combined = run.Problem.Form == PenaltyForm.Sum && steepness.Length > 0
            ? steepness.Sum(each => Math.Pow(each, power))
            : Math.Pow(steepest, power);
        double bound = lipschitz * Math.Pow(combined, (power - 1) / power)
            / (Math.Pow(regularity, power) * Math.Pow(shift, power - 1));
        return Stage(
            run,
            shift,
            bound,
            $"by Theorems 1 and 2, with M = {Show(lipschitz, 6)}, μ = {Show(modulus, 6)}, "
                + $"L = {Show(steepest, 6)} and β = {Show(regularity, 6)}");
    }

    private static Schedule ThroughInterior(PenaltyRun run, double accuracy, Step interior, string obstacle)
    {
        double depth = -interior.Constraint;
        double gap = Math.Max(interior.At.Objective - interior.Minimum.Bound, accuracy), sum = gap / depth;
        double shift = run.Options.Shift ?? Math.Min(accuracy / sum, depth / 2);
        int sign = run.Workspace.Model.Sign;
        return Stage(
            run,
            shift,
            run.CoefficientFor(2 * sum, shift),
            $"through a strictly feasible point y, with f(y) = {Show(sign * interior.At.Objective, 6)}, "
                + $"g(y) = {Show(-depth, 6)}, the bound b = {Show(sign * (interior.At.Objective - gap), 6)} "
                + $"and Λ = {Show(sum, 6)}; the theorems were not used: {obstacle}");
    }

    // φ rises geometrically to C̄: from the user's first coefficient, or by a factor of 4 a stage.
    private static Schedule Stage(PenaltyRun run, double shift, double bound, string derivation)
    {
        SolverOptions options = run.Options;
        int last = options.Stages - 1;
        double ratio = options.Coefficient < bound && last > 0
            ? Math.Pow(bound / options.Coefficient.Value, 1.0 / last)
            : Math.Min(Rise, Math.Pow(WholeRise, 1.0 / last));
        return new(
            shift,
            bound,
            options.Coefficients ?? [.. Enumerable.Range(0, last + 1).Select(stage => bound / Math.Pow(ratio, last - stage))],
            derivation);
    }
}
