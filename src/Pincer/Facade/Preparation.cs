using System.Diagnostics;
using Pincer.Common;
using Pincer.Expressions;
using Pincer.Facade.Building;
using Pincer.Facade.Hosting;
using Pincer.Modeling;
using Pincer.Solving;

namespace Pincer.Facade;

/// <summary>
/// Takes a problem from its recipe to its tapes: each stage once, when it is first needed, on whichever thread asks.
/// </summary>
/// <param name="recipe">What the problem is made of.</param>
/// <param name="scope">The names of the nearest problem that this one came from and that was bound.</param>
internal sealed class Preparation(Recipe recipe, ModelScope? scope = null)
{
    private readonly Lock gate = new();
    private volatile ModelScope? scope = scope;
    private volatile Instance? instance, filled;
    private volatile CompiledModel? compiled;
    private volatile bool wasSolved;

    public Recipe Recipe { get; } = recipe;

    public Foundation Foundation => Recipe.Blueprint.Foundation;

    /// <summary>Null for a problem without text. It may be that of other values, or lack the newest additions.</summary>
    public ModelScope? Scope => scope;

    /// <summary>The time that the finished stages took.</summary>
    public TimeSpan LoadTime { get; set; }

    /// <summary>Why the problem cannot be built, if a value for it could not be read.</summary>
    public Diagnostic? Refusal { get; init; }

    /// <summary>A problem that comes from this one.</summary>
    public Preparation With(Recipe changed) => new(changed, scope);

    /// <summary>Finds the model's errors now, unless all that is wrong is that parameters are yet to be given.</summary>
    public Preparation Checked(Deadline deadline = default)
    {
        try
        {
            Bind(deadline);
        }
        catch (FormulaException fault) when (ModelSource.IsUnsupplied(fault))
        {
            // It is reported again if the problem is used as it stands.
        }

        return this;
    }

    /// <summary>Throws for what no other values could mend: a name that takes none, or a parameter that has none.</summary>
    public void CheckNames(Deadline deadline)
    {
        try
        {
            Bind(deadline);
        }
        catch (FormulaException fault) when (!fault.Diagnostics.Any(error => error.Code is "P310" or "P311" or "P801"))
        {
            // Each case meets its own faults when it is solved.
        }
        catch (OperationCanceledException) when (deadline.HasPassed)
        {
            // The sweep ends at its first case.
        }
    }

    /// <summary>Whether solves of this problem, with any values, may call a function that must be kept to one thread.</summary>
    public bool NeedsOneThread() =>
        Foundation.Source?.Host.Functions.Values.Any(function => !function.IsThreadSafe) == true
        || (instance is null
            ? Foundation.Source is null || Recipe.Blueprint.Last is not null
            : HostSolver.NeedsOneThread(instance.Model.FullGraph));

    public Instance Bind(Deadline deadline) => instance ?? (Refusal is null
        ? Once(() => instance ??= Recipe.Bind(deadline, names => scope = names), deadline)
        : throw new FormulaException([Refusal]));

    /// <summary>The model for a warm solve: if it can be, filled in from a template of the text, and otherwise bound.</summary>
    public Instance BindWarm(Deadline deadline) => Foundation.Source is null || Recipe.Values is null || Refusal is not null
        ? Bind(deadline)
        : filled ??= Template(deadline).Fill(Recipe, () => Bind(default)) ?? Bind(deadline);

    /// <summary>
    /// Does what counts as loading, and returns the solve itself, which takes the options and a start. A model that is solved
    /// through a restatement is not compiled as it stands, nor is one that a warm solve may be the only use of.
    /// </summary>
    public Func<SolverOptions, SolveResult?, SolveResult> Prepare(Instance bound, SolverOptions options, Deadline deadline)
    {
        Model model = bound.Model;
        if (model.HasChoices || model.Graph.HasHostCalls || (bound.Chains is not null && ChainSolver.Suits(options)))
            return (own, start) => Guard(() => SolveRestated(bound, own, start, deadline), deadline);
        Blueprint blueprint = Recipe.Blueprint;
        bool isWarm = WarmSolve.Suits(options, model);
        CompiledModel? latest = blueprint.Latest;
        CompiledModel? kept = isWarm && !wasSolved && latest is not null ? null : Compile(model, deadline);
        wasSolved = true;
        if (!isWarm)
            return (own, start) => kept!.Solve(own, start, deadline);
        return (own, start) => Guard(() => WarmSolve.Run(blueprint, () => Warm(own, start)), deadline);

        SolveResult Warm(SolverOptions own, SolveResult? start) =>
            (kept ?? CompiledModel.Compile(model, latest, deadline)).Solve(own, start, deadline);
    }

    /// <summary>Runs a solve that may compile, or call the host, and so may throw.</summary>
    private static SolveResult Guard(Func<SolveResult> solve, Deadline deadline)
    {
        try
        {
            return solve();
        }
        catch (OperationCanceledException) when (deadline.HasPassed)
        {
            string message = deadline.IsCancelled ? "cancelled" : "the time limit passed";
            return new() { Status = SolutionStatus.Limit, Message = () => message };
        }
        catch (Exception fault) when (HostFault.Within(fault) is { } hosts)
        {
            hosts.Cause.Throw();
            throw;
        }
    }

    private SolveResult SolveRestated(Instance bound, SolverOptions options, SolveResult? start, Deadline deadline)
    {
        Model model = bound.Model;
        return model.HasChoices ? ChoiceSolver.Solve(model, options, start, deadline)
            : model.Graph.HasHostCalls ? new HostSolver(model, options, deadline).Solve(start)
            : new ChainSolver(model, bound.Chains!, options, start, deadline).Solve()
                ?? Compile(model, deadline).Solve(options, start, deadline);
    }

    private TextTemplate Template(Deadline deadline)
    {
        Blueprint blueprint = Recipe.Blueprint;
        TextTemplate? known = blueprint.Template;
        return known?.Serves(Recipe) == true ? known : blueprint.Template = new(Recipe, Bind(deadline), known, deadline);
    }

    private CompiledModel Compile(Model model, Deadline deadline)
    {
        Blueprint blueprint = Recipe.Blueprint;
        return blueprint.Latest = Known() ?? Once(
            () => Known() ?? (compiled = CompiledModel.Compile(model, blueprint.Latest, deadline)), deadline);

        CompiledModel? Known() => compiled is { } known && ReferenceEquals(known.Model, model) ? known : null;
    }

    /// <summary>Runs a stage alone. A thread that waits for another still heeds its own deadline.</summary>
    private T Once<T>(Func<T> stage, Deadline deadline)
    {
        while (!gate.TryEnter(millisecondsTimeout: 50))
            deadline.ThrowIfPassed();
        try
        {
            long began = Stopwatch.GetTimestamp();
            T result = stage();
            LoadTime += Stopwatch.GetElapsedTime(began);
            return result;
        }
        finally
        {
            gate.Exit();
        }
    }
}
