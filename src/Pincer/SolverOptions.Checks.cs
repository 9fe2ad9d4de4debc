using System.Globalization;

namespace Pincer;

public sealed partial record SolverOptions
{
    private const int MostStages = 1000, MostStarts = 1_000_000, MostThreads = 1024;

    /// <summary>
    /// An earlier solution to start from, in place of the model's own start. It may be of another problem: variables are
    /// matched by name, and those that it lacks start as they would have.
    /// </summary>
    public Solution? Start { get; init; }

    /// <summary>Checks each option's range and that the options suit one another, as every solve does first.</summary>
    /// <exception cref="ArgumentException">They do not. The message is fit to show to a user.</exception>
    public void Validate()
    {
        if ((RangeFault() ?? MethodFault() ?? CoefficientsFault()) is { } fault)
            throw new ArgumentException(fault);
    }

    private static string? Positive(string name, double? value) =>
        value is null or (> 0 and < double.PositiveInfinity)
            ? null
            : $"{name} must be a positive number, not {Text(value.Value)}";

    private static string? Within(string name, int value, int most) =>
        value >= 1 && value <= most ? null : $"the number of {name} must be from 1 to {Text(most)}, not {Text(value)}";

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private string? RangeFault() =>
        Positive("the tolerance", Tolerance)
        ?? (Gap is null or (>= 0 and < 1) ? null : $"the gap must be at least 0 and below 1, not {Text(Gap.Value)}")
        ?? (NodeLimit < 1 ? $"the node limit must be at least 1, not {Text(NodeLimit.Value)}" : null)
        ?? (Scope is < SearchScope.Local or > SearchScope.Global || DefaultScope is < SearchScope.Local or > SearchScope.Global
            ? "the scope is none of the named values" : null)
        ?? Positive("the first coefficient", Coefficient)
        ?? Positive("the objective's Lipschitz constant", Lipschitz)
        ?? Positive("the modulus", Modulus)
        ?? Positive("the constraints' Lipschitz constant", ConstraintLipschitz)
        ?? Positive("the regularity", Regularity)
        ?? Positive("the shift", Shift == 0 ? null : Shift)
        ?? Within("stages", Stages, MostStages)
        ?? Within("starts", Starts, MostStarts)
        ?? Within("threads", Threads ?? 1, MostThreads)
        ?? (Power is >= 1 and < double.PositiveInfinity ? null : $"the power must be a number from 1 up, not {Text(Power)}")
        ?? (TimeLimit < TimeSpan.Zero ? "the time limit must not be negative; leave it out for none" : null)
        ?? (Algorithm is Algorithm.TwoSided or Algorithm.FixedAccuracy
            && Minimizer is Minimizer.Auto or Minimizer.Newton or Minimizer.Subgradient
            && Penalty is PenaltyForm.Max or PenaltyForm.Sum
            && Search is CoefficientSearch.Multiplier or CoefficientSearch.Bisection
                ? null : "the algorithm, minimizer, penalty form or search is none of the named values");

    private string? MethodFault()
    {
        if (Algorithm == Algorithm.FixedAccuracy)
            return Power == 1 ? "Algorithm 1 needs a power above 1; the power 1 is for Algorithm 2" : null;
        if (Penalty == PenaltyForm.Sum)
        {
            return "Algorithm 2 cannot use the sum penalty, with which a point outside the feasible set bounds nothing; "
                + "use the max penalty, or Algorithm 1";
        }

        if (Shift == 0)
            return "Algorithm 2 needs a positive shift; the shift 0 is the classical penalty method, which runs as Algorithm 1";
        if (Coefficients is not null)
            return "a list of coefficients is for Algorithm 1; Algorithm 2 chooses its own";
        return (Lipschitz ?? Modulus ?? ConstraintLipschitz ?? Regularity) is null
            ? null
            : "Lipschitz constants, the modulus and the regularity are for Algorithm 1; Algorithm 2 needs none";
    }

    private string? CoefficientsFault()
    {
        if (Equalities is not (EqualityTreatment.Keep or EqualityTreatment.Penalize))
            return "the treatment of equalities is none of the named values";
        if (Equalities == EqualityTreatment.Penalize && (Coefficients is null || Shift is null))
        {
            return "penalized equalities leave no room inside, so they need a list of coefficients and a shift; "
                + "the shift 0 gives the classical penalty method";
        }

        if (Coefficients is null)
            return null;
        for (int index = 0; index < Coefficients.Count; index++)
        {
            if (Positive("a coefficient", Coefficients[index]) is { } fault)
                return fault;
            if (index > 0 && Coefficients[index] <= Coefficients[index - 1])
                return $"the coefficients must increase, but {Text(Coefficients[index])} follows {Text(Coefficients[index - 1])}";
        }

        return Coefficients.Count == 0 ? "the list of coefficients is empty" : null;
    }
}
