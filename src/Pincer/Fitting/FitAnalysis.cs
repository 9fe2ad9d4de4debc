using Pincer.Expressions;
using Pincer.LinearAlgebra;
using Pincer.Local.LeastSquares;

namespace Pincer.Fitting;

/// <summary>The statistics of a fit at a point, from the Jacobian of its residuals there.</summary>
internal sealed class FitAnalysis
{
    /// <summary>A point is an estimate when a Gauss-Newton step would move it by less than this many standard errors.</summary>
    private const double Settled = 1e-2;

    private readonly Model model;
    private readonly double[] point;

    public FitAnalysis(Model model, double[] point)
    {
        (this.model, this.point) = (model, point);
        FitFormulas fit = model.Fit!;
        int[] roots = [fit.Observed, fit.Fitted, fit.Residuals];
        Graph graph = GraphPruner.Prune(model.FullGraph, roots);
        var evaluator = new GraphEvaluator(graph);
        evaluator.Evaluate(point);
        Observed = graph.Lanes(evaluator.Cells, roots[0]).ToArray();
        Fitted = graph.Lanes(evaluator.Cells, roots[1]).ToArray();
        double[] residuals = graph.Lanes(evaluator.Cells, roots[2]).ToArray();
        double sum = Vectors.Dot(residuals, residuals), total = TotalSquares(fit.Deviations);
        RSquared = total > 0 ? 1 - (sum / total) : double.NaN;

        StandardErrors = new double[point.Length];
        Holders = new string?[point.Length];
        Array.Fill(StandardErrors, double.NaN);
        IsTooLarge = !LeastSquaresForm.FitsDensely(residuals.Length, point.Length);
        bool hasJacobian = !IsTooLarge && !HasChoices;
        (int rank, double reducible) = hasJacobian ? FindSpreads(residuals) : (point.Length, double.NaN);
        DegreesOfFreedom = Math.Max(residuals.Length - rank, 0);
        ResidualDeviation = DegreesOfFreedom > 0 ? Math.Sqrt(sum / DegreesOfFreedom) : double.NaN;
        IsStationary = reducible <= Settled * ResidualDeviation;
        Undetermined = !hasJacobian
            ? []
            : [.. Enumerable.Range(0, point.Length).Where(each => double.IsNaN(StandardErrors[each]) && Holders[each] is null)];
        if (fit.Deviations is null)
            Vectors.Scale(ResidualDeviation, StandardErrors);
    }

    public double[] Observed { get; }

    public double[] Fitted { get; }

    /// <summary>NaN for a variable that has none.</summary>
    public double[] StandardErrors { get; }

    /// <summary>For each variable, what holds it, as a phrase; null if nothing does.</summary>
    public string?[] Holders { get; }

    /// <summary>The variables that nothing holds, and that the data do not determine.</summary>
    public int[] Undetermined { get; }

    /// <summary>Whether the Jacobian would not fit in a dense matrix, so that there are no standard errors.</summary>
    public bool IsTooLarge { get; }

    /// <summary>Whether the model jumps or chooses, so that there are no standard errors.</summary>
    public bool HasChoices => model.Graph.HasChoices;

    /// <summary>Whether the point is as good as a minimum, for what the statistics can tell.</summary>
    public bool IsStationary { get; }

    public int DegreesOfFreedom { get; }

    public double ResidualDeviation { get; }

    public double RSquared { get; }

    /// <summary>The weighted sum of squares about the weighted mean.</summary>
    private double TotalSquares(double[]? deviations)
    {
        double[] weights = [.. Observed.Select((_, index) => deviations is null ? 1 : Math.Pow(deviations[index], -2))];

        // Taken from the first value, the mean of equal values is exact.
        double excess = Observed.Select((value, index) => weights[index] * (value - Observed[0])).Sum();
        double mean = Observed[0] + (excess / weights.Sum());
        return Observed.Select((value, index) => weights[index] * (value - mean) * (value - mean)).Sum();
    }

    /// <summary>Sets the holders, and the standard errors for a residual deviation of 1.</summary>
    private (int Rank, double Reducible) FindSpreads(double[] values)
    {
        double[]?[] columns = Columns(values.Length);
        List<(int Row, double[] Slopes)> active = ActiveConstraints.Rows(model, point);
        foreach ((int row, double[] slopes) in active)
        {
            for (int variable = 0; variable < slopes.Length; variable++)
                Holders[variable] ??= slopes[variable] != 0 ? $"the constraint {model.RowName(row)} holds" : null;
        }

        Covariance.Eliminate(columns, active.ConvertAll(constraint => constraint.Slopes));
        (double[] spreads, int rank, double reducible) = Covariance.Of(columns, values);
        for (int variable = 0; variable < spreads.Length; variable++)
            StandardErrors[variable] = Holders[variable] is null ? spreads[variable] : double.NaN;
        return (rank, reducible);
    }

    /// <summary>The Jacobian's columns; null for a variable that is held where it is.</summary>
    private double[]?[] Columns(int count)
    {
        double[] ones = [.. Enumerable.Repeat(1.0, count)];
        var residuals = new Residuals(new(model.FullGraph, [model.Fit!.Residuals], ones, point.Length, null, default));
        residuals.Linearize(point);
        double[]?[] columns = residuals.Columns();
        VariableTable variables = model.Variables;
        for (int variable = 0; variable < columns.Length; variable++)
        {
            bool isDiscrete = variables.IsInteger?[variable] == true || variables.Catalogues?.ContainsKey(variable) == true;
            double length = residuals.ColumnNorms[variable];
            Holders[variable] = isDiscrete ? "a choice among separate values holds"
                : ActiveConstraints.IsOnBound(variables, point, variable) ? "a bound holds"
                : !double.IsFinite(length) ? "the edge of a formula's domain holds"
                : null;
            if (Holders[variable] is not null)
                columns[variable] = null;
            else if (residuals.HasFaded(variable, point[variable]))
                columns[variable] = new double[count];
        }

        return columns;
    }
}
