using System.Diagnostics;

namespace Pincer.Cli.Reports;

/// <summary>One line on the screen that long work redraws, and that is gone when the work ends.</summary>
internal sealed class ProgressLine(Terminal terminal, int starts = 1) : IProgress<SolveProgress>, IDisposable
{
    private const double QuietSeconds = 0.5, RedrawSeconds = 0.1;
    private readonly Lock gate = new();
    private readonly long began = Stopwatch.GetTimestamp();
    private double nextDraw = QuietSeconds;
    private int width;

    public void Report(SolveProgress value) => Show(value.Search is { } search ? Bracket(search) :
        (starts > 1
            ? $"{Numbers.Whole(value.StartsDone)}/{Numbers.Whole(starts)} starts  "
            : $"step {Numbers.Whole(value.Step)}  ")
        + $"iteration {Numbers.Whole(value.Iterations)}  objective {Numbers.Round(value.Objective, 7)}"
        + $"  violation {Numbers.Round(value.Violation, 2)}");

    public void Show(string text)
    {
        lock (gate)
        {
            double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
            if (!terminal.ShowsProgress || seconds < nextDraw)
                return;
            nextDraw = seconds + RedrawSeconds;

            // A line that wrapped could not be drawn over.
            int room = Console.WindowWidth is > 10 and var columns ? columns - 1 : 79;
            text = SafeText.Shorten($"{Numbers.Whole((long)seconds)} s  {text}", room);
            terminal.Error.Write("\r" + text.PadRight(width));
            width = text.Length;
        }
    }

    /// <summary>Makes way for a line of results.</summary>
    public void Erase()
    {
        lock (gate)
        {
            // Two more columns cover the terminal's own echo of Ctrl+C.
            if (width > 0)
                terminal.Error.Write("\r" + new string(' ', width + 2) + "\r");
            width = 0;
        }
    }

    private static string Bracket(SearchStep step)
    {
        double gap = Math.Abs(step.Best - step.Bound) / Math.Max(Math.Abs(step.Best), Math.Abs(step.Bound));
        return $"{Numbers.Whole(step.Nodes)} regions  best {Known(step.Best)}  bound {Known(step.Bound)}"
            + (double.IsFinite(gap) ? $"  gap {Numbers.Round(100 * gap, 2)}%" : "");

        static string Known(double value) => double.IsFinite(value) ? Numbers.Round(value, 7) : "none";
    }

    public void Dispose()
    {
        lock (gate)
        {
            nextDraw = double.PositiveInfinity;
            Erase();
        }
    }
}
