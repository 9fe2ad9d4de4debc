using System.Globalization;
using System.Text;

namespace Pincer.Cli.Reports;

/// <summary>Makes text from a model, its data or a file name harmless on a screen, and measures it there.</summary>
internal static class SafeText
{
    /// <summary>Spells out each character that a terminal would obey or that would reorder a line, as in <c>\u001B</c>.</summary>
    public static string Escape(string text)
    {
        StringBuilder? escaped = null;
        for (int index = 0; index < text.Length; index++)
        {
            char character = text[index];
            if (!IsActive(character))
            {
                escaped?.Append(character);
                continue;
            }

            escaped ??= new StringBuilder().Append(text, 0, index);
            escaped.Append(character == '\t' ? " " : "\\u" + ((int)character).ToString("X4", CultureInfo.InvariantCulture));
        }

        return escaped?.ToString() ?? text;
    }

    /// <summary>The text, ending in dots if it is longer than <paramref name="longest"/>.</summary>
    public static string Shorten(string text, int longest) =>
        text.Length <= longest ? text : text[..(longest - (char.IsLowSurrogate(text[longest - 3]) ? 4 : 3))] + "...";

    /// <summary>As <see cref="Shorten"/>, for a name whose end tells it from others, as an index or a right side does.</summary>
    public static string ShortenMiddle(string text, int longest)
    {
        int tail = text.Length - (2 * longest / 5);
        return text.Length <= longest
            ? text
            : Shorten(text, longest - (text.Length - tail)) + text[(char.IsLowSurrogate(text[tail]) ? tail + 1 : tail)..];
    }

    /// <summary>The text on indented lines no wider than the room, broken at spaces.</summary>
    public static List<string> Wrap(string text, int room, int indent)
    {
        List<string> lines = [];
        for (text = text.Trim(); text != ""; text = text[(lines[^1].Length - indent)..].TrimStart())
        {
            int fits = Math.Max(room - indent, 1);
            int end = text.Length <= fits ? text.Length : text.LastIndexOf(' ', fits) is > 0 and int space ? space : fits;
            lines.Add(new string(' ', indent) + text[..end].TrimEnd());
        }

        return lines;
    }

    /// <summary>How many columns escaped text takes: none for an accent, two for an East Asian character.</summary>
    public static int Width(string text)
    {
        int width = 0;
        for (int index = 0; index < text.Length; index++)
        {
            char character = text[index];
            width += character < 0x300 ? 1
                : char.IsLowSurrogate(character)
                    || char.GetUnicodeCategory(character) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format ? 0
                : IsWide(character) ? 2 : 1;
        }

        return width;
    }

    private static bool IsActive(char character) =>
        character is < ' ' or (>= '\u007F' and <= '\u009F') or '\u061C' or '\u200E' or '\u200F'
            or (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or >= '\uFFFE';

    // Hangul, the CJK blocks and full-width forms; then the first halves of emoji and of rarer ideographs.
    private static bool IsWide(char character) =>
        character is (>= '\u1100' and <= '\u115F') or (>= '\u2E80' and <= '\uA4CF') or (>= '\uAC00' and <= '\uD7A3')
            or (>= '\uF900' and <= '\uFAFF') or (>= '\uFF01' and <= '\uFF60') or (>= '\uD83C' and <= '\uD8BF');
}
