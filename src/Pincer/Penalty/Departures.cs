using Pincer.Minimizers;

namespace Pincer.Penalty;

/// <summary>The cases in which a literal reading of Algorithm 2 fails, for both ways of choosing its coefficients.</summary>
internal sealed class Departures(PenaltyRun run, CoefficientBracket bracket)
{
    private const int MostSteps = 300, MostRetreats = 8, MostFutileSteps = 3, MostStepsWithoutHalving = 12;
    private const double LeastShift = 1e-30, LargestCoefficient = 1e200;

    // After a runaway, the next minimization stays within so many of each variable's sizes from the last good point.
    private const double RetreatRadius = 10;

    // A violation of so many shifts that does not halve is a clear sign that no point is feasible.
    private const double ClearViolation = 100;

    private int steps, futileSteps, retreats;
    private bool violationWasMinimized;
    private Ending? nearMiss;

    /// <summary>Mends the run after a step that did not close the bracket; returns an ending if it cannot go on.</summary>
    /// <param name="step">Already in the bracket.</param>
    /// <param name="coefficientMatters">Whether another coefficient may be expected to do better.</param>
    public Ending? After(Step step, bool coefficientMatters)
    {
        steps++;
        futileSteps = coefficientMatters ? 0 : futileSteps + 1;
        if (SettlesForNearMiss(step))
            return nearMiss;
        if (Mend(step) is { } ending)
            return ending.Status == SolutionStatus.Stalled ? nearMiss ?? ending : ending;
        if (steps == MostSteps)
            return nearMiss ?? run.GiveUp(SolutionStatus.Limit, $"{MostSteps} steps did not close the bracket");
        return null;
    }

    // With no interior, no coefficient gets inside. The better of two points that miss by next to nothing is then the answer.
    private bool SettlesForNearMiss(Step step)
    {
        if ((run.Inside is not null && !bracket.HasShrunk) || !run.Closes(step, step.At))
            return false;
        bool isSecond = nearMiss is not null;
        if (nearMiss is null || step.At.Violation < nearMiss.Answer!.Violation)
            nearMiss = new(SolutionStatus.Optimal, step.At, step.Minimum);
        return isSecond || !run.HasInequalities;
    }

    private Ending? Mend(Step step)
    {
        if (step.Outcome == Outcome.Diverged)
            return Runaway.Pursue(run, step) ?? Infeasibility(run.Problem.Start) ?? Retreat(step);
        if (!step.IsMinimum)
            return run.Fail(step);
        if (run.Inside is null && !step.At.IsNearlyFeasible && StaysOutside(step) is { } infeasible)
            return infeasible;
        if (futileSteps > MostFutileSteps || bracket.StepsWithoutHalving > MostStepsWithoutHalving
            || bracket.Shift < LeastShift || bracket.Next > LargestCoefficient)
        {
            string trouble = step.IsInside
                ? "its bound does not reach the objective"
                : "no coefficient brings the point inside the constraints";
            return run.GiveUp(SolutionStatus.Stalled, trouble);
        }

        // x(C) jumps across the boundary, as it does for q = 1 on a linear problem or for a nonconvex g.
        if (bracket.EndsMeet)
        {
            bracket.ShrinkShift();
            run.Restart(run.Inside!.Point);
        }

        return null;
    }

    private Ending? StaysOutside(Step step)
    {
        if (run.Budget.IsHasty && bracket.StepsWithoutHalving >= 1 && step.Constraint > ClearViolation * step.Shift)
            return run.GiveUp(SolutionStatus.Infeasible, null);
        return bracket.StepsWithoutHalving >= 2 ? Infeasibility(step.At.Point) : null;
    }

    private Ending? Infeasibility(double[] from)
    {
        if (violationWasMinimized || run.Inside is not null)
            return null;
        violationWasMinimized = true;
        return run.MinimizeViolation(from) is { Outcome: Outcome.Infeasible } least ? run.Fail(least) : null;
    }

    // F is unbounded where the problem may not be: a temporary box keeps the next start near the last good point.
    private Ending? Retreat(Step step)
    {
        retreats += run.Inside is null ? 1 : 0;
        if (!run.HasInequalities || retreats > MostRetreats)
            return run.Fail(step);
        if (bracket.EndsMeet)
            bracket.ShrinkShift();
        double[] good = run.Inside?.Point ?? run.Problem.Start;
        run.Restart(good, RetreatRadius);
        Step boxed = run.Explore(bracket.Next, bracket.Shift);
        run.Restart(boxed.IsMinimum ? boxed.At.Point : good);
        return null;
    }
}
