namespace Pincer.Minimizers.Subgradient;

/// <summary>
/// The penalty function as the r-algorithm sees it: without constraints, over the coordinates of a subspace. Formulas
/// are evaluated only in the box; outside it the value is that of the nearest point inside, plus a wall that rises
/// with the distance.
/// </summary>
internal sealed class Landscape(PenaltyProblem problem, PenaltyFunction function, Subspace subspace, double[] origin, double wall)
{
    // A scaled variable or objective beyond these has run away.
    private const double Horizon = 1e20, Abyss = -1e40;

    private readonly double[] unclamped = new double[origin.Length], slopes = new double[origin.Length];

    public int Dimension => subspace.Dimension;

    /// <summary>The point of the box where the formulas were last evaluated.</summary>
    public double[] Point { get; } = new double[origin.Length];

    /// <summary>The value and a subgradient; NaN where there is none.</summary>
    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> subgradient)
    {
        origin.CopyTo(unclamped, 0);
        subspace.Move(coordinates, unclamped);
        for (int variable = 0; variable < Point.Length; variable++)
            Point[variable] = Math.Clamp(unclamped[variable], problem.Lower[variable], problem.Upper[variable]);
        double value = function.Evaluate(Point);
        if (double.IsNaN(value))
            return value;
        for (int variable = 0; variable < Point.Length; variable++)
        {
            double beyond = unclamped[variable] - Point[variable];
            slopes[variable] = beyond == 0 ? function.Gradient[variable] : Math.CopySign(wall / subspace.Sizes[variable], beyond);
            value += beyond * slopes[variable];
        }

        subspace.Reduce(slopes, subgradient);
        return value;
    }

    /// <summary>Whether the last point is beyond any that a model could mean.</summary>
    public bool HasRunAway()
    {
        for (int variable = 0; variable < Point.Length; variable++)
        {
            double value = Point[variable], limit = value > 0 ? problem.Upper[variable] : problem.Lower[variable];
            if (Math.Abs(value) > Horizon * problem.Scaling.Units[variable] && double.IsInfinity(limit))
                return true;
        }

        return function.Values[0] * problem.Scaling.Objective < Abyss;
    }

    /// <summary>How much the value changes as each variable changes by itself: the scale of its rounding errors.</summary>
    public double Sensitivity()
    {
        double total = 0;
        for (int variable = 0; variable < Point.Length; variable++)
            total += Math.Abs(function.Gradient[variable] * Point[variable]);
        return total;
    }

    public void Report() => problem.Progress?.Iterate(function.Values[0], Math.Max(function.Violation, 0));

    /// <summary>The least change of value that matters at the last point.</summary>
    public double Accuracy() => function.Accuracy();
}
