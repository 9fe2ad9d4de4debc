using Pincer.Common;
using Pincer.Expressions;
using Pincer.Verified;
using Pincer.Verified.Forms;
using Pincer.Verified.Proof;
using Pincer.Verified.Regions;

namespace Pincer.Solving.Searching;

/// <summary>
/// Shows a model with integers unbounded. A verified ray is made of doubles, so some multiple of it is whole in every variable,
/// and from a feasible point each further multiple is feasible too.
/// </summary>
internal static class IntegerRays
{
    /// <summary>The direction of such a ray; null if none is verified.</summary>
    /// <param name="model">The model.</param>
    /// <param name="relaxed">Its solve with integrality dropped.</param>
    /// <param name="point">Feasible and whole.</param>
    /// <param name="deadline">The solve's.</param>
    public static double[]? Find(Model model, SolveResult relaxed, FeasiblePoint point, Deadline deadline)
    {
        const double ProportionTolerance = 1e-4;
        if (deadline.HasPassed)
            return null;

        // Where the relaxation shows no way out, a point that has run far off does.
        bool isUnbounded = relaxed is { Status: SolutionStatus.Unbounded, Direction: not null };
        double[] direction = isUnbounded ? relaxed.Direction! : point.Point;

        // A linear model's ray leads on from every feasible point.
        NormalForm form = NormalFormBuilder.Build(model, default);
        if (isUnbounded && relaxed.Guarantee == Guarantee.Proved
            && form.Rows.Append(form.Objective).All(term => form[term].IsAffine))
            return direction;
        double[]?[] candidates = [direction, Proportions.Snap(direction, ProportionTolerance)];
        return Array.Find(candidates, candidate =>
            candidate is not null && Ray.IsUnbounded(form, point.Point, candidate, isStartFeasible: true)) is { } ray
            ? Array.ConvertAll(ray, step => step / ray.Max(Math.Abs))
            : null;
    }
}
