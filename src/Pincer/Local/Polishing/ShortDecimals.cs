namespace Pincer.Local.Polishing;

/// <summary>
/// Recognizes a value that is a short decimal but for a small error, as 1.9999999999999998 is. Each level looks so much
/// closer than its last digit that about one value in a thousand passes by chance.
/// </summary>
internal static class ShortDecimals
{
    public const int Levels = 3, Finest = Levels - 1;

    // Doubles hold these powers of ten exactly, so scaling by one rounds once, as reading the decimal would.
    private static readonly double[] Powers =
    [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21,
        1e22,
    ];

    private static readonly int[] Digits = [3, 6, 11];
    private static readonly double[] Errors = [1e-5, 1e-9, 1e-14];

    /// <summary>The short decimal beside a value, or else the value.</summary>
    /// <param name="value">Finite.</param>
    /// <param name="level">From the coarsest, 0, to <see cref="Finest"/>.</param>
    /// <param name="size">A value that is no more than an error beside this is zero.</param>
    public static double Near(double value, int level, double size)
    {
        if (Math.Abs(value) <= Errors[level] * size)
            return 0;
        int places = Digits[level] - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value)));
        if (Math.Abs(places) >= Powers.Length)
            return value;
        double power = Powers[Math.Abs(places)];
        double rounded = places >= 0 ? Math.Round(value * power) / power : Math.Round(value / power) * power;
        return Math.Abs(rounded - value) <= Errors[level] * Math.Abs(value) ? rounded : value;
    }
}
