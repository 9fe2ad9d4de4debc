using System.Globalization;
using System.Text;

namespace Pincer.Syntax;

/// <summary>Reads a number in a model's text, rounded correctly and the same in every locale.</summary>
internal static class Numerals
{
    private const int ExactDigits = 15;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>The number that begins at a digit or a decimal point; infinite when it is too large for a double.</summary>
    public static double Read(string text, int start, out int end)
    {
        end = start;
        double whole = 0;
        int digits = ReadDigits(text, ref end, ref whole), decimals = 0;
        if (At(text, end) == '.' && At(text, end + 1) != '.')
        {
            end++;
            decimals = ReadDigits(text, ref end, ref whole);
        }

        int exponent = At(text, end) is not ('e' or 'E') ? end : end + (At(text, end + 1) is '+' or '-' ? 2 : 1);
        double ignored = 0;
        if (exponent > end && ReadDigits(text, ref exponent, ref ignored) > 0)
            end = exponent;
        else if (digits + decimals <= ExactDigits)
            return whole / PowersOfTen[decimals];

        ReadOnlySpan<char> typed = text.AsSpan(start, end - start);
        return double.Parse(
            Ascii.IsValid(typed) ? typed : Plain(text, start, end), NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    private static char At(string text, int position) => Glyphs.Read(text, position, out _);

    private static int ReadDigits(string text, ref int position, ref double value)
    {
        int count = 0;
        for (; Glyphs.Read(text, position, out int width) is >= '0' and <= '9' and var digit; position += width, count++)
            value = (value * 10) + (digit - '0');
        return count;
    }

    private static string Plain(string text, int start, int end)
    {
        var plain = new StringBuilder();
        for (int position = start, width; position < end; position += width)
            plain.Append(Glyphs.Read(text, position, out width));
        return plain.ToString();
    }
}
