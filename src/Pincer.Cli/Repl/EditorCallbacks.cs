using System.Text.RegularExpressions;
using PrettyPrompt;
using PrettyPrompt.Completion;
using PrettyPrompt.Consoles;
using PrettyPrompt.Documents;
using PrettyPrompt.Highlighting;

namespace Pincer.Cli.Repl;

/// <summary>Teaches the line editor the language: colours, completions, and when a statement is whole.</summary>
internal sealed partial class EditorCallbacks(Session session) : PromptCallbacks
{
    private readonly HashSet<string> keywords = new(ModelText.Keywords, StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> functions = new(ModelText.Functions, StringComparer.OrdinalIgnoreCase);
    private bool isListOpen;

    /// <summary>A key that no keyboard sends, which types <see cref="Offered"/>.</summary>
    public static ConsoleKeyInfo OfferKey => new('\0', ConsoleKey.F24, shift: false, alt: false, control: false);

    public string Offered { get; set; } = "";

    /// <summary>What stood at the prompt when the last key was pressed.</summary>
    public string LastText { get; private set; } = "";

    /// <summary>Whether that key cuts, copies or pastes, which on Linux needs a program that may be missing.</summary>
    public bool WasClipboardKey { get; private set; }

    protected override IEnumerable<(KeyPressPattern Pattern, KeyPressCallbackAsync Callback)> GetKeyPressCallbacks() =>
    [
        (new KeyPressPattern(ConsoleModifiers.Control, ConsoleKey.D),
            (text, _, _) => Task.FromResult(text == "" ? new KeyPressCallbackResult("", null) : null)),
    ];

    protected override Task<KeyPress> TransformKeyPressAsync(
        string text, int caret, KeyPress keyPress, CancellationToken cancellationToken)
    {
        ConsoleKeyInfo key = keyPress.ConsoleKeyInfo;
        LastText = text;
        WasClipboardKey = key.Modifiers != 0
            && key.Key is ConsoleKey.V or ConsoleKey.X or ConsoleKey.C or ConsoleKey.Insert or ConsoleKey.Delete;
        if (key == OfferKey)
            keyPress = Typing(Offered);
        else if (key is { Key: ConsoleKey.Enter, Modifiers: 0 } && LineEditor.AwaitsMore(text))
            keyPress = new KeyPress(new ConsoleKeyInfo('\n', ConsoleKey.Enter, shift: true, alt: false, control: false));
        else if (key is { Key: ConsoleKey.Tab, Modifiers: 0 } && !isListOpen)
            keyPress = Tab(text, caret);
        return Task.FromResult(keyPress);
    }

    protected override Task<bool> ShouldOpenCompletionWindowAsync(
        string text, int caret, KeyPress keyPress, CancellationToken cancellationToken) =>
        Task.FromResult(false);

    protected override Task CompletionWindowOpenedAsync(string text, int caret, CancellationToken cancellationToken) =>
        Task.FromResult(isListOpen = true);

    protected override Task CompletionWindowClosedAsync(string text, int caret, CancellationToken cancellationToken) =>
        Task.FromResult(isListOpen = false);

    protected override Task<TextSpan> GetSpanToReplaceByCompletionAsync(
        string text, int caret, CancellationToken cancellationToken) =>
        Task.FromResult(TextSpan.FromBounds(Completions.At(session, text, caret).Start, caret));

    protected override Task<IReadOnlyList<CompletionItem>> GetCompletionItemsAsync(
        string text, int caret, TextSpan spanToBeReplaced, CancellationToken cancellationToken) =>
        Task.FromResult<IReadOnlyList<CompletionItem>>(
            [.. Completions.At(session, text, caret).Words.Select(word => new CompletionItem(word))]);

    protected override Task<IReadOnlyCollection<FormatSpan>> HighlightCallbackAsync(
        string text, CancellationToken cancellationToken)
    {
        List<FormatSpan> spans = [];
        foreach (Match token in session.Terminal.OutputPalette.IsColoured ? Token().Matches(text) : Enumerable.Empty<Match>())
        {
            if (Colour(text, token) is { } colour)
                spans.Add(new FormatSpan(token.Index, token.Length, colour));
        }

        return Task.FromResult<IReadOnlyCollection<FormatSpan>>(spans);
    }

    [GeneratedRegex("""#.*|//.*|"[^"\n]*"?|(\d+(\.(?!\.)\d*)?|(?<!\.)\.\d+)([eE][+-]?\d+)?|[\p{L}_][\p{L}\p{Nd}_]*""")]
    private static partial Regex Token();

    private static KeyPress Typing(string text) =>
        new(new ConsoleKeyInfo('\0', ConsoleKey.Insert, shift: true, alt: false, control: false), text);

    /// <summary>As in a shell: types what all the candidates share, and lists them when that is nothing.</summary>
    private KeyPress Tab(string text, int caret)
    {
        (int start, string[] words) = Completions.At(session, text, caret);
        string shared = words.Length == 0
            ? ""
            : words.Aggregate((first, second) => first[..first.AsSpan().CommonPrefixLength(second)]);
        return shared.Length > caret - start
            ? Typing(shared[(caret - start)..])
            : new KeyPress(new ConsoleKeyInfo('\0', ConsoleKey.Spacebar, shift: false, alt: false, control: true));
    }

    private AnsiColor? Colour(string text, Match token)
    {
        bool isCall = text.AsSpan(token.Index + token.Length).StartsWith("(");
        return token.Value[0] switch
        {
            '#' or '/' => AnsiColor.BrightBlack,
            '"' => AnsiColor.Yellow,
            '.' or (>= '0' and <= '9') => AnsiColor.Green,
            _ when text.AsSpan(0, token.Index).Trim(" :").IsEmpty
                && ReplCommands.Match(text, session.Names.Contains) is not null => AnsiColor.Magenta,
            _ when isCall && functions.Contains(token.Value) => AnsiColor.Cyan,
            _ when keywords.Contains(token.Value) && !session.Names.Contains(token.Value) => AnsiColor.BrightBlue,
            _ => null,
        };
    }
}
