namespace Pincer.Verified;

/// <summary>
/// Guesses the whole numbers whose proportions a computed vector has. Multipliers that must cancel a free variable exactly, and
/// directions that must keep an equality exactly, are usually such; a wrong guess only fails its check.
/// </summary>
internal static class Proportions
{
    private const double LargestDenominator = 1e4, LargestCommon = 1e9;

    /// <summary>
    /// Whole numbers in about the same proportions, to within this much of the largest; null if there are no small ones.
    /// </summary>
    public static double[]? Snap(double[] values, double accuracy)
    {
        double largest = 0, common = 1;
        foreach (double value in values)
            largest = Math.Max(largest, Math.Abs(value));
        if (!(largest > 0 && double.IsFinite(largest)))
            return null;
        foreach (double value in values)
        {
            common *= Denominator(Math.Abs(value) / largest * common, accuracy * common);
            if (!(common <= LargestCommon))
                return null;
        }

        return Array.ConvertAll(values, value => Math.Round(value / largest * common));
    }

    /// <summary>
    /// The denominator of the first convergent of a continued fraction that is near enough; NaN if it is large.
    /// </summary>
    private static double Denominator(double ratio, double accuracy)
    {
        double denominator = 1, earlier = 0, rest = ratio - Math.Floor(ratio);
        while (Math.Abs((ratio * denominator) - Math.Round(ratio * denominator)) > accuracy * denominator)
        {
            double whole = Math.Floor(1 / rest);
            (denominator, earlier, rest) = ((whole * denominator) + earlier, denominator, (1 / rest) - whole);
            if (!(denominator <= LargestDenominator))
                return double.NaN;
        }

        return denominator;
    }
}
