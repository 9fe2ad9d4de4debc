using System.Globalization;

namespace Pincer.Common;

/// <summary>Writes a double so that it reads back as itself, in any locale.</summary>
internal static class ExactDigits
{
    // The runtime's shortest form is one unit too low for some powers of two, such as 2^-25.
    public static string Of(double value)
    {
        string shortest = value.ToString("R", CultureInfo.InvariantCulture);
        bool readsBack = double.Parse(shortest, CultureInfo.InvariantCulture) == value;
        return readsBack ? shortest : value.ToString("G17", CultureInfo.InvariantCulture);
    }
}
