using System.CommandLine;
using Pincer.Cli.Files;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Commands;

/// <summary>The flags that say how a solution is shown and saved.</summary>
internal sealed class ResultFlags
{
    private readonly Option<bool> json = new("--json")
    {
        Description = "Print one line of JSON for each model",
        Arity = ArgumentArity.Zero,
    };
    private readonly Option<bool> trace = new("--trace")
    {
        Description = "Show each step of the method",
        Arity = ArgumentArity.Zero,
    };
    private readonly Option<bool> sensitivity = new("--sensitivity")
    {
        Description = "For a linear model: reduced costs, and how far costs and right sides may move",
        Arity = ArgumentArity.Zero,
    };
    private readonly Option<string> output = new("--output")
    {
        HelpName = "FILE.csv",
        Description = "Save the whole answer as a sheet",
    };
    private readonly Option<string> plot = new("--plot")
    {
        HelpName = "FILE.svg",
        Description = "Draw the answer",
    };

    public ResultFlags(Command command)
    {
        command.Options.Add(json);
        command.Options.Add(trace);
        command.Options.Add(sensitivity);
        command.Options.Add(output);
        command.Options.Add(plot);
    }

    public Presentation Read(ParseResult parsed) => new()
    {
        Json = parsed.GetResult(json) is { Implicit: false },
        Trace = parsed.GetResult(trace) is { Implicit: false },
        Sensitivity = parsed.GetResult(sensitivity) is { Implicit: false },
        Sheet = Destination(output, parsed),
        Plot = Destination(plot, parsed),
    };

    /// <summary>The path that a flag names, if it can be written and is not a model given by mistake.</summary>
    public static string? Destination(Option<string> flag, ParseResult parsed)
    {
        if (parsed.GetValue(flag) is not { } path)
            return null;
        if (path.StartsWith('-') || Path.GetExtension(path).ToUpperInvariant() is ".OPT" or ".NL" or ".MPS")
            throw new UsageException($"{flag.Name} takes the {flag.HelpName} to write, not '{path}'");
        OutputFile.Check(path);
        return path;
    }
}
