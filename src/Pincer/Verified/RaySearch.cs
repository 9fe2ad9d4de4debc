using Pincer.Common;
using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Verified.Forms;
using Pincer.Verified.Proof;

namespace Pincer.Verified;

/// <summary>A half line of feasible points along which the objective falls without end.</summary>
/// <param name="Origin">Where it begins.</param>
/// <param name="Direction">Its largest part is ±1, or else above a half where no such multiple of it is made of doubles.</param>
internal sealed record ProvedRay(EvaluatedPoint Origin, double[] Direction);

/// <summary>
/// Rounds a computed ray until it passes the exact check, which equalities and cancelling terms seldom do at once.
/// </summary>
internal static class RaySearch
{
    public static ProvedRay? Find(NormalForm form, double[] point, double[] direction, Deadline deadline)
    {
        // Parts below the first share of the largest are noise, and the others may be off their proportions by the next two.
        const double Noise = 1e-6, Fine = 1e-4, Coarse = 0.03;
        double largest = Largest(direction);
        var check = new FeasibilityCheck(form.Model);
        double[] cleaned = Array.ConvertAll(direction, step => Math.Abs(step) < Noise * largest ? 0 : step);
        double[]?[] directions = [Proportions.Snap(direction, Fine), cleaned, direction, Proportions.Snap(direction, Coarse)];
        foreach (double grid in (ReadOnlySpan<double>)[0, 1.0 / 1024, 1])
        {
            double[] start = grid == 0 ? point : OnGrid(form, point, grid);
            foreach (double[]? candidate in directions)
            {
                deadline.ThrowIfPassed();
                if (candidate is null || !Ray.IsUnbounded(form, start, candidate))
                    continue;

                // The normal form has folded fixed variables away, and their domains with them.
                if (check.Evaluate(start) is { IsNearlyFeasible: true } origin)
                    return new(origin, Normalized(form, start, candidate));
            }
        }

        return null;
    }

    private static double Largest(double[] direction) => direction.Select(Math.Abs).DefaultIfEmpty().Max();

    private static double[] Normalized(NormalForm form, double[] start, double[] direction)
    {
        double largest = Largest(direction);
        double[] unit = Array.ConvertAll(direction, step => (step / largest) + 0.0);
        return Ray.IsUnbounded(form, start, unit)
            ? unit
            : Array.ConvertAll(direction, step => Math.ScaleB(step, -1 - Math.ILogB(largest)) + 0.0);
    }

    /// <summary>
    /// A nearby point of short numbers, with each affine equality mended through a variable that no earlier one has.
    /// </summary>
    private static double[] OnGrid(NormalForm form, double[] point, double grid)
    {
        VariableTable variables = form.Model.Variables;
        var rounded = new double[point.Length];
        for (int variable = 0; variable < point.Length; variable++)
            rounded[variable] = Math.Min(Math.Max(Math.Round(point[variable] / grid) * grid, variables.Lower[variable]),
                variables.Upper[variable]);
        var expansion = new Expansion(form);
        var gradient = new GrowingArray<Weighted>();
        var settled = new bool[point.Length];
        for (int row = 0; row < form.Rows.Length; row++)
        {
            if (expansion.Work > 10 * form.Size || !form.Model.IsEquality[row] || !form[form.Rows[row]].IsAffine)
                continue;
            expansion.Add(form.Rows[row], 1);
            double residual = expansion.TakeGradient(form.Weights, gradient).Middle;
            foreach ((int variable, Interval slope) in gradient.Span)
                residual += slope.Middle * rounded[variable];
            foreach ((int variable, Interval slope) in gradient.Span)
            {
                double moved = rounded[variable] - (residual / slope.Middle);
                bool exact = Math.FusedMultiplyAdd(moved - rounded[variable], slope.Middle, residual) == 0;
                if (exact && !settled[variable] && moved >= variables.Lower[variable] && moved <= variables.Upper[variable])
                    (rounded[variable], residual) = (moved, 0);
                settled[variable] = true;
            }
        }

        return rounded;
    }
}
