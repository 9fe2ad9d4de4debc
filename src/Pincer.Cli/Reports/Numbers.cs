using System.Globalization;

namespace Pincer.Cli.Reports;

/// <summary>Numbers as text, the same in every locale.</summary>
internal static class Numbers
{
    /// <summary>As many as the default tolerance leaves right in an objective.</summary>
    public const int ValueDigits = 7;

    /// <summary>A bracket's ends need one more, to differ.</summary>
    public const int BracketDigits = ValueDigits + 1;

    /// <summary>
    /// The digits of values beside a bracket, which has more than its usual only if the tolerance asks for them.
    /// </summary>
    public static int DigitsOfValues(int bracketDigits) => bracketDigits > BracketDigits ? bracketDigits : ValueDigits;

    /// <summary>The shortest text that reads back as the same double; empty when it is not finite.</summary>
    public static string Full(double value) => double.IsFinite(value) ? Common.ExactDigits.Of(value + 0.0) : "";

    public static string Round(double value, int digits) =>
        double.IsFinite(value) ? (value + 0.0).ToString("g" + Whole(digits), CultureInfo.InvariantCulture)
        : double.IsNaN(value) ? "undefined"
        : value > 0 ? "inf" : "-inf";

    /// <summary>A value of the answer, as every report prints it. A large one keeps its whole digits, as money should.</summary>
    public static string Value(double value, int digits = ValueDigits) =>
        Math.Abs(value) >= Math.Pow(10, digits) - 0.5 && Math.Abs(value) < 1e15
            ? value.ToString("F0", CultureInfo.InvariantCulture)
            : Round(value, digits);

    public static string Whole(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>"1 step", "2 steps".</summary>
    public static string Count(long count, string noun) => Whole(count) + " " + noun + (count == 1 ? "" : "s");

    /// <summary>A decimal that is not above the value, so that a printed lower bound is still one.</summary>
    public static string Down(double value, int digits) => Directed(value, digits, awayFromZero: value < 0);

    /// <summary>A decimal that is not below the value.</summary>
    public static string Up(double value, int digits) => Directed(value, digits, awayFromZero: value > 0);

    private static string Directed(double value, int digits, bool awayFromZero)
    {
        if (value == 0 || !double.IsFinite(value))
            return Round(value, digits);

        // No double has more than 767 significant digits, so these are exact.
        string exact = Math.Abs(value).ToString("e767", CultureInfo.InvariantCulture);
        int mark = exact.IndexOf('e', StringComparison.Ordinal);
        int exponent = int.Parse(exact.AsSpan(mark + 1), CultureInfo.InvariantCulture);
        string all = (exact[..1] + exact[2..mark]).TrimEnd('0');
        string kept = all.Length <= digits ? all : all[..digits];
        if (all.Length > digits && awayFromZero)
        {
            kept = Whole(long.Parse(kept, CultureInfo.InvariantCulture) + 1);
            if (kept.Length > digits)
                (kept, exponent) = (kept[..digits], exponent + 1);
        }

        return (value < 0 ? "-" : "") + PlacePoint(kept, exponent, digits);
    }

    private static string PlacePoint(string figures, int exponent, int digits)
    {
        if (exponent < -4 || exponent >= digits)
        {
            string fraction = figures[1..].TrimEnd('0');
            return figures[..1] + (fraction.Length > 0 ? "." : "") + fraction
                + (exponent < 0 ? "e-" : "e+") + Whole(Math.Abs(exponent)).PadLeft(2, '0');
        }

        return exponent < 0 ? "0." + new string('0', -exponent - 1) + figures
            : figures.Length <= exponent + 1 ? figures.PadRight(exponent + 1, '0')
            : figures.Insert(exponent + 1, ".");
    }
}
