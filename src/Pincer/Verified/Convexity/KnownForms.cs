using Pincer.Common;
using Pincer.Functions;
using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Convexity;

/// <summary>
/// Products, powers and logarithms whose curvature does not follow from their parts: <c>x^2/y</c>, <c>sqrt(x*y)</c>, the
/// logarithm of a sum of exponentials, <c>x*log(x/y)</c>, <c>x/(1 + x)</c>.
/// </summary>
/// <remarks>
/// Most rest on two numbers. A term has growth g when the g-th root of its size is convex, and degree d when the d-th root is
/// concave; either is infinite when that holds for the logarithm.
/// </remarks>
internal sealed class KnownForms(NormalForm form, ConvexityRules rules)
{
    private const double NoGrowth = 0, NoDegree = double.NaN, Logarithmic = double.PositiveInfinity;
    private const int Deepest = 8, MostFactors = 2048;

    /// <summary>Shared subformulas are met once for each path to them, so the steps are rationed.</summary>
    private long stepsLeft = 10_000 + (20 * form.Size);

    public bool Shows(int term, Shape shape)
    {
        if (IsLogarithm(term) && shape == Shape.Convex)
            return Growth(form.Left(term), Deepest) == Logarithmic && Sign(form.Left(term)) > 0;
        if (IsLogarithm(term))
            return IsLogConcave(form.Left(term));
        if (form[term].Kind is not (TermKind.Product or TermKind.Power))
            return false;
        if (form[term].Kind == TermKind.Product)
        {
            (int a, int b) = (form.Left(term), form.Right(term));
            if (IsFraction(a, b, shape) || IsFraction(b, a, shape) || IsEntropy(a, b, shape) || IsEntropy(b, a, shape))
                return true;
        }

        int sign = Sign(term);
        return sign != 0 && (sign > 0 == (shape == Shape.Convex) ? Growth(term, Deepest) >= 1 : Degree(term, Deepest) <= 1);
    }

    /// <summary>Whether a term with a convex domain is nonzero on a convex set, as each of its factors is.</summary>
    public bool HasConvexSupport(int term)
    {
        var factors = new GrowingArray<Weighted>(4);
        if (!TryFactor(term, 1, factors))
            return false;
        foreach ((int factor, Interval exponent) in factors.Span)
        {
            if (!(exponent.Upper <= 0 || rules.Ranges[factor].Mignitude > 0 || IsLogConcave(factor)))
                return false;
        }

        return true;
    }

    private bool IsLogConcave(int term) => Degree(term, Deepest) >= 0;

    private int Sign(int term) => rules.Ranges[term].Lower >= 0 ? 1 : rules.Ranges[term].Upper <= 0 ? -1 : 0;

    private bool IsLogarithm(int term) =>
        form.Is(term, UnaryFunctions.Log) || form.Is(term, UnaryFunctions.Log2) || form.Is(term, UnaryFunctions.Log10);

    private bool HasSize(int term, Shape shape) =>
        (shape == Shape.Convex || Sign(term) != 0) && rules.Shows(term, ConvexityRules.Needed(shape, rules.Ranges[term]));

    private double Growth(int term, int depth)
    {
        if (form[term].IsAffine)
            return form.IsConstant(term) ? Logarithmic : 1;
        if (depth == 0 || --stepsLeft < 0)
            return NoGrowth;
        if (IsMonomial(term))
            return MonomialGrowth(term, depth - 1);
        if (form.Is(term, UnaryFunctions.Exp))
            return rules.Shows(form.Left(term), Shape.Convex) ? Logarithmic : NoGrowth;
        if (form.Is(term, UnaryFunctions.Cosh) && form[form.Left(term)].IsAffine)
            return Logarithmic;
        double least = HasLikeSigns(term) ? Logarithmic : NoGrowth;
        for (int item = form[term].Start; item < form[term].End && least >= 1; item++)
            least = Math.Min(least, Growth(form.Items[item], depth - 1));

        // A sum of g-th powers is the g-th power of a g-norm.
        if (least < 2 && rules.IsSquaredNorm(term))
            return 2;
        return least >= 1 ? least : HasSize(term, Shape.Convex) ? 1 : NoGrowth;
    }

    private double Degree(int term, int depth)
    {
        if (depth == 0 || --stepsLeft < 0 || Sign(term) == 0)
            return NoDegree;
        if (form[term].IsAffine)
            return form.IsConstant(term) ? 0 : 1;
        if (IsMonomial(term))
            return MonomialDegree(term, depth - 1);
        if (form.Is(term, UnaryFunctions.Exp))
            return rules.Shows(form.Left(term), Shape.Concave) ? Logarithmic : NoDegree;

        // Power means of order at most 1 are concave.
        double most = HasLikeSigns(term) ? 0 : NoDegree;
        for (int item = form[term].Start; item < form[term].End && most <= 1; item++)
            most = Math.Max(most, Degree(form.Items[item], depth - 1));
        return most <= 1 ? most : HasSize(term, Shape.Concave) ? 1 : NoDegree;
    }

    /// <summary>One convex factor over concave ones, or else only factors with convex logarithms.</summary>
    private double MonomialGrowth(int term, int depth)
    {
        var factors = new GrowingArray<Weighted>(4);
        if (!TryFactor(term, 1, factors))
            return NoGrowth;
        Interval total = 0;
        int convex = 0, logarithmic = 0;
        foreach ((int factor, Interval exponent) in factors.Span)
        {
            if (exponent.IsZero)
                continue;
            double order = exponent.Lower > 0 ? Growth(factor, depth) : Degree(factor, depth);
            if (exponent.ChangesSign || !(order > 0))
                return NoGrowth;
            if (order == Logarithmic)
                logarithmic++;
            else
                (total, convex) = (total + (exponent * order), convex + (exponent.Lower > 0 ? 1 : 0));
        }

        return convex == 0 ? Logarithmic : convex == 1 && logarithmic == 0 ? Math.Max(total.Lower, NoGrowth) : NoGrowth;
    }

    /// <summary>A weighted geometric mean of concave factors is concave.</summary>
    private double MonomialDegree(int term, int depth)
    {
        var factors = new GrowingArray<Weighted>(4);
        if (!TryFactor(term, 1, factors))
            return NoDegree;
        double total = 0;
        foreach ((int factor, Interval exponent) in factors.Span)
        {
            if (exponent.IsZero)
                continue;
            double degree = exponent.Lower > 0 ? Degree(factor, depth)
                : exponent.Upper < 0 && Growth(factor, depth) == Logarithmic ? Logarithmic
                : NoDegree;
            if (double.IsNaN(degree))
                return NoDegree;
            total = Rounding.AddUp(total, Rounding.MultiplyUp(exponent.Magnitude, degree));
        }

        return total;
    }

    private bool IsMonomial(int term) =>
        form[term].Kind is TermKind.Product or TermKind.Power
        || form[term] is { Kind: TermKind.Linear, ItemCount: 1, Constant.IsZero: true };

    /// <summary>Whether a term is a sum whose parts, its constant included, are all of one sign.</summary>
    private bool HasLikeSigns(int term)
    {
        if (form[term].Kind != TermKind.Linear)
            return false;
        Interval parts = form[term].Constant;
        for (int item = form[term].Start; item < form[term].End && !parts.ChangesSign; item++)
            parts = parts.Hull(form.Weights[item] * rules.Ranges[form.Items[item]]);
        return !parts.ChangesSign;
    }

    /// <summary>
    /// Adds the factors of a term's size, each with its exponent times <paramref name="power"/>. Constants are left out.
    /// </summary>
    private bool TryFactor(int term, Interval power, GrowingArray<Weighted> factors)
    {
        var pending = new GrowingArray<Weighted>(4);
        pending.Add(new(term, power));
        while (pending.Count > 0)
        {
            if (--stepsLeft < 0 || factors.Count > MostFactors)
                return false;
            (int next, Interval exponent) = pending[--pending.Count];
            if (IsMonomial(next))
            {
                Interval inner = form[next].Kind == TermKind.Power ? exponent * form[next].Constant : exponent;
                for (int item = form[next].Start; item < form[next].End; item++)
                    pending.Add(new(form.Items[item], inner));
                continue;
            }

            int place = 0;
            while (place < factors.Count && factors[place].Term != next)
                place++;
            if (place == factors.Count)
                factors.Add(new(next, exponent));
            else
                factors[place] = new(next, factors[place].Weight + exponent);
        }

        return true;
    }

    /// <summary><c>(a u + b) / (c u + d)</c> is a constant plus <c>(b - a d / c) / (c u + d)</c>.</summary>
    private bool IsFraction(int top, int reciprocal, Shape shape)
    {
        if (form[reciprocal] is not { Kind: TermKind.Power, Constant.Lower: -1 })
            return false;
        (int above, Interval a, Interval b) = AsLine(top);
        (int below, Interval c, Interval d) = AsLine(form.Left(reciprocal));
        return above == below && c.Mignitude > 0 && rules.ShowsByRule(reciprocal, ConvexityRules.Needed(shape, b - (a * d / c)));
    }

    private (int Term, Interval Slope, Interval Offset) AsLine(int term)
    {
        Interval slope = 1, offset = 0;
        for (; form[term] is { Kind: TermKind.Linear, ItemCount: 1 }; term = form.Left(term))
            (slope, offset) = (slope * form.Weights[form[term].Start], offset + (slope * form[term].Constant));
        return (term, slope, offset);
    }

    /// <summary><c>x (p log x - Σ q log y + c)</c> is convex for affine x, concave y and <c>Σ q &lt;= p</c>.</summary>
    private bool IsEntropy(int x, int logarithms, Shape shape)
    {
        if (!form[x].IsAffine || form[logarithms].IsAffine)
            return false;
        GrowingArray<Weighted> factors = new(4), pending = new(4);
        bool positive = Sign(x) > 0;
        pending.Add(new(logarithms, shape == Shape.Convex ? 1 : -1));
        while (pending.Count > 0)
        {
            (int next, Interval weight) = pending[--pending.Count];
            if (form[next].Kind == TermKind.Linear && --stepsLeft >= 0)
            {
                for (int item = form[next].Start; item < form[next].End; item++)
                    pending.Add(new(form.Items[item], weight * form.Weights[item]));
                continue;
            }

            // Logarithms to different bases have no common unit for their exponents.
            if (!IsLogarithm(next) || (next != logarithms && !form.Is(next, UnaryFunctions.Log))
                || !TryFactor(form.Left(next), weight, factors))
                return false;
            (int inner, Interval slope, Interval offset) = AsLine(form.Left(next));
            positive |= form.Left(next) == x || (inner == x && slope.Lower > 0 && offset.IsZero);
        }

        Interval spare = 0;
        foreach ((int factor, Interval exponent) in factors.Span)
        {
            if (factor != x && !(exponent.Upper <= 0 && HasSize(factor, Shape.Concave)))
                return false;
            spare += exponent;
        }

        return positive && spare.Lower >= 0;
    }
}
