using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Expressions;
using Pincer.Minimizers;
using Pincer.Minimizers.Newton;
using Pincer.Penalty;
using Pincer.Penalty.Preparation;
using Pincer.Presolve.Lifting;
using Pincer.Solving.Reporting;

namespace Pincer.Solving;

/// <summary>A model with its tapes, ready to be solved any number of times and from many threads at once.</summary>
internal sealed class CompiledModel
{
    private readonly SmoothForm? form;
    private readonly StructureCache structures;

    // The result of every solve, for a model that there is no point in compiling or no room to.
    private readonly SolveResult? foregone;
    private CompiledFunctions? unlifted;

    private CompiledModel(Model model, CompiledModel? earlier, Deadline deadline)
    {
        (Model, structures, foregone) = (model, earlier?.structures ?? new(), InfeasibleReport.IfBoundsCross(model));
        try
        {
            form = foregone is null ? new(model, earlier?.form?.Functions, deadline) : null;
        }
        catch (InsufficientMemoryException lack)
        {
            foregone = TooLarge(lack.Message);
        }
    }

    public Model Model { get; }

    /// <summary>
    /// Compiles a model. One that differs from <paramref name="earlier"/> only in numbers reuses its tapes and orderings.
    /// </summary>
    /// <exception cref="OperationCanceledException">The deadline passed.</exception>
    public static CompiledModel Compile(Model model, CompiledModel? earlier, Deadline deadline) => new(model, earlier, deadline);

    /// <summary>Solves the model. A hard problem, a time limit and cancellation all end in a status.</summary>
    /// <param name="options">Already checked for range.</param>
    /// <param name="start">
    /// An earlier answer to start from: its point (NaN where unknown) and, if the rows match, its multipliers.
    /// </param>
    /// <param name="deadline">Stands for the options' time limit and the caller's token.</param>
    public SolveResult Solve(SolverOptions options, SolveResult? start, Deadline deadline)
    {
        if (form is null)
            return foregone!;
        if (options.Minimizer == Minimizer.Subgradient && Model.Variables.Count > Attempts.MostSubgradientVariables)
        {
            string refusal = $"the subgradient minimizer takes at most {Attempts.MostSubgradientVariables} variables, "
                + $"and the model has {Model.Variables.Count}";
            return new()
            {
                Status = SolutionStatus.Invalid,
                Message = () => refusal,
                Errors = [new("P603", refusal) { Mend = "use the Newton minimizer" }],
            };
        }

        try
        {
            return Solve(form, options, start, deadline);
        }
        catch (Exception fault) when ((fault.InnerException ?? fault) is InsufficientMemoryException lack)
        {
            return TooLarge(lack.Message);
        }
    }

    private static SolveResult TooLarge(string why) =>
        new() { Status = SolutionStatus.Limit, Message = () => char.ToLowerInvariant(why[0]) + why[1..].TrimEnd('.') };

    private SolveResult Solve(SmoothForm smooth, SolverOptions options, SolveResult? earlier, Deadline deadline)
    {
        int threads = options.Threads ?? Environment.ProcessorCount;
        ProgressReporter? progress = options.Progress is { } listener ? new(listener, Model.Sign) : null;
        double[] start = Model.Variables.Start;
        if (earlier?.Point is { } known)
        {
            start = (double[])start.Clone();
            for (int variable = 0; variable < start.Length; variable++)
                start[variable] = double.IsFinite(known[variable]) ? known[variable] : start[variable];
        }

        var workspace = new Workspace(smooth, Model, options, deadline, threads) { Progress = progress };
        Ending ending = AttemptsIn(workspace).Solve(start, earlier, persists: true);
        if (options.Starts == 1 || ending.Status == SolutionStatus.Invalid || ending.Conflict is not null)
            return Grader.Grade(workspace, ending);

        List<Ending> endings = [ending];
        try
        {
            progress?.EndStart();
            if (!(ending.Status == SolutionStatus.Optimal && workspace.Analysis.IsConvex))
            {
                endings = MultiStart.Run(workspace, ending, start, threads, spread =>
                    AttemptsIn(new(smooth, Model, options, deadline, threads: 1) { Progress = progress })
                        .Solve(spread, null, persists: false));
            }
        }
        catch (OperationCanceledException)
        {
            // The first start's ending stands.
        }

        return StartsReport.Combine(workspace, endings);
    }

    private Attempts AttemptsIn(Workspace workspace) => new(workspace, structures, () => !form!.IsLifted
        ? form.Functions
        : unlifted ??= new(Model.Graph, SmoothForm.RootsOf(Model), Model.Variables.Count, form.Functions, workspace.Deadline));
}
