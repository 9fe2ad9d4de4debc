using System.Runtime.CompilerServices;
using Pincer.Cli.Reports;

namespace Pincer.Cli;

/// <summary>
/// Most of a small solve's time goes in loading code on its first call. While the main thread opens its streams and the model,
/// a spare core makes the first calls of the reader and the solver, on a toy problem whose answer is dropped.
/// </summary>
internal static class WarmUp
{
    public static void Begin(string[] arguments)
    {
        if (!RuntimeFeature.IsDynamicCodeCompiled || arguments is not ["solve", ..] || Environment.ProcessorCount == 1)
            return;
        new Thread(RehearseSolve) { IsBackground = true }.Start();
        RehearseReport();
    }

    private static void RehearseSolve() => Problem.Parse("min x; x^2 <= 2").Solve();

    // The main thread would else catch up with the spare one, and wait.
    private static void RehearseReport()
    {
        var terminal = new Terminal(() => Stream.Null, TextWriter.Null, TextWriter.Null);
        Prose.Write(terminal, SafeText.Escape(Numbers.Down(0.1, Numbers.BracketDigits) + Numbers.Value(0.1)));
    }
}
