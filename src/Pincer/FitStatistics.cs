using System.Collections.ObjectModel;
using Pincer.Expressions;
using Pincer.Facade;
using Pincer.Fitting;

namespace Pincer;

/// <summary>What the data say of the estimates of a <c>fit</c> statement. An unknown number is NaN.</summary>
public sealed class FitStatistics
{
    private readonly FitAnalysis analysis;
    private readonly FitFormulas formulas;

    internal FitStatistics(FitAnalysis analysis, FitFormulas formulas, NameList names)
    {
        (this.analysis, this.formulas) = (analysis, formulas);
        StandardErrors = new NamedValues(names, analysis.StandardErrors);
        Warnings = FitWarnings.Of(analysis, names, formulas.Deviations is not null);
    }

    /// <summary>
    /// For each variable <c>σ sqrt(diag((JᵀJ)⁻¹))</c>, where <c>σ</c> is the residual deviation, or 1 with <c>sigma</c>. NaN for
    /// one that the data do not determine or that a bound or constraint holds; a warning of the solution then says which.
    /// </summary>
    public IReadOnlyDictionary<string, double> StandardErrors { get; }

    /// <summary>The root of the objective over the degrees of freedom. With a true <c>sigma</c> it is near 1.</summary>
    public double ResidualDeviation => analysis.ResidualDeviation;

    /// <summary>The number of observations, less that of the independent parameters that were free to fit them.</summary>
    public int DegreesOfFreedom => analysis.DegreesOfFreedom;

    /// <summary>The share of the data's variance about their mean that the curve explains, weighted as the fit is.</summary>
    public double RSquared => analysis.RSquared;

    /// <summary>The left side of the statement, as it was typed.</summary>
    public string Response => formulas.Response;

    /// <summary>The right side of the statement, as it was typed.</summary>
    public string Curve => formulas.Curve;

    /// <summary>The left side's value for each observation.</summary>
    public IReadOnlyList<double> Observed => field ??= Array.AsReadOnly(analysis.Observed);

    /// <summary>The right side's value for each observation.</summary>
    public IReadOnlyList<double> Fitted => field ??= Array.AsReadOnly(analysis.Fitted);

    /// <summary>Observed minus fitted, not divided by <c>sigma</c>.</summary>
    public IReadOnlyList<double> Residuals =>
        field ??= [.. analysis.Observed.Zip(analysis.Fitted, (seen, fitted) => seen - fitted)];

    /// <summary>The known standard deviation of each observation; null without <c>sigma</c>.</summary>
    public IReadOnlyList<double>? Sigma => field ??= formulas.Deviations is { } known ? Array.AsReadOnly(known) : null;

    /// <summary>By name, the arrays of data that the right side reads, with a value for each observation.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Predictors => field ??=
        new ReadOnlyDictionary<string, IReadOnlyList<double>>(
            formulas.Predictors.ToDictionary(pair => pair.Key, IReadOnlyList<double> (pair) => Array.AsReadOnly(pair.Value)));

    internal IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>Null unless the model is a fit, and the point is an estimate: an optimum, or where a search left one.</summary>
    internal static FitStatistics? Of(Instance? instance, SolutionStatus status, double[]? point)
    {
        if (instance?.Model.Fit is not { } formulas || point is null
            || status is not (SolutionStatus.Optimal or SolutionStatus.Limit))
            return null;
        var analysis = new FitAnalysis(instance.Model, point);
        return status == SolutionStatus.Optimal || analysis.IsStationary ? new(analysis, formulas, instance.VariableNames) : null;
    }
}
