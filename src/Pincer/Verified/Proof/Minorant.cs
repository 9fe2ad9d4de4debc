using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Proof;

/// <summary>
/// An affine function below the Lagrangian L = objective + Σ multiplier · row, wherever L has been shown convex:
/// <c>L(x) &gt;= Value - Slack + Σ Adjoints[j] (x[j] - point[j])</c>. It is the chain rule at the point, in intervals, with each
/// kink given the slopes of one of its minorants. <see cref="Slack"/> is what those minorants fall short by at the point.
/// </summary>
internal sealed class Minorant
{
    private readonly IReadOnlyDictionary<int, double[]> kinkWeights;
    private readonly double[]? normSlopes;
    private readonly bool[] isRead;

    private Minorant(NormalForm form, Interval[] region, DualPoint dual, bool withObjective, double[]? normSlopes)
    {
        this.normSlopes = normSlopes;
        (Form, Region, Multipliers, kinkWeights, WithObjective) =
            (form, region, dual.Multipliers, dual.KinkWeights, withObjective);
        (At, Adjoints, isRead) = (new(form), Scratch.Rent<Interval>(form.Count), Scratch.Rent<bool>(form.Count));
    }

    public NormalForm Form { get; }

    /// <summary>The range of each term over the box where convexity was shown.</summary>
    public Interval[] Region { get; }

    public double[] Multipliers { get; }

    public bool WithObjective { get; }

    /// <summary>Values and slopes at the point, which has been moved into the box.</summary>
    public Linearization At { get; }

    /// <summary>How fast L changes with each term; for the variables, its gradient.</summary>
    public Interval[] Adjoints { get; }

    /// <summary>L at the point.</summary>
    public Interval Value { get; private set; }

    public double Slack { get; private set; }

    /// <summary>The minorant's value at the point, rounded down.</summary>
    public double Floor => (Value - Slack).Lower;

    /// <summary>Null if some formula that L reads is not shown to have a value and slopes at the point.</summary>
    /// <param name="form">The model.</param>
    /// <param name="region">The range of each term over a box on which each part of L is convex.</param>
    /// <param name="dual">With finite multipliers, and none negative on an inequality.</param>
    /// <param name="withObjective">Whether L includes the objective.</param>
    /// <param name="normSlopes">By item, slopes to prefer for norms; NaN for none. They are checked like the dual's.</param>
    public static Minorant? Of(
        NormalForm form, Interval[] region, DualPoint dual, bool withObjective, double[]? normSlopes = null)
    {
        var minorant = new Minorant(form, region, dual, withObjective, normSlopes);
        for (int variable = 0; variable < form.VariableCount; variable++)
        {
            double value = Math.Min(Math.Max(dual.Point[variable], region[variable].Lower), region[variable].Upper);
            if (!double.IsFinite(value))
                return null;
            minorant.At.Ranges[variable] = value;
        }

        minorant.At.Update();
        minorant.Include(form.Objective, withObjective ? 1 : 0);
        for (int row = 0; row < form.Rows.Length; row++)
            minorant.Include(form.Rows[row], dual.Multipliers[row]);
        return minorant.TryChainRule() && minorant.Value.IsFinite && double.IsFinite(minorant.Slack) ? minorant : null;
    }

    /// <summary>The least value of the minorant on a box.</summary>
    public double LeastOn(Interval[] box)
    {
        double least = Floor;
        for (int variable = 0; variable < Form.VariableCount && least > double.NegativeInfinity; variable++)
            least = Rounding.AddDown(least, (Adjoints[variable] * (box[variable] - At.Ranges[variable])).Lower);
        return double.IsNaN(least) ? double.NegativeInfinity : least;
    }

    private void Include(int term, double weight)
    {
        if (weight == 0)
            return;
        isRead[term] = true;
        Adjoints[term] += weight;
        Value += weight * At.Ranges[term];
    }

    private bool TryChainRule()
    {
        for (int term = Form.Count - 1; term >= Form.VariableCount; term--)
        {
            if (!isRead[term])
                continue;
            ref readonly Term at = ref Form[term];
            if (!At.Ranges[term].IsFinite || (at.Kind != TermKind.Linear && !Form.IsDefinedOn(term, At.Ranges)))
                return false;

            // Convexity may rest on the sign of an affine term, which the point must then share.
            if (at.IsAffine && !Region[term].ChangesSign
                && !(Region[term].Lower >= 0 ? At.Ranges[term].Lower >= 0 : At.Ranges[term].Upper <= 0))
                return false;
            if (at.Kind is TermKind.Max or TermKind.Norm || Form.Is(term, UnaryFunctions.Abs))
            {
                Interval shortfall = at.Kind == TermKind.Max ? WeighItems(term)
                    : at.Kind == TermKind.Norm ? SetRadius(term)
                    : SetSign(term);
                Slack = Rounding.AddUp(Slack, (Adjoints[term].Magnitude * shortfall).Upper);
            }

            for (int item = at.Start; item < at.End; item++)
            {
                // An infinite slope proves nothing even at a zero rate, as in sqrt(x)^2 at 0.
                if (!At.Slopes[item].IsFinite)
                    return false;
                int below = Form.Items[item];
                Interval rate = Interval.Weigh(At.Slopes[item], Adjoints[term]);
                Adjoints[below] = isRead[below] ? Adjoints[below] + rate : rate;
                isRead[below] = true;
            }
        }

        return true;
    }

    /// <summary>
    /// A max is at least any mean of its items. Dividing by their total makes the true weights sum to exactly 1.
    /// </summary>
    private Interval WeighItems(int term)
    {
        ref readonly Term at = ref Form[term];
        int first = Form.Model.Graph[at.Origin.Node].ItemStart(at.Origin.Index), top = at.Start;
        Interval total = 0, shortfall = 0;
        for (int item = at.Start; item < at.End; item++)
        {
            At.Slopes[item] = Offered(term, first + item - at.Start) is > 0 and double weight ? weight : 0;
            total += At.Slopes[item];
            top = At.Ranges[Form.Items[item]].Upper > At.Ranges[Form.Items[top]].Upper ? item : top;
        }

        if (total.IsZero)
            At.Slopes[top] = total = 1;
        for (int item = at.Start; item < at.End; item++)
        {
            At.Slopes[item] /= total;
            shortfall += At.Slopes[item] * (At.Ranges[term] - At.Ranges[Form.Items[item]]);
        }

        return shortfall;
    }

    /// <summary>
    /// |v| is at least u v for |u| up to 1. Where v keeps its sign on the box, convexity may rest on that, so u is the sign.
    /// </summary>
    private Interval SetSign(int term)
    {
        Interval value = At.Ranges[Form.Left(term)], range = Region[Form.Left(term)];
        double slope = range.Lower >= 0 ? 1
            : range.Upper <= 0 ? -1
            : Math.Clamp(Offered(term, Form[term].Origin.Index) ?? Math.Sign(value.Middle), -1, 1);
        At.Slopes[Form[term].Start] = slope;
        return At.Ranges[term] - (slope * value);
    }

    /// <summary>
    /// The norm of v is at least u·v for u in the unit ball: v at the point, over a radius no less than the norm there.
    /// </summary>
    private Interval SetRadius(int term)
    {
        ref readonly Term at = ref Form[term];
        Interval norm = At.Ranges[term];
        double radius = Math.Max(Math.Max(Offered(term, at.Origin.Index) ?? 0, norm.Upper), 1e-300);
        for (int item = at.Start; item < at.End; item++)
            At.Slopes[item] = Interval.Weigh(Form.Weights[item], At.Ranges[Form.Items[item]]) / radius;
        return normSlopes is not null && TryPreferredSlopes(term) is { IsEmpty: false } shortfall
            ? shortfall
            : norm * (1 - (norm / radius));
    }

    /// <summary>
    /// Any other u in the ball serves where the items are affine. Returns the shortfall; none if the slopes are not taken.
    /// </summary>
    private Interval TryPreferredSlopes(int term)
    {
        ref readonly Term at = ref Form[term];
        Interval squares = 0, shortfall = At.Ranges[term];
        for (int item = at.Start; item < at.End; item++)
        {
            Interval slope = Form[Form.Items[item]].IsAffine && Form.Weights[item].Lower > 0 ? normSlopes![item] : Interval.Empty;
            squares += slope.Square() / Form.Weights[item];
            shortfall -= slope * At.Ranges[Form.Items[item]];
        }

        if (!(squares.Upper <= 1))
            return Interval.Empty;
        for (int item = at.Start; item < at.End; item++)
            At.Slopes[item] = normSlopes![item];
        return shortfall;
    }

    private double? Offered(int term, int place) =>
        kinkWeights.TryGetValue(Form[term].Origin.Node, out double[]? weights) && place < weights.Length
            && double.IsFinite(weights[place])
            ? weights[place]
            : null;
}
