using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Solving;
using Pincer.Verified;

namespace Pincer.Facade.Hosting;

/// <summary>
/// Solves a model that calls the host. No search can bound such a call, so all rests on local solves, and is graded so. Any
/// member may throw <see cref="HostFault"/>.
/// </summary>
internal sealed class HostSolver(Model model, SolverOptions options, Deadline deadline)
{
    // In place of a search, the wider scopes try so many starts.
    private const int AutoStarts = 8, GlobalStarts = 32;

    // What the constraints leave of a variable's range gives differences room if it is this share of the variable's size.
    private const double LeastRoom = 1e-6;

    private readonly Dictionary<HostFunction, HostFunction> guarded = [];
    private CompiledModel? latest;

    /// <summary>Whether a model calls a function that must be kept to one thread.</summary>
    public static bool NeedsOneThread(Graph graph) =>
        graph.HasHostCalls && Enumerable.Range(0, graph.Count).Any(id => graph[id].Host is { IsThreadSafe: false });

    /// <summary>A feasible point, or none, with no claim but that.</summary>
    public static SolveResult Unfinished(Model model, SolveResult? best, string message)
    {
        double reached = best?.Objective ?? model.Sign * double.PositiveInfinity;
        return (best ?? new() { Message = () => message }) with
        {
            Status = SolutionStatus.Limit,
            Guarantee = Guarantee.None,
            Lower = model.Sign > 0 ? double.NegativeInfinity : reached,
            Upper = model.Sign > 0 ? reached : double.PositiveInfinity,
            Message = () => message,
        };
    }

    /// <exception cref="OperationCanceledException">The deadline passed before there was anything to report.</exception>
    public SolveResult Solve(SolveResult? start)
    {
        if (model.Variables.IsInteger is not null && !options.RelaxesIntegers)
            return AtMostLocal(new LocalBranching(model, options, deadline, SolveOn).Run(start));
        SearchScope scope = options.Scope ?? options.DefaultScope;
        int starts = options.Starts > 1 || scope == SearchScope.Local ? options.Starts
            : scope == SearchScope.Auto ? AutoStarts : GlobalStarts;
        return AtMostLocal(SolveOn(model.Variables, start, options with { Starts = starts }));
    }

    private SolveResult SolveOn(VariableTable box, SolveResult? start, SolverOptions settings)
    {
        Model continuous = model with { Variables = box with { IsInteger = null } };
        (double[], double[]) room = RoomForDifferences(continuous);
        continuous = continuous.WithHostFunctions(function => Guarded(function) with { Box = room, Deadline = deadline });
        latest = CompiledModel.Compile(continuous, latest, deadline);
        int? threads = NeedsOneThread(model.Graph) ? 1 : settings.Threads;
        SolveResult result = latest.Solve(settings with { Scope = SearchScope.Local, Threads = threads }, start, deadline);

        // Past the deadline the curvature was left out, so the point may be a saddle.
        return result.Status == SolutionStatus.Optimal && deadline.HasPassed
            ? Unfinished(model, result, deadline.IsCancelled ? "cancelled" : "the time limit passed")
            : result;
    }

    private HostFunction Guarded(HostFunction function) =>
        guarded.TryGetValue(function, out HostFunction? known) ? known : guarded[function] = HostGuard.Around(function);

    // A bound counts also where it was written as a constraint.
    private (double[] Lower, double[] Upper) RoomForDifferences(Model continuous)
    {
        (double[] lower, double[] upper) = (continuous.Variables.Lower, continuous.Variables.Upper);
        if (new ModelAnalysis(continuous, deadline).PropagatedBox() is not var (from, to))
            return (lower, upper);
        for (int variable = 0; variable < from.Length; variable++)
        {
            double size = Math.Min(Math.Abs(from[variable]), Math.Abs(to[variable]));
            if (to[variable] - from[variable] <= LeastRoom * size && double.IsFinite(size))
                (from[variable], to[variable]) = (lower[variable], upper[variable]);
        }

        return (from, to);
    }

    private SolveResult AtMostLocal(SolveResult result)
    {
        // A message may evaluate the model, which must not happen once the solve is over.
        string message = result.Message();
        if (result.Guarantee == Guarantee.None)
            return result with { Message = () => message };
        string name = Enumerable.Range(0, model.Graph.Count).Select(id => model.Graph[id].Host).First(host => host != null)!.Name;
        return result with
        {
            Guarantee = Guarantee.Local,
            Message = () => message,
            WhyLocal = () => $"nothing is known of the host's function {name} but its values at the points that were tried",
        };
    }
}
