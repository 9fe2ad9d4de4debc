using System.Text;
using Pincer.Cli.Files;

namespace Pincer.Cli.Reports;

/// <summary>CSV that a spreadsheet opens as it was meant.</summary>
internal static class Csv
{
    /// <summary>A cell that stays text. A spreadsheet would run one that begins like a formula, but for the apostrophe.</summary>
    public static string Text(string text)
    {
        text = SafeText.Escape(text);
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = "'" + text;
        return text.AsSpan().IndexOfAny(",;\"") < 0 ? text : "\"" + text.Replace("\"", "\"\"", StringComparison.Ordinal) + "\"";
    }

    /// <summary>
    /// Saves rows whole or not at all. Excel takes a file for UTF-8 only if it is marked so; ASCII needs no mark.
    /// </summary>
    public static void Save(string path, string rows) => OutputFile.Write(path, Ascii.IsValid(rows) ? rows : "\uFEFF" + rows);
}
