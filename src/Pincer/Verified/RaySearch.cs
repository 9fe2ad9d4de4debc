using Pincer.Common;
using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Verified.Forms;
using Pincer.Verified.Proof;

namespace Pincer.Verified;

/// <summary>
/// Rounds a computed ray until it passes the exact check, which equalities and cancelling terms seldom do at once.
/// </summary>
internal static class RaySearch
{
    public static bool Verifies(NormalForm form, double[] point, double[] direction, Deadline deadline)
    {
        double largest = 0;
        foreach (double step in direction)
            largest = Math.Max(largest, Math.Abs(step));
        double[] cleaned = Array.ConvertAll(direction, step => Math.Abs(step) < 1e-6 * largest ? 0 : step);
        double[]?[] directions = [Proportions.Snap(direction, 1e-4), cleaned, direction, Proportions.Snap(direction, 0.03)];
        foreach (double grid in (ReadOnlySpan<double>)[0, 1.0 / 1024, 1])
        {
            double[] start = grid == 0 ? point : OnGrid(form, point, grid);
            foreach (double[]? candidate in directions)
            {
                deadline.ThrowIfPassed();
                if (candidate is not null && Ray.IsUnbounded(form, start, candidate))
                    return true;
            }
        }

        return false;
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
