using Pincer.Intervals;

namespace Pincer.Verified;

/// <summary>What has been shown of a formula over a box.</summary>
[Flags]
internal enum Shape : byte { Unknown, Convex, Concave, Affine }

/// <summary>The curvature of the objective or of a family of constraints.</summary>
/// <param name="Shape">Of the objective as the user wrote it; of a family's <c>formula &lt;= 0</c>, in all its lanes.</param>
/// <param name="Fits">Whether that is what a convex problem needs there.</param>
/// <param name="Blame">If not, the node of the model's graph to quote; else -1.</param>
internal readonly record struct FormulaShape(Shape Shape, bool Fits, int Blame);

/// <summary>Constraints and bounds that no point meets together.</summary>
/// <param name="Rows">In increasing order.</param>
/// <param name="Bounds">In increasing order of variable.</param>
internal sealed record Conflict(int[] Rows, (int Variable, bool IsUpper)[] Bounds);

/// <summary>An affine function that is below the objective at every feasible point.</summary>
/// <param name="Floor">Its value at the point where it was taken, rounded down.</param>
/// <param name="Gradient">By variable.</param>
/// <param name="Box">Begins with a range for each variable that holds the feasible set.</param>
internal sealed record Tangent(double Floor, Interval[] Gradient, Interval[] Box);

/// <summary>What Algorithm 1's theorems need, over a box that holds the feasible set, in the user's units.</summary>
/// <param name="Lipschitz"><c>M</c>, of the objective; infinite if none was found.</param>
/// <param name="RowLipschitz">Each inequality's <c>L_i</c>; infinite if none was found, and 0 for an equality.</param>
/// <param name="RowModuli">Each inequality's <c>μ_i</c>; 0 if none was found, and for an equality.</param>
/// <param name="Diameter">Of the box; infinite if it is unbounded.</param>
/// <param name="Failure">The first hypothesis that was not shown, in words; null when all hold.</param>
internal sealed record TheoremConstants(
    double Lipschitz, double[] RowLipschitz, double[] RowModuli, double Diameter, string? Failure);
