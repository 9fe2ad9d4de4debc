using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified;

/// <summary>
/// Looks for a point where every formula has a value and slopes. Propagation says where each variable may lie; then each argument
/// that is outside its function's domain is stepped inside along its gradient, in turn, aiming less deep in each round.
/// </summary>
internal sealed class DomainSearch(NormalForm form, Deadline deadline)
{
    private readonly Linearization at = new(form);
    private readonly Expansion expansion = new(form);
    private readonly GrowingArray<Weighted> gradient = new();

    public double[]? From(double[] start)
    {
        Propagator domains = new Propagator(form, deadline) { Rows = new bool[form.Rows.Length] }.Run();
        if (domains.IsEmpty)
            return null;
        Interval[] box = domains.Ranges, declared = form.NewRanges();
        var point = new double[start.Length];
        for (int variable = 0; variable < point.Length; variable++)
        {
            double value = double.IsFinite(start[variable]) ? start[variable] : 0;
            point[variable] = box[variable].Contains(declared[variable]) && box[variable].Contains(value)
                ? value
                : Inside(value, box[variable], 1);
        }

        long rounds = Math.Clamp(20_000_000 / (form.Size + 1), 10, 300);
        for (int round = 0; round < rounds; round++)
        {
            deadline.ThrowIfPassed();
            if (!Mend(point, box, Math.Pow(0.5, round / 8)))
                return point;
        }

        return null;
    }

    /// <summary>A value that is strictly inside is kept; any other goes past the nearer end by about this depth.</summary>
    private static double Inside(double value, Interval range, double depth)
    {
        if (value > range.Lower && value < range.Upper)
            return value;
        double end = value <= range.Lower ? range.Lower : range.Upper;
        double step = depth * Math.Min(Math.Max(1, 0.01 * Math.Abs(end)), (range.Upper - range.Lower) / 2);
        return value <= range.Lower ? end + step : end - step;
    }

    /// <summary>One round; false if nothing needed mending.</summary>
    private bool Mend(double[] point, Interval[] box, double depth)
    {
        for (int variable = 0; variable < point.Length; variable++)
            at.Ranges[variable] = point[variable];
        at.Update();
        bool mended = false;
        for (int term = form.VariableCount; term < form.Count; term++)
        {
            bool fine = at.Ranges[term].IsFinite && form.IsDefinedOn(term, at.Ranges)
                && (!form[term].IsCurve || at.Slopes[form[term].Start].IsFinite);
            if (fine)
                continue;
            mended = true;
            if (expansion.Work < 50_000_000 && (form[term].IsCurve || form[term].Kind == TermKind.Binary)
                && at.Ranges[form.Left(term)].IsFinite)
                Step(form.Left(term), Target(term, depth), point, box, depth);
        }

        return mended;
    }

    private double Target(int term, double depth)
    {
        double value = at.Ranges[form.Left(term)].Middle;
        Interval domain = form[term].Kind == TermKind.Binary ? Interval.Nonnegative : form.Domain(term);
        double inside = Inside(value, domain, depth);

        // Within the domain, the trouble is an overflow or a pole.
        return inside != value ? inside : Math.Abs(value) > 100 ? Math.CopySign(10 * depth, value) : value + (depth / 2);
    }

    private void Step(int argument, double target, double[] point, Interval[] box, double depth)
    {
        expansion.Add(argument, 1);
        expansion.TakeGradient(at.Slopes, gradient);
        double before = target - at.Ranges[argument].Middle, missing = before, length = 0;
        foreach ((int variable, Interval slope) in gradient.Span)
        {
            missing -= slope.Middle * (point[variable] - at.Ranges[variable].Lower);
            length += slope.Middle * slope.Middle;
        }

        if (!(length > 0 && double.IsFinite(length)))
        {
            Shake(argument, point, box, depth);
            return;
        }

        foreach ((int variable, Interval slope) in missing * before > 0 ? gradient.Span : [])
            point[variable] = Inside(point[variable] + (missing * slope.Middle / length), box[variable], depth / 16);
    }

    /// <summary>
    /// Moves the variables under a term off a point where its gradient says nothing, each by a different amount.
    /// </summary>
    private void Shake(int term, double[] point, Interval[] box, double depth)
    {
        expansion.Add(term, Interval.Entire);
        expansion.TakeGradient(form.Weights, gradient);
        foreach ((int variable, _) in gradient.Span)
            point[variable] = Inside(point[variable] + (depth * (0.5 + (variable * 0.618 % 1))), box[variable], depth / 16);
    }
}
