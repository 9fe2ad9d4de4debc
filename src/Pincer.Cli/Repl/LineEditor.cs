using PrettyPrompt;
using PrettyPrompt.Consoles;
using PrettyPrompt.Highlighting;

namespace Pincer.Cli.Repl;

/// <summary>The prompt with editing, history, completion and colour.</summary>
internal sealed class LineEditor : IDisposable
{
    public const int LeastWidth = 20, LeastHeight = 5;
    private readonly Prompt prompt;

    public LineEditor(Session session)
    {
        // Only Tab completes: Enter after a name that begins a longer word must enter the name.
        var keys = new KeyBindings(
            commitCompletion: new KeyPressPatterns(new KeyPressPattern(ConsoleKey.Tab)),
            triggerCompletionList: new KeyPressPatterns(new KeyPressPattern(ConsoleModifiers.Control, ConsoleKey.Spacebar)));
        var configuration = new PromptConfiguration(keys, new FormattedString("> "), maxCompletionItemsCount: 8);
        prompt = new Prompt(HistoryFile(), new EditorCallbacks(session), new PasteAwareConsole(), configuration);
    }

    /// <summary>Whether Enter should open another line. An empty one ends the text whatever it lacks.</summary>
    public static bool AwaitsMore(string text) =>
        !text.TrimEnd(' ').EndsWith('\n') && ReplCommands.Match(text[(text.LastIndexOf('\n') + 1)..], _ => false) is null
            && ModelText.IsUnfinished(text);

    /// <summary>What was entered: empty after Ctrl+C, and null after Ctrl+D.</summary>
    public string? Read()
    {
        PromptResult result = prompt.ReadLineAsync().GetAwaiter().GetResult();
        return result is KeyPressCallbackResult ? null : result.IsSuccess ? result.Text : "";
    }

    public void Dispose() => prompt.DisposeAsync().AsTask().GetAwaiter().GetResult();

    /// <summary>Where history is kept, or null if it is turned off or cannot be written.</summary>
    private static string? HistoryFile()
    {
        string folder = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        string path = Environment.GetEnvironmentVariable("PINCER_HISTORY")
            ?? (folder == "" ? "" : Path.Combine(folder, "pincer", "history"));
        if (path == "")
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
