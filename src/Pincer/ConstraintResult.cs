using Pincer.Expressions;

namespace Pincer;

/// <summary>One constraint at a solution's point.</summary>
public sealed class ConstraintResult
{
    private readonly Model model;
    private readonly int row;

    internal ConstraintResult(Model model, int row, double slack, double multiplier, double penaltyScale) =>
        (this.model, this.row, Slack, Multiplier, PenaltyScale) = (model, row, slack, multiplier, penaltyScale);

    /// <summary>Its label, with indices for a member of a family; or its text, if it has no label.</summary>
    public string Name => field ??= model.RowName(row);

    /// <summary>Whether its sides must be equal.</summary>
    public bool IsEquality => model.IsEquality[row];

    /// <summary>
    /// The room left in an inequality, negative when it is violated; of an equality, the right side minus the left.
    /// </summary>
    public double Slack { get; }

    /// <summary>The objective's gain per unit of loosening, or of raising an equality's right side; NaN when unknown.</summary>
    public double Multiplier { get; }

    /// <summary>
    /// The factor by which its violation entered <see cref="PenaltyStep.Constraint"/>; 0 if the minimizer kept it without a
    /// penalty.
    /// </summary>
    public double PenaltyScale { get; }
}
