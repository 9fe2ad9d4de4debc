using System.Text;

namespace Pincer.Common;

/// <summary>
/// The indices of an element as its name gives them: <c>0,2</c>. Among several, a label that holds a comma stands in quotes, so
/// that no two elements share a name.
/// </summary>
internal static class IndexText
{
    public static string Join(string[] indices) =>
        indices.Length == 1 ? indices[0] : string.Join(',', Array.ConvertAll(indices, QuoteIfNeeded));

    /// <summary>The indices of a text that <see cref="Join"/> made, or that was typed with spaces and more quotes.</summary>
    public static string[] Split(string text)
    {
        List<string> indices = [];
        for (int start = 0; start <= text.Length;)
        {
            while (start < text.Length && text[start] == ' ')
                start++;
            string? quoted = start < text.Length && text[start] == '"' ? ReadQuoted(text, ref start) : null;
            int end = text.IndexOf(',', start) is >= 0 and int comma ? comma : text.Length;
            indices.Add(quoted + text[start..end].Trim());
            start = end + 1;
        }

        return [.. indices];
    }

    public static string Quote(string label) => "\"" + label.Replace("\"", "\"\"", StringComparison.Ordinal) + "\"";

    /// <summary>A name without its indices, and those as text; null if it has none.</summary>
    public static (string Stem, string? Indices) SplitName(string name) =>
        name.IndexOf('[', StringComparison.Ordinal) is > 0 and int open && name[^1] == ']'
            ? (name[..open], name[(open + 1)..^1])
            : (name, null);

    /// <summary>The name of an element that has several indices, with each label as it is.</summary>
    public static string WithoutQuotes(string name) =>
        SplitName(name) is (string stem, string text) && Split(text) is { Length: > 1 } indices
            ? $"{stem}[{string.Join(',', indices)}]"
            : name;

    private static string QuoteIfNeeded(string label) =>
        label.Contains(',', StringComparison.Ordinal) || label is ['"', ..] || label.AsSpan().Trim().Length < label.Length
            ? Quote(label)
            : label;

    // A quote inside quotes is doubled.
    private static string ReadQuoted(string text, ref int position)
    {
        var label = new StringBuilder();
        for (position++; position < text.Length; position++)
        {
            if (text[position] == '"' && (++position == text.Length || text[position] != '"'))
                break;
            label.Append(text[position]);
        }

        return label.ToString();
    }
}
