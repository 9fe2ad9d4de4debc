using Pincer.Penalty;

namespace Pincer;

/// <summary>One minimization of the penalty function <c>F(C, x)</c>, which ended at the point <c>x(C)</c>.</summary>
public sealed class PenaltyStep
{
    private readonly StepRecord step;

    internal PenaltyStep(StepRecord step, IReadOnlyDictionary<string, double> variables) =>
        (this.step, Variables) = (step, variables);

    /// <summary>The coefficient <c>C</c>.</summary>
    public double Coefficient => step.Coefficient;

    /// <summary>The shift <c>s</c>, which a restart may have made smaller.</summary>
    public double Shift => step.Shift;

    /// <summary>The objective <c>f</c> at the point.</summary>
    public double Objective => step.Objective;

    /// <summary>
    /// <c>g</c> at the point: the largest penalized constraint, in the shift's units; -∞ when none is penalized.
    /// </summary>
    public double Constraint => step.Constraint;

    /// <summary><c>F</c> at the point. When maximizing, the penalty is subtracted.</summary>
    public double Penalized => step.Penalized;

    /// <summary>Whether every inequality holds exactly at the point.</summary>
    public bool IsFeasible => step.Feasible;

    /// <summary>The minimizer's iterations in this step.</summary>
    public int Iterations => step.Iterations;

    /// <summary>The bound on the optimum that this step's multipliers give; infinite when they give none.</summary>
    public double Bound => step.Bound;

    /// <summary>The point, with <see cref="SolverOptions.Trace"/>; otherwise empty.</summary>
    public IReadOnlyDictionary<string, double> Variables { get; }
}
