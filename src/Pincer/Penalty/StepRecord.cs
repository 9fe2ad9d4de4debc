namespace Pincer.Penalty;

/// <summary>One minimization of the penalty function. Objectives and bounds are in the user's sense.</summary>
/// <param name="Coefficient"><c>C</c>.</param>
/// <param name="Shift"><c>s</c>, which a restart may have made smaller.</param>
/// <param name="Objective"><c>f</c> at <c>x(C)</c>.</param>
/// <param name="Constraint"><c>g</c> at <c>x(C)</c>, in the units of the shift; -∞ when nothing is penalized.</param>
/// <param name="Penalized"><c>F</c> at <c>x(C)</c>.</param>
/// <param name="Feasible">Whether every inequality holds exactly at <c>x(C)</c>.</param>
/// <param name="Iterations">The minimizer's iterations in this step.</param>
/// <param name="Bound">The bound on the optimum that this step's multipliers give; infinite when they give none.</param>
/// <param name="Point"><c>x(C)</c>, when the steps are traced.</param>
internal sealed record StepRecord(
    double Coefficient, double Shift, double Objective, double Constraint, double Penalized, bool Feasible, int Iterations,
    double Bound, double[]? Point);
