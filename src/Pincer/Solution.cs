using System.Collections.ObjectModel;
using System.Text.Json.Serialization;
using Pincer.Facade;
using Pincer.Solving;

namespace Pincer;

/// <summary>
/// What a solve found, in the model's own sense and units. An unknown number is NaN and an unknown bound is infinite. Read
/// <see cref="Status"/> first: a solution that is not optimal may still have a point.
/// </summary>
/// <remarks><c>System.Text.Json</c> writes it as <see cref="ToJson"/> does.</remarks>
[JsonConverter(typeof(SolutionJsonConverter))]
public sealed partial class Solution
{
    private readonly Instance? instance;
    private readonly SolveResult result;

    internal Solution(
        Problem problem, Instance? instance, SolveResult result, Algorithm algorithm, TimeSpan load, TimeSpan solve)
    {
        (Problem, this.instance, this.result) = (problem, instance, result);
        (Algorithm, LoadTime, SolveTime) = (algorithm, load, solve);
    }

    /// <summary>The problem that was solved.</summary>
    public Problem Problem { get; }

    /// <summary>How the solve ended.</summary>
    public SolutionStatus Status => result.Status;

    /// <summary>How far the status and the bound can be trusted.</summary>
    public Guarantee Guarantee => result.Guarantee;

    /// <summary>Why the solve stopped, in words and numbers. The wording may change between versions.</summary>
    public string Message => field ??= result.Message();

    /// <summary>With <see cref="Guarantee.Local"/>: why the claim is no more than that. Otherwise null.</summary>
    public string? WhyLocal =>
        Guarantee == Guarantee.Local ? field ??= result.WhyLocal?.Invoke() ?? "convexity is not established" : null;

    /// <summary>The objective at the point.</summary>
    public double Objective => result.Objective;

    /// <summary>
    /// The bracket's lower end. When minimizing, no feasible point is below it, as far as the guarantee reaches.
    /// </summary>
    public double Lower => result.Lower;

    /// <summary>
    /// The bracket's upper end. When maximizing, no feasible point is above it, as far as the guarantee reaches.
    /// </summary>
    public double Upper => result.Upper;

    /// <summary>Whether there is a point: the answer, the best so far, or that of least violation.</summary>
    public bool HasPoint => result.Point is not null;

    /// <summary>The worst violation of an inequality or a bound; 0 only when all hold in spite of rounding.</summary>
    public double Violation => result.Violation;

    /// <summary>The worst residual of an equality.</summary>
    public double Residual => result.Residual;

    /// <summary>
    /// Whether the point has neither a violation nor a residual. Only then does the optimum lie between <see cref="Lower"/> and
    /// <see cref="Upper"/>: a point that is off by a hair may beat it.
    /// </summary>
    public bool IsExactlyFeasible => Violation == 0 && Residual == 0;

    /// <summary>The point, in the order of <see cref="Problem.Variables"/>; empty when there is none.</summary>
    public IReadOnlyDictionary<string, double> Variables => field ??= Named(result.Point);

    /// <summary>Each scalar <c>let</c> at the point; empty when there is no point.</summary>
    public IReadOnlyDictionary<string, double> Values =>
        field ??= result.Point is { } point ? instance!.NamedFormulas(point) : NamedValues.Empty;

    /// <summary>The arrays among <see cref="Variables"/>, each with its indices.</summary>
    public IReadOnlyList<SolutionArray> VariableArrays =>
        field ??= result.Point is { } point ? ArrayFinder.Variables(instance!, point).AsReadOnly() : [];

    /// <summary>Each array <c>let</c> at the point; empty when there is no point.</summary>
    public IReadOnlyList<SolutionArray> Arrays =>
        field ??= result.Point is { } point ? ArrayFinder.Formulas(instance!, point).AsReadOnly() : [];

    /// <summary>Each constraint at the point, in the model's order; empty when there is no point.</summary>
    public IReadOnlyList<ConstraintResult> Constraints => field ??= ListConstraints();

    /// <summary>
    /// With <see cref="SolutionStatus.Infeasible"/>: a small set of constraints and bounds that cannot all hold.
    /// </summary>
    public IReadOnlyList<string> Conflict => field ??= [.. result.Conflict];

    /// <summary>
    /// With <see cref="SolutionStatus.Unbounded"/>: the variables that run away and how fast, the fastest at 1 or -1.
    /// </summary>
    public IReadOnlyDictionary<string, double> Direction => field ??= ListRunaways();

    /// <summary>With several starts: the distinct optima that they reached, best first.</summary>
    public IReadOnlyList<LocalOptimum> Optima =>
        field ??= [.. result.Optima.Select(optimum => new LocalOptimum(optimum.Objective, optimum.Starts, Named(optimum.Point)))];

    /// <summary>
    /// With <see cref="SolverOptions.Sensitivity"/>, at the optimum of a linear model: reduced costs and ranges. Otherwise null.
    /// </summary>
    public Sensitivity? Sensitivity =>
        field ??= result.Sensitivity is { } record ? new Sensitivity(record, instance!, result.Multipliers!) : null;

    /// <summary>Of a <c>fit</c> that has reached its estimates: their statistics. Otherwise null.</summary>
    public FitStatistics? Fit => field ??= FitStatistics.Of(instance, Status, result.Point);

    /// <summary>The algorithm that ran.</summary>
    public Algorithm Algorithm { get; }

    /// <summary>The minimizer that gave the answer; <see cref="Minimizer.Auto"/> if none ran.</summary>
    public Minimizer Minimizer => result.Minimizer;

    /// <summary>The shift <c>s</c> of the last step.</summary>
    public double Shift => result.Shift;

    /// <summary>Algorithm 1's <c>C̄</c>: from this coefficient up, the minimizer of the penalty function is feasible.</summary>
    public double CoefficientBound => result.CoefficientBound;

    /// <summary>How Algorithm 1 came by its shift and <c>C̄</c>, with the constants; null for Algorithm 2.</summary>
    public string? Derivation => result.Derivation;

    /// <summary>The minimizations of the penalty function, in order.</summary>
    public IReadOnlyList<PenaltyStep> Steps =>
        field ??= [.. result.Steps.Select(step => new PenaltyStep(step, Named(step.Point)))];

    /// <summary>The warnings of reading, and then those of solving.</summary>
    public IReadOnlyList<Diagnostic> Warnings =>
        field ??= [.. instance?.Warnings ?? [], .. result.Warnings, .. Fit?.Warnings ?? []];

    /// <summary>With <see cref="SolutionStatus.Invalid"/>: why the parameters or the options do not fit the model.</summary>
    public IReadOnlyList<Diagnostic> Errors => field ??= [.. result.Errors];

    /// <summary>How long the problem took to read and compile, which happens once however often it is solved.</summary>
    public TimeSpan LoadTime { get; }

    /// <summary>How long everything after that took, analysis and proof included.</summary>
    public TimeSpan SolveTime { get; }

    internal Instance? Instance => instance;

    private double[] Point => result.Point ?? throw new InvalidOperationException($"The solution has no point: {Message}.");

    /// <summary>Any formula in the model's names, at the point; NaN where it is undefined.</summary>
    /// <exception cref="FormulaException">The formula has errors, names what the model lacks, or is a whole array.</exception>
    /// <exception cref="InvalidOperationException">There is no point.</exception>
    public double Evaluate(string formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        double[] point = Point;
        (NamedValues values, bool isArray) = instance!.Evaluate(formula, point);
        return isArray ? throw Facade.Instance.WholeArray(formula) : values[formula];
    }

    /// <summary>
    /// As <see cref="Evaluate(string)"/>, but a whole array gives each element by name; a scalar is named by its text.
    /// </summary>
    /// <exception cref="FormulaException">The formula has errors, or names what the model lacks.</exception>
    /// <exception cref="InvalidOperationException">There is no point.</exception>
    public IReadOnlyDictionary<string, double> EvaluateElements(string formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        double[] point = Point;
        return instance!.Evaluate(formula, point).Values;
    }

    /// <summary>A formula that is a whole array, with its indices; null if it is a scalar.</summary>
    /// <inheritdoc cref="EvaluateElements" path="/exception"/>
    public SolutionArray? EvaluateArray(string formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        double[] point = Point;
        return ArrayFinder.Evaluate(instance!, formula, point);
    }

    /// <summary>The status and the message.</summary>
    public override string ToString() => $"{Status}: {Message}";

    /// <summary>This solution in the indices of a model that starts from it, holding on to nothing else.</summary>
    internal SolveResult? AsStartOf(Instance next)
    {
        // Neither a point that has run away nor the multipliers of a conflict are near any answer.
        if (result.Point is not { } point || Status == SolutionStatus.Unbounded)
            return null;
        (NameList from, NameList to) = (instance!.VariableNames, next.VariableNames);
        bool sameRows = instance.SharesSourceWith(next) && instance.Model.FirstRows.AsSpan().SequenceEqual(next.Model.FirstRows);
        if (sameRows && from.Count == to.Count && Status != SolutionStatus.Infeasible
            && (from == to || result.IsPredicted || from.SequenceEqual(to)))
            return result with { Message = static () => "", WhyLocal = null };
        var mapped = new double[to.Count];
        for (int index = 0; index < mapped.Length; index++)
            mapped[index] = from.IndexOf(to[index]) is >= 0 and var own ? point[own] : double.NaN;
        return new SolveResult { Message = static () => "", Point = mapped };
    }

    /// <summary>A start for a case that lies as far beyond this one as this lies beyond an earlier one.</summary>
    internal Solution Beyond(Solution earlier) =>
        new(Problem, instance, Secant.Extend(earlier.result, result), Algorithm, default, default);

    private NamedValues Named(double[]? point) =>
        point is null ? NamedValues.Empty : new NamedValues(instance!.VariableNames, point);

    private ReadOnlyCollection<ConstraintResult> ListConstraints()
    {
        var rows = new ConstraintResult[HasPoint ? instance!.Model.RowCount : 0];
        double[] slacks = result.Slacks ?? (rows.Length == 0 ? [] : Problem.Evaluate(Point).Slacks);
        for (int row = 0; row < rows.Length; row++)
        {
            (double multiplier, double scale) = (result.Multipliers?[row] ?? double.NaN, result.PenaltyScales?[row] ?? 0);
            rows[row] = new ConstraintResult(instance!.Model, row, slacks[row], multiplier, scale);
        }

        return rows.AsReadOnly();
    }

    private NamedValues ListRunaways()
    {
        if (result.Direction is not { } direction)
            return NamedValues.Empty;
        int[] moving = [.. Enumerable.Range(0, direction.Length).Where(index => direction[index] != 0)];
        NameList names = instance!.VariableNames;
        return new NamedValues(
            new NameList(moving.Length, index => names[moving[index]]), [.. moving.Select(index => direction[index])]);
    }
}
