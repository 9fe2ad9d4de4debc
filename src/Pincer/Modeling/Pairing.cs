using Pincer.Common;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Pairs the elements of two arrays: by label along the axes where both have labels, and else in order.</summary>
internal static class Pairing
{
    /// <summary>
    /// A lane of <paramref name="array"/> for each element of <paramref name="shape"/>, which <paramref name="owner"/>
    /// has.
    /// </summary>
    public static Value Pair(Binder binder, Shape shape, string owner, Quantity array, TextSpan span) =>
        Order(binder, shape, owner, array.Shape, span) is int[] matches
            ? array.Pick(binder, matches, span)
            : array.All(binder, span);

    /// <summary>For each element of <paramref name="shape"/>, its partner in the other; null if they pair in order.</summary>
    public static int[]? Order(Binder binder, Shape shape, string owner, Shape other, TextSpan span)
    {
        if (shape == other)
            return null;
        if ((shape.Match(other) ?? MatchByLabels(shape, other)) is int[] matches)
            return matches;
        bool isRagged = shape.IsPerLane && !(shape.IsDense && other.IsDense);
        if (!shape.HasLengthsOf(other) || (shape.HasLabels && other.HasLabels) || isRagged)
            throw Mismatch(binder, shape, owner, other, span);

        // A list that is typed in place can only be meant in order, but a named one may come from a file sorted otherwise.
        if (shape.HasLabels != other.HasLabels && !binder.Quote(span).StartsWith('[') && !owner.StartsWith('['))
        {
            binder.Diagnostics.Warn(
                Fault.DoubtfulData,
                span,
                $"`{binder.Quote(span)}` is paired with `{owner}` in order, since only one of them has labels",
                "declare both over the same set");
        }

        return null;
    }

    public static Refusal Mismatch(Binder binder, Shape shape, string owner, Shape other, TextSpan span)
    {
        string text = binder.Quote(span);
        string? lack = MissingElement(shape, other) is string absent ? $"`{text}` has no element {absent}, which `{owner}` has"
            : MissingElement(other, shape) is string extra ? $"`{owner}` has no element {extra}, which `{text}` has"
            : null;
        return new(
            Fault.Shape,
            span,
            $"`{text}` runs over {other}, but `{owner}` over {shape}",
            lack is null ? "declare both over the same indices" : lack + "; declare both over the same indices");
    }

    // Null unless some axis has labels on both sides, and every element has a partner.
    private static int[]? MatchByLabels(Shape shape, Shape other)
    {
        if (shape.Count != other.Count || !ShareLabels(shape, other))
            return null;
        var matches = new int[shape.Count];
        for (int element = 0; element < matches.Length; element++)
        {
            if ((matches[element] = Partner(shape, element, other)) < 0)
                return null;
        }

        return matches;
    }

    private static bool ShareLabels(Shape shape, Shape other) =>
        shape.Rank == other.Rank && (shape.HasLabels || other.HasLabels)
        && shape.Axes.Zip(other.Axes).Any(pair => pair.First.Named is not null && pair.Second.Named is not null);

    private static int Partner(Shape shape, int element, Shape other)
    {
        long key = 0;
        for (int position = 0; position < shape.Rank; position++)
        {
            (Axis axis, Axis twin) = (shape.Axes[position], other.Axes[position]);
            long place = shape.PositionOf(element, position);
            place = axis.Named is Axis own && twin.Named is Axis labels ? labels.Find(own.Name(place))
                : axis.Count == twin.Count ? place : -1;
            if (place < 0)
                return -1;
            key = (key * twin.Count) + place;
        }

        return other.Find(key);
    }

    private static string? MissingElement(Shape shape, Shape other)
    {
        for (int element = 0; shape.HasLabels && other.HasLabels && shape.Rank == other.Rank && element < shape.Count; element++)
        {
            if (Partner(shape, element, other) < 0)
                return Wording.Excerpt(shape.OwnSubscripts(element));
        }

        return null;
    }
}
