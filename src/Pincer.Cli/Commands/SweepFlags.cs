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
    private readonly Option<string> across = new("--x") { HelpName = "NAME" };
    private readonly Option<string[]> heights = new("--y") { HelpName = "NAME" };
    private readonly MethodFlags method;

    public SweepFlags(Command command)
    {
        over.Description = SweepRanges.Forms + "; several make a grid";
        output.Description = "Save the rows instead of printing them";
        plot.Description = "Draw the objective and the scalar lets against the first name";
        across.Description = "The column or formula along the bottom of the plot";
        heights.Description = "A column or formula to draw against it; may be repeated";
        command.Options.Add(over);
        command.Options.Add(output);
        command.Options.Add(plot);
        command.Options.Add(across);
        command.Options.Add(heights);
        method = new MethodFlags(command);
    }

    public SolverOptions Options(ParseResult parsed) => method.Read(parsed, new());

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
            Across = parsed.GetValue(across),
            Heights = parsed.GetValue(heights) ?? [],
        };
        if (sweep.Plot is null && (sweep.Across is not null || sweep.Heights is not []))
            throw new UsageException("--x and --y choose the axes of a plot; add --plot FILE.svg");
        OutputFile.CheckApart([sweep.Sheet, sweep.Plot], inputs.Concat(ranges));
        return sweep;
    }
}
