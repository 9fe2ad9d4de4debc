namespace Pincer.Cli.Repl;

/// <summary>Reads lines from a person or a pipe until they end.</summary>
internal static class ReplLoop
{
    /// <summary>Returns the exit code: a script's worst, or success for a person, who has seen what went wrong.</summary>
    public static int Run(Terminal terminal)
    {
        var session = new Session(terminal);
        var interpreter = new Interpreter(session);
        if (!terminal.IsInteractive)
        {
            using var script = new StreamReader(terminal.OpenInput());
            while (!session.HasEnded && ReadScript(terminal, script) is { } line)
                interpreter.Feed(line);
            interpreter.Finish();
            return session.Worst;
        }

        terminal.Interrupts.KeepsRunning = true;
        terminal.Output.WriteLine(
            terminal.OutputPalette.Faint("Pincer. Type a problem such as  min (x-2)^2 + (y-1)^2,  or help, or quit."));
        terminal.Output.Flush();
        if (terminal.CanEditLines && Console.WindowWidth >= LineEditor.LeastWidth
            && Console.WindowHeight >= LineEditor.LeastHeight)
        {
            using var editor = new LineEditor(session);
            Converse(session, interpreter, editor.Read);
        }
        else
        {
            using var keyboard = new StreamReader(terminal.OpenInput());
            Converse(session, interpreter, () => ReadPlainly(terminal, keyboard));
        }

        return ExitCode.Success;
    }

    private static void Converse(Session session, Interpreter interpreter, Func<string?> read)
    {
        while (!session.HasEnded && read() is { } text)
        {
            foreach (string line in text.ReplaceLineEndings("\n").Split('\n').TakeWhile(_ => !session.HasEnded))
                interpreter.Feed(line);
            interpreter.Flush();
        }
    }

    /// <summary>A script's next line. Ctrl+C ends a script, after the solve that it stopped has been reported.</summary>
    private static string? ReadScript(Terminal terminal, StreamReader script) =>
        terminal.Interrupts.End() ? null : script.ReadLine();

    /// <summary>The prompt of a terminal that cannot move its cursor.</summary>
    private static string? ReadPlainly(Terminal terminal, StreamReader keyboard)
    {
        string? text = null, line;
        do
        {
            terminal.Output.Write(text is null ? "> " : "  ");
            terminal.Output.Flush();
            if ((line = keyboard.ReadLine()) is null)
                break;
            text = text is null ? line : text + "\n" + line;
        }
        while (LineEditor.AwaitsMore(text));
        return text;
    }
}
