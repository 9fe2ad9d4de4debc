namespace Pincer.Cli.Repl;

/// <summary>
/// Takes apart a statement of several names, such as <c>var x, y &gt;= 0</c>, so that one of them can be retyped.
/// </summary>
internal static class Pieces
{
    /// <summary>What a declaration or a start sets: its names, and for a start the very elements.</summary>
    public static IEnumerable<string> Keys(Entry entry) => entry.Statement.Kind == ModelStatementKind.Start
        ? Of(entry).Select(piece => "start " + Squeeze(piece.Head))
        : entry.Statement.Names;

    /// <summary>The entry less some of its keys; null when nothing is left.</summary>
    /// <exception cref="UsageException">It cannot be taken apart.</exception>
    public static Entry? Without(Entry entry, IReadOnlySet<string> keys)
    {
        string[] own = [.. Keys(entry)], left = [.. own.Where(key => !keys.Contains(key))];
        if (left.Length == 0)
            return null;
        List<(string Head, string Tail)> pieces = Of(entry);
        for (int index = own.Length - 1; index >= 0 && pieces.Count > index; index--)
        {
            if (!keys.Contains(own[index]))
                continue;

            // The bounds after a list of variables hold for those before the last, too.
            if (index > 0 && pieces[index - 1].Tail.Length == 0 && entry.Opens("var"))
                pieces[index - 1] = (pieces[index - 1].Head, pieces[index].Tail);
            pieces.RemoveAt(index);
        }

        string text = Keyword(entry) + " " + string.Join(", ", pieces.Select(piece => piece.Head + piece.Tail));
        return entry.Reworded(text) is { } rest && Keys(rest).SequenceEqual(left)
            ? rest
            : throw new UsageException($"'{entry.Text}' sets other names too; retype all of them together");
    }

    /// <summary>Cuts a text at the commas that are outside brackets and quotes.</summary>
    public static List<string> AtCommas(string text)
    {
        List<string> parts = [];
        int depth = 0, start = 0;
        bool isQuoted = false;
        for (int index = 0; index < text.Length; index++)
        {
            isQuoted ^= text[index] == '"';
            depth += isQuoted ? 0 : text[index] is '(' or '[' or '{' ? 1 : text[index] is ')' or ']' or '}' ? -1 : 0;
            if (text[index] != ',' || depth != 0 || isQuoted)
                continue;
            parts.Add(text[start..index].Trim());
            start = index + 1;
        }

        parts.Add(text[start..].Trim());
        return parts;
    }

    /// <summary>The head and the tail of the <c>param</c> that declares a name; null if none does.</summary>
    public static (string Head, string Tail)? OfParameter(Draft draft, string name) =>
        draft.Entries.FirstOrDefault(entry => entry.Opens("param") && entry.Statement.Names.Contains(name)) is { } declaration
            && Of(declaration).FindIndex(piece => NameOf(piece.Head) == name) is >= 0 and int index
            ? Of(declaration)[index]
            : null;

    public static string NameOf(string head) => head.Split('[')[0].Trim();

    public static string Squeeze(string text) => string.Concat(text.Where(character => !char.IsWhiteSpace(character)));

    private static string Keyword(Entry entry) => string.Concat(entry.Text.TakeWhile(char.IsLetter));

    /// <summary>Each name with its indices, and what follows it.</summary>
    public static List<(string Head, string Tail)> Of(Entry entry)
    {
        List<(string Head, string Tail)> pieces = [];
        foreach (string part in AtCommas(entry.Text[Keyword(entry).Length..]))
        {
            int end = part.TakeWhile(character => char.IsLetterOrDigit(character) || character == '_').Count();
            if (pieces.Count > 0 && (end == 0 || part[..end] is "start" or "in"))
            {
                pieces[^1] = (pieces[^1].Head, pieces[^1].Tail + ", " + part);
                continue;
            }

            for (int depth = 0; end < part.Length && (depth > 0 || part[end] == '['); end++)
                depth += part[end] == '[' ? 1 : part[end] == ']' ? -1 : 0;
            pieces.Add((part[..end], part[end..]));
        }

        return pieces;
    }
}
