using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using Pincer.Cli.Files;

namespace Pincer.Cli;

/// <summary>Turns Ctrl+C, and a request to terminate, into the cancellation of the work in hand.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The handlers last as long as the process, and the sources have no timers.")]
internal sealed class Interrupts(bool listens)
{
    // timeout(1) signals a process and then its group, so that one request arrives twice.
    private const int EchoMilliseconds = 100;

    private readonly Lock gate = new();
    private PosixSignalRegistration[]? registrations;
    private long echoesUntil;
    private volatile CancellationTokenSource? current;
    private volatile bool isTerminating;

    /// <summary>Whether the process outlives a Ctrl+C that has nothing left to cancel, as a REPL must.</summary>
    public bool KeepsRunning { get; set; }

    /// <summary>Whether the process was asked to end, which even a REPL does once the work in hand is put away.</summary>
    public bool IsTerminating => isTerminating;

    /// <summary>Begins a piece of work, and returns the token that the next signal cancels.</summary>
    public CancellationToken Begin()
    {
        current = new CancellationTokenSource();
        if (listens)
        {
            registrations ??=
            [
                PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
                PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
                PosixSignalRegistration.Create(PosixSignal.SIGHUP, Handle),
            ];
        }

        return current.Token;
    }

    /// <summary>Ends the work in hand, so that signals are the system's again; true if it was cancelled.</summary>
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

    private void Handle(PosixSignalContext context)
    {
        lock (gate)
        {
            isTerminating |= context.Signal != PosixSignal.SIGINT;
            bool isEcho = Environment.TickCount64 < echoesUntil;
            bool cancels = !isEcho && Raise();
            echoesUntil = cancels ? Environment.TickCount64 + EchoMilliseconds : echoesUntil;
            context.Cancel = isEcho || cancels || (KeepsRunning && !isTerminating);
        }

        if (!context.Cancel)
            OutputFile.StopWriting();
    }
}
