using Pincer.Cli.Reports;

namespace Pincer.Cli.Repl;

/// <summary>Reads lines from a person or a pipe until they end.</summary>
internal static class ReplLoop
{
    // Older work is still there to recover, but is not mentioned at every start.
    private static readonly TimeSpan Recent = TimeSpan.FromDays(1);

    /// <summary>Returns the exit code: a script's worst, or success for a person, who has seen what went wrong.</summary>
    public static int Run(Terminal terminal)
    {
        var session = new Session(terminal);
        if (!terminal.IsInteractive)
        {
            RunScript(session);
            return session.Worst;
        }

        terminal.Interrupts.KeepsRunning = true;
        Remark(terminal, "Pincer. Type a problem such as  min (x-2)^2 + (y-1)^2,  or help, or quit.");
        if (session.Unsaved.Earlier() is [var latest, ..] && DateTime.UtcNow - latest.LastWriteTimeUtc < Recent)
            Remark(terminal, "An earlier session left a model unsaved; recover brings it back.");
        bool canEdit = terminal.CanEditLines && Console.WindowWidth >= LineEditor.LeastWidth
            && Console.WindowHeight >= LineEditor.LeastHeight;
        using IPrompt prompt = canEdit ? new LineEditor(session) : new PlainPrompt(terminal);
        Converse(session, prompt);
        if (session.Unsaved.Holds(session.State))
            Remark(terminal, "The model is not saved; next time, recover brings it back.");
        return ExitCode.Success;
    }

    /// <summary>Ctrl+C ends a script, after the solve that it stopped has been reported.</summary>
    private static void RunScript(Session session)
    {
        var interpreter = new Interpreter(session);
        using var script = new ScriptReader(session.Terminal.OpenInput());
        while (!session.HasEnded && !session.Terminal.Interrupts.End() && script.ReadLine() is { } line)
            interpreter.Feed(line);
        interpreter.Finish();
    }

    private static void Converse(Session session, IPrompt prompt)
    {
        Terminal terminal = session.Terminal;
        var interpreter = new Interpreter(session);
        session.Confirm = question =>
        {
            terminal.Output.Write(SafeText.Escape(question) + " [y/N] ");
            terminal.Output.Flush();
            return prompt.ReadReply()?.Trim().ToUpperInvariant() is "Y" or "YES";
        };
        while (!session.HasEnded && !terminal.Interrupts.IsTerminating && prompt.Read() is { } text)
        {
            if (!interpreter.Enter(text))
                Remark(terminal, prompt.Offer(text.Trim())
                    ? "Nothing has changed. Mend the text, or press Ctrl+C."
                    : "Nothing has changed.");
            terminal.Interrupts.End();
        }
    }

    private static void Remark(Terminal terminal, string text)
    {
        Prose.Write(terminal, terminal.OutputPalette.Faint(text));
        terminal.Output.Flush();
    }
}
