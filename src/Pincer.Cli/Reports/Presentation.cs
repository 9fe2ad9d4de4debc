using Pincer.Cli.Files;
using Pincer.Cli.Plots;

namespace Pincer.Cli.Reports;

/// <summary>How an outcome is shown and saved. The default is the report for people.</summary>
internal sealed record Presentation
{
    public bool Json { get; init; }

    public bool Trace { get; init; }

    public bool Sensitivity { get; init; }

    /// <summary>Where to save the answer as CSV.</summary>
    public string? Sheet { get; init; }

    /// <summary>Where to draw it as SVG.</summary>
    public string? Plot { get; init; }

    /// <summary>Refuses, before any solving, to write over a file that the model reads.</summary>
    public void CheckApartFrom(IEnumerable<string> inputs) => OutputFile.CheckApart([Sheet, Plot], inputs);

    /// <param name="terminal">Where to write.</param>
    /// <param name="outcome">What to write.</param>
    /// <param name="options">What the solve ran with.</param>
    /// <param name="place">What diagnostics call the model.</param>
    public void Show(Terminal terminal, Outcome outcome, SolverOptions options, string? place)
    {
        DiagnosticReport.Write(terminal, outcome.Errors, place);
        DiagnosticReport.Write(terminal, outcome.Warnings, place);
        if (Json)
            terminal.Output.WriteLine(JsonReport.Of(outcome));
        else
            WriteReport(terminal, outcome, options);
        terminal.Output.Flush();
        if (Sheet is not null || Plot is not null)
            Save(terminal, outcome.Solution, options.TimeLimit - outcome.LoadTime - outcome.Solution?.SolveTime);
    }

    private void WriteReport(Terminal terminal, Outcome outcome, SolverOptions options)
    {
        if (outcome.Status == SolutionStatus.Invalid)
        {
            if (outcome.Errors.Count == 0)
                DiagnosticReport.WriteError(terminal, outcome.Message);
        }
        else if (outcome.Solution is not { } solution)
        {
            terminal.Output.WriteLine(terminal.OutputPalette.Doubtful(FixedWords.Of(outcome.Status)) + ": " + outcome.Message);
        }
        else
        {
            if (Trace)
            {
                StepsReport.Write(terminal, solution, options);
                terminal.Output.WriteLine();
            }

            SolutionReport.Write(terminal, solution, options.Tolerance);
        }
    }

    private void Save(Terminal terminal, Solution? solution, TimeSpan? timeLeft)
    {
        if (solution is not { HasPoint: true })
        {
            terminal.Error.WriteLine("no file was written, since there is no point to show");
            return;
        }

        if (Sheet is not null)
            SolutionCsv.Save(Sheet, solution);
        if (Plot is not null)
            SolutionPlot.Save(Plot, solution, timeLeft, terminal.Interrupts.Begin());
    }
}
