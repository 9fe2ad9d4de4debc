using System.Diagnostics;
using System.Runtime.CompilerServices;
using Pincer.Common;
using Pincer.Expressions;
using Pincer.Formats;
using Pincer.Modeling;
using Pincer.Solving;
using Pincer.Symbolic;

namespace Pincer.Facade;

/// <summary>
/// Takes a problem from its source to its tapes: each stage once, when it is first needed, on whichever thread asks.
/// </summary>
internal sealed class Preparation
{
    private const string StillToBeSupplied = "P310";
    private readonly Lock gate = new();
    private readonly Model? ready;
    private readonly IReadOnlyList<Diagnostic>? readingWarnings;
    private readonly Dictionary<string, ParameterValue>? overrides;
    private readonly Blueprint? blueprint;

    // One slot for all problems that differ only in parameters. It lends tapes without chaining each to the one before.
    private readonly StrongBox<CompiledModel?> latest = new();
    private volatile Instance? instance;
    private volatile CompiledModel? compiled;

    public Preparation(ModelSource source, Dictionary<string, ParameterValue>? overrides, TimeSpan loadTime) =>
        (Source, this.overrides, LoadTime) = (source, overrides, loadTime);

    public Preparation(Model model, TimeSpan loadTime) => (ready, LoadTime) = (model, loadTime);

    public Preparation(NlFile file, Dictionary<string, ParameterValue>? overrides, TimeSpan loadTime) =>
        (Nl, ready, this.overrides, LoadTime) = (file, file.Model, overrides, loadTime);

    public Preparation(MpsFile file, Dictionary<string, ParameterValue>? overrides, TimeSpan loadTime) =>
        (ready, readingWarnings, this.overrides, LoadTime) = (file.Model, file.Warnings, overrides, loadTime);

    public Preparation(Blueprint blueprint, Dictionary<string, ParameterValue>? overrides = null) =>
        (this.blueprint, this.overrides) = (blueprint, overrides);

    private Preparation(Preparation earlier, Dictionary<string, ParameterValue>? overrides)
    {
        (Source, Nl, ready, blueprint) = (earlier.Source, earlier.Nl, earlier.ready, earlier.blueprint);
        (Starts, latest, this.overrides) = (earlier.Starts, earlier.latest, overrides);
        readingWarnings = earlier.readingWarnings;
    }

    /// <summary>Null for a model that was not read from text.</summary>
    public ModelSource? Source { get; }

    /// <summary>Null for a model that is not that of a <c>.nl</c> file.</summary>
    public NlFile? Nl { get; }

    /// <summary>The time that the finished stages took.</summary>
    public TimeSpan LoadTime { get; private set; }

    private Diagnostic? Refusal { get; init; }

    private Dictionary<string, double>? Starts { get; init; }

    public Preparation With(string name, ParameterValue value) => new(this, new(overrides ?? []) { [name] = value });

    /// <summary>A problem that cannot be built, because a value for it could not be read.</summary>
    public Preparation Refusing(Diagnostic cause) => new(this, overrides) { Refusal = cause };

    /// <summary>The same parameters and starts for a model that has grown.</summary>
    public Preparation With(ModelSource longer) => new(longer, overrides, default) { Starts = Starts };

    public Preparation With(Blueprint larger) => new(larger, overrides) { Starts = Starts };

    public Preparation WithStarts(IReadOnlyDictionary<string, double> values)
    {
        Dictionary<string, double> starts = new(Starts ?? []);
        foreach ((string name, double value) in values)
            starts[name] = value;
        return new(this, overrides) { Starts = starts };
    }

    /// <summary>Of a model that was not read from text.</summary>
    public Blueprint ToBlueprint() => blueprint ?? Blueprint.Of(ready!);

    /// <summary>Whether the name is known to take a value, without binding.</summary>
    public bool Knows(string name) =>
        overrides?.ContainsKey(name) == true || Source?.Parameters.Any(parameter => parameter.Name == name) == true;

    /// <summary>Finds the model's errors now, unless all that is wrong is that parameters are yet to be given.</summary>
    public void BindIfSupplied(Deadline deadline)
    {
        try
        {
            Bind(deadline);
        }
        catch (FormulaException fault) when (fault.Diagnostics.All(error => error.IsWarning || error.Code == StillToBeSupplied))
        {
            // It is reported again if the problem is used as it stands.
        }
    }

    /// <summary>Throws for what no other values could mend: a name that takes none, or a parameter that has none.</summary>
    public void CheckNames(Deadline deadline)
    {
        try
        {
            Bind(deadline);
        }
        catch (FormulaException fault) when (!fault.Diagnostics.Any(error => error.Code is StillToBeSupplied or "P311" or "P801"))
        {
            // Each case meets its own faults when it is solved.
        }
        catch (OperationCanceledException)
        {
            // The sweep ends at its first case.
        }
    }

    public Instance Bind(Deadline deadline)
    {
        if (Refusal is not null)
            throw new FormulaException([Refusal]);
        if (instance is null)
            Once(() => instance ??= Source is null ? BindReady(deadline) : BindSource(Source, deadline), deadline);
        return instance!;
    }

    /// <summary>Whether the model is solved by <see cref="SolveLowered"/>, and so need not be compiled as it stands.</summary>
    public bool IsLowered(SolverOptions options, Deadline deadline) =>
        Bind(deadline) is var bound && (bound.Model.HasChoices || (bound.Chains is not null && ChainSolver.Suits(options)));

    public SolveResult SolveLowered(SolverOptions options, SolveResult? start, Deadline deadline)
    {
        Instance bound = instance!;
        try
        {
            return bound.Model.HasChoices
                ? ChoiceSolver.Solve(bound.Model, options, start, deadline)
                : new ChainSolver(bound.Model, bound.Chains!, options, start, deadline).Solve()
                    ?? Compile(deadline).Solve(options, start, deadline);
        }
        catch (OperationCanceledException)
        {
            string message = deadline.IsCancelled ? "cancelled" : "the time limit passed";
            return new() { Status = SolutionStatus.Limit, Message = () => message };
        }
    }

    public CompiledModel Compile(Deadline deadline)
    {
        Model model = Bind(deadline).Model;
        if (compiled is null)
            Once(() => compiled ??= CompiledModel.Compile(model, Volatile.Read(ref latest.Value), deadline), deadline);
        Volatile.Write(ref latest.Value, compiled);
        return compiled!;
    }

    private Instance BindReady(Deadline deadline) =>
        new(
            StartingValues.Apply(FixedVariables.Apply(ready ?? blueprint!.Build(deadline), overrides), Starts),
            Nl?.Warnings ?? readingWarnings ?? blueprint?.Warnings);

    private Instance BindSource(ModelSource source, Deadline deadline)
    {
        BoundModel bound = source.Bind(overrides, deadline);
        return new Instance(StartingValues.Apply(bound.Model, Starts), bound, source);
    }

    /// <summary>Runs a stage alone. A thread that waits for another still heeds its own deadline.</summary>
    private void Once(Action stage, Deadline deadline)
    {
        while (!gate.TryEnter(millisecondsTimeout: 50))
            deadline.ThrowIfPassed();
        try
        {
            long began = Stopwatch.GetTimestamp();
            stage();
            LoadTime += Stopwatch.GetElapsedTime(began);
        }
        finally
        {
            gate.Exit();
        }
    }
}
