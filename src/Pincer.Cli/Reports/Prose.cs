namespace Pincer.Cli.Reports;

/// <summary>Lines for people, which a screen would otherwise break in the middle of a word or a number.</summary>
internal static class Prose
{
    /// <summary>Writes lines that may be coloured. In a file or a pipe they stay whole, for scripts to match.</summary>
    public static void Write(Terminal terminal, string text)
    {
        if (!terminal.OutputIsScreen && terminal.FixedWidth is null)
        {
            terminal.Output.WriteLine(text);
            return;
        }

        foreach (string paragraph in text.Split(Environment.NewLine))
        {
            string rest = paragraph;
            while (Break(rest, terminal.Width) is > 0 and int end)
            {
                terminal.Output.WriteLine(rest[..end].TrimEnd());
                rest = "  " + rest[end..].TrimStart();
            }

            terminal.Output.WriteLine(rest);
        }
    }

    /// <summary>
    /// Where a line that is too long should end, or 0. Two spaces part items such as "x = 2", and are preferred.
    /// </summary>
    private static int Break(string line, int room)
    {
        int width = 0, afterWord = 0, afterItem = 0;
        for (int index = 0; index < line.Length; index++)
        {
            if (line[index] == '\e')
            {
                index = Math.Max(index, line.IndexOf('m', index));
                continue;
            }

            if (line[index] == ' ' && index > 0 && line[index - 1] != ' ')
                (afterWord, afterItem) = (index, line.AsSpan(index).StartsWith("  ") ? index : afterItem);
            if (++width > room && afterWord > 0)
                return afterItem > 0 ? afterItem : afterWord;
        }

        return 0;
    }
}
