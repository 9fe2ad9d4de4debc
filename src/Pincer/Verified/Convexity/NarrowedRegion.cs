using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Convexity;

/// <summary>
/// A convex region round the feasible set that is smaller than the variables' bounds: the box from propagation, cut where
/// constraints give a sign to the affine base of a power, as <c>load &lt;= cap</c> does in <c>1/(cap - load)</c>.
/// </summary>
internal static class NarrowedRegion
{
    /// <summary>The rules of convexity over the region; null if it is no smaller, or empty.</summary>
    public static ConvexityRules? Rules(NormalForm form, Deadline deadline)
    {
        Propagator narrowed = new Propagator(form, deadline).Run(mostSweeps: 2);
        if (narrowed.IsEmpty)
            return null;
        Interval[] ranges = narrowed.Ranges, overBox = form.NewRanges();
        bool smaller = narrowed.HasNarrowed(overBox);
        Array.Copy(ranges, overBox, form.VariableCount);
        Dictionary<int, Interval>? signs = null;
        for (int term = form.VariableCount; term < form.Count; term++)
        {
            if (form[term].IsAffine)
            {
                overBox[term] = form.Enclose(term, overBox);
                ranges[term] = ranges[term].Intersect(form.Enclose(term, ranges));
            }
            else if (form[term].Kind == TermKind.Power && !form.IsSquare(term) && double.IsInteger(form[term].Constant.Lower))
            {
                int argument = form.Left(term);
                if (form[argument].IsAffine && overBox[argument].ChangesSign && !ranges[argument].ChangesSign)
                    (signs ??= [])[argument] = ranges[argument].Lower >= 0 ? Interval.Nonnegative : Interval.Nonpositive;
            }
        }

        return smaller || signs is not null ? new(form, ranges, deadline) { Signs = signs } : null;
    }

    /// <summary>Whether a point is on the right side of each cut.</summary>
    public static bool HasSigns(NormalForm form, ConvexityRules rules, ReadOnlySpan<double> point)
    {
        if (rules.Signs is null)
            return true;
        var values = new Interval[form.Count];
        for (int variable = 0; variable < form.VariableCount; variable++)
            values[variable] = point[variable];
        form.Enclose(values);
        foreach ((int term, Interval side) in rules.Signs)
        {
            if (!side.Contains(values[term]))
                return false;
        }

        return true;
    }
}
