namespace Pincer.Minimizers.Newton;

/// <summary>Notices a run that goes on stepping without getting anywhere.</summary>
internal struct StallWatch(int start)
{
    private const int Patience = 25;
    private const int MostShortSteps = 10;

    private int lastProgress = start, shortSteps, farSteps, lastReset;
    private double objective = double.PositiveInfinity, error = double.PositiveInfinity, violation = double.PositiveInfinity;

    /// <summary>Whether neither the objective nor the errors have moved for many iterations.</summary>
    public bool IsStuck(PrimalDual state, int iteration, double accuracy)
    {
        double now = state.PrimalError + state.DualError + state.MeanComplementarity;
        if (now < 0.5 * error || !(Math.Abs(state.Current.Penalized - objective) <= accuracy)
            || state.Current.Violation < 0.9 * violation)
        {
            lastProgress = iteration;
            objective = state.Current.Penalized;
            error = Math.Min(error, now);
            violation = Math.Min(violation, state.Current.Violation);
        }

        return iteration - lastProgress > Patience;
    }

    /// <summary>Whether the point has long been so far out that rounding, not the model, sets the length of its steps.</summary>
    public bool IsLost(PrimalDual state) => state.Extent > 1e13 && ++farSteps > 2 * Patience;

    /// <summary>
    /// Whether a nearly singular Jacobian has left multipliers so huge that their false curvature must be damped, at a point
    /// that meets the rows. Fresh estimates mend that.
    /// </summary>
    public bool HasWildMultipliers(PrimalDual state, double damping, int iteration)
    {
        if (state.PrimalError > 1e-6 || iteration < lastReset + 10 || damping < 1e6
            || PrimalDual.Largest(state.Multipliers.AsSpan(state.Layout.PairCount))
                < 1e7 * Math.Max(1, PrimalDual.Largest(state.Problem.Gradient)))
        {
            return false;
        }

        lastReset = iteration;
        return true;
    }

    /// <summary>Whether the bounds have cut step after step short while the rows are violated, which restoration mends.</summary>
    public bool IsJammed(double length, PrimalDual state)
    {
        shortSteps = length < 1e-3 && state.PrimalError > 1e-6 ? shortSteps + 1 : 0;
        if (shortSteps < MostShortSteps)
            return false;
        shortSteps = 0;
        return true;
    }
}
