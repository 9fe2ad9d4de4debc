using System.Globalization;

namespace Pincer.Common;

internal static class Numbers
{
    /// <summary>The largest relative error of rounding a real number to a double.</summary>
    public const double UnitRoundoff = 1.0 / (1L << 53);

    /// <summary>A number as messages show it, the same in every locale.</summary>
    public static string Show(double value, int digits = 3) =>
        double.IsInfinity(value)
            ? (value > 0 ? "inf" : "-inf")
            : (value + 0.0).ToString("g" + digits, CultureInfo.InvariantCulture);
}
