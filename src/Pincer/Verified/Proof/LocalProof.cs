using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Forms;
using Pincer.Verified.Matrices;
using static Pincer.Intervals.Rounding;

namespace Pincer.Verified.Proof;

/// <summary>
/// A bound that needs no finite box. If the matrix of a <see cref="QuadraticModel"/> exceeds a positive diagonal, the model is
/// bounded below; and if it is back above P(p) on every face of its neighbourhood, the convex P is no lower outside.
/// </summary>
internal static class LocalProof
{
    private const int MostAttempts = 5;
    private const double FirstRadius = 1e-3, FirstFraction = 0.1, LeastFraction = 1e-13;

    // A fraction that fails is cut to the first share of itself, or to the second once it is small.
    private const double Shrinkage = 0.02, SmallShrinkage = 1e-3, SmallFraction = 1e-4;

    // The next neighbourhood is so many times the radius that was needed, and never a point.
    private const double Widening = 4, LeastRadius = 1e-100;

    // A model that dips by so many allowances is of no use.
    private const double MostAllowances = 1e3;

    // The entries that a matrix may take: any, and for each unit of the model's size. And the multiplications for each.
    private const long FreeEntries = 20_000, EntriesPerSize = 12, FactorWorkPerEntry = 30;

    /// <summary>False if the squares of long sums alone would take too many entries.</summary>
    public static bool IsAffordable(NormalForm form)
    {
        long work = 0;
        for (int term = form.VariableCount; term < form.Count; term++)
        {
            long length = form[term].IsCurve && form[form.Left(term)].IsAffine ? form[form.Left(term)].ItemCount : 0;
            work += length * length / 2;
        }

        return work <= WorkLimit(form);
    }

    /// <summary>A lower bound on the minorant's Lagrangian over the feasible points of the box, or minus infinity.</summary>
    /// <param name="minorant">The Lagrangian at the point.</param>
    /// <param name="box">Holds the point, and lies within the box where convexity was shown.</param>
    /// <param name="allowance">How far below the minorant's value the bound should be at most.</param>
    /// <param name="deadline">Polled on large matrices.</param>
    public static double Bound(Minorant minorant, Interval[] box, double allowance, Deadline deadline)
    {
        int count = minorant.Form.VariableCount;
        long workLimit = WorkLimit(minorant.Form);
        var model = new QuadraticModel(minorant, allowance);
        Interval[] point = minorant.At.Ranges, near = model.Neighbourhood;
        for (int variable = 0; variable < count; variable++)
            near[variable] = Around(point[variable], FirstRadius * Math.Max(point[variable].Magnitude, 1), box[variable]);
        var bends = new double[count];
        double fraction = FirstFraction;
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            if (model.Assemble(box, workLimit) is not { } matrix
                || !TryFindBends(matrix, ref fraction, bends, FactorWorkPerEntry * workLimit, deadline))
            {
                // The first neighbourhood was a guess, and may be far too wide for the variables' units.
                if (attempt > 0 || model.IsTooLarge || IsQuadratic(minorant.Form))
                    break;
                Array.Copy(point, near, count);
                continue;
            }

            double depth = model.Loss;
            for (int variable = 0; variable < count; variable++)
                depth = AddUp(depth, Dip(model.Gradient[variable], bends[variable], box[variable] - point[variable]));
            if (!(depth >= 0 && depth < MostAllowances * allowance))
                break;
            bool enclosed = true;
            for (int variable = 0; variable < count; variable++)
            {
                double radius = Radius(model.Gradient[variable].Magnitude, bends[variable], depth);
                enclosed &= near[variable].Contains(Around(point[variable], radius, box[variable]));
                near[variable] = near[variable].Hull(Around(point[variable], (Widening * radius) + LeastRadius, box[variable]));
            }

            if (enclosed)
                return AddDown(model.Level, -depth);
        }

        return double.NegativeInfinity;
    }

    private static long WorkLimit(NormalForm form) => FreeEntries + (EntriesPerSize * form.Size);

    private static bool IsQuadratic(NormalForm form) =>
        form[form.Objective].IsQuadratic && Array.TrueForAll(form.Rows, row => form[row].IsAffine);

    /// <summary>
    /// Finds a diagonal that the matrix exceeds, as a fraction of its own; zero for the variables that it lacks.
    /// </summary>
    private static bool TryFindBends(
        IntervalMatrix matrix, ref double fraction, double[] bends, long workLimit, Deadline deadline)
    {
        var margins = new double[matrix.Size];
        if (!Exceeds(fraction))
        {
            if (!Exceeds(LeastFraction))
                return false;
            do
                fraction = Math.Max(LeastFraction, fraction * (fraction > SmallFraction ? Shrinkage : SmallShrinkage));
            while (!Exceeds(fraction));
        }

        bends.AsSpan().Clear();
        for (int row = 0; row < margins.Length; row++)
            bends[matrix.Variables[row]] = margins[row];
        return true;

        bool Exceeds(double part)
        {
            for (int row = 0; row < margins.Length; row++)
                margins[row] = part * Math.Max(matrix.Diagonal(row), 0);
            return matrix.Exceeds(margins, workLimit, deadline);
        }
    }

    /// <summary>How far <c>slope · d + bend · d² / 2</c> can fall below zero.</summary>
    private static double Dip(Interval slope, double bend, Interval room)
    {
        double linear = -(slope * room).Lower;
        return bend > 0 ? Math.Min(linear, (slope.Square() / bend / 2).Upper) : linear;
    }

    /// <summary>From this distance on, <c>bend · d² / 2 - slope · |d|</c> is at least the depth.</summary>
    private static double Radius(double slope, double bend, double depth) =>
        bend > 0 ? ((2 * (Interval)slope / bend) + (2 * (Interval)depth / bend).Sqrt()).Upper : double.PositiveInfinity;

    private static Interval Around(Interval point, double radius, Interval box) =>
        (point + new Interval(-radius, radius)).Intersect(box);
}
