using Pincer.Expressions;
using Pincer.Local;
using Pincer.Verified.Regions;

namespace Pincer.Solving.Searching;

/// <summary>
/// Shows a model with integers unbounded. A verified ray is made of doubles, so some multiple of it is whole in every variable, and
/// from a feasible point each further multiple is feasible too.
/// </summary>
internal static class IntegerRays
{
    /// <summary>The direction of such a ray; null if none is verified.</summary>
    /// <param name="model">The model.</param>
    /// <param name="solver">Has its analysis.</param>
    /// <param name="relaxed">Its solve with integrality dropped.</param>
    /// <param name="point">Feasible and whole.</param>
    public static double[]? Find(Model model, LocalSolver solver, SolveResult relaxed, FeasiblePoint point)
    {
        if (relaxed is not { Status: SolutionStatus.Unbounded, Direction: { } direction })
            return null;
        try
        {
            return solver.Workspace.Analysis.VerifiesRay(point.Point, direction) ? direction : null;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }
}
