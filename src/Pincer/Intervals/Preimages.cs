namespace Pincer.Intervals;

/// <summary>The part of an interval of arguments at which a function may take a value in a given range.</summary>
internal static class Preimages
{
    // Beyond this, a period spans too few doubles to be worth narrowing.
    private const double LargestAngle = 1e14;

    // Bisection stops this many doubles short of the true end.
    private const int Resolution = 16;

    /// <summary>For any function, from its enclosure: cuts off each end as far as the values there miss the range.</summary>
    public static Interval Shave(Func<Interval, Interval> range, Interval values, Interval x)
    {
        if (x.IsEmpty || range(x).Intersect(values).IsEmpty)
            return Interval.Empty;
        double lower = ShaveFrom(x.Lower, x.Upper, range, values);
        return new(lower, ShaveFrom(x.Upper, lower, range, values));
    }

    /// <summary>Holds the values of one factor of a product, within its range, for which the other has a value too.</summary>
    public static Interval Factor(Interval product, Interval other, Interval own)
    {
        if (other is { Lower: 1, Upper: 1 })
            return product;
        if (product.Contains(0) && other.Contains(0))
            return Interval.Entire;
        if (!other.ChangesSign)
            return product / other;

        // The quotient has a gap around zero, which may hold one end of the factor.
        Interval byPositive = own.Intersect(product / new Interval(0, other.Upper));
        return byPositive.Hull(own.Intersect(product / new Interval(other.Lower, 0)));
    }

    public static Interval Sin(Interval values, Interval x) => Periodic(Arcsine(values), x, 0, alternates: true);

    public static Interval Cos(Interval values, Interval x) => Periodic(Arcsine(values), x, -0.5, alternates: true);

    public static Interval Tan(Interval values, Interval x) => Periodic(Enclosures.Rising(Math.Atan, values), x, 0, false);

    public static Interval Cot(Interval values, Interval x) => Periodic(Enclosures.Rising(Math.Atan, -values), x, 0.5, false);

    /// <summary>Of one over a wave, whose positive and negative values are taken apart.</summary>
    public static Interval Reciprocal(Func<Interval, Interval, Interval> wave, Interval values, Interval x) =>
        wave(1 / values.Intersect(Interval.Nonnegative), x).Hull(wave(1 / values.Intersect(Interval.Nonpositive), x));

    /// <summary>The tangent on its principal branch, which is endless where the angles reach a right angle.</summary>
    public static Interval Atan(Interval angles)
    {
        const double RightAngle = Math.PI / 2;
        if (angles.IsEmpty)
            return angles;
        return new(
            angles.Lower < -RightAngle ? double.NegativeInfinity : At(Math.Min(angles.Lower, RightAngle)).Lower,
            angles.Upper > RightAngle ? double.PositiveInfinity : At(Math.Max(angles.Upper, -RightAngle)).Upper);

        static Interval At(double angle) => angle == 0 ? 0 : Enclosures.Around(Math.Tan(angle));
    }

    private static Interval Arcsine(Interval values) => Enclosures.Rising(Math.Asin, values.Intersect(Interval.Unit));

    // The solutions are (k + phase)π + principal for every whole k, with the principal part mirrored for odd k if it alternates.
    private static Interval Periodic(Interval principal, Interval x, double phase, bool alternates)
    {
        if (principal.IsEmpty || x.IsEmpty)
            return Interval.Empty;
        return x.Intersect(new(
            Math.Abs(x.Lower) < LargestAngle ? Nearest(x.Lower, 1).Lower : double.NegativeInfinity,
            Math.Abs(x.Upper) < LargestAngle ? Nearest(x.Upper, -1).Upper : double.PositiveInfinity));

        // The first branch that is not wholly outside an end, coming from two half turns outside it.
        Interval Nearest(double end, int inward)
        {
            for (double turn = Math.Round(end / Math.PI) - (2 * inward); ; turn += inward)
            {
                bool isMirrored = alternates && double.IsOddInteger(turn);
                Interval branch = ((turn + phase) * Enclosures.Pi) + (isMirrored ? -principal : principal);
                if (inward > 0 ? branch.Upper >= end : branch.Lower <= end)
                    return branch;
            }
        }
    }

    // Moves an end towards the other while the stretch that it passes misses the values. Doubles are bisected by their count.
    private static double ShaveFrom(double end, double other, Func<Interval, Interval> range, Interval values)
    {
        double first = Math.Clamp(end, double.MinValue, double.MaxValue);
        if (!Misses(end, first))
            return end;
        Int128 cleared = Rank(first), blocked = Rank(other);
        while (Int128.Abs(blocked - cleared) > Resolution)
        {
            Int128 middle = (cleared + blocked) / 2;
            if (Misses(Unrank(cleared), Unrank(middle)))
                cleared = middle;
            else
                blocked = middle;
        }

        return Unrank(cleared);

        bool Misses(double from, double to) => range(new(Math.Min(from, to), Math.Max(from, to))).Intersect(values).IsEmpty;
    }

    private static long Rank(double number) => Math.Sign(number) * BitConverter.DoubleToInt64Bits(Math.Abs(number));

    private static double Unrank(Int128 rank) => Int128.Sign(rank) * BitConverter.Int64BitsToDouble((long)Int128.Abs(rank));
}
