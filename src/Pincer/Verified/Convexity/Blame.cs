using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Convexity;

/// <summary>Finds the subformula to quote when a term is not shown to have a shape.</summary>
internal static class Blame
{
    /// <summary>The node of the smallest part that the failure can be traced to, and whether its domain is at fault.</summary>
    public static (int Node, bool IsDomain) Find(NormalForm form, ConvexityRules rules, int term, Shape shape)
    {
        bool domain = !rules.Shows(term, Shape.Unknown);
        shape = domain ? Shape.Unknown : shape;
        while (FailingItem(form, rules, term, shape) is var (item, needed))
            (term, shape) = (item, needed);
        return (form[term].Origin.Node, domain);
    }

    private static (int Term, Shape Needed)? FailingItem(NormalForm form, ConvexityRules rules, int term, Shape shape)
    {
        for (int item = form[term].Start; item < form[term].End; item++)
        {
            Shape? needed = shape == Shape.Unknown ? shape : form[term].Kind switch
            {
                TermKind.Linear => ConvexityRules.Needed(shape, form.Weights[item]),
                TermKind.Max or TermKind.LogSumExp when shape == Shape.Convex => shape,
                _ when form[term].IsCurve && shape != Shape.Affine => NeededOfArgument(form, rules, term, shape),
                _ => null,
            };
            if (needed is { } wanted && !rules.Shows(form.Items[item], wanted))
                return (form.Items[item], wanted);
        }

        return null;
    }

    /// <summary>Null when the function itself is at fault: it bends the wrong way, or is not monotone.</summary>
    private static Shape? NeededOfArgument(NormalForm form, ConvexityRules rules, int term, Shape shape)
    {
        (Interval slope, Interval bend) = form.Slopes(term, rules.Ranges);
        return (shape == Shape.Convex ? bend.Lower >= 0 : bend.Upper <= 0) && !slope.ChangesSign
            ? ConvexityRules.Needed(shape, slope)
            : null;
    }
}
