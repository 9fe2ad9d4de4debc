using Pincer.Simplex;

namespace Pincer.Local.Vertices;

/// <summary>An optimal basis in floating point. Each array runs over the columns, and then the rows' sums.</summary>
/// <param name="Statuses">Which are basic, and on which bound the others are.</param>
/// <param name="Values">The vertex.</param>
/// <param name="ReducedCosts">For a row, its multiplier, which is positive when it presses on the lower side.</param>
internal sealed record OptimalBasis(BasisStatus[] Statuses, double[] Values, double[] ReducedCosts)
{
    /// <summary>Refines and copies what a solver has just found.</summary>
    public static OptimalBasis Of(SimplexSolver solver)
    {
        solver.Refine();
        var statuses = new BasisStatus[solver.ColumnCount + solver.RowCount];
        solver.GetBasis(statuses);
        return new(statuses, [.. solver.Values, .. solver.RowActivities], [.. solver.ReducedCosts, .. solver.Duals]);
    }
}
