using Pincer.Cli.Files;
using Pincer.Cli.Reports;
using PrettyPrompt;
using PrettyPrompt.Consoles;
using PrettyPrompt.Highlighting;

namespace Pincer.Cli.Repl;

/// <summary>The prompt with editing, history, completion and colour.</summary>
internal sealed class LineEditor : IPrompt
{
    public const int LeastWidth = 20, LeastHeight = 5;

    // An editor that fails so often without one line entered has lost its terminal.
    private const int MostFailures = 100;

    private readonly Terminal terminal;
    private readonly PasteAwareConsole console = new();
    private readonly EditorCallbacks callbacks;
    private readonly Prompt prompt;

    public LineEditor(Session session)
    {
        // Only Tab completes: Enter after a name that begins a longer word must enter the name.
        var keys = new KeyBindings(
            commitCompletion: new KeyPressPatterns(new KeyPressPattern(ConsoleKey.Tab)),
            triggerCompletionList: new KeyPressPatterns(new KeyPressPattern(ConsoleModifiers.Control, ConsoleKey.Spacebar)));
        var configuration = new PromptConfiguration(keys, new FormattedString("> "), maxCompletionItemsCount: 8);
        (terminal, callbacks) = (session.Terminal, new EditorCallbacks(session));
        prompt = new Prompt(HistoryFile(), callbacks, console, configuration);
    }

    /// <summary>Whether Enter should open another line. An empty one ends the text whatever it lacks.</summary>
    public static bool AwaitsMore(string text) =>
        !text.TrimEnd(' ').EndsWith('\n') && ReplCommands.Match(text[(text.LastIndexOf('\n') + 1)..], _ => false) is null
            && ModelText.IsUnfinished(text);

    /// <summary>What was entered: empty after Ctrl+C, and null after Ctrl+D.</summary>
    public string? Read()
    {
        for (int failures = 1; ; failures++)
        {
            try
            {
                PromptResult result = prompt.ReadLineAsync().GetAwaiter().GetResult();
                return result is KeyPressCallbackResult ? null : result.IsSuccess ? result.Text : "";
            }
            catch (Exception fault) when (failures < MostFailures)
            {
                terminal.Output.WriteLine();
                DiagnosticReport.WriteError(terminal, callbacks.WasClipboardKey
                    ? "the clipboard cannot be reached from here; use the terminal's own keys, such as Ctrl+Shift+V"
                    : "the line editor failed: " + fault.Message.Split('\n')[0]);
                Offer(callbacks.LastText);
            }
        }
    }

    public string? ReadReply()
    {
        ConsoleKeyInfo key = ((IConsole)console).ReadKey(intercept: true);
        string reply = "";
        for (; key.Key != ConsoleKey.Enter && !char.IsControl(key.KeyChar); key = ((IConsole)console).ReadKey(intercept: true))
        {
            reply += key.KeyChar;
            terminal.Output.Write(key.KeyChar);
            terminal.Output.Flush();
        }

        terminal.Output.WriteLine();
        return key.Key == ConsoleKey.Enter ? reply : null;
    }

    public bool Offer(string text)
    {
        callbacks.Offered = text;
        console.Inject(EditorCallbacks.OfferKey);
        return true;
    }

    public void Dispose() => prompt.DisposeAsync().AsTask().GetAwaiter().GetResult();

    /// <summary>Where history is kept, or null if it is turned off or cannot be written.</summary>
    private static string? HistoryFile()
    {
        if (UserFiles.History is not { } path)
            return null;
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.AppendAllText(path, "");
            return path;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
