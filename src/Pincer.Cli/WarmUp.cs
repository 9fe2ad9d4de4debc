using System.Runtime.CompilerServices;

namespace Pincer.Cli;

/// <summary>
/// Most of a small solve's time goes in loading code on its first call. While the main thread opens its streams and the model,
/// a spare core makes the first calls of the reader and the solver, on a toy problem whose answer is dropped.
/// </summary>
internal static class WarmUp
{
    public static void Begin(string[] arguments)
    {
        if (RuntimeFeature.IsDynamicCodeCompiled && arguments is ["solve", ..] && Environment.ProcessorCount > 1)
            new Thread(Rehearse) { IsBackground = true }.Start();
    }

    private static void Rehearse() => Problem.Parse("min (x - 3)^2 + y; x^2 + 2*y^2 <= 2").Solve();
}
