namespace Pincer.Cli.Reports;

/// <summary>Errors and warnings as a compiler prints them: the place, the cause, the line underlined, the mend.</summary>
internal static class DiagnosticReport
{
    /// <summary>How much of a long line is shown on each side of the fault's start.</summary>
    private const int Context = 60;

    /// <param name="terminal">Where to write.</param>
    /// <param name="diagnostics">What to write.</param>
    /// <param name="model">What to call the model when a diagnostic names no file; null for no place at all.</param>
    public static void Write(Terminal terminal, IReadOnlyList<Diagnostic> diagnostics, string? model)
    {
        if (diagnostics.Count > 0)
            terminal.Output.Flush();
        for (int index = 0; index < diagnostics.Count; index++)
            Write(terminal.Error, terminal.ErrorPalette, diagnostics[index], diagnostics[index].File ?? model);
    }

    /// <summary>An error that is not about a model's text.</summary>
    public static void WriteError(Terminal terminal, string message, string? place = null)
    {
        terminal.Output.Flush();
        terminal.Error.WriteLine(
            (place is null ? "" : place + ": ") + terminal.ErrorPalette.Bad("error") + ": " + SafeText.Escape(message));
    }

    private static void Write(TextWriter writer, Palette palette, Diagnostic diagnostic, string? file)
    {
        Func<string, string> paint = diagnostic.IsWarning ? palette.Doubtful : palette.Bad;
        string line = file is null ? "" : Numbers.Whole(diagnostic.Line);
        string place = file is null ? ""
            : SafeText.Escape(file) + (diagnostic.Line > 0 ? ":" + line : "")
                + (diagnostic.Column > 0 ? ":" + Numbers.Whole(diagnostic.Column) : "") + ": ";
        string kind = (diagnostic.IsWarning ? "warning " : "error ") + diagnostic.Code;
        writer.WriteLine(place + paint(kind) + ": " + palette.Strong(SafeText.Escape(diagnostic.Message)));

        string margin = new(' ', line.Length + 3);
        if (diagnostic is { SourceLine: { } source, Line: > 0, Column: > 0 })
        {
            (string before, string fault, string after) = Split(source, diagnostic.Column - 1, diagnostic.Length);
            writer.WriteLine(palette.Faint("  " + line + " | ") + (before + fault + after).TrimEnd());
            string carets = new('^', Math.Max(1, SafeText.Width(fault)));
            writer.WriteLine(palette.Faint(margin + "| ") + new string(' ', SafeText.Width(before)) + paint(carets));
        }

        if (diagnostic.Mend is { } mend)
            writer.WriteLine(palette.Faint(margin + "= ") + SafeText.Escape(mend));
    }

    private static (string Before, string Fault, string After) Split(string line, int start, int length)
    {
        start = Math.Min(start, line.Length);
        int first = start > Context + 20 ? start - Context : 0;
        int last = line.Length > start + Context + 20 ? start + Context : line.Length;
        int end = start + Math.Min(length, last - start);
        return (
            (first > 0 ? "..." : "") + SafeText.Escape(line[first..start]),
            SafeText.Escape(line[start..end]),
            SafeText.Escape(line[end..last]) + (last < line.Length ? "..." : ""));
    }
}
