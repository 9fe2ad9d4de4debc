using System.Runtime.CompilerServices;
using Pincer.Cli.Reports;

namespace Pincer.Cli;

/// <summary>
/// Most of a small solve's time goes in loading code on its first call. While the main thread loads the reader, a spare core
/// loads what comes after it.
/// </summary>
internal static class WarmUp
{
    public static void Begin(string[] arguments)
    {
        if (RuntimeFeature.IsDynamicCodeCompiled && arguments is ["solve", ..] && Environment.ProcessorCount > 1)
            new Thread(Rehearse) { IsBackground = true }.Start();
    }

    // Every public way to the solver leads through a front end, so a thread that took one would only keep pace with the main one.
    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "Rehearse")]
    public static extern bool RehearseSolver(Problem? owner);

    private static void Rehearse()
    {
        _ = RehearseSolver(null);
        var nowhere = new Terminal(() => Stream.Null, TextWriter.Null, TextWriter.Null);
        Prose.Write(nowhere, SafeText.Escape(Numbers.Down(0.1, Numbers.BracketDigits) + Numbers.Value(0.1)));
    }
}
