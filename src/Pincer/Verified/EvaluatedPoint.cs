namespace Pincer.Verified;

/// <summary>What the formulas, as the user wrote them, say of one point. The objective is the minimized one.</summary>
/// <param name="Point">A value for each variable, within its bounds.</param>
/// <param name="Objective">In ordinary doubles.</param>
/// <param name="Rows">Each row's formula, in ordinary doubles.</param>
internal sealed record EvaluatedPoint(double[] Point, double Objective, double[] Rows)
{
    /// <summary>Whether the values came from the tapes, which rearrange sums; no claim may rest on them.</summary>
    public bool IsSketch { get; init; }

    /// <summary>At a nearly feasible point, a number that the true objective does not exceed; +∞ if none was shown.</summary>
    public double ObjectiveUpper { get; init; } = double.PositiveInfinity;

    /// <summary>At a nearly feasible point, a number that the true objective is not below; -∞ if none was shown.</summary>
    public double ObjectiveLower { get; init; } = double.NegativeInfinity;

    /// <summary>The worst violation of an inequality; 0 only when all are shown to hold.</summary>
    public double Violation { get; init; }

    /// <summary>The worst residual of an equality; 0 only when all are shown to hold exactly.</summary>
    public double Residual { get; init; }

    /// <summary>Whether every miss is small, outright and beside its constraint's own terms.</summary>
    public bool IsNearlyFeasible { get; init; }

    /// <summary>Whether the point looks feasible in doubles, but some formula is not shown to be defined there.</summary>
    public bool IsUndefined { get; init; }

    /// <summary>Whether the equalities' misses are that small.</summary>
    public bool EqualitiesHold { get; init; }

    /// <summary>Whether the point is in <c>D</c>.</summary>
    public bool IsInside => Violation == 0 && EqualitiesHold;

    /// <summary>Whether every constraint is shown to hold outright, the equalities too.</summary>
    public bool IsExact => Violation == 0 && Residual == 0;

    /// <summary>Whether the point is in <c>D</c>, and owes nothing to a larger residual than another's.</summary>
    public bool IsAsFeasibleAs(EvaluatedPoint other) => IsInside && Residual <= other.Residual;

    /// <summary>Feasible points by their objective, and before all others, which go by their worst miss.</summary>
    public bool IsBetterThan(EvaluatedPoint? other)
    {
        if (other is null)
            return true;
        if (IsNearlyFeasible != other.IsNearlyFeasible)
            return IsNearlyFeasible;
        return IsNearlyFeasible
            ? Objective < other.Objective
            : Math.Max(Violation, Residual) < Math.Max(other.Violation, other.Residual);
    }
}
