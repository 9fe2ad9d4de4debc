using Pincer.Common;
using Pincer.Functions;
using Pincer.Intervals;
using Pincer.Verified.Forms;
using Pincer.Verified.Matrices;

namespace Pincer.Verified.Convexity;

/// <summary>
/// Shows a sum convex although some of its parts are not, by a semidefinite Hessian: once for a quadratic, and otherwise
/// over the box, which is split when the sum has few variables.
/// </summary>
internal sealed class HessianTest
{
    // Most sums that come this far are not convex, and intervals overestimate in long ones, so the search is kept short.
    private const int MostCoupledParts = 8;
    private const long MostFactorWork = 2_000_000_000;
    private const int NoVariable = -1, ManyVariables = -2;

    private readonly NormalForm form;
    private readonly ConvexityRules rules;
    private readonly Deadline deadline;
    private readonly Expansion expansion;
    private readonly HessianSum sum;
    private BoxSplitter? splitter;
    private int[]? onlyVariables;
    private long workLeft;

    public HessianTest(NormalForm form, ConvexityRules rules, Deadline deadline)
    {
        (this.form, this.rules, this.deadline, expansion) = (form, rules, deadline, new(form));
        (sum, workLeft) = (new(form, expansion), 2_000_000 + (30 * form.Size));
    }

    public bool Shows(int term, Shape shape)
    {
        if (OnlyCurvedItem(term) is >= 0 and int item)
            return rules.Shows(form.Items[item], ConvexityRules.Needed(shape, form.Weights[item]));

        if (workLeft < 0)
            return false;

        // A convex part may be left out, and is unless its own Hessian is simple.
        GrowingArray<Weighted> parts = Parts(term, shape == Shape.Convex ? 1 : -1, affine: null);
        GrowingArray<Weighted> simple = new(parts.Count), hard = new(4);
        bool allConvex = true;
        foreach (Weighted part in parts.Span)
        {
            Shape needed = ConvexityRules.Needed(Shape.Convex, part.Weight);
            bool quadratic = form[part.Term].IsQuadratic;
            bool convex = quadratic ? rules.IsShown(part.Term, needed) : rules.ShowsByRule(part.Term, needed);
            allConvex &= convex;
            bool unpromising = parts.Count > MostCoupledParts || !rules.Ranges[part.Term].IsFinite;
            if (quadratic || (convex && IsSmoothCurveOfAffine(part.Term)))
                simple.Add(part);
            else if (!convex && unpromising && OnlyVariable(part.Term) == ManyVariables)
                return false;
            else if (!convex)
                hard.Add(part);
        }

        return allConvex || (hard.Count == 0 ? IsSimplySemidefinite(simple.Span) : HoldsInGroups(simple, hard));
    }

    /// <summary>Whether a quadratic is a semidefinite form in the variables and the number 1.</summary>
    public bool IsSquaredNorm(int term)
    {
        if (workLeft < 0 || form[term] is not { Kind: TermKind.Linear, IsQuadratic: true, IsAffine: false }
            || rules.IsShown(term, Shape.Concave) || !MayBeExpandedSquares(term))
            return false;
        var affine = new GrowingArray<Weighted>(4);
        GrowingArray<Weighted> parts = Parts(term, 1, affine);
        sum.Clear(workLeft);
        sum.IsHomogeneous = true;
        sum.AddCross(1, affine.Span, [new(sum.One, 1)]);
        return Verify(parts.Span, rules.Ranges, form.Weights);
    }

    private bool IsSmoothCurveOfAffine(int term) =>
        form[term].IsCurve && form[form.Left(term)].IsAffine && !form.Is(term, UnaryFunctions.Abs);

    private bool MayBeExpandedSquares(int term)
    {
        bool may = form[term].Constant.Lower > 0;
        for (int item = form[term].Start; item < form[term].End && !may; item++)
            may = form[form.Items[item]] is { Kind: TermKind.Product or TermKind.Linear, IsAffine: false };
        return may;
    }

    /// <summary>
    /// Of a linear term with just one item that is not affine, that item; else -1. Its factor then rounds nothing.
    /// </summary>
    private int OnlyCurvedItem(int term)
    {
        int only = -1;
        for (int item = form[term].Start; item < form[term].End && form[term].Kind == TermKind.Linear; item++)
        {
            if (form[form.Items[item]].IsAffine)
                continue;
            if (only >= 0)
                return -1;
            only = item;
        }

        return only;
    }

    /// <summary>
    /// The nonlinear terms that a sum is made of; the rest goes into <paramref name="affine"/>, its constant last.
    /// </summary>
    private GrowingArray<Weighted> Parts(int term, double sign, GrowingArray<Weighted>? affine)
    {
        var parts = new GrowingArray<Weighted>(form[term].ItemCount);
        if (affine is null && IsFlatSum(term))
        {
            for (int item = form[term].End - 1; item >= form[term].Start; item--)
            {
                if (!form[form.Items[item]].IsAffine)
                    parts.Add(new(form.Items[item], Interval.Weigh(sign, form.Weights[item])));
            }

            workLeft -= form[term].ItemCount;
            return parts;
        }

        Interval constant = 0;
        workLeft += expansion.Work;
        expansion.Add(term, sign);
        while (expansion.TryTake(out Weighted next))
        {
            if (form[next.Term].Kind != TermKind.Linear)
            {
                parts.Add(next);
            }
            else if (affine is not null || !form[next.Term].IsAffine)
            {
                constant += next.Weight * form[next.Term].Constant;
                expansion.Open(next, form.Weights);
            }
        }

        workLeft -= expansion.Work;
        expansion.TakeVariables(affine);
        affine?.Add(new(sum.One, constant));
        return parts;
    }

    /// <summary>Whether a term is a sum that holds no other sum of nonlinear terms, so that its items are its parts.</summary>
    private bool IsFlatSum(int term)
    {
        bool isFlat = form[term].Kind == TermKind.Linear;
        for (int item = form[term].Start; item < form[term].End && isFlat; item++)
            isFlat = form[form.Items[item]] is not { Kind: TermKind.Linear, IsAffine: false };
        return isFlat;
    }

    /// <summary>
    /// A form in a few affine terms, such as <c>u^2 - u*v + v^2</c>, may be definite in them though singular in the variables.
    /// </summary>
    private bool IsSimplySemidefinite(ReadOnlySpan<Weighted> parts)
    {
        bool compound = false;
        foreach (Weighted part in parts)
            compound |= form[part.Term].Kind == TermKind.Product
                && Math.Min(form.Left(part.Term), form.Right(part.Term)) >= form.VariableCount;
        sum.Clear(workLeft);
        sum.IsShallow = true;
        return (compound && Verify(parts, rules.Ranges, form.Weights)) || IsSemidefinite(parts, rules.Ranges, form.Weights);
    }

    private bool IsSemidefinite(ReadOnlySpan<Weighted> rates, Interval[] ranges, Interval[] slopes)
    {
        sum.Clear(workLeft);
        return Verify(rates, ranges, slopes);
    }

    private bool Verify(ReadOnlySpan<Weighted> rates, Interval[] ranges, Interval[] slopes)
    {
        if (workLeft < 0)
            return false;
        if (form.Size > 1000)
            deadline.ThrowIfPassed();
        foreach (Weighted rate in rates)
            sum.AddTerm(rate.Term, rate.Weight, ranges, slopes);
        workLeft -= sum.Work + rates.Length;
        return sum.ToMatrix()?.IsSemidefinite(MostFactorWork, deadline) ?? false;
    }

    /// <summary>Parts in a single variable are tried together, variable by variable, so that each box can be split.</summary>
    private bool HoldsInGroups(GrowingArray<Weighted> simple, GrowingArray<Weighted> hard)
    {
        var coupled = new GrowingArray<Weighted>(4);
        var groups = new Dictionary<int, GrowingArray<Weighted>> { [ManyVariables] = coupled };
        foreach (Weighted part in hard.Span)
        {
            groups.TryAdd(OnlyVariable(part.Term), new(4));
            groups[OnlyVariable(part.Term)].Add(part);
        }

        bool isCoupledSimple = coupled.Count == 0;
        foreach (Weighted part in simple.Span)
            groups.GetValueOrDefault(OnlyVariable(part.Term), coupled).Add(part);
        foreach (GrowingArray<Weighted> group in groups.Values)
        {
            if (group.Count > 0
                && !(group == coupled && isCoupledSimple ? IsSimplySemidefinite(group.Span) : HoldsOnBox(group.Span)))
                return groups.Count > 1 && coupled.Count > 0 && HoldsOnBox([.. simple.Span, .. hard.Span]);
        }

        return true;
    }

    private bool HoldsOnBox(ReadOnlySpan<Weighted> parts) =>
        (splitter ??= new(form, rules.Ranges, expansion, IsSemidefinite)).HoldsOnBox(parts);

    private int OnlyVariable(int term)
    {
        if (onlyVariables is not null)
            return onlyVariables[term];
        onlyVariables = new int[form.Count];
        for (int next = 0; next < form.Count; next++)
        {
            int only = next < form.VariableCount ? next : NoVariable;
            for (int item = form[next].Start; item < form[next].End; item++)
            {
                int other = onlyVariables[form.Items[item]];
                only = only == NoVariable ? other : other == NoVariable || other == only ? only : ManyVariables;
            }

            onlyVariables[next] = only;
        }

        return onlyVariables[term];
    }
}
