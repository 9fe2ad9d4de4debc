using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Convexity;
using Pincer.Verified.Forms;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions.Relaxations;

/// <summary>
/// Tangent planes, in the model's variables, of terms that are convex or concave as a whole although their last operation is not:
/// a norm, a geometric mean, <c>x²/y</c>. They hold all over the first box.
/// </summary>
internal sealed class TangentPlanes
{
    private readonly ExtendedProblem problem;
    private readonly NormalForm form;
    private readonly ConvexityRules rules;
    private readonly Linearization linearization;
    private readonly Expansion expansion;
    private readonly GrowingArray<Weighted> gradient = new();

    public TangentPlanes(ExtendedProblem problem, Deadline deadline)
    {
        (this.problem, form) = (problem, problem.Form);
        (rules, linearization, expansion) = (new(form, form.NewRanges(), deadline), new(form), new(form));
    }

    /// <summary>Null unless the column's term is shown to have the curvature that this side needs.</summary>
    public Estimator? TryEstimate(int column, Sides side)
    {
        if (!problem.Sources.TryGetValue(column, out Weighted source) || !(source.Weight.Mignitude > 0))
            return null;
        bool isConvex = side == Sides.Below == source.Weight.Lower > 0;
        return rules.Shows(source.Term, isConvex ? Shape.Convex : Shape.Concave)
            ? new TangentEstimator(this, column, side, source, TermsUnder(source.Term))
            : null;
    }

    private int[] TermsUnder(int top)
    {
        HashSet<int> found = [top];
        var pending = new Stack<int>([top]);
        while (pending.TryPop(out int term))
        {
            for (int item = form[term].Start; item < form[term].End; item++)
            {
                if (found.Add(form.Items[item]))
                    pending.Push(form.Items[item]);
            }
        }

        return [.. found.Order()];
    }

    /// <summary>
    /// Encloses the value and the gradient of the last of these terms at a point moved inward by a share of its way. False where
    /// it is undefined, upright or kinked.
    /// </summary>
    private bool Linearize(int[] terms, ReadOnlySpan<double> point, double share)
    {
        const double WidestSlope = 1e-6, OffCentre = 0.1, GoldenRatio = 0.618;
        Interval[] values = linearization.Ranges;
        foreach (int term in terms)
        {
            if (term < form.VariableCount)
            {
                // Each variable moves a different part of its way, so that the point leaves a kink along any diagonal too.
                Interval box = problem.Ranges[term];
                double step = share * (Envelope.Inside(box) - point[term] + (OffCentre * (box.IsFinite ? box.Width : 1)));
                values[term] = Math.Clamp(point[term] + (step / (1 + (term * GoldenRatio % 1))), box.Lower, box.Upper);
                continue;
            }

            linearization.Update(term);
            if (!values[term].IsFinite || !form.IsDefinedOn(term, values) || !HasFiniteSlopes(term))
                return false;
        }

        expansion.Add(terms[^1], 1);
        _ = expansion.TakeGradient(linearization.Slopes, gradient);
        double steepest = 0, widest = 0;
        foreach (Weighted slope in gradient.Span)
            (steepest, widest) =
                (Math.Max(steepest, slope.Weight.Magnitude), Math.Max(widest, slope.Weight.Upper - slope.Weight.Lower));
        return new Line(steepest, 0).Exists && widest <= WidestSlope * steepest;
    }

    /// <summary>An infinite slope says nothing even at a zero rate, as in <c>sqrt(x)·sqrt(y)</c> at the origin.</summary>
    private bool HasFiniteSlopes(int term)
    {
        for (int item = form[term].Start; item < form[term].End; item++)
        {
            if (!linearization.Slopes[item].IsFinite)
                return false;
        }

        return true;
    }

    private sealed class TangentEstimator(TangentPlanes planes, int column, Sides side, Weighted source, int[] terms)
        : Estimator(column, side)
    {
        public override bool IsWhole => true;

        public override LinearRow? Cut(ReadOnlySpan<double> point, Interval[] ranges, RowWriter writer)
        {
            foreach (double share in (ReadOnlySpan<double>)[0, 1e-8, 1e-5, 1e-2, 0.5, 1])
            {
                if (!planes.Linearize(terms, point, share))
                    continue;

                // For a convex term: weight·w - value - gradient·(x - p) >= 0.
                Interval[] values = planes.linearization.Ranges;
                double direction = source.Weight.Lower > 0 ? Sign : -Sign;
                writer.Add(Column, direction * source.Weight);
                writer.AddConstant(-direction * values[source.Term]);
                foreach ((int variable, Interval slope) in planes.gradient.Span)
                {
                    writer.Add(variable, -direction * slope);
                    writer.AddConstant(direction * slope * values[variable]);
                }

                return writer.Finish(ranges);
            }

            return null;
        }
    }
}
