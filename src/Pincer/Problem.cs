using System.Diagnostics;
using Pincer.Common;
using Pincer.Expressions;
using Pincer.Facade;
using Pincer.Formats;
using Pincer.Solving;
using Pincer.Symbolic;

namespace Pincer;

/// <summary>
/// An objective and its constraints. A problem never changes, and any number of threads may solve it at once.
/// </summary>
/// <remarks>
/// While a parameter is still to be supplied, or has a value that does not fit the model, a solve ends as
/// <see cref="SolutionStatus.Invalid"/>, and members that describe the model throw <see cref="FormulaException"/>.
/// </remarks>
public sealed partial class Problem
{
    private readonly Preparation preparation;

    internal Problem(Model model) => preparation = new(new(new(new() { Ready = model })));

    private Problem(Preparation preparation) => this.preparation = preparation;

    /// <summary>
    /// The text that the problem was read from, decoded, with any added constraints after it; null for one that has none.
    /// </summary>
    public string? Text => preparation.Recipe.Blueprint.Text;

    /// <summary>
    /// The names of the variables in their order, with an entry such as <c>u[0,2]</c> for each element of an array.
    /// </summary>
    public IReadOnlyList<string> Variables => Instance.VariableNames;

    /// <summary>
    /// The names that <c>param</c> declares, in the order of the text; then those of the <see cref="ReadOptions"/> and of
    /// <see cref="Formula.Parameter(string)"/>. An array is named without indices.
    /// </summary>
    public IReadOnlyList<string> Parameters => [.. preparation.Recipe.Parameters];

    /// <summary>What was read in one of two possible ways, or looks like a slip.</summary>
    public IReadOnlyList<Diagnostic> Warnings => Instance.Warnings;

    /// <summary>Whether a larger objective is better.</summary>
    public bool IsMaximization => Model.Sign < 0;

    /// <summary>False when the objective is absent or just 0, so that any feasible point is an answer.</summary>
    public bool HasObjective => Model.Graph[Model.Objective] is not { IsConstant: true, Values: [0] };

    /// <summary>Whether the text has no <c>var</c>, so that the variables are only in the order of their first use.</summary>
    public bool HasUndeclaredVariables =>
        Model.Variables.Blocks is [var first, ..] && Instance.Bound?.IsImplicit(first.Name) == true;

    /// <summary>Whether it has whole numbers, listed values, choices or jumps, so that solving it is a search.</summary>
    public bool IsDiscrete => Model.Variables.IsInteger is not null || Model.HasChoices;

    /// <summary>The paths in the text's <c>csv()</c> calls, as they are written there.</summary>
    public IReadOnlyList<string> DataFiles => preparation.Foundation.Source?.Text is not { } text
        ? []
        : [.. Syntax.Outline.Of(text).Statements.SelectMany(statement => statement.CsvPaths)
            .Select(quoted => text.Substring(quoted.Start + 1, quoted.Length - 2)).Distinct()];

    internal Model Model => Instance.Model;

    internal NlFile? Nl => preparation.Recipe.Blueprint.Last is null ? preparation.Foundation.Nl : null;

    internal Instance Instance => preparation.Bind(default);

    /// <summary>
    /// Solves the problem. A hard problem, the time limit and cancellation all end in a status, with the best point so far. The
    /// same problem and options give the same answer, bit for bit, unless they are cut short.
    /// </summary>
    /// <exception cref="ArgumentException">The options fail <see cref="SolverOptions.Validate"/>.</exception>
    /// <remarks>An exception that a function of the host throws ends the solve, and reaches the caller as it is.</remarks>
    public Solution Solve(SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new SolverOptions();
        options.Validate();
        var deadline = new Deadline(options.TimeLimit, cancellationToken);
        long began = Stopwatch.GetTimestamp();
        Instance instance;
        Func<SolverOptions, SolveResult?, SolveResult> solve;
        try
        {
            instance = options.Start is null ? preparation.Bind(deadline) : preparation.BindWarm(deadline);
            SolverOptions confined = SearchLimits.Confine(options, preparation.Foundation, instance.Model);
            if (confined.TimeLimit != options.TimeLimit)
                deadline = new(confined.TimeLimit, cancellationToken);
            options = confined;
            solve = preparation.Prepare(instance, options, deadline);
        }
        catch (FormulaException fault)
        {
            return Unsolved(Refusal(fault.Diagnostics));
        }
        catch (OperationCanceledException) when (deadline.HasPassed)
        {
            string message = (deadline.IsCancelled ? "cancelled" : "the time limit passed")
                + " while the model was being compiled";
            return Unsolved(new SolveResult { Status = SolutionStatus.Limit, Message = () => message });
        }

        began = Stopwatch.GetTimestamp();

        // The result may keep the options for its messages, and must not keep every solution that led to it.
        SolverOptions own = options.Start is null ? options : options with { Start = null };
        SolveResult result = solve(own, options.Start?.AsStartOf(instance));
        if (options.Sensitivity)
            result = SensitivityAnalysis.Add(result, instance.Model, options.RelaxesIntegers, deadline);
        return new Solution(this, instance, result, options.Algorithm, preparation.LoadTime, Stopwatch.GetElapsedTime(began));

        Solution Unsolved(SolveResult reason) =>
            new(this, null, reason, options.Algorithm, preparation.LoadTime + Stopwatch.GetElapsedTime(began), default);
    }

    /// <summary>How the model was read, and the shape of each formula, without solving it.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public ModelCheck Check(CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var deadline = new Deadline(null, cancellationToken);
        return new ModelCheck(preparation.Bind(deadline), deadline);
    }

    /// <summary>
    /// The problem as a text that <see cref="Parse(string)"/> reads back to the same variables, bounds, starts and constraints,
    /// under the same names. One that calls the host's functions needs the <see cref="ReadOptions"/> that have them.
    /// </summary>
    /// <remarks>
    /// A problem that was built with operators keeps its parameters. A text to which nothing was supplied or added, and that
    /// reads no file, is returned as it is; any other is written out, with numbers in place of parameters and without its
    /// <c>let</c>s. A variable whose name the language cannot spell gets a near one, and a line break in a label becomes a space.
    /// </remarks>
    /// <exception cref="FormulaException">A text that must be written out lacks a value, or one does not fit.</exception>
    public string ToText() =>
        preparation.Recipe is { Values: null, Settings: null, Blueprint: { Last: null, Text: { } text } } && DataFiles.Count == 0
            ? text
            : preparation.Recipe.Print(() => Model);

    /// <summary>
    /// A formula in the model's names as one of its variables alone: <c>let</c>s and parameters are written out.
    /// </summary>
    /// <exception cref="FormulaException">The formula has errors, names what the model lacks, or is a whole array.</exception>
    public Formula Expand(string formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        (Graph graph, int root, VariableTable variables, Func<int, string>? elementName) = Instance.BindFormula(formula);
        return elementName is null
            ? new Formula(TermReader.Cells(graph, variables)[graph.Cell(root)])
            : throw Instance.WholeArray(formula);
    }

    /// <summary>The objective as a formula of the variables alone, as <see cref="Expand"/> gives one.</summary>
    public Formula ExpandObjective()
    {
        Model model = Model;
        var minimized = new Formula(TermReader.Cells(model.Graph, model.Variables)[model.Graph.Cell(model.Objective)]);
        return IsMaximization ? -minimized : minimized;
    }

    /// <summary>
    /// A variable's bounds as <c>var</c> declares them, infinite where it has none. Constraints do not narrow them.
    /// </summary>
    /// <exception cref="KeyNotFoundException">No variable has the name.</exception>
    public (double Lower, double Upper) Bounds(string variable)
    {
        int index = Instance.VariableNames.Require(variable);
        return (Model.Variables.Lower[index], Model.Variables.Upper[index]);
    }

    /// <summary>Whether a variable must be a whole number, as a binary one must.</summary>
    /// <inheritdoc cref="Bounds" path="/exception"/>
    public bool IsInteger(string variable) =>
        Instance.VariableNames.Require(variable) is var index && Model.Variables.IsInteger?[index] == true;

    /// <summary>The only values that a variable may take, in ascending order; null if it has no such list.</summary>
    /// <inheritdoc cref="Bounds" path="/exception"/>
    public IReadOnlyList<double>? Catalogue(string variable) =>
        Instance.VariableNames.Require(variable) is var index
            && Model.Variables.Catalogues?.GetValueOrDefault(index) is { } values
            ? values.AsReadOnly()
            : null;

    /// <summary>
    /// The objective at any point, and each constraint's slack there in the order of <see cref="Solution.Constraints"/>; NaN
    /// where a formula is undefined.
    /// </summary>
    /// <param name="point">A value for each of <see cref="Variables"/>.</param>
    /// <exception cref="ArgumentException">The point has another length.</exception>
    public (double Objective, double[] Slacks) Evaluate(ReadOnlySpan<double> point)
    {
        Model model = Model;
        if (point.Length != model.Variables.Count)
            throw new ArgumentException(
                $"The point has {point.Length} values for {model.Variables.Count} variables.", nameof(point));
        var evaluator = new GraphEvaluator(model.Graph);
        evaluator.Evaluate(point);
        var slacks = new double[model.RowCount];
        for (int row = 0; row < slacks.Length; row++)
            slacks[row] = 0 - evaluator.Cells[model.RowCells[row]];
        return (model.Sign * evaluator[model.Objective], slacks);
    }

    /// <summary>For the command, which reaches it by this name.</summary>
    internal static bool Rehearse() => Rehearsal.Run();

    private static SolveResult Refusal(IReadOnlyList<Diagnostic> diagnostics) => new()
    {
        Status = SolutionStatus.Invalid,
        Message = () => diagnostics[0].Message,
        Errors = [.. diagnostics.Where(diagnostic => !diagnostic.IsWarning)],
        Warnings = [.. diagnostics.Where(diagnostic => diagnostic.IsWarning)],
    };
}
