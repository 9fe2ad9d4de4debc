using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Pincer.Cli;

/// <summary>Turns Ctrl+C into the cancellation of the work in hand.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The handler lasts as long as the process, and the sources have no timers.")]
internal sealed class Interrupts(bool listens)
{
    private PosixSignalRegistration? registration;
    private volatile CancellationTokenSource? current;

    /// <summary>Whether the process outlives a Ctrl+C that has nothing left to cancel, as a REPL must.</summary>
    public bool KeepsRunning { get; set; }

    /// <summary>Begins a piece of work, and returns the token that the next Ctrl+C cancels.</summary>
    public CancellationToken Begin()
    {
        current = new CancellationTokenSource();
        if (listens)
            registration ??= PosixSignalRegistration.Create(
                PosixSignal.SIGINT, context => context.Cancel = Raise() || KeepsRunning);
        return current.Token;
    }

    /// <summary>Ends the work in hand, so that Ctrl+C is the system's again; true if it was cancelled.</summary>
    public bool End()
    {
        bool wasCancelled = current is { IsCancellationRequested: true };
        current = null;
        return wasCancelled;
    }

    /// <summary>Cancels the work in hand; false if that was already asked for.</summary>
    public bool Raise()
    {
        if (current is not { IsCancellationRequested: false } source)
            return false;
        source.Cancel();
        return true;
    }
}
