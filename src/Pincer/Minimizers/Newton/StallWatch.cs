namespace Pincer.Minimizers.Newton;

/// <summary>Notices a run that goes on stepping without getting anywhere.</summary>
internal struct StallWatch(int start)
{
    private const int Patience = 25;
    private const int MostShortSteps = 10;
    private const double ShortStep = 1e-3, ClearViolation = 1e-6, FarOut = 1e13;

    // An iteration makes progress if it leaves no more than these shares of the least error or the least violation so far.
    private const double ErrorShare = 0.5, ViolationShare = 0.9;

    private int lastProgress = start, shortSteps, farSteps;
    private double objective = double.PositiveInfinity, error = double.PositiveInfinity, violation = double.PositiveInfinity;

    /// <summary>Whether neither the objective nor the errors have moved for many iterations.</summary>
    public bool IsStuck(PrimalDual state, int iteration, double accuracy)
    {
        double now = state.PrimalError + state.DualError + state.MeanComplementarity;
        if (now < ErrorShare * error || !(Math.Abs(state.Current.Penalized - objective) <= accuracy)
            || state.Current.Violation < ViolationShare * violation)
        {
            lastProgress = iteration;
            objective = state.Current.Penalized;
            error = Math.Min(error, now);
            violation = Math.Min(violation, state.Current.Violation);
        }

        return iteration - lastProgress > Patience;
    }

    /// <summary>Whether the point has long been so far out that rounding, not the model, sets the length of its steps.</summary>
    public bool IsLost(PrimalDual state)
    {
        farSteps += state.Extent > FarOut ? 1 : 0;
        return farSteps > 2 * Patience;
    }

    /// <summary>Whether the bounds have cut step after step short while the rows are violated, which restoration mends.</summary>
    public bool IsJammed(double length, PrimalDual state)
    {
        shortSteps = length < ShortStep && state.PrimalError > ClearViolation ? shortSteps + 1 : 0;
        if (shortSteps < MostShortSteps)
            return false;
        shortSteps = 0;
        return true;
    }
}
