using Pincer.Facade;
using Pincer.Solving;

namespace Pincer;

/// <summary>
/// How the optimum of a linear model answers to its data. Each range is for one change at a time, and holds in floating point.
/// Integer variables are held at the answer.
/// </summary>
public sealed class Sensitivity
{
    private readonly SensitivityRecord record;
    private readonly Instance instance;
    private readonly double[] multipliers;

    internal Sensitivity(SensitivityRecord record, Instance instance, double[] multipliers) =>
        (this.record, this.instance, this.multipliers) = (record, instance, multipliers);

    /// <summary>Whether no other point is as good, among those with the same integers.</summary>
    public bool IsUnique => record.IsUnique;

    /// <summary>
    /// Whether more constraints and bounds meet at the answer than it takes to fix it. Other multipliers may then fit too, and
    /// the answer may stay optimal beyond the ranges.
    /// </summary>
    public bool IsDegenerate => record.IsDegenerate;

    /// <summary>Whether the model has integer variables, which were held at the answer.</summary>
    public bool HoldsIntegers => record.HoldsIntegers;

    /// <summary>In the order of <see cref="Problem.Variables"/>.</summary>
    public IReadOnlyList<VariableSensitivity> Variables => field ??= ListVariables();

    /// <summary>In the order of <see cref="Solution.Constraints"/>.</summary>
    public IReadOnlyList<ConstraintSensitivity> Constraints => field ??= ListConstraints();

    private VariableSensitivity[] ListVariables()
    {
        var variables = new VariableSensitivity[record.Costs.Length];
        for (int index = 0; index < variables.Length; index++)
            variables[index] = new VariableSensitivity(instance.VariableNames[index], record, index);
        return variables;
    }

    private ConstraintSensitivity[] ListConstraints()
    {
        var rows = new ConstraintSensitivity[multipliers.Length];
        for (int row = 0; row < rows.Length; row++)
            rows[row] = new ConstraintSensitivity(instance.Model.RowName(row), multipliers[row], record.SideLeeways[row]);
        return rows;
    }
}
