namespace Pincer.Symbolic;

/// <summary>
/// A coefficient or an exponent that stays as people write it: a third of 2 is <c>2/3</c>, and three times 0.1 is
/// <c>0.3</c>. The bottom is a positive whole number, and is 1 unless the top is whole too.
/// </summary>
internal readonly record struct Ratio(double Top, double Bottom = 1)
{
    private const double LargestExact = 9007199254740992;

    public double Value => Top / Bottom;

    public bool IsWhole => Bottom == 1 && double.IsInteger(Top);

    public static implicit operator Ratio(double value) => new(value);

    public static Ratio operator -(Ratio value) => new(-value.Top, value.Bottom);

    public static Ratio operator +(Ratio left, Ratio right) =>
        Reduce(Plus(Times(left.Top, right.Bottom), Times(right.Top, left.Bottom)), left.Bottom * right.Bottom);

    public static Ratio operator *(Ratio left, Ratio right) => Reduce(Times(left.Top, right.Top), left.Bottom * right.Bottom);

    /// <summary>To a whole power.</summary>
    public Ratio Pow(double exponent) =>
        exponent < 0 ? Reduce(Math.CopySign(Bottom, Top), Math.Abs(Top)).Pow(-exponent)
        : exponent == 1 ? this
        : exponent == 2 ? this * this
        : Reduce(Math.Pow(Top, exponent), Math.Pow(Bottom, exponent));

    private static double Plus(double left, double right) =>
        AreDecimals(left, right) ? (double)((decimal)left + (decimal)right) : left + right;

    private static double Times(double left, double right) =>
        AreDecimals(left, right) ? (double)((decimal)left * (decimal)right) : left * right;

    private static bool AreDecimals(double left, double right) =>
        !(double.IsInteger(left) && double.IsInteger(right)) && ConstantSpelling.IsShortDecimal(left)
            && ConstantSpelling.IsShortDecimal(right);

    private static Ratio Reduce(double top, double bottom)
    {
        if (bottom == 1 || !double.IsInteger(top) || !double.IsInteger(bottom) || Math.Max(Math.Abs(top), bottom) > LargestExact
            || bottom == 0)
            return new(top / bottom);
        (double divisor, double rest) = (bottom, Math.Abs(top));
        while (rest != 0)
            (divisor, rest) = (rest, divisor % rest);
        return new(top / divisor, bottom / divisor);
    }
}
