using Pincer.Minimizers;

namespace Pincer.Penalty;

/// <summary>The coefficients known to give a point outside and a point inside, and the choice of the next between them.</summary>
internal sealed class CoefficientBracket(PenaltyRun run, double shift, double first, bool bisects)
{
    private const double Stride = 10;

    private Step? outside, inside, previous;
    private int stepsWithoutGain, stepsWithoutNarrowing, shrinks;
    private double gap;
    private bool strides;

    public double Shift { get; private set; } = shift;

    public bool HasShrunk => shrinks > 0;

    /// <summary>The coefficient to try next.</summary>
    public double Next { get; private set; } = first;

    /// <summary>How many steps in a row stayed outside without halving the violation.</summary>
    public int StepsWithoutHalving { get; private set; }

    /// <summary>
    /// Whether the ends are so near that a continuous <c>x(C)</c> would have closed the gap: it jumps between them.
    /// </summary>
    public bool EndsMeet
    {
        get
        {
            if (outside is null || inside is null)
                return false;
            double near = run.Problem.Power == 1
                ? 1e-9
                : 0.01 * run.ToleranceAt(inside.Reading) / (inside.Minimum.MultiplierSum * Shift);
            return stepsWithoutNarrowing >= (bisects || run.Workspace.Options.Shift is not null ? 10 : 4)
                || inside.Coefficient <= outside.Coefficient * (1 + Math.Clamp(near, 1e-13, 1e-2));
        }
    }

    /// <summary>The paper's test: the objectives at the two ends agree, unless no constraint is active.</summary>
    public bool EndsAgree(Step last)
    {
        double tolerance = run.ToleranceAt(last.Reading);
        return outside is null || inside is null
            ? last.IsInside && last.Minimum.MultiplierSum * Shift <= tolerance / 4
            : Math.Abs(inside.Reading.Objective - outside.Reading.Objective) <= tolerance || EndsMeet;
    }

    /// <summary>Whether changing the coefficient has stopped helping.</summary>
    public bool IsHopeless =>
        stepsWithoutGain > 3 || StepsWithoutHalving > 12 || Shift < 1e-30 || Next > 1e200;

    public void Add(Step step)
    {
        bool wasOutside = previous is { IsInside: false, IsMinimum: true }, isOutside = !step.IsInside;
        StepsWithoutHalving = wasOutside && isOutside && !(step.Constraint > 0 && step.Constraint < previous!.Constraint / 2)
            ? StepsWithoutHalving + 1
            : 0;
        if (inside is not null)
            StepsWithoutHalving = Math.Min(StepsWithoutHalving, 1);

        // Inside, and so near the boundary or so weakly held that the coefficient is not what keeps the gap open.
        bool onTarget = step.IsInside
            && !(step.Minimum.MultiplierSum * Math.Min(-step.Constraint, Shift) > run.ToleranceAt(step.Reading) / 2);
        stepsWithoutGain = (onTarget && !bisects) || !run.HasInequalities ? stepsWithoutGain + 1 : 0;

        // A rough point may be on the wrong side of a boundary that it is near.
        if (step.Outcome != Outcome.Rough)
            (outside, inside) = isOutside ? (step, inside) : (outside, step);
        if (outside is not null && inside is not null)
        {
            double now = inside.Reading.Objective - outside.Reading.Objective;
            (stepsWithoutNarrowing, gap) = now < 0.7 * gap || inside.Coefficient > 3 * outside.Coefficient || gap == 0
                ? (0, now)
                : (stepsWithoutNarrowing + 1, gap);
        }

        double aimed = bisects || stepsWithoutNarrowing > 0 || !step.IsMinimum || !run.HasInequalities ? double.NaN : Aim(step);

        // Once aiming has failed to halve the violation, or has left one of next to nothing, only strides help.
        strides |= StepsWithoutHalving > 0 || (wasOutside && isOutside && run.Closes(step, step.Reading));
        if (strides && isOutside && inside is null)
            aimed = Math.Max(aimed, Stride * step.Coefficient);
        Next = aimed > (outside?.Coefficient ?? 0) && aimed < (inside?.Coefficient ?? double.PositiveInfinity) ? aimed
            : onTarget && !bisects ? step.Coefficient
            : Bisect(step);
        previous = step;
    }

    /// <summary>
    /// Forgets both ends and goes on from the inside one with a smaller shift: a tenth, and less if that was not enough.
    /// </summary>
    public void ShrinkShift()
    {
        double sum = inside!.Minimum.MultiplierSum;

        // With q = 1 the inside point sits on the shifted boundary, so the shift itself is the gap.
        double factor = Math.Pow(10, Math.Min(++shrinks, 4));
        Shift = Math.Min(Shift / factor, run.Problem.Power == 1 ? run.ToleranceAt(inside.Reading) / (4 * sum) : Shift);
        Next = inside.Coefficient * 2 * Math.Pow(factor, run.Problem.Power - 1);
        (outside, inside, previous, stepsWithoutNarrowing, gap) = (null, null, null, 0, 0);
    }

    // The coefficient that would put the point a small margin inside, if Λ changes along the last two steps' secant.
    private double Aim(Step step)
    {
        double sum = step.Minimum.MultiplierSum, margin = Math.Min(run.ToleranceAt(step.Reading) / (4 * sum), Shift / 2);
        if (previous is { Outcome: Outcome.Converged } && Math.Min(step.Constraint, previous.Constraint) > -Shift)
        {
            double slope = (sum - previous.Minimum.MultiplierSum) / (step.Constraint - previous.Constraint);
            if (slope < 0 && double.IsFinite(slope))
                sum = Math.Clamp(sum - (slope * (step.Constraint + margin)), sum / Stride, sum * Stride);
        }

        return run.CoefficientFor(sum, Shift - margin);
    }

    // The paper's λ is kept within fixed limits: a half, or nearer the outside end while the ends are far apart.
    private double Bisect(Step step)
    {
        if (outside is null || inside is null)
            return step.IsInside ? step.Coefficient / Stride : step.Coefficient * Stride;
        double weight = Math.Clamp(1 / (1 + Math.Sqrt(inside.Coefficient / outside.Coefficient)), 0.1, 0.5);
        return (weight * inside.Coefficient) + ((1 - weight) * outside.Coefficient);
    }
}
