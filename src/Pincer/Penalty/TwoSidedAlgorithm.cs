using Pincer.Minimizers;

namespace Pincer.Penalty;

/// <summary>Algorithm 2: closes on the optimum with points <c>x(C)</c> from outside and from inside the feasible set.</summary>
internal sealed class TwoSidedAlgorithm(PenaltyRun run)
{
    private const int MostSteps = 300;
    private const int MostRoughSteps = 4;
    private const int MostRetreats = 8;

    private readonly SolverOptions options = run.Workspace.Options;
    private int retreats;
    private bool violationWasMinimized;

    public Ending Run()
    {
        bool bisects = options.Search == CoefficientSearch.Bisection || options.Power == 1;
        bool mayBeRough = !bisects && options.Shift is null && options.Coefficient is null;
        double shift = options.Shift ?? (bisects || run.Kind == Minimizer.Subgradient ? 1e-4 : 1e-6);
        var bracket = new CoefficientBracket(run, shift, options.Coefficient ?? FirstCoefficient(shift), bisects);
        Ending? nearMiss = null;
        for (int count = 0; count < MostSteps; count++)
        {
            Step step = run.Minimize(bracket.Next, bracket.Shift, mayBeRough && count < MostRoughSteps);
            bracket.Add(step);
            if (run.Closing(step) is { } answer
                && (options.Search != CoefficientSearch.Bisection || bracket.EndsAgree(step) || !step.IsMinimum))
                return run.Optimal(step, answer);

            // With no interior, no coefficient gets inside; a point that misses by next to nothing is then the answer.
            if ((run.Inside is null || bracket.HasShrunk) && run.Closes(step, step.Reading))
            {
                bool again = nearMiss is not null;
                if (nearMiss is null || step.Reading.Violation < nearMiss.Answer!.Violation)
                    nearMiss = run.Optimal(step, step.Reading);
                if (again || !run.HasInequalities)
                    return nearMiss;
            }

            if (Mend(step, bracket) is { } ending)
                return ending.Status == SolutionStatus.Stalled ? nearMiss ?? ending : ending;
        }

        return nearMiss ?? run.GiveUp(SolutionStatus.Limit, $"{MostSteps} steps did not close the bracket");
    }

    // An earlier answer's multipliers aim it just inside, unless they were idle and so say nothing.
    private double FirstCoefficient(double shift)
    {
        PenaltyProblem problem = run.Problem;
        double sum = 0;
        for (int row = 0; row < problem.StartMultipliers?.Length; row++)
            sum += problem.PenaltyScales[row] > 0 ? problem.StartMultipliers[row] / problem.PenaltyScales[row] : 0;
        if (!(sum > 1e-3 * run.MultiplierGuess))
            return run.CoefficientFor(run.MultiplierGuess, shift);
        double tolerance = problem.Tolerance.At(run.Workspace.ObjectiveAt(problem.Start[..problem.Lower.Length]));
        return run.CoefficientFor(sum, shift - Math.Min(tolerance / (3 * sum), shift / 2));
    }

    /// <summary>Deals with the cases in which a literal reading fails; returns an ending if the run cannot go on.</summary>
    private Ending? Mend(Step step, CoefficientBracket bracket)
    {
        if (step.Outcome == Outcome.Diverged)
            return Escape.Judge(run, step) ?? Infeasibility(run.Problem.Start) ?? Retreat(step, bracket);
        if (!step.IsMinimum)
            return run.Fail(step);
        if (bracket.StepsWithoutHalving >= 2 && run.Inside is null && !step.Reading.IsNearlyFeasible
            && Infeasibility(step.Reading.Point) is { } conflict)
            return conflict;
        if (bracket.IsHopeless)
            return run.GiveUp(
                SolutionStatus.Stalled,
                step.IsInside
                    ? "its bound does not reach the objective"
                    : "no coefficient brings the point inside the constraints");
        if (bracket.EndsMeet)
        {
            bracket.ShrinkShift();
            run.Restart(run.Inside!.Point);
        }

        return null;
    }

    private Ending? Infeasibility(double[] from)
    {
        if (violationWasMinimized || run.Inside is not null)
            return null;
        violationWasMinimized = true;
        return run.MinimizeViolation(from) is { Outcome: Outcome.Infeasible } least ? run.Fail(least) : null;
    }

    // F is unbounded where the problem may not be: a temporary box keeps the next start near the last good point.
    private Ending? Retreat(Step step, CoefficientBracket bracket)
    {
        if (!run.HasInequalities || (run.Inside is null && ++retreats > MostRetreats))
            return run.Fail(step);
        if (bracket.EndsMeet)
            bracket.ShrinkShift();
        double[] good = run.Inside?.Point ?? run.Problem.Start;
        run.Restart(good, radius: 10);
        Step boxed = run.Explore(bracket.Next, bracket.Shift, mayBeRough: false);
        run.Restart(boxed.IsMinimum ? boxed.Reading.Point : good);
        return null;
    }
}
