using Pincer.Common;

namespace Pincer.Penalty;

/// <summary>
/// Algorithm 1: with the shift and the coefficients fixed beforehand, the first minimizer inside the feasible set is the answer.
/// </summary>
internal static class FixedAccuracyAlgorithm
{
    private const int MostExtraSteps = 20;

    // Each step past the schedule multiplies the coefficient by this.
    private const double ExtraRise = 10;

    public static Ending Run(PenaltyRun run)
    {
        // Fix the shift, and coefficients that rise to the one beyond which every x(C) is inside.
        (Schedule? schedule, Ending? refusal) = ScheduleMaker.Make(run);
        return schedule is null ? refusal! : Follow(run, schedule) with { Schedule = schedule };
    }

    private static Ending Follow(PenaltyRun run, Schedule schedule)
    {
        IReadOnlyList<double> coefficients = schedule.Coefficients;
        int count = coefficients.Count + (run.Options.Coefficients is null ? MostExtraSteps : 0);
        double coefficient = 0;
        for (int stage = 0; stage < count; stage++)
        {
            // Past the last stage the constants were too hopeful, and the coefficient goes on rising.
            coefficient = stage < coefficients.Count ? coefficients[stage] : ExtraRise * coefficient;

            // Find x(C), and stop at the first that is inside. The theorems promise its accuracy; the dual bound checks it.
            Step step = run.Minimize(coefficient, schedule.Shift);
            if (run.Closing(step) is { } optimum)
                return optimum;
            if (!step.IsMinimum)
                return Runaway.End(run, step);
            if (step.IsInside)
            {
                string gap = Numbers.Show(step.At.Objective - step.Minimum.Bound);
                string tolerance = Numbers.Show(run.ToleranceAt(step.At));
                return run.GiveUp(
                    SolutionStatus.Stalled,
                    $"the point entered the feasible set {gap} from its bound, more than the tolerance {tolerance}: "
                        + "the shift is too large");
            }
        }

        return run.Closes(run.Last!, run.Last!.At)
            ? new(SolutionStatus.Optimal, run.Last.At, run.Last.Minimum)
            : run.GiveUp(
                SolutionStatus.Limit,
                $"the coefficients ended at {Numbers.Show(coefficient)} with the point still outside the feasible set");
    }
}
