using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Forms;
using Pincer.Verified.Proof;

namespace Pincer.Verified;

/// <summary>
/// At the tip of a norm any slopes within the unit ball give a minorant, and those that a point suggests are mostly noise, since
/// they are ratios of tiny numbers. This picks the slopes that best cancel the Lagrangian's gradient.
/// </summary>
internal static class NormTips
{
    private const int MostSweeps = 60;

    /// <summary>Better slopes by item, NaN where there is no change; null if no norm is at its tip.</summary>
    /// <param name="minorant">With the slopes so far.</param>
    /// <param name="allowance">A norm is at its tip when it adds no more than this to the Lagrangian.</param>
    public static double[]? Slopes(Minorant minorant, double allowance)
    {
        NormalForm form = minorant.Form;
        GrowingArray<Tip> tips = new(4);
        GrowingArray<Weighted> columns = new(4), gradient = new(4);
        Expansion? expansion = null;
        for (int term = form.VariableCount; term < form.Count; term++)
        {
            double rate = minorant.Adjoints[term].Lower;
            if (form[term].Kind != TermKind.Norm || !(rate > 0 && rate * minorant.At.Ranges[term].Upper <= allowance))
                continue;

            // The norm in an inactive constraint adds little too, but its rate is too small to cancel anything.
            if (rate < 1e3 * allowance)
                continue;
            for (int item = form[term].Start; item < form[term].End && expansion?.Work is not > 1_000_000; item++)
            {
                if (!form[form.Items[item]].IsAffine)
                    continue;
                (expansion ??= new(form)).Add(form.Items[item], rate);
                expansion.TakeGradient(form.Weights, gradient);
                tips.Add(new(item, columns.Count, columns.Count + gradient.Count));
                foreach (Weighted entry in gradient.Span)
                    columns.Add(entry);
            }
        }

        return tips.Count == 0 ? null : Fit(minorant, tips.Span, columns.Span, allowance);
    }

    /// <summary>Least squares a slope at a time, with each variable scaled so that its units do not matter.</summary>
    private static double[] Fit(Minorant minorant, ReadOnlySpan<Tip> tips, ReadOnlySpan<Weighted> columns, double allowance)
    {
        int count = minorant.Form.VariableCount;
        double[] residual = new double[count], scales = new double[count], slopes = new double[minorant.Form.ItemCount];
        foreach ((int variable, Interval weight) in columns)
            scales[variable] += weight.Middle * weight.Middle;
        for (int variable = 0; variable < count; variable++)
        {
            // A gradient that presses on a bound need not vanish.
            residual[variable] = minorant.Adjoints[variable].Middle;
            double loss = -(residual[variable] * (minorant.Region[variable] - minorant.At.Ranges[variable])).Lower;
            scales[variable] = scales[variable] > 0 && loss > allowance ? 1 / scales[variable] : 0;
        }

        Array.Fill(slopes, double.NaN);
        foreach (Tip tip in tips)
            slopes[tip.Item] = minorant.At.Slopes[tip.Item].Middle;
        double moved = 1;
        for (int sweep = 0; sweep < MostSweeps && moved > 1e-13; sweep++)
        {
            moved = 0;
            foreach (Tip tip in tips)
            {
                double along = 0, length = 0;
                foreach ((int variable, Interval weight) in columns[tip.Start..tip.End])
                {
                    along += scales[variable] * weight.Middle * residual[variable];
                    length += scales[variable] * weight.Middle * weight.Middle;
                }

                double change = length > 0 ? -along / length : 0;
                foreach ((int variable, Interval weight) in columns[tip.Start..tip.End])
                    residual[variable] += change * weight.Middle;
                (slopes[tip.Item], moved) = (slopes[tip.Item] + change, Math.Max(moved, Math.Abs(change)));
            }
        }

        return slopes;
    }

    /// <summary>An item of a norm, and where its gradient lies among the columns.</summary>
    private readonly record struct Tip(int Item, int Start, int End);
}
