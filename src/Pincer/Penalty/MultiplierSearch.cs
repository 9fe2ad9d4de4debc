using Pincer.Minimizers;

namespace Pincer.Penalty;

/// <summary>
/// The default form of Algorithm 2. Each step's multipliers give a lower bound, which stands in for the point outside, and their
/// sum <c>Λ</c> gives the coefficient that puts the next point just inside.
/// </summary>
internal sealed class MultiplierSearch(PenaltyRun run)
{
    /// <summary>So small that the first step need only find <c>Λ</c> to a few digits.</summary>
    public const double DefaultShift = 1e-6;

    private const int MostRoughSteps = 4, Patience = 4;
    private const double Stride = CoefficientBracket.Stride;

    // Whether aiming has failed to halve the violation, or has left one of next to nothing. Then C must rise by strides.
    private bool needsStrides;

    public Ending Run(double defaultShift)
    {
        SolverOptions options = run.Options;
        double shift = options.Shift ?? defaultShift;
        int patience = options.Shift is null ? Patience : TwoSidedAlgorithm.Patience;
        int roughSteps = options.Shift is null && options.Coefficient is null ? MostRoughSteps : 0;
        var bracket = new CoefficientBracket(run, shift, CoefficientBracket.FirstCoefficient(run, shift), patience);
        var departures = new Departures(run, bracket);
        for (int count = 0; ; count++)
        {
            // Find x(C), with its multipliers.
            Step? previous = bracket.Latest;
            Step step = run.Minimize(bracket.Next, bracket.Shift, mayBeRough: count < roughSteps);
            bracket.Add(step);

            // Stop when their bound is within the tolerance of a point inside.
            if (run.Closing(step) is { } optimum)
                return optimum;

            // Else aim just inside, and fall back on bisection.
            bool onTarget = IsOnTarget(step);
            bracket.Next = Aim(bracket, step, previous) ?? (onTarget ? step.Coefficient : bracket.Bisect(step));
            if (departures.After(step, coefficientMatters: run.HasInequalities && !onTarget) is { } ending)
                return ending;
        }
    }

    // Inside, and so near the boundary or so weakly held that the coefficient is not what keeps the gap open.
    private bool IsOnTarget(Step step) =>
        step.IsInside && !(step.Minimum.MultiplierSum * Math.Min(-step.Constraint, step.Shift) > run.ToleranceAt(step.At) / 2);

    /// <summary>Null if the aim cannot be trusted, or leaves the bracket.</summary>
    private double? Aim(CoefficientBracket bracket, Step step, Step? previous)
    {
        bool stayedOutside = previous is { IsInside: false, IsMinimum: true } && !step.IsInside;
        needsStrides |= bracket.StepsWithoutHalving > 0 || (stayedOutside && run.Closes(step, step.At));
        if (bracket.StepsWithoutNarrowing > 0 || !step.IsMinimum || !run.HasInequalities)
            return null;
        double affordable = run.ToleranceAt(step.At) / (CoefficientBracket.MarginParts * step.Minimum.MultiplierSum);
        double margin = Math.Min(affordable, step.Shift / 2);
        double aimed = run.CoefficientFor(MultiplierSumAt(-margin, step, previous), step.Shift - margin);
        if (needsStrides && !step.IsInside && bracket.Inside is null)
            aimed = Math.Max(aimed, Stride * step.Coefficient);
        double least = bracket.Outside?.Coefficient ?? 0, most = bracket.Inside?.Coefficient ?? double.PositiveInfinity;
        return aimed > least && aimed < most ? aimed : null;
    }

    // Λ where g has the given value, if it changes along the last two steps' secant.
    private static double MultiplierSumAt(double constraint, Step step, Step? previous)
    {
        double sum = step.Minimum.MultiplierSum;
        if (previous?.Outcome != Outcome.Converged || !(Math.Min(step.Constraint, previous.Constraint) > -step.Shift))
            return sum;
        double slope = (sum - previous.Minimum.MultiplierSum) / (step.Constraint - previous.Constraint);
        return slope < 0 && double.IsFinite(slope)
            ? Math.Clamp(sum + (slope * (constraint - step.Constraint)), sum / Stride, sum * Stride)
            : sum;
    }
}
