using Pincer.Common;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Pairs the elements of two arrays: by their indices where those are the same, and else in order.</summary>
internal static class Pairing
{
    /// <summary>
    /// A lane of <paramref name="array"/> for each element of <paramref name="shape"/>, which <paramref name="owner"/>
    /// has.
    /// </summary>
    public static Value Pair(Binder binder, Shape shape, string owner, Quantity array, TextSpan span)
    {
        if (shape.Match(array.Shape) is int[] matches)
            return array.Pick(binder, matches, span);
        if (!shape.HasLengthsOf(array.Shape) || (shape.HasLabels && array.Shape.HasLabels))
            throw Mismatch(binder, shape, owner, array, span);

        // A list that is typed in place can only be meant in order, but a named one may come from a file sorted otherwise.
        if (shape.HasLabels != array.Shape.HasLabels && !binder.Quote(span).StartsWith('[') && !owner.StartsWith('['))
        {
            binder.Diagnostics.Warn(
                Fault.DoubtfulData,
                span,
                $"`{binder.Quote(span)}` is paired with `{owner}` in order, since only one of them has labels",
                "declare both over the same set");
        }

        return array.All(binder, span);
    }

    public static Refusal Mismatch(Binder binder, Shape shape, string owner, Quantity array, TextSpan span) =>
        new(
            Fault.Shape,
            span,
            $"`{binder.Quote(span)}` runs over {array.Shape}, but `{owner}` over {shape}",
            "declare both over the same indices");
}
