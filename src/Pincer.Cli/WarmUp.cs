using System.Runtime.CompilerServices;

namespace Pincer.Cli;

/// <summary>
/// Most of a small solve's time goes in loading code on its first call. While the main thread reads the model, a spare core
/// makes the first calls of the solver, on a toy problem whose answer is dropped.
/// </summary>
internal static class WarmUp
{
    public static void Begin(string[] arguments)
    {
        if (RuntimeFeature.IsDynamicCodeCompiled && arguments is ["solve", ..] && Environment.ProcessorCount > 1)
            new Thread(Rehearse) { IsBackground = true }.Start();
    }

    private static void Rehearse()
    {
        Formula x = Formula.Variable("x");
        Problem.Minimize(x).SubjectTo(x * x <= 1).Solve();
    }
}
