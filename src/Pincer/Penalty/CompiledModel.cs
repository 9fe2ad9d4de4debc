using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Penalty;

/// <summary>A model with its tapes, ready to be solved any number of times and from many threads at once.</summary>
internal sealed class CompiledModel
{
    private CompiledModel(Model model) => Model = model;

    public Model Model { get; }

    /// <summary>Compiles a model. One that differs from <paramref name="earlier"/> only in numbers reuses its tapes and orderings.</summary>
    /// <exception cref="OperationCanceledException">The deadline passed.</exception>
    public static CompiledModel Compile(Model model, CompiledModel? earlier, Deadline deadline) => new(model);

    /// <summary>Solves the model. A hard problem, a time limit and cancellation all end in a status.</summary>
    /// <param name="options">Already checked for range.</param>
    /// <param name="start">An earlier answer to start from: its point (NaN where unknown) and, if the rows match, its multipliers.</param>
    /// <param name="deadline">Stands for the options' time limit and the caller's token.</param>
    public SolveResult Solve(SolverOptions options, SolveResult? start, Deadline deadline) =>
        new() { Status = SolutionStatus.Stalled, Message = () => $"no minimizer is built in yet for {Model.Variables.Count} variables" };
}
