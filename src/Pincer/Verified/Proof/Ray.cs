using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Proof;

/// <summary>Checks that every point of a half line is feasible, and that the objective falls along it without end.</summary>
internal static class Ray
{
    /// <param name="form">The formulas.</param>
    /// <param name="point">Where the half line begins.</param>
    /// <param name="direction">Where it leads.</param>
    /// <param name="isStartFeasible">Whether the point is known to count as feasible, so that rows need only not worsen.</param>
    public static bool IsUnbounded(NormalForm form, double[] point, double[] direction, bool isStartFeasible = false)
    {
        // For each term: its value at the start, its range and its speed along the ray, and the sign of its limit if infinite.
        Interval[] starts = form.NewRanges(), speeds = new Interval[form.Count];
        var along = new Linearization(form);
        var limits = new int[form.Count];
        for (int variable = 0; variable < form.VariableCount; variable++)
        {
            Interval range = along.Ranges[variable] = point[variable] + (direction[variable] * Interval.Nonnegative);
            if (!double.IsFinite(point[variable]) || !double.IsFinite(direction[variable]) || !starts[variable].Contains(range))
                return false;
            (starts[variable], speeds[variable], limits[variable]) =
                (point[variable], direction[variable], Math.Sign(direction[variable]));
        }

        form.Enclose(starts);
        for (int term = form.VariableCount; term < form.Count; term++)
        {
            along.Update(term);
            if (!form.IsDefinedOn(term, along.Ranges) || !starts[term].IsFinite)
                return false;
            for (int item = form[term].Start; item < form[term].End; item++)
                speeds[term] += speeds[form.Items[item]].IsZero ? 0 : along.Slopes[item] * speeds[form.Items[item]];
            along.Ranges[term] = along.Ranges[term].Intersect(starts[term] + (speeds[term] * Interval.Nonnegative));
            if (along.Ranges[term].IsEmpty)
                return false;
            limits[term] = speeds[term].Lower > 0 ? 1 : speeds[term].Upper < 0 ? -1 : Limit(form, term, along.Ranges, limits);
        }

        for (int row = 0; row < form.Rows.Length; row++)
        {
            Interval allowed = form.Model.IsEquality[row] ? 0 : Interval.Nonpositive;
            if (!allowed.Contains(along.Ranges[form.Rows[row]]) && !(isStartFeasible && allowed.Contains(speeds[form.Rows[row]])))
                return false;
        }

        return limits[form.Objective] < 0;
    }

    /// <summary>The sign of a term's limit where its items' limits show it to be infinite; else 0.</summary>
    private static int Limit(NormalForm form, int term, Interval[] ranges, int[] limits)
    {
        ref readonly Term at = ref form[term];
        switch (at.Kind)
        {
            case TermKind.Linear:
                int sign = 0;
                Interval rest = 0;
                for (int item = at.Start; item < at.End; item++)
                {
                    int part = Sign(form.Weights[item]) * limits[form.Items[item]];
                    if (part * sign < 0)
                        return 0;
                    sign = part == 0 ? sign : part;
                    rest += part == 0 ? form.Weights[item] * ranges[form.Items[item]] : 0;
                }

                return double.IsFinite(sign > 0 ? rest.Lower : rest.Upper) ? sign : 0;
            case TermKind.Product:
                (int a, int b) = (form.Left(term), form.Right(term));
                return limits[a] == 0 && limits[b] == 0 ? 0
                    : (limits[a] != 0 ? limits[a] : Sign(ranges[a])) * (limits[b] != 0 ? limits[b] : Sign(ranges[b]));
            case TermKind.Power when at.Constant.Lower > 0:
                int limit = limits[form.Left(term)];
                return double.IsEvenInteger(at.Constant.Lower) ? Math.Abs(limit) : limit;
            case TermKind.Unary when limits[form.Left(term)] != 0 && !form.Unary(term).HasPoles:
                // Without poles, a function that is unbounded on one side of its far end tends there.
                Interval far = form.Unary(term).Range(limits[form.Left(term)] * new Interval(1e300, double.PositiveInfinity));
                return far.IsFinite ? 0 : Sign(far);
            default:
                return 0;
        }
    }

    private static int Sign(Interval range) => range.Lower > 0 ? 1 : range.Upper < 0 ? -1 : 0;
}
