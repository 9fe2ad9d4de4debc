namespace Pincer.Minimizers.Newton;

/// <summary>
/// Chooses the barrier parameter: afresh at each iteration by Mehrotra's probing while the errors keep falling, and
/// otherwise held until its barrier problem is solved (Nocedal, Wächter and Waltz).
/// </summary>
internal sealed class BarrierSchedule(PrimalDual state, bool cautious)
{
    private readonly double[] recentErrors = new double[4];
    private int recorded, stillSteps;
    private double leastPrimal, lastObjective;

    public double Barrier { get; private set; } = 0.1;

    /// <summary>Whether the parameter is chosen afresh at each iteration.</summary>
    public bool IsFree { get; private set; } = !cautious && state.Layout.PairCount > 0;

    /// <summary>Forgets the errors so far, since the problem has changed.</summary>
    public void Restart(double barrier) =>
        (Barrier, recorded, leastPrimal, IsFree) = (barrier, 0, double.PositiveInfinity, !cautious && state.Layout.PairCount > 0);

    /// <summary>Holds the parameter near the pairs' mean, or higher if that has fallen far ahead of the residuals.</summary>
    public void Hold(double floor)
    {
        double wanted = Math.Max(
            0.8 * state.MeanComplementarity, 1e-3 * Math.Min(1, Math.Max(state.DualError, state.PrimalError)));
        (IsFree, Barrier) = (false, Math.Max(floor, Math.Min(wanted, 1e5)));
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
            || error < 0.9999 * PrimalDual.Largest(recentErrors) || primal < 0.5 * leastPrimal;
        bool still = Math.Abs(state.Current.Penalized - lastObjective) <= 1e-3 * state.Complementarity
            && state.PrimalError <= 1e-2 * Barrier;
        leastPrimal = Math.Min(leastPrimal, primal);
        lastObjective = state.Current.Penalized;
        stillSteps = still ? stillSteps + 1 : 0;
        if (IsFree && !improved)
        {
            Hold(floor);
            return true;
        }

        bool solved = IsFree || settled || stillSteps >= 3 || IsSolved();
        if (solved && improved && !cautious)
        {
            (IsFree, recentErrors[recorded++ % recentErrors.Length]) = (true, error);
            return true;
        }

        if (!solved || Barrier <= floor)
            return false;
        do
            Barrier = Math.Max(floor, Math.Min(0.2 * Barrier, Barrier * Math.Sqrt(Barrier)));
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
        double guard = 0.1 * Math.Min(mean, residual * Math.Min(residual, 1));
        Barrier = Math.Max(floor, Math.Min(1e5, Math.Max(ratio * ratio * ratio * mean, guard)));
    }

    private bool IsSolved()
    {
        double allowed = 10 * Barrier;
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
