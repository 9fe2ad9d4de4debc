using System.Globalization;
using System.Text;
using Pincer.Common;

namespace Pincer.Syntax;

/// <summary>Pieces of messages and names.</summary>
internal static class Wording
{
    public static TextSpan To(this TextSpan first, TextSpan last) => new(first.Start, last.End - first.Start);

    /// <summary>A stretch of text on one line, without control characters, and cut short if long.</summary>
    public static string Excerpt(ReadOnlySpan<char> text, int longest = 60)
    {
        var excerpt = new StringBuilder();
        foreach (char character in text.Trim())
        {
            if (excerpt.Length >= longest && !char.IsLowSurrogate(character))
                return excerpt.Append("...").ToString();
            bool isHidden = char.GetUnicodeCategory(character) is UnicodeCategory.Control or UnicodeCategory.Format;
            if (!char.IsWhiteSpace(character))
                excerpt.Append(isHidden ? '?' : character);
            else if (excerpt[^1] != ' ')
                excerpt.Append(' ');
        }

        return excerpt.ToString();
    }

    public static string Excerpt(string text, TextSpan span, int longest = 60) =>
        Excerpt(text.AsSpan(span.Start, span.Length), longest);

    public static string Number(double value) =>
        double.IsInfinity(value) ? (value > 0 ? "inf" : "-inf") : (value + 0.0).ToString(CultureInfo.InvariantCulture);

    public static string Count(long count, string noun, string? plural = null) =>
        $"{Number(count)} {(count == 1 ? noun : plural ?? noun + "s")}";

    /// <summary>The first few items, in quotes.</summary>
    public static string Some(IEnumerable<string> items)
    {
        string[] first = [.. items.Take(9)];
        return string.Join(", ", first.Take(8).Select(item => $"`{Excerpt(item, 30)}`")) + (first.Length > 8 ? ", ..." : "");
    }

    /// <summary>A question that offers the candidate nearest to a misspelt name, if any is near.</summary>
    public static string? Suggest(string name, IEnumerable<string> candidates) =>
        Nearest(name, candidates) is string nearest ? $"did you mean `{Excerpt(nearest)}`?" : null;

    public static string? Nearest(string name, IEnumerable<string> candidates)
    {
        const int Longest = 64, MostCandidates = 20_000;
        if (name.Length > Longest)
            return null;
        string? nearest = null;
        int least = Math.Min(name.Length, 2 + (name.Length / 3));
        foreach (string candidate in candidates.Take(MostCandidates))
        {
            int distance = Math.Abs(candidate.Length - name.Length) < least ? Distance(name, candidate) : least;
            if (distance < least && IsSlip(name, candidate, distance))
                (nearest, least) = (candidate, distance);
        }

        return nearest;
    }

    // Two wrong letters in a short word make another word, and so does another digit. Letters left out or added do not.
    private static bool IsSlip(string name, string candidate, int distance)
    {
        int dropped = Math.Abs(name.Length - candidate.Length), longer = Math.Max(name.Length, candidate.Length);
        bool hasSameDigits = name.Where(char.IsAsciiDigit).SequenceEqual(candidate.Where(char.IsAsciiDigit));
        return hasSameDigits && (distance <= 1 || (distance == dropped && longer >= 3 * distance) || longer >= 4 * distance);
    }

    // Edits that turn one word into the other, where a swap of neighbours is one edit and letter case is free.
    private static int Distance(string from, string to)
    {
        (from, to) = (from.ToUpperInvariant(), to.ToUpperInvariant());
        var edits = new int[from.Length + 1, to.Length + 1];
        for (int i = 0; i <= from.Length; i++)
        {
            for (int j = 0; j <= to.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(
                        Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[from.Length, to.Length];
    }
}
