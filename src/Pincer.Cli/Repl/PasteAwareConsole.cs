using PrettyPrompt.Consoles;

namespace Pincer.Cli.Repl;

/// <summary>
/// PrettyPrompt takes keys that arrive together for pasted text: it drops the editing keys among them, and a last Enter only
/// opens a line. Keys typed during a solve or over a slow link arrive together too, so this hands such keys over singly.
/// </summary>
internal sealed class PasteAwareConsole : SystemConsole, IConsole
{
    private ConsoleKeyInfo? next, injected;
    private bool lastWasText;

    bool IConsole.KeyAvailable
    {
        get
        {
            next ??= KeyAvailable ? ReadKey(intercept: true) : null;
            return lastWasText && next is { } key && IsText(key);
        }
    }

    ConsoleKeyInfo IConsole.ReadKey(bool intercept)
    {
        if (injected is { } own)
        {
            (injected, lastWasText) = (null, false);
            return own;
        }

        ConsoleKeyInfo key = next ?? ReadKey(intercept);
        next = null;
        lastWasText = IsText(key);
        return key;
    }

    /// <summary>Has a key come before any that are typed.</summary>
    public void Inject(ConsoleKeyInfo key) => injected = key;

    // An escape sequence that .NET does not know must stay in one piece, for PrettyPrompt to read.
    private bool IsText(ConsoleKeyInfo key) =>
        key.Key is ConsoleKey.Enter or ConsoleKey.Tab
            ? KeyAvailable
            : key.Key == ConsoleKey.Escape || !char.IsControl(key.KeyChar);
}
