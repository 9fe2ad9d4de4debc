using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Convexity;

/// <summary>
/// Shows terms convex or concave on the part of a box where they are defined, and that part convex. One pass applies the
/// rules of composition to every term; the dearer tests run only on what a question then needs.
/// </summary>
/// <remarks>
/// Proofs rely on one more property of every rule: a kink is accepted only inside a formula that is monotone in it, the way
/// that keeps its curvature. The chain rule then turns a minorant of the kink into one of the formula.
/// </remarks>
/// <param name="form">The terms.</param>
/// <param name="ranges">Holds the box in the variables' places, and is kept for the ranges of the other terms.</param>
/// <param name="deadline">Polled in the dearer tests.</param>
internal sealed class ConvexityRules(NormalForm form, Interval[] ranges, Deadline deadline)
{
    /// <summary>Kept beside a term's shape: the part of the box where it is defined is convex.</summary>
    private const Shape Whole = (Shape)4;

    private readonly Record[] records = Scratch.Rent<Record>(form.Count);
    private KnownForms? knownForms;
    private HessianTest? hessians;
    private int reached, depthLeft = 40;

    /// <summary>By term, as far as the last term asked about.</summary>
    public Interval[] Ranges => ranges;

    /// <summary>
    /// Affine terms that keep a sign on the feasible set, though not on the box. The region is the part of the box where they do,
    /// which is still convex.
    /// </summary>
    public Dictionary<int, Interval>? Signs { get; init; }

    private KnownForms KnownForms => knownForms ??= new(form, this);

    private HessianTest Hessians => hessians ??= new(form, this, deadline);

    /// <summary>What an item must be for a formula with this slope by it to have the shape.</summary>
    public static Shape Needed(Shape shape, Interval slope) =>
        slope.IsZero || shape == Shape.Unknown ? Shape.Unknown
        : slope.Lower >= 0 ? shape
        : slope.Upper <= 0 && shape != Shape.Affine ? shape ^ Shape.Affine
        : Shape.Affine;

    /// <summary>Whether a term is shown to have a shape. <see cref="Shape.Unknown"/> asks only for a convex domain.</summary>
    public bool Shows(int term, Shape shape)
    {
        Reach(term);
        if (IsShown(term, shape))
            return true;
        if (shape == Shape.Affine)
            return false;
        if ((shape == Shape.Unknown || (form[term].Kind != TermKind.Linear && !form[term].IsQuadratic))
            && ShowsByRule(term, shape))
            return true;
        if (shape == Shape.Unknown || depthLeft == 0 || (records[term].Tested & shape) != 0 || !ShowsByRule(term, Shape.Unknown))
            return false;
        records[term].Tested |= shape;
        depthLeft--;
        records[term].Shown |= Hessians.Shows(term, shape) ? shape : 0;
        depthLeft++;
        return IsShown(term, shape);
    }

    /// <summary>Encloses the terms up to this one, and applies the rules of composition to them.</summary>
    public void Reach(int last)
    {
        for (; reached <= last; reached++)
        {
            if ((reached & 0xFFFF) == 0xFFFF)
                deadline.ThrowIfPassed();
            ranges[reached] = form.Enclose(reached, ranges);
            if (Signs is not null && Signs.TryGetValue(reached, out Interval side))
                ranges[reached] = ranges[reached].Intersect(side);
            records[reached].Shown = ranges[reached].IsEmpty ? 0
                : form[reached].IsAffine ? Shape.Affine | Whole
                : HasConvexDomain(reached, search: false) ? Compose(reached, Shape.Affine, search: false) | Whole
                : 0;
        }
    }

    /// <summary>
    /// The same as <see cref="Shows"/> for a term that has been reached, but without the Hessian of the term itself.
    /// </summary>
    public bool ShowsByRule(int term, Shape shape)
    {
        Shape wanted = shape == Shape.Unknown ? Whole : shape;
        if (IsShown(term, shape))
            return true;
        if (shape == Shape.Affine || depthLeft == 0 || (records[term].Ruled & wanted) != 0 || ranges[term].IsEmpty)
            return false;
        records[term].Ruled |= wanted;
        depthLeft--;
        bool holds = shape == Shape.Unknown
            ? HasConvexDomain(term, search: true)
            : ShowsByRule(term, Shape.Unknown) && (Compose(term, shape, search: true) == shape || KnownForms.Shows(term, shape));
        depthLeft++;
        records[term].Shown |= holds ? wanted : 0;
        return holds;
    }

    /// <summary>Whether the shape is known already.</summary>
    public bool IsShown(int term, Shape shape) => (records[term].Shown & (shape | Whole)) == (shape | Whole);

    /// <summary>Whether a quadratic is the square of a norm. If so, its range learns that it is not negative.</summary>
    public bool IsSquaredNorm(int term)
    {
        if (!Hessians.IsSquaredNorm(term))
            return false;
        ranges[term] = ranges[term].Intersect(Interval.Nonnegative);
        return true;
    }

    private bool Ask(int term, Shape shape, bool search) => search ? Shows(term, shape) : IsShown(term, shape);

    /// <summary>Which of the wanted shapes follow from the shapes of the items.</summary>
    private Shape Compose(int term, Shape wanted, bool search)
    {
        ref readonly Term at = ref form[term];
        if (at.IsCurve)
        {
            (Interval slope, Interval bend) = form.Slopes(term, ranges);
            int argument = form.Left(term);
            bool convex = (wanted & Shape.Convex) != 0 && bend.Lower >= 0 && Ask(argument, Needed(Shape.Convex, slope), search);
            bool concave = (wanted & Shape.Concave) != 0 && bend.Upper <= 0
                && Ask(argument, Needed(Shape.Concave, slope), search);
            return (convex ? Shape.Convex : 0) | (concave ? Shape.Concave : 0);
        }

        wanted &= at.Kind switch
        {
            TermKind.Linear => Shape.Affine,
            TermKind.Product or TermKind.Binary => Shape.Unknown,
            _ => Shape.Convex,
        };
        for (int item = at.Start; item < at.End && wanted != Shape.Unknown; item++)
        {
            Interval slope = at.Kind == TermKind.Norm ? ranges[form.Items[item]] : form.Weights[item];
            if ((wanted & Shape.Convex) != 0 && !Ask(form.Items[item], Needed(Shape.Convex, slope), search))
                wanted ^= Shape.Convex;
            if ((wanted & Shape.Concave) != 0 && !Ask(form.Items[item], Needed(Shape.Concave, slope), search))
                wanted ^= Shape.Concave;
        }

        return wanted;
    }

    private bool HasConvexDomain(int term, bool search)
    {
        ref readonly Term at = ref form[term];
        for (int item = at.Start; item < at.End; item++)
        {
            if (!Ask(form.Items[item], Shape.Unknown, search))
                return false;
        }

        if (form.IsDefinedOn(term, ranges))
            return true;
        if (at.Kind != TermKind.Power && (at.Kind != TermKind.Unary || form.Unary(term).HasPoles))
            return false;

        // A negative whole power is defined on one side of its pole only if the argument stays on that side.
        int argument = form.Left(term);
        Interval range = ranges[argument], domain = form.Domain(term);
        if (at.Kind == TermKind.Power && double.IsInteger(at.Constant.Lower))
        {
            if (range.ChangesSign)
                return search && IsSquaredNorm(argument) && form.IsDefinedOn(term, ranges);
            domain = range.Lower >= 0 ? Interval.Nonnegative : Interval.Nonpositive;
        }

        bool limitedBelow = range.Lower <= domain.Lower && double.IsFinite(domain.Lower);
        bool limitedAbove = range.Upper >= domain.Upper && double.IsFinite(domain.Upper);
        if (Ask(argument, (limitedBelow ? Shape.Concave : 0) | (limitedAbove ? Shape.Convex : 0), search))
            return true;
        if (!search || (domain.Lower != 0 && domain.Upper != 0))
            return false;
        return domain.Contains(range)
            ? KnownForms.HasConvexSupport(argument)
            : IsSquaredNorm(argument) && form.IsDefinedOn(term, ranges);
    }

    /// <summary>What is shown of a term, what the rules have been asked to show, and what its Hessian has.</summary>
    private struct Record
    {
        public Shape Shown, Ruled, Tested;
    }
}
