using System.CommandLine;
using Pincer.Cli.Files;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Commands;

/// <summary>The flags of a sweep, which the command line and the REPL share.</summary>
internal sealed class SweepFlags
{
    private readonly Option<string[]> over = new("--over") { HelpName = "RANGE" };
    private readonly Option<string> output = new("--output") { HelpName = "FILE.csv" };
    private readonly Option<string> plot = new("--plot") { HelpName = "FILE.svg" };
    private readonly MethodFlags method;

    public SweepFlags(Command command)
    {
        over.Description = SweepRanges.Forms + "; several make a grid";
        output.Description = "Save the rows instead of printing them";
        plot.Description = "Draw the optimum against the first name";
        command.Options.Add(over);
        command.Options.Add(output);
        command.Options.Add(plot);
        method = new MethodFlags(command);
    }

    public SolverOptions Options(ParseResult parsed) => method.Read(parsed);

    /// <param name="parsed">The arguments.</param>
    /// <param name="problem">What is swept, whose names head a file of cases.</param>
    /// <param name="inputs">The files that the problem rests on.</param>
    /// <param name="bareRanges">Any that were given without <c>--over</c>.</param>
    public SweepReport Read(ParseResult parsed, Problem problem, IEnumerable<string> inputs, params string[] bareRanges)
    {
        string[] ranges = [.. bareRanges, .. parsed.GetValue(over) ?? []];
        var sweep = new SweepReport(SweepRanges.Read(ranges, problem), Options(parsed))
        {
            Sheet = ResultFlags.Destination(output, parsed),
            Plot = ResultFlags.Destination(plot, parsed),
        };
        OutputFile.CheckApart([sweep.Sheet, sweep.Plot], inputs.Concat(ranges));
        return sweep;
    }
}
