using System.Diagnostics;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Commands;

/// <summary>Solves models in turn and afresh, whatever became of those before.</summary>
internal sealed class Batch(Terminal terminal, ReadOptions reading, SolverOptions options, Presentation presentation)
{
    // Beyond this a model's arrays are freed before the next is read, which then reuses their pages.
    private const long MostBytesToKeep = 32_000_000;

    /// <summary>
    /// Runs <c>solve FILE... [--json]</c>, or returns null for any other arguments. Loading the flag parser would take longer
    /// than solving a small model does.
    /// </summary>
    public static int? RunIfPlain(string[] arguments, Terminal terminal)
    {
        if (arguments is not ["solve", ..])
            return null;
        List<ModelInput> inputs = [];
        bool json = false;
        for (int index = 1; index < arguments.Length; index++)
        {
            if (arguments[index] == "--json")
                json = true;
            else if (arguments[index] is [] or ['-', ..])
                return null;
            else
                inputs.Add(new ModelInput(arguments[index]));
        }

        return inputs.Count == 0 ? null : new Batch(terminal, new(), UsualOptions.Solve, new() { Json = json }).Run(inputs);
    }

    /// <summary>Returns the worst exit code.</summary>
    public int Run(List<ModelInput> inputs)
    {
        CancellationToken cancellation = terminal.Interrupts.Begin();
        int worst = ExitCode.Success;
        for (int index = 0; index < inputs.Count && !terminal.IsOutputLost; index++)
        {
            ModelInput input = inputs[index];
            if (inputs.Count > 1 && !presentation.Json)
                input.WriteHeading(terminal, isFirst: index == 0);
            try
            {
                if (GC.GetTotalMemory(forceFullCollection: false) > MostBytesToKeep)
                    GC.Collect();
                Outcome outcome = Solve(input, cancellation);
                presentation.Show(terminal, outcome, options, input.Place);
                worst = Math.Max(worst, ExitCode.Of(outcome.Status));
            }
            catch (Exception fault) when (fault is not (UsageException or IOException or OutOfMemoryException))
            {
                worst = BugReport.Write(terminal, fault, input.Name);
                if (presentation.Json)
                    terminal.Output.WriteLine(JsonReport.Of(new(input.Name, SolutionStatus.Stalled, BugReport.Summary(fault))));
            }
        }

        return worst;
    }

    private Outcome Solve(ModelInput input, CancellationToken cancellation)
    {
        long began = Stopwatch.GetTimestamp();
        Outcome unsolved;
        try
        {
            cancellation.ThrowIfCancellationRequested();
            Problem problem = input.Read(reading, cancellation);
            if ((presentation.Sheet ?? presentation.Plot) is not null)
                presentation.CheckApartFrom(input.Files(problem));
            using ProgressLine? progress = terminal.ShowsProgress ? new ProgressLine(terminal, options.Starts) : null;
            TimeSpan? left = options.TimeLimit - Stopwatch.GetElapsedTime(began);
            SolverOptions remaining = options with
            {
                TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left,
                Progress = progress,
            };
            return Outcome.Of(input.Name, problem.Solve(remaining, cancellation));
        }
        catch (FormulaException fault)
        {
            unsolved = Outcome.Refused(input.Name, fault.Diagnostics);
        }
        catch (OperationCanceledException)
        {
            string cause = cancellation.IsCancellationRequested ? "cancelled" : "the time limit passed";
            unsolved = new Outcome(input.Name, SolutionStatus.Limit, cause + " before the model was read");
        }
        catch (OutOfMemoryException)
        {
            unsolved = new Outcome(input.Name, SolutionStatus.Limit, "the memory ran out");
        }

        return unsolved with { LoadTime = Stopwatch.GetElapsedTime(began) };
    }
}
