using Pincer.LinearAlgebra;

namespace Pincer.Minimizers.Newton;

/// <summary>
/// Chooses the barrier parameter: afresh at each iteration by Mehrotra's probing while the errors keep falling, and
/// otherwise held until its barrier problem is solved (Nocedal, Wächter and Waltz).
/// </summary>
internal sealed class BarrierSchedule(PrimalDual state, bool cautious)
{
    // Fiacco and McCormick's rule as Wächter and Biegler have it: κ_ε and κ_μ, with the power θ_μ = 1.5.
    private const double SolvedError = 10, Decrease = 0.2;

    // Nocedal, Wächter and Waltz's: the gain that keeps the parameter free, the share of the mean where it is held, and its cap.
    private const double Improvement = 0.9999, HeldShare = 0.8, LargestBarrier = 1e5;

    // A held and a free parameter stay above these shares of the residuals.
    private const double HeldGuard = 1e-3, FreeGuard = 0.1;

    // A barrier problem also counts as solved after so many steps that change F by this share of the complementarity, while the
    // rows are met to that share of the parameter.
    private const int StillSteps = 3;
    private const double StillObjective = 1e-3, StillResidual = 1e-2;

    // An error is compared with so many before it.
    private const int RememberedErrors = 4;

    // The primal error alone shows progress when it falls to this share of its least.
    private const double PrimalImprovement = 0.5;

    private readonly double[] recentErrors = new double[RememberedErrors];
    private int recorded, stillSteps;
    private double leastPrimal, lastObjective;

    public double Barrier { get; private set; }

    /// <summary>Whether the parameter is chosen afresh at each iteration.</summary>
    public bool IsFree { get; private set; } = !cautious && state.Layout.PairCount > 0;

    /// <summary>Forgets the errors so far, since the problem has changed.</summary>
    public void Restart(double barrier)
    {
        (Barrier, recorded, leastPrimal) = (barrier, 0, double.PositiveInfinity);
        IsFree = !cautious && state.Layout.PairCount > 0;
    }

    /// <summary>Holds the parameter near the pairs' mean, or higher if that has fallen far ahead of the residuals.</summary>
    public void Hold(double floor)
    {
        double wanted = Math.Max(
            HeldShare * state.MeanComplementarity, HeldGuard * Math.Min(1, Math.Max(state.DualError, state.PrimalError)));
        (IsFree, Barrier) = (false, Math.Max(floor, Math.Min(wanted, LargestBarrier)));
    }

    /// <summary>Switches between the two ways, and lowers a held parameter; true if the parameter changed.</summary>
    /// <param name="floor">The least parameter that the tolerance calls for.</param>
    /// <param name="settled">Whether the last step showed that its barrier problem is solved as far as rounding allows.</param>
    public bool Review(double floor, bool settled)
    {
        if (state.Layout.PairCount == 0)
            return false;
        double error = state.DualError + state.PrimalError + state.MeanComplementarity;

        // Where the bounds and equalities leave no interior the multipliers grow for ever, and only the rest can improve.
        double primal = state.PrimalError + state.MeanComplementarity;
        bool improved = recorded < recentErrors.Length
            || error < Improvement * Vectors.Largest(recentErrors) || primal < PrimalImprovement * leastPrimal;
        bool still = Math.Abs(state.Current.Penalized - lastObjective) <= StillObjective * state.Complementarity
            && state.PrimalError <= StillResidual * Barrier;
        leastPrimal = Math.Min(leastPrimal, primal);
        lastObjective = state.Current.Penalized;
        stillSteps = still ? stillSteps + 1 : 0;
        if (IsFree && !improved)
        {
            Hold(floor);
            return true;
        }

        bool solved = IsFree || settled || stillSteps >= StillSteps || IsSolved();
        if (solved && improved && !cautious)
        {
            IsFree = true;
            recentErrors[recorded++ % recentErrors.Length] = error;
            return true;
        }

        if (!solved || Barrier <= floor)
            return false;
        do
            Barrier = Math.Max(floor, Math.Min(Decrease * Barrier, Barrier * Math.Sqrt(Barrier)));
        while (Barrier > floor && IsSolved());
        return true;
    }

    /// <summary>Sets the parameter from how far a step that aims at zero would get.</summary>
    public void Probe(Direction predicted, double floor)
    {
        double[] slacks = state.Current.Slacks, multipliers = state.Multipliers;
        double primal = Math.Min(1, predicted.PrimalRoom), dual = Math.Min(1, predicted.DualRoom), reached = 0;
        for (int pair = 0; pair < slacks.Length; pair++)
            reached += (slacks[pair] + (primal * predicted.Slacks[pair]))
                * (multipliers[pair] + (dual * predicted.Multipliers[pair]));
        double ratio = Math.Clamp(reached / state.Complementarity, 0, 1), mean = state.MeanComplementarity;

        // A parameter that falls far ahead of the residuals pins the point to bounds that may be the wrong ones.
        double residual = Math.Max(state.DualError, state.PrimalError);
        double guard = FreeGuard * Math.Min(mean, residual * Math.Min(residual, 1));
        Barrier = Math.Max(floor, Math.Min(LargestBarrier, Math.Max(ratio * ratio * ratio * mean, guard)));
    }

    private bool IsSolved()
    {
        double allowed = SolvedError * Barrier;
        if (state.DualError > allowed || state.PrimalError > allowed)
            return false;
        for (int pair = 0; pair < state.Current.Slacks.Length; pair++)
        {
            if (state.Current.Slacks[pair] * state.Multipliers[pair] > allowed + Barrier)
                return false;
        }

        return true;
    }
}
