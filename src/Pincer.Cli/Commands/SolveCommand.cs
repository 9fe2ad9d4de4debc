using System.CommandLine;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Commands;

/// <summary><c>pincer solve</c>.</summary>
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
        SolverOptions options = method.Read(parsed, UsualOptions.For(presentation.Trace)) with
        {
            Trace = presentation.Trace || presentation.Plot is not null,
            Sensitivity = presentation.Sensitivity,
        };
        ReadOptions reading = models.Options(parsed) with { TimeLimit = options.TimeLimit };
        List<ModelInput> inputs = models.Inputs(parsed, terminal);
        if (inputs.Count > 1 && (presentation.Sheet ?? presentation.Plot) is not null)
            throw new UsageException("--output and --plot take one model at a time");
        return new Batch(terminal, reading, options, presentation).Run(inputs);
    }
}
