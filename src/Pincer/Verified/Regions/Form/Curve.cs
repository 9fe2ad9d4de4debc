using Pincer.Functions;
using Pincer.Intervals;

namespace Pincer.Verified.Regions.Form;

/// <summary>
/// Encloses a function of one argument and both its derivatives over an interval. A kink inside counts as an infinite second
/// derivative of its sign, and a pole or a jump makes both derivatives entire.
/// </summary>
internal readonly record struct Jet(Interval Value, Interval First, Interval Second)
{
    public static Jet operator -(Jet jet) => new(-jet.Value, -jet.First, -jet.Second);

    /// <summary>The jet of this function applied to an inner one, by the chain rule.</summary>
    public Jet After(Jet inner) => new(Value, First * inner.First, (Second * inner.First.Square()) + (First * inner.Second));
}

/// <summary>What a relaxation needs to know of a function of one argument.</summary>
internal interface IUnivariate
{
    /// <summary>Encloses the values over the part of an interval where it is defined.</summary>
    Interval Range(Interval x);

    /// <summary>The same with the derivatives, which hold between any two points of the interval where it is defined.</summary>
    Jet Expand(Interval x);

    /// <summary>Whether it surely has a value all over an interval.</summary>
    bool IsDefinedOn(Interval x);

    /// <summary>The value in ordinary doubles, for hints.</summary>
    double Value(double x);
}

/// <summary>
/// <c>f(scale·x + offset)</c>, where f is a row of the function tables: a unary function, or a binary one whose right argument
/// is constant, such as a power. Equal curves compare equal.
/// </summary>
internal sealed record Curve(UnaryFunction? Unary, BinaryFunction? Binary, Interval Right) : IUnivariate
{
    public Interval Scale { get; init; } = 1;

    public Interval Offset { get; init; }

    public bool IsShifted => !(Offset.IsZero && Scale is { Lower: 1, Upper: 1 });

    /// <summary>The exponent of a power; NaN for any other curve.</summary>
    public double Exponent { get; } = Binary == BinaryFunctions.Power && Right.IsPoint ? Right.Lower : double.NaN;

    /// <summary>The least interval that holds the domain of f.</summary>
    private Interval OuterDomain =>
        Unary?.Domain ?? (double.IsNaN(Exponent) || double.IsInteger(Exponent) ? Interval.Entire : Interval.Nonnegative);

    public static Curve Of(UnaryFunction function) => new(function, null, 0);

    public static Curve Power(double exponent) => new(null, BinaryFunctions.Power, exponent);

    public bool Equals(Curve? other) =>
        other is not null && Unary == other.Unary && Binary == other.Binary
        && Right.HasSameEnds(other.Right) && Scale.HasSameEnds(other.Scale) && Offset.HasSameEnds(other.Offset);

    public override int GetHashCode() => HashCode.Combine(Unary, Binary, Right.Lower, Scale.Lower, Offset.Lower);

    public double Value(double x)
    {
        double inner = (Scale.Lower * x) + Offset.Lower;
        return Unary is not null ? Unary.Value(inner) : Binary!.Value(inner, Right.Lower);
    }

    public Interval Range(Interval x) => OuterRange(Inner(x));

    public Jet Expand(Interval x)
    {
        Interval inner = OuterArgument(x), value = OuterRange(inner);
        if (value.IsEmpty)
            return new(value, value, value);
        (Interval first, Interval second) =
            Exponent == 2 ? (inner + inner, 2) : Unary?.SlopeRanges(inner, value) ?? Binary!.LeftSlopeRanges(inner, Right);
        return IsShifted ? new(value, first * Scale, second * Scale.Square()) : new(value, first, second);
    }

    /// <summary>
    /// Holds each point of <paramref name="x"/> where the curve is defined and lies in <paramref name="value"/>.
    /// </summary>
    public Interval Inverse(Interval value, Interval x)
    {
        Interval before = Inner(x), inner = before.Intersect(OuterDomain);
        if (inner.IsEmpty)
            return inner;
        if (!double.IsNaN(Exponent))
            inner = Enclosures.Root(value, inner, Exponent);
        else if (Unary?.Inverse is { } inverse)
            inner = inner.Intersect(inverse(value, inner));
        return !IsShifted ? inner : inner.Contains(before) ? x : x.Intersect((inner - Offset) / Scale);
    }

    /// <summary>Encloses the argument of f, within its domain.</summary>
    public Interval OuterArgument(Interval x) => Inner(x).Intersect(OuterDomain);

    public bool IsDefinedOn(Interval x) => Unary?.IsDefinedOn(Inner(x)) ?? Binary!.IsDefinedOn(Inner(x), Right);

    private Interval Inner(Interval x) => IsShifted ? Interval.Weigh(Scale, x) + Offset : x;

    private Interval OuterRange(Interval inner) =>
        Exponent == 2 ? inner.Square() : inner.IsEmpty ? inner : Unary?.Range(inner) ?? Binary!.Range(inner, Right);
}
