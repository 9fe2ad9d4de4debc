using Pincer.Common;
using Pincer.Derivatives;

namespace Pincer.Minimizers.Newton;

/// <summary>
/// Wächter and Biegler's line search: a step must improve the violation or the barrier function, and may not return
/// to what an earlier point had reached in both. It steps back from points where a formula is undefined. With
/// <c>violationFirst</c>, for a model with no objective, the barrier alone never pays for a larger violation.
/// </summary>
internal sealed class FilterLineSearch(PrimalDual state, DirectionFinder finder, bool violationFirst)
{
    // Wächter and Biegler (2006), section 2, by their symbols.
    private const int MostCorrections = 4; // p_max
    private const double CorrectionGain = 0.99; // κ_soc
    private const double LeastFractionToBoundary = 0.99; // τ_min
    private const double ViolationMargin = 1e-5; // γ_θ
    private const double MeritMargin = 1e-8; // γ_φ
    private const double Armijo = 1e-8; // η_φ
    private const double SlopeExponent = 2.3, ViolationExponent = 1.1; // s_φ and s_θ
    private const double ShortestShare = 0.05; // γ_α
    private const double WorstViolation = 1e4, SmallViolation = 1e-4; // θ_max and θ_min, over the first violation

    // A step never ends nearer to a bound than this share of its slack, nor raises the merit by more than so many times itself.
    private const double LeastRoom = 1e-8, MostMeritGrowth = 1e5;

    // Relative changes of the merit, the violation and a variable that are rounding.
    private const double MeritRounding = 2e-15, ViolationRounding = 1e-10, PointRounding = 1e-16;

    // Above this violation, a model with no objective must lower it with every step.
    private const double PressingViolation = 1e-6;

    // The filter forgets its oldest entry beyond so many.
    private const int FilterCapacity = 32;

    // A negligible step may raise the merit by so many times its noise, and leaves this share of the violation or more.
    private const double NegligibleRise = 100, UnchangedViolation = 0.9;

    // The growth of a smaller merit is measured against this.
    private const double LeastMeritSize = 10;

    private readonly (double Violation, double Merit)[] filter = Scratch.Rent<(double, double)>(FilterCapacity);
    private readonly Direction corrected = new(state.Layout);
    private readonly double[] residuals = Scratch.Rent<double>(state.Layout.Rows.Length);
    private int filterCount;
    private double worstViolation, smallViolation;

    /// <summary>The length of the last step, as a share of Newton's.</summary>
    public double Length { get; private set; }

    /// <summary>How many times the last step was halved.</summary>
    public int Halvings { get; private set; }

    /// <summary>Whether the last step changed the barrier function and the violation by no more than their rounding.</summary>
    public bool WasNegligible { get; private set; }

    /// <summary>Takes the current violation as the measure of what is large and small.</summary>
    public void Calibrate()
    {
        double typical = Math.Max(1, state.Current.Violation);
        (worstViolation, smallViolation, filterCount) = (WorstViolation * typical, SmallViolation * typical, 0);
    }

    public void ClearFilter() => filterCount = 0;

    /// <summary>
    /// Moves the state along a direction; false, with the state unmoved but its evaluation stale, if no step will do.
    /// </summary>
    /// <param name="direction">Newton's.</param>
    /// <param name="barrier">The barrier parameter.</param>
    /// <param name="noise">A change of the barrier function that is too small to matter.</param>
    /// <param name="mostHalvings">How often the step may be halved.</param>
    public bool Step(Direction direction, double barrier, double noise, int mostHalvings)
    {
        var goal = new Goal(barrier, state.Current.Merit(barrier), state.Current.Violation, Slope(direction, barrier), noise);
        double share = Math.Max(LeastFractionToBoundary, 1 - Math.Max(barrier, LeastRoom));
        double length = Math.Min(1, share * direction.PrimalRoom);

        // Beside a direction that overflows, no length is too short, but one of zero would be halved for ever.
        double shortest = Math.Max(ShortestLength(goal, direction), double.Epsilon);
        for (Halvings = 0; Halvings == 0 || (length >= shortest && Halvings <= mostHalvings); Halvings++, length /= 2)
        {
            // The first trial is usually taken, so its derivatives are found along with its values.
            if (!Try(direction, length, Halvings == 0 ? Order.Second : Order.Value))
                continue;
            if (IsAcceptable(goal, length))
            {
                if (Accept(direction, length, share, goal, evaluated: Halvings == 0))
                    return true;
            }
            else if (Halvings == 0 && state.Trial.Violation >= goal.Violation
                && state.Trial.Violation > 0 && Correct(goal, length, share))
            {
                return true;
            }
        }

        return false;
    }

    private double ShortestLength(in Goal goal, Direction direction)
    {
        const double LeastSize = 1e-8;
        double[] point = state.Current.Point;
        double length = ViolationMargin, longest = 0;
        if (goal.Slope < 0)
            length = goal.Violation <= smallViolation ? 0 : Math.Min(length, MeritMargin * goal.Violation / -goal.Slope);
        for (int variable = 0; variable < direction.Point.Length; variable++)
            longest = Math.Max(longest, Math.Abs(direction.Point[variable]) / (Math.Abs(point[variable]) + LeastSize));
        return Math.Max(ShortestShare * length, PointRounding / longest);
    }

    private double Slope(Direction direction, double barrier)
    {
        double[] gradient = state.Problem.Gradient, slacks = state.Current.Slacks;
        double slope = 0, relative = 0;
        for (int variable = 0; variable < gradient.Length; variable++)
            slope += gradient[variable] * direction.Point[variable];
        for (int pair = 0; pair < slacks.Length; pair++)
            relative += direction.Slacks[pair] * ((1 / slacks[pair]) - state.BarrierDamping[pair]);
        return slope - (barrier * relative);
    }

    private bool Try(Direction direction, double length, Order order)
    {
        state.Trial.Move(state.Current, direction, length);
        if (!state.Problem.Evaluate(state.Trial, order))
            return false;
        state.Trial.Settle();
        return double.IsFinite(state.Trial.Barrier);
    }

    // Second-order corrections: the same system again, also cancelling the residuals that the step left.
    private bool Correct(in Goal goal, double firstLength, double share)
    {
        state.Current.Residuals.CopyTo(residuals);
        double length = firstLength, violation = double.PositiveInfinity;
        for (int count = 0; count < MostCorrections && state.Trial.Violation < CorrectionGain * violation; count++)
        {
            violation = state.Trial.Violation;
            for (int row = 0; row < residuals.Length; row++)
                residuals[row] = (length * residuals[row]) + state.Trial.Residuals[row];
            if (!finder.Find(residuals, corrected))
                return false;
            length = Math.Min(1, share * corrected.PrimalRoom);
            if (!Try(corrected, length, Order.Value))
                return false;
            if (IsAcceptable(goal, firstLength))
                return Accept(corrected, length, share, goal, evaluated: false);
        }

        return false;
    }

    private bool AimsAtMerit(in Goal goal, double length) =>
        goal.Slope < 0 && goal.Violation <= smallViolation
        && (goal.Violation == 0 || length * Math.Pow(-goal.Slope, SlopeExponent) > Math.Pow(goal.Violation, ViolationExponent));

    private bool IsNegligible(in Goal goal) =>
        Math.Abs(goal.Slope) <= goal.Noise && state.Trial.Merit(goal.Barrier) - goal.Merit <= NegligibleRise * goal.Noise
        && state.Trial.Violation <= Math.Max(goal.Violation, ViolationRounding * (1 + state.Extent));

    private bool IsAcceptable(in Goal goal, double length)
    {
        double violation = state.Trial.Violation;
        double merit = state.Trial.Merit(goal.Barrier) - (MeritRounding * Math.Abs(goal.Merit));
        if (violation > worstViolation || merit - goal.Merit > MostMeritGrowth * Math.Max(LeastMeritSize, Math.Abs(goal.Merit)))
            return false;
        if (violationFirst && goal.Violation > PressingViolation && violation >= goal.Violation)
            return false;
        if (IsNegligible(goal))
            return true;
        foreach ((double knownViolation, double knownMerit) in filter.AsSpan(0, Math.Min(filterCount, filter.Length)))
        {
            if (violation > knownViolation && merit > knownMerit)
                return false;
        }

        if (merit <= goal.Merit + (Armijo * Math.Min(length * goal.Slope, -goal.Violation)))
            return true;
        return AimsAtMerit(goal, length)
            ? merit <= goal.Merit + (Armijo * length * goal.Slope)
            : violation < (1 - ViolationMargin) * goal.Violation || merit <= goal.Merit - (MeritMargin * goal.Violation);
    }

    private bool Accept(Direction direction, double length, double share, in Goal goal, bool evaluated)
    {
        if ((!evaluated && !state.Problem.Evaluate(state.Trial, Order.Second)) || !state.Problem.Differentiate(state.Trial))
        {
            // The trial sits on a pole, and has overwritten the derivatives that a shorter step needs.
            state.Refresh();
            return false;
        }

        if (goal.Violation > 0 && !(AimsAtMerit(goal, length) && state.Trial.Merit(goal.Barrier) <= goal.Merit))
        {
            filter[filterCount % filter.Length] =
                ((1 - ViolationMargin) * goal.Violation, goal.Merit - (MeritMargin * goal.Violation));
            filterCount++;
        }

        Length = length;
        WasNegligible = IsNegligible(goal) && state.Trial.Violation >= UnchangedViolation * goal.Violation;
        state.AcceptTrial();
        state.MoveMultipliers(direction, Math.Min(1, share * direction.DualRoom), length, goal.Barrier);
        return true;
    }

    /// <summary>
    /// What a step is measured against: the barrier function, its slope and the violation where the step begins.
    /// </summary>
    private readonly record struct Goal(double Barrier, double Merit, double Violation, double Slope, double Noise);
}
