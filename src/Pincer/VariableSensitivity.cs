using Pincer.Solving;

namespace Pincer;

/// <summary>One variable's part in a <see cref="Sensitivity"/>. A range without end is infinite.</summary>
public sealed class VariableSensitivity
{
    internal VariableSensitivity(string name, SensitivityRecord record, int index)
    {
        (Name, Cost, ReducedCost) = (name, record.Costs[index], record.ReducedCosts[index]);
        (CostDecrease, CostIncrease) = record.CostLeeways[index];
    }

    /// <summary>As in <see cref="Problem.Variables"/>.</summary>
    public string Name { get; }

    /// <summary>Its coefficient in the objective.</summary>
    public double Cost { get; }

    /// <summary>The objective's slope as the variable is forced to rise and the others follow; 0 between its bounds.</summary>
    public double ReducedCost { get; }

    /// <summary>By how much <see cref="Cost"/> may fall while the answer stays optimal.</summary>
    public double CostDecrease { get; }

    /// <summary>By how much <see cref="Cost"/> may rise while the answer stays optimal.</summary>
    public double CostIncrease { get; }
}
