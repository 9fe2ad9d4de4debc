namespace Pincer.Cli.Repl;

/// <summary>
/// A file refuses <c>45 chairs</c> when the word appears only once, since it may be a unit. At a prompt every word is new once,
/// so there it is a factor wherever its term is one of a sum of such terms; <c>L &lt;= 240 mm</c> stays refused.
/// </summary>
internal static class Products
{
    private const string StrayWord = "P110";

    /// <summary>The statements with the first such product written out, or null if that is not what was refused.</summary>
    public static List<Entry>? WriteOut(List<Entry> statements, DraftException fault)
    {
        if (fault.Errors.FirstOrDefault(error => error.Code == StrayWord) is not { } stray
            || fault.Draft.Locate(stray.Line) is not var (culprit, offset)
            || statements.FindIndex(entry => entry.Statement == culprit.Statement) is not (>= 0 and int index))
            return null;
        string text = culprit.Text;
        int start = text.Split('\n').Take(offset).Sum(line => line.Length + 1) + stray.Column - 1;
        string before = text[..start].TrimEnd(), after = text[(start + stray.Length)..];
        bool followsNumber = before is [.., (>= '0' and <= '9') or '.'] && !EndsInName(before);
        bool isInSum =
            IsTermOfSum(before, after) || (culprit.Statement.Kind == ModelStatementKind.Objective && IsOnlyTerm(before));
        return followsNumber && isInSum && culprit.Reworded(before + "*" + text[start..]) is { } written
            ? [.. statements[..index], written, .. statements[(index + 1)..]]
            : null;
    }

    private static string BeforeNumber(string before) => before.AsSpan().TrimEnd("0123456789.").ToString();

    private static bool EndsInName(string before) =>
        BeforeNumber(before) is [.., var last] && (char.IsLetter(last) || last == '^');

    private static bool IsOnlyTerm(string before) =>
        BeforeNumber(before).TrimEnd() is var opening && (opening is [.., ':' or '='] || opening.All(char.IsLetter));

    // The side of the comparison that holds the word has another term with a coefficient, or begins the statement.
    private static bool IsTermOfSum(string before, string after)
    {
        char[] sides = ['<', '>', '=', '≤', '≥', ':'];
        string earlier = BeforeNumber(before).Split(sides)[^1].Trim(), later = after.Split(sides)[0].Trim();
        bool isLeftSide = before.AsSpan().IndexOfAny("<>≤≥") < 0;
        return later is ['+' or '-' or '−', ..]
            || (earlier is [_, .., '+' or '-' or '−'] && (isLeftSide || earlier.Any(char.IsAsciiDigit)))
            || (earlier == "" && later == "" && isLeftSide && after.AsSpan().ContainsAny("<>≤≥"));
    }
}
