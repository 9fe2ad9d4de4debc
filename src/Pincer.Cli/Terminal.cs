using System.Text;
using Pincer.Cli.Files;

namespace Pincer.Cli;

/// <summary>The tool's three streams and what they can show. Tests put strings in their place.</summary>
internal sealed class Terminal(Func<Stream> openInput, TextWriter output, TextWriter error)
{
    private const int NarrowestScreen = 20, PageWidth = 160;

    /// <summary>Results. Buffered: flush it when a result is whole.</summary>
    public TextWriter Output { get; } = output;

    /// <summary>Progress, warnings and errors.</summary>
    public TextWriter Error { get; } = error;

    public Palette OutputPalette { get; init; }

    public Palette ErrorPalette { get; init; }

    /// <summary>Whether <see cref="Error"/> is a screen on which a line can be drawn again.</summary>
    public bool ShowsProgress { get; init; }

    public bool OutputIsScreen { get; init; }

    /// <summary>Whether a person types at <see cref="OpenInput"/> and reads <see cref="Output"/>.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>Whether the screen obeys cursor movement, which line editing needs.</summary>
    public bool CanEditLines { get; init; }

    public Interrupts Interrupts { get; init; } = new(listens: false);

    /// <summary>What <see cref="Output"/> writes to, unless that is a string.</summary>
    public StandardStream? OutputStream { get; init; }

    public StandardStream? ErrorStream { get; init; }

    /// <summary>Whether results reach nobody, so that work which only prints them should stop.</summary>
    public bool IsOutputLost => OutputStream is { IsLost: true };

    /// <summary>Where the REPL keeps models that have not been saved; null for nowhere.</summary>
    public string? UnsavedFolder { get; init; }

    /// <summary>How many columns a line of results may take. A screen may be resized at any time.</summary>
    public int Width =>
        FixedWidth ?? (OutputIsScreen && Console.WindowWidth is >= NarrowestScreen and int columns ? columns : PageWidth);

    /// <summary>How long a person waits for a solve that was not asked for.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(1);

    public int? FixedWidth { get; init; }

    public Stream OpenInput() => openInput();

    public static Terminal OfProcess()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        bool outputIsScreen = !Console.IsOutputRedirected, errorIsScreen = !Console.IsErrorRedirected;
        bool capable = Environment.GetEnvironmentVariable("TERM") != "dumb";
        bool colour = capable && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        if (OperatingSystem.IsWindows() && (outputIsScreen || errorIsScreen))
        {
            Console.OutputEncoding = utf8;

            // The older console host prints escape sequences as they stand.
            colour &= Environment.GetEnvironmentVariable("WT_SESSION") is not null;
        }

        StandardStream results = new(1, outputIsScreen), remarks = new(2, errorIsScreen);
        bool isInteractive = outputIsScreen && !Console.IsInputRedirected;
        var output = new StreamWriter(results, utf8, 1 << 14);
        var error = new StreamWriter(remarks, utf8) { AutoFlush = true };
        return new Terminal(() => new StandardStream(0, isInteractive), output, error)
        {
            OutputPalette = new Palette(colour && outputIsScreen),
            ErrorPalette = new Palette(colour && errorIsScreen),
            ShowsProgress = capable && errorIsScreen,
            OutputIsScreen = outputIsScreen,
            IsInteractive = isInteractive,
            OutputStream = results,
            ErrorStream = remarks,
            UnsavedFolder = isInteractive ? UserFiles.Unsaved : null,
            CanEditLines = capable && errorIsScreen,
            Interrupts = new Interrupts(listens: true),
        };
    }
}
