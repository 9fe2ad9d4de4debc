using Pincer.Tests.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Tests.Verified.Regions;

/// <summary>A column's value, between two numbers of the oracle's precision.</summary>
internal sealed record Bounds(Precise Lower, Precise Upper)
{
    /// <summary>Whether columns with these values may meet a row.</summary>
    public static bool Meet(LinearRow row, Bounds[] values)
    {
        // Sums of 320 bits still round when their terms differ enough in size.
        const double OracleRoundoff = 1e-90;
        Precise least = 0, most = 0;
        for (int entry = 0; entry < row.Length; entry++)
        {
            (Precise lower, Precise upper) = values[row.Columns[entry]];
            Precise weight = row.Values[entry], size = Precise.Abs(weight) * (upper >= -lower ? upper : -lower);
            Precise doubt = size * (row.Uncertainty + OracleRoundoff);
            least += (weight * (weight >= 0 ? lower : upper)) - doubt;
            most += (weight * (weight >= 0 ? upper : lower)) + doubt;
        }

        return most >= row.Lower && least <= row.Upper;
    }
}
