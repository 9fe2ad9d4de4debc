using System.CommandLine;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Commands;

/// <summary><c>pincer check</c>. A model that is not convex is no fault, so only bad input fails.</summary>
internal sealed class CheckCommand : ToolCommand
{
    private readonly ModelFlags models;

    public CheckCommand() : base("check", "Show a model as it was read, its size, and each formula's curvature") =>
        models = new ModelFlags(this);

    public override string Examples => """
        pincer check model.opt
        pincer check -e "min x^2 - 2xy; x + y <= 1"
        """;

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        ReadOptions reading = models.Options(parsed);
        List<ModelInput> inputs = models.Inputs(parsed, terminal);
        int worst = ExitCode.Success;
        for (int index = 0; index < inputs.Count; index++)
        {
            ModelInput input = inputs[index];
            if (inputs.Count > 1)
                input.WriteHeading(terminal, isFirst: index == 0);
            try
            {
                Problem problem = input.Read(reading, CancellationToken.None);
                DiagnosticReport.Write(terminal, problem.Warnings, input.Place);
                CheckReport.Write(terminal, problem, CancellationToken.None);
            }
            catch (FormulaException fault)
            {
                DiagnosticReport.Write(terminal, fault.Diagnostics, input.Place);
                worst = ExitCode.BadInput;
            }
        }

        return worst;
    }
}
