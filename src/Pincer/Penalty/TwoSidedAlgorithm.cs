namespace Pincer.Penalty;

/// <summary>
/// Algorithm 2 as printed: closes on the optimum with points <c>x(C)</c> from outside and from inside the feasible set.
/// </summary>
internal static class TwoSidedAlgorithm
{
    public const double DefaultShift = 1e-4;

    /// <summary>How many steps may fail to narrow the bracket before <c>x(C)</c> is taken to jump across it.</summary>
    public const int Patience = 10;

    public static Ending Run(PenaltyRun run)
    {
        // Fix the shift, and begin with any coefficient.
        double shift = run.Options.Shift ?? DefaultShift;
        var bracket = new CoefficientBracket(run, shift, CoefficientBracket.FirstCoefficient(run, shift), Patience);
        var departures = new Departures(run, bracket);
        while (true)
        {
            // Find x(C). It replaces the end on whose side it falls.
            Step step = run.Minimize(bracket.Next, bracket.Shift);
            bracket.Add(step);

            // Stop when the objectives at the two ends agree. The paper takes x(C) for exact; here the dual bound must agree too.
            if (EndsAgree(run, bracket, step) && run.Closing(step) is { } optimum)
                return optimum;

            // Else stride towards a missing end, or try a coefficient between the two.
            bracket.Next = bracket.Bisect(step);
            if (departures.After(step, coefficientMatters: run.HasInequalities) is { } ending)
                return ending;
        }
    }

    private static bool EndsAgree(PenaltyRun run, CoefficientBracket bracket, Step last)
    {
        // The multiplier search, which comes here for q = 1, asks only for the dual bound.
        if (run.Options.Search == CoefficientSearch.Multiplier || !last.IsMinimum)
            return true;
        double tolerance = run.ToleranceAt(last.At);
        if (bracket is { Outside: { } outside, Inside: { } inside })
            return Math.Abs(inside.At.Objective - outside.At.Objective) <= tolerance || bracket.EndsMeet;

        // Where no constraint is active, no coefficient gives a point outside.
        return last.IsInside && last.Minimum.MultiplierSum * bracket.Shift <= tolerance / CoefficientBracket.MarginParts;
    }
}
