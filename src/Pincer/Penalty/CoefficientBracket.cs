using Pincer.Minimizers;

namespace Pincer.Penalty;

/// <summary>The latest steps whose points fell outside and inside the feasible set, and the coefficient to try next.</summary>
/// <param name="run">Gives the tolerance and the power.</param>
/// <param name="shift">The first shift.</param>
/// <param name="first">The first coefficient.</param>
/// <param name="patience">How many steps may fail to narrow the ends' objectives before the ends are taken to meet.</param>
internal sealed class CoefficientBracket(PenaltyRun run, double shift, double first, int patience)
{
    /// <summary>The factor by which a coefficient is raised or lowered while one end is missing.</summary>
    public const double Stride = 10;

    /// <summary>Lying inside the constraints may cost the objective the tolerance over this.</summary>
    public const double MarginParts = 4;

    // A step narrows the bracket if it leaves this share of the gap, or if the coefficients are still this factor apart.
    private const double Narrower = 0.7, FarApart = 3;

    // The limits of the paper's λ, the weight of the inside end.
    private const double LeastWeight = 0.1, MostWeight = 0.5;

    // A first step from known multipliers aims so far inside as costs the tolerance over this.
    private const double FirstMarginParts = 3;

    private int shrinks;
    private double gap;

    public Step? Outside { get; private set; }

    public Step? Inside { get; private set; }

    public double Shift { get; private set; } = shift;

    public bool HasShrunk => shrinks > 0;

    /// <summary>The coefficient to try next.</summary>
    public double Next { get; set; } = first;

    /// <summary>The step that was added last, unless the shift has shrunk since.</summary>
    public Step? Latest { get; private set; }

    /// <summary>How many steps in a row stayed outside without halving the violation.</summary>
    public int StepsWithoutHalving { get; private set; }

    public int StepsWithoutNarrowing { get; private set; }

    /// <summary>
    /// Whether the ends are so near that a continuous <c>x(C)</c> would have closed the gap: it jumps between them.
    /// </summary>
    public bool EndsMeet
    {
        get
        {
            const double Closest = 1e-13, Widest = 1e-2, AtPowerOne = 1e-9;
            if (Outside is null || Inside is null)
                return false;
            double near = run.Problem.Power == 1
                ? AtPowerOne
                : Widest * run.ToleranceAt(Inside.At) / (Inside.Minimum.MultiplierSum * Shift);
            return StepsWithoutNarrowing >= patience
                || Inside.Coefficient <= Outside.Coefficient * (1 + Math.Clamp(near, Closest, Widest));
        }
    }

    /// <summary>Replaces the end on whose side a step's point fell.</summary>
    public void Add(Step step)
    {
        bool halved = step.Constraint > 0 && step.Constraint < Latest?.Constraint / 2;
        bool stayedOutside = Latest is { IsInside: false, IsMinimum: true } && !step.IsInside;
        StepsWithoutHalving = stayedOutside && !halved ? StepsWithoutHalving + 1 : 0;
        if (Inside is not null)
            StepsWithoutHalving = Math.Min(StepsWithoutHalving, 1);
        Latest = step;

        // A rough point may be on the wrong side of a boundary that it is near.
        if (step.Outcome != Outcome.Rough && step.IsInside)
            Inside = step;
        else if (step.Outcome != Outcome.Rough)
            Outside = step;
        if (Outside is null || Inside is null)
            return;
        double now = Inside.At.Objective - Outside.At.Objective;
        bool narrowed = now < Narrower * gap || Inside.Coefficient > FarApart * Outside.Coefficient || gap == 0;
        StepsWithoutNarrowing = narrowed ? 0 : StepsWithoutNarrowing + 1;
        gap = narrowed ? now : gap;
    }

    /// <summary>A stride towards the missing end, or else a coefficient between the two.</summary>
    public double Bisect(Step last)
    {
        if (Outside is null || Inside is null)
            return last.IsInside ? last.Coefficient / Stride : last.Coefficient * Stride;

        // The paper's λ is kept within fixed limits: a half, or nearer the outside end while the ends are far apart.
        double weight = Math.Clamp(1 / (1 + Math.Sqrt(Inside.Coefficient / Outside.Coefficient)), LeastWeight, MostWeight);
        return (weight * Inside.Coefficient) + ((1 - weight) * Outside.Coefficient);
    }

    /// <summary>
    /// Forgets both ends and goes on from the inside one with a smaller shift: a tenth, and less if that was not enough.
    /// </summary>
    public void ShrinkShift()
    {
        const int MostDigitsAtOnce = 4;
        shrinks++;
        double factor = Math.Pow(10, Math.Min(shrinks, MostDigitsAtOnce));
        Shift /= factor;

        // With q = 1 the inside point sits on the shifted boundary, so the shift itself is the gap.
        if (run.Problem.Power == 1)
            Shift = Math.Min(Shift, run.ToleranceAt(Inside!.At) / (MarginParts * Inside.Minimum.MultiplierSum));
        Next = Inside!.Coefficient * 2 * Math.Pow(factor, run.Problem.Power - 1);
        (Outside, Inside, Latest, StepsWithoutNarrowing, gap) = (null, null, null, 0, 0);
    }

    /// <summary>An earlier answer's multipliers aim just inside, unless they were idle and so say nothing.</summary>
    public static double FirstCoefficient(PenaltyRun run, double shift)
    {
        const double IdleShare = 1e-3;
        if (run.Options.Coefficient is { } given)
            return given;
        PenaltyProblem problem = run.Problem;
        double sum = 0;
        for (int row = 0; row < problem.StartMultipliers?.Length; row++)
            sum += problem.PenaltyScales[row] > 0 ? problem.StartMultipliers[row] / problem.PenaltyScales[row] : 0;
        if (!(sum > IdleShare * problem.MultiplierGuess))
            return run.CoefficientFor(problem.MultiplierGuess, shift);
        double tolerance = run.Tolerance.At(run.Workspace.ObjectiveAt(problem.Start[..problem.Lower.Length]));
        return run.CoefficientFor(sum, shift - Math.Min(tolerance / (FirstMarginParts * sum), shift / 2));
    }
}
