namespace Pincer.Formats;

/// <summary>Tells the quotes that enclose a cell from marks inside a bare one, as in <c>5" pipe</c>.</summary>
internal static class CsvQuotes
{
    /// <summary>Stands for such a mark while the file is cut into cells. Unicode keeps it out of all text.</summary>
    public const char HiddenMark = '\uFFFF';

    /// <summary>The text with <see cref="HiddenMark"/> for each quote that neither opens a cell nor lies in quotes.</summary>
    public static string HideMarks(string text)
    {
        char[]? hidden = null;
        for (int quote = text.IndexOf('"'); quote >= 0 && quote < text.Length; quote = text.IndexOf('"', quote + 1))
        {
            if (text.AsSpan(0, quote).TrimEnd(' ') is [] or [.., ',' or ';' or '\t' or '|' or '\r' or '\n'])
                quote = ClosingQuote(text, quote);
            else
                (hidden ??= text.ToCharArray())[quote] = HiddenMark;
        }

        return hidden is null ? text : new string(hidden);
    }

    // Inside quotes, a quote is doubled. A cell that is never closed runs to the end.
    private static int ClosingQuote(string text, int opening)
    {
        int quote = text.IndexOf('"', opening + 1);
        while (quote >= 0 && quote + 1 < text.Length && text[quote + 1] == '"')
            quote = text.IndexOf('"', quote + 2);
        return quote < 0 ? text.Length - 1 : quote;
    }
}
