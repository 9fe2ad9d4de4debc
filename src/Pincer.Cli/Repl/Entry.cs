using System.Text.RegularExpressions;

namespace Pincer.Cli.Repl;

/// <summary>One statement of the REPL's model, with the comments round it and the place where it was typed.</summary>
internal sealed partial record Entry(ModelStatement Statement)
{
    public string Text => Statement.Text;

    /// <summary>The comments above it, each ending in a new line.</summary>
    public string Above { get; init; } = "";

    /// <summary>The comments after it, with the space before them.</summary>
    public string After { get; init; } = "";

    /// <summary>Its line in the input, counted from 1.</summary>
    public int Line { get; init; }

    /// <summary>What stood before it on that line.</summary>
    public string Prefix { get; init; } = "";

    /// <summary>The line of the input on which it ends.</summary>
    public int LastLine => Line + Text.AsSpan().Count('\n');

    /// <summary>Every word of its text that could be a name.</summary>
    public IEnumerable<string> Words => WordsOf(Text);

    /// <summary>The paths of the files that it reads.</summary>
    public List<string> DataFiles
    {
        get
        {
            List<string> paths = [];
            Statement.WithDataPaths(path =>
            {
                paths.Add(path);
                return path;
            });
            return paths;
        }
    }

    public static IEnumerable<string> WordsOf(string text) =>
        Word().Matches(text).Select(word => word.Value).Where(word => word[0] != '"');

    /// <summary>The text with each use of a name replaced.</summary>
    public static string ReplaceWord(string text, string name, string replacement) =>
        Word().Replace(text, word => word.Value == name ? replacement : word.Value);

    /// <summary>The statements of a text that begins at <paramref name="line"/> of the input.</summary>
    public static List<Entry> Split(string text, int line)
    {
        List<Entry> entries = [];
        int end = 0, counted = 0;
        foreach (ModelStatement statement in ModelText.Split(text))
        {
            string above = TakeComments(text[Math.Min(end, statement.Offset)..statement.Offset]);
            line += text.AsSpan(counted, statement.Offset - counted).Count('\n');
            ReadOnlySpan<char> before = text.AsSpan(Math.Max(0, statement.Offset - 200), Math.Min(200, statement.Offset));
            string prefix = before[(before.LastIndexOf('\n') + 1)..].ToString();
            entries.Add(new Entry(statement) { Above = above, Line = line, Prefix = prefix });
            (counted, end) = (statement.Offset, statement.Offset + statement.Text.Length);
        }

        if (TakeComments(text[end..]) is [_, ..] last && entries.Count > 0)
            entries[^1] = entries[^1] with { After = entries[^1].After + "\n" + last.TrimEnd() };
        return entries;

        // A comment on the line of the statement before belongs to that one.
        string TakeComments(string gap)
        {
            string above = "";
            foreach (Match comment in Comment().Matches(gap))
            {
                if (entries.Count > 0 && !gap.AsSpan(0, comment.Index).Contains('\n'))
                    entries[^1] = entries[^1] with { After = entries[^1].After + "  " + comment.Value.TrimEnd() };
                else
                    above += comment.Value.TrimEnd() + "\n";
            }

            return above;
        }
    }

    /// <summary>The same place and comments with other text; null if that is not one sound statement.</summary>
    public Entry? Reworded(string text) =>
        text == Text ? this
        : ModelText.Split(text) is [{ Kind: not ModelStatementKind.Invalid } only] ? this with { Statement = only }
        : null;

    /// <summary>The entry as it must read in another folder, for its CSV paths to reach the same files.</summary>
    public Entry Moved(string from, string to) => Reworded(Statement.WithDataPaths(path => Path.IsPathRooted(path)
        ? path
        : Path.GetRelativePath(to, Path.Combine(from, path)).Replace(Path.DirectorySeparatorChar, '/'))) ?? this;

    /// <summary>Whether it opens with a keyword such as <c>param</c>.</summary>
    public bool Opens(string keyword) =>
        Statement.Kind == ModelStatementKind.Declaration && Text.StartsWith(keyword, StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"#.*|//.*|/\*[\s\S]*?\*/")]
    private static partial Regex Comment();

    [GeneratedRegex("""[\p{L}_][\p{L}\p{Nd}_]*|"[^"\n]*["]""")]
    private static partial Regex Word();
}
