using System.Diagnostics;
using System.Runtime.CompilerServices;
using Pincer.Common;
using Pincer.Expressions;
using Pincer.Modeling;
using Pincer.Penalty;

namespace Pincer.Facade;

/// <summary>Takes a problem from its source to its tapes: each stage once, when it is first needed, on whichever thread asks.</summary>
internal sealed class Preparation
{
    private const string StillToBeSupplied = "P310";
    private readonly Lock gate = new();
    private readonly Model? ready;
    private readonly Dictionary<string, ParameterValue>? overrides;

    // One slot for all problems that differ only in parameters. It lends tapes without chaining each to the one before.
    private readonly StrongBox<CompiledModel?> latest = new();
    private volatile Instance? instance;
    private volatile CompiledModel? compiled;

    public Preparation(ModelSource source, Dictionary<string, ParameterValue>? overrides, TimeSpan loadTime) =>
        (Source, this.overrides, LoadTime) = (source, overrides, loadTime);

    public Preparation(Model model, TimeSpan loadTime) => (ready, LoadTime) = (model, loadTime);

    private Preparation(Preparation earlier, Dictionary<string, ParameterValue> overrides) =>
        (Source, ready, latest, this.overrides) = (earlier.Source, earlier.ready, earlier.latest, overrides);

    /// <summary>Null for a model that was not read from text.</summary>
    public ModelSource? Source { get; }

    /// <summary>The time that the finished stages took.</summary>
    public TimeSpan LoadTime { get; private set; }

    public Preparation With(string name, ParameterValue value) => new(this, new(overrides ?? []) { [name] = value });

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

    public Instance Bind(Deadline deadline)
    {
        if (instance is null)
            Once(() => instance ??= Source is null ? new Instance(FixedVariables.Apply(ready!, overrides)) : BindSource(Source, deadline), deadline);
        return instance!;
    }

    public CompiledModel Compile(Deadline deadline)
    {
        Model model = Bind(deadline).Model;
        if (compiled is null)
            Once(() => Volatile.Write(ref latest.Value, compiled ??= CompiledModel.Compile(model, Volatile.Read(ref latest.Value), deadline)), deadline);
        return compiled!;
    }

    private Instance BindSource(ModelSource source, Deadline deadline)
    {
        try
        {
            return new Instance(source.Bind(overrides, deadline), source);
        }
        catch (FormulaException fault)
        {
            throw new FormulaException(SourceLines.Attach(fault.Diagnostics, source.Text, source.File));
        }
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
