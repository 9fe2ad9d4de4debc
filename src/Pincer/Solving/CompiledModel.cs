using Pincer.Common;
using Pincer.Expressions;
using Pincer.Local;
using Pincer.Solving.Reporting;
using Pincer.Solving.Searching;

namespace Pincer.Solving;

/// <summary>A model with its tapes, ready to be solved any number of times and from many threads at once.</summary>
internal sealed class CompiledModel
{
    private const int MostSubgradientVariables = 5000;

    private readonly LocalModel? local;

    // The result of every solve, for a model that there is no point in compiling or no room to.
    private readonly SolveResult? foregone;

    private CompiledModel(Model model, CompiledModel? earlier, Deadline deadline)
    {
        Model = model;
        foregone = InfeasibleReport.IfBoundsCross(model);
        try
        {
            local = foregone is null ? new(model, earlier?.local, deadline) : null;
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
        if (local is null)
            return foregone!;
        if (options.Equalities == EqualityTreatment.Penalize)
            return SolveWithEqualitiesPenalized(options, start, deadline);
        if (options.Minimizer == Minimizer.Subgradient && Model.Variables.Count > MostSubgradientVariables)
        {
            string refusal = $"the subgradient minimizer takes at most {MostSubgradientVariables} variables, "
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
            return new ScopedSolve(local, options, deadline).Run(StartFrom(start));
        }
        catch (Exception fault) when ((fault.InnerException ?? fault) is InsufficientMemoryException lack)
        {
            return TooLarge(lack.Message);
        }
    }

    private static SolveResult TooLarge(string why) =>
        new() { Status = SolutionStatus.Limit, Message = () => char.ToLowerInvariant(why[0]) + why[1..].TrimEnd('.') };

    private SolveResult SolveWithEqualitiesPenalized(SolverOptions options, SolveResult? start, Deadline deadline)
    {
        // Compiling has nothing to show halfway, so the deadline is left to the solve.
        CompiledModel split = Compile(PenalizedEqualities.Split(Model), this, default);
        SolveResult? point = start is null ? null : start with { Multipliers = null };
        SolveResult result = split.Solve(options with { Equalities = EqualityTreatment.Keep }, point, deadline);
        return PenalizedEqualities.Join(Model, result);
    }

    private LocalStart StartFrom(SolveResult? earlier)
    {
        if (earlier?.Point is not { } known)
            return new(Model.Variables.Start);
        var point = Scratch.Rent<double>(known.Length);
        for (int variable = 0; variable < point.Length; variable++)
            point[variable] = double.IsFinite(known[variable]) ? known[variable] : Model.Variables.Start[variable];
        return new(point, earlier.Multipliers) { IsPredicted = earlier.IsPredicted };
    }
}
