using System.CommandLine;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Commands;

/// <summary><c>pincer sweep</c>.</summary>
internal sealed class SweepCommand : ToolCommand
{
    private readonly ModelFlags models;
    private readonly SweepFlags sweep;

    public SweepCommand() : base("sweep", "Solve a model for many values of its parameters, a CSV row for each")
    {
        models = new ModelFlags(this);
        sweep = new SweepFlags(this);
    }

    public override string Examples => """
        pincer sweep portfolio.opt --over risk=0.01:0.1:0.005 --plot frontier.svg
        pincer sweep portfolio.opt --over aversion=1,2,5,10 --plot front.svg --x risk --y gain
        pincer sweep beam.opt --over load=1000,2000,5000 --over length=10:20:2
        pincer sweep diet.opt --over cases.csv --output results.csv
        """;

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        ModelInput input = models.OnlyInput(parsed, terminal);
        try
        {
            ReadOptions reading = models.Options(parsed) with { TimeLimit = sweep.Options(parsed).TimeLimit };
            CancellationToken cancellation = terminal.Interrupts.Begin();
            Problem problem = input.Read(reading, cancellation);
            return sweep.Read(parsed, problem, input.Files(problem)).Run(terminal, problem, cancellation);
        }
        catch (OperationCanceledException)
        {
            string cause = terminal.Interrupts.End() ? "cancelled" : "the time limit passed";
            terminal.Error.WriteLine($"limit: {cause} before the model was read");
            return ExitCode.NotOptimal;
        }
        catch (FormulaException fault)
        {
            DiagnosticReport.Write(terminal, fault.Diagnostics, input.Place);
            return ExitCode.BadInput;
        }
    }
}
