using Pincer.Common;
using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Local.Vertices;
using Pincer.Simplex;
using Pincer.Verified.Forms;
using Pincer.Verified.Linear;

namespace Pincer.Solving;

/// <summary>The sensitivity of a linear model's optimum, by index and in the user's sense.</summary>
/// <param name="IsUnique">Whether no other point is optimal.</param>
/// <param name="IsDegenerate">Whether a basic variable is on a bound.</param>
/// <param name="Costs">Each variable's coefficient in the objective.</param>
/// <param name="ReducedCosts">The objective's slope as each variable rises.</param>
/// <param name="CostLeeways">How far each coefficient may move.</param>
/// <param name="SideLeeways">How far each row may be tightened, which is its fall, and loosened.</param>
internal sealed record SensitivityRecord(
    bool IsUnique, bool IsDegenerate, double[] Costs, double[] ReducedCosts, Leeway[] CostLeeways, Leeway[] SideLeeways)
{
    public bool HoldsIntegers { get; init; }
}

/// <summary>
/// Finds the basis of a linear model's answer, with its integers held, and how far the data may move while it stays.
/// </summary>
internal static class SensitivityAnalysis
{
    /// <summary>
    /// The result with its sensitivity and the multipliers that go with it, or with a warning that says why not.
    /// </summary>
    public static SolveResult Add(SolveResult result, Model model, bool isRelaxed, Deadline deadline)
    {
        if (result is not { Status: SolutionStatus.Optimal, Point: { } point })
            return Without(result, "there is no optimum");
        if (model.Graph.HasChoices)
            return Without(result, "the model has choices or jumps", "use the multipliers, or `sweep`");
        if (isRelaxed)
            model = model with { Variables = model.Variables with { IsInteger = null } };
        try
        {
            if (HoldingIntegers(model, point, deadline) is not { } program)
                return Without(result, "the model is not linear", "use the multipliers, or `sweep`");
            var loaded = new LoadedProgram(program, deadline);
            double[] multipliers = Crossover.OtherSign(result.Multipliers ?? new double[model.RowCount]);
            if (Crossover.Run(loaded, point, multipliers) != LinearStatus.Optimal)
            {
                deadline.ThrowIfPassed();
                return Without(result, "rounding errors hide the optimal basis");
            }
            OptimalBasis basis = OptimalBasis.Of(loaded.Solver);
            return result with
            {
                Sensitivity = Describe(loaded, basis, model, deadline),
                Multipliers = Crossover.OtherSign(basis.ReducedCosts.AsSpan(program.ColumnCount)),
            };
        }
        catch (OperationCanceledException)
        {
            return Without(result, "the time ran out");
        }
    }

    private static SolveResult Without(SolveResult result, string cause, string? mend = null)
    {
        var warning = new Diagnostic("P620", $"no sensitivity is reported, since {cause}") { IsWarning = true, Mend = mend };
        return result with { Warnings = [.. result.Warnings, warning] };
    }

    private static LinearProgram? HoldingIntegers(Model model, double[] point, Deadline deadline)
    {
        // A fixed variable would be folded into the constants, and lose its reduced cost.
        VariableTable variables = model.Variables;
        double[] open = new double[variables.Count];
        Array.Fill(open, double.PositiveInfinity);
        Model unfixed = model with { Variables = variables with { Upper = open } };
        if (LinearProgramBuilder.Build(NormalFormBuilder.Build(unfixed, deadline)) is not { } program)
            return null;
        var box = new Interval[variables.Count];
        for (int variable = 0; variable < box.Length; variable++)
        {
            bool isHeld = variables.IsInteger?[variable] == true || variables.Catalogues?.ContainsKey(variable) == true;
            box[variable] = isHeld ? point[variable] : new Interval(variables.Lower[variable], variables.Upper[variable]);
        }
        return program with { Box = box };
    }

    private static SensitivityRecord Describe(LoadedProgram loaded, OptimalBasis basis, Model model, Deadline deadline)
    {
        int sign = model.Sign;
        var ranging = new Ranging(loaded, basis);
        Leeway[] costLeeways = ranging.OfCosts(deadline), sideLeeways = ranging.OfSides(deadline);
        double[] costs = new double[loaded.ColumnCount], reducedCosts = new double[loaded.ColumnCount];
        for (int column = 0; column < costs.Length; column++)
        {
            costs[column] = sign * loaded.Program.Costs[column].Middle + 0.0;
            reducedCosts[column] = sign * basis.ReducedCosts[column] + 0.0;
            if (sign < 0)
                costLeeways[column] = new(costLeeways[column].Rise, costLeeways[column].Fall);
        }
        bool isDegenerate = ranging.IsDegenerate(), isUnique = OptimalFace.MovingColumns(loaded, basis) is [];
        deadline.ThrowIfPassed();
        return new(isUnique, isDegenerate, costs, reducedCosts, costLeeways, sideLeeways)
        {
            HoldsIntegers = model.Variables is not { IsInteger: null, Catalogues: null },
        };
    }
}
