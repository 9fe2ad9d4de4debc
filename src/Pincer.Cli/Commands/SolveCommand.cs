using System.CommandLine;
using System.Diagnostics;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Commands;

/// <summary><c>pincer solve</c>: each model in turn and afresh, whatever became of those before.</summary>
internal sealed class SolveCommand : ToolCommand
{
    private readonly ModelFlags models;
    private readonly ResultFlags results;
    private readonly MethodFlags method;

    public SolveCommand() : base("solve", "Solve each model, and report its optimum with a bracket")
    {
        models = new ModelFlags(this);
        results = new ResultFlags(this);
        method = new MethodFlags(this);
    }

    public override string Examples => """
        pincer solve model.opt
        pincer solve -e "minimize x + y; x^2 + y^2 <= 1" --plot disc.svg
        pincer solve model.opt --set cap=12 --output answer.csv
        pincer solve model.opt --shift 0.01 --search bisection --trace
        pincer solve models/*.opt --json --time-limit 10
        """;

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        Presentation presentation = results.Read(parsed);
        SolverOptions options = method.Read(parsed) with { Trace = presentation.Trace || presentation.Plot is not null };
        ReadOptions reading = models.Options(parsed) with { TimeLimit = options.TimeLimit };
        List<ModelInput> inputs = models.Inputs(parsed, terminal);
        if (inputs.Count > 1 && (presentation.Sheet ?? presentation.Plot) is not null)
            throw new UsageException("--output and --plot take one model at a time");
        return SolveAll(terminal, inputs, reading, options, presentation);
    }

    /// <summary>Returns the worst exit code.</summary>
    public static int SolveAll(Terminal terminal, List<ModelInput> inputs, ReadOptions reading, SolverOptions options, Presentation presentation)
    {
        CancellationToken cancellation = terminal.Interrupts.Begin();
        int worst = ExitCode.Success;
        for (int index = 0; index < inputs.Count; index++)
        {
            ModelInput input = inputs[index];
            if (inputs.Count > 1 && !presentation.Json)
                input.WriteHeading(terminal, isFirst: index == 0);
            try
            {
                Outcome outcome = Solve(terminal, input, reading, options, cancellation);
                presentation.Show(terminal, outcome, options, input.Place);
                worst = Math.Max(worst, ExitCode.Of(outcome.Status));
            }
            catch (Exception fault) when (fault is not UsageException)
            {
                worst = BugReport.Write(terminal, fault, input.Name);
                if (presentation.Json)
                    presentation.Show(terminal, new Outcome(input.Name, SolutionStatus.Stalled, BugReport.Summary(fault)), options, null);
            }
        }

        return worst;
    }

    private static Outcome Solve(Terminal terminal, ModelInput input, ReadOptions reading, SolverOptions options, CancellationToken cancellation)
    {
        long began = Stopwatch.GetTimestamp();
        try
        {
            cancellation.ThrowIfCancellationRequested();
            Problem problem = input.Read(reading, cancellation);
            using ProgressLine? progress = terminal.ShowsProgress ? new ProgressLine(terminal, options.Starts) : null;
            TimeSpan? left = options.TimeLimit - Stopwatch.GetElapsedTime(began);
            options = options with { TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left, Progress = progress };
            return Outcome.Of(input.Name, problem.Solve(options, cancellation));
        }
        catch (FormulaException fault)
        {
            return Outcome.Refused(input.Name, fault.Diagnostics) with { LoadTime = Stopwatch.GetElapsedTime(began) };
        }
        catch (OperationCanceledException)
        {
            string cause = cancellation.IsCancellationRequested ? "cancelled" : "the time limit passed";
            return new Outcome(input.Name, SolutionStatus.Limit, cause + " before the model was read") { LoadTime = Stopwatch.GetElapsedTime(began) };
        }
        catch (OutOfMemoryException)
        {
            return new Outcome(input.Name, SolutionStatus.Limit, "the memory ran out") { LoadTime = Stopwatch.GetElapsedTime(began) };
        }
    }
}
