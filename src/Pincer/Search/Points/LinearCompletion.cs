using System.Globalization;
using Pincer.Common;
using Pincer.Intervals;
using Pincer.Simplex;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Points;

/// <summary>
/// For a linear model, the best values of the continuous variables once the integers are fixed. It solves on the bounds as
/// written, since those that propagation finds lie a rounding error outside the rows.
/// </summary>
internal sealed class LinearCompletion
{
    private readonly ExtendedProblem problem;
    private readonly SimplexSolver simplex;

    public LinearCompletion(ExtendedProblem problem, Deadline deadline)
    {
        this.problem = problem;
        simplex = new(problem.Columns.Length, deadline) { FeasibilityTolerance = 1e-10 };
        for (int column = 0; column < problem.Columns.Length; column++)
            simplex.SetBounds(column, problem.Ranges[column].Lower, problem.Ranges[column].Upper);
        for (int entry = 0; entry < problem.Objective.Length; entry++)
            simplex.SetCost(problem.Objective.Columns[entry], problem.Objective.Values[entry]);
        foreach (LinearRow row in problem.Rows)
        {
            // The true side is in the middle of its error.
            double side = row.Upper - (row.SideError / 2);
            _ = simplex.AddRow(row.Columns, row.Values, double.IsFinite(row.Lower) ? side : row.Lower, side);
        }
    }

    public long Work => simplex.Work;

    /// <summary>
    /// Offers the completion of a point whose integers are whole. False if the solver found one and it was refused.
    /// </summary>
    public bool Complete(ReadOnlySpan<double> point, Incumbent incumbent)
    {
        foreach (int variable in problem.Integers)
            simplex.SetBounds(variable, point[variable], point[variable]);
        LinearStatus status = simplex.Solve();
        if (status != LinearStatus.Optimal)
            return status == LinearStatus.Infeasible;
        var vertex = new double[problem.VariableCount];
        for (int variable = 0; variable < vertex.Length; variable++)
            vertex[variable] = problem.Columns[variable].IsInteger ? point[variable] : Within(variable, simplex.Values[variable]);

        // A vertex of decimal data is often a short decimal itself, and then meets its rows exactly.
        double[] tidy = [.. vertex.Select((value, variable) => Within(variable, Tidied(value)))];
        bool isTidyFeasible = incumbent.Offer(tidy);
        return (isTidyFeasible && incumbent.Best!.Violation == 0) || incumbent.Offer(vertex) || isTidyFeasible;
    }

    /// <summary>The decimal of ten digits that a value is but for rounding, if there is one.</summary>
    private static double Tidied(double value)
    {
        const double Rounding = 1e-13, Negligible = 1e-11;
        if (double.IsInteger(value) || Math.Abs(value) < Negligible)
            return Math.Round(value) + 0.0;
        double decimals = double.Parse(value.ToString("E9", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return Math.Abs(decimals - value) <= Rounding * Math.Max(Math.Abs(value), 1) ? decimals : value;
    }

    private double Within(int variable, double value)
    {
        Interval range = problem.Ranges[variable];
        return Math.Clamp(value, range.Lower, range.Upper);
    }
}
