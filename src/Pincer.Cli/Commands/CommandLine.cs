using System.CommandLine;
using System.CommandLine.Help;
using Pincer.Cli.Ampl;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Commands;

/// <summary>Finds the command that the arguments name, runs it, and turns whatever goes wrong into an exit code.</summary>
internal static class CommandLine
{
    private const string Examples = """
        pincer
        pincer solve -e "minimize (x - 2)^2 + (y - 1)^2 subject to x^2 + y^2 <= 1"
        pincer solve model.opt --json
        pincer sweep model.opt --over cap=0:10:0.5 --plot cap.svg
        pincer solve --help
        pincer STUB.nl -AMPL      (as Pyomo, JuMP and AMPL call it)
        pincer -v                 (the version)
        """;

    public static int Run(string[] arguments, Terminal terminal)
    {
        int code = RunGuarded(arguments is ["--version"] ? ["-v"] : arguments, terminal);
        terminal.Output.Flush();
        if (terminal.OutputStream?.Failure is { } cause)
            DiagnosticReport.WriteError(terminal, "cannot write to standard output: " + cause);
        return (terminal.OutputStream?.Failure ?? terminal.ErrorStream?.Failure) is null
            ? code
            : Math.Max(code, ExitCode.BadInput);
    }

    private static int RunGuarded(string[] arguments, Terminal terminal)
    {
        try
        {
            return AmplMode.IsAsked(arguments)
                ? AmplMode.Run(arguments, Environment.GetEnvironmentVariable("pincer_options"), terminal)
                : Batch.RunIfPlain(arguments, terminal) ?? Dispatch(arguments, terminal);
        }
        catch (Exception fault)
        {
            return FailureReport.Write(terminal, fault);
        }
    }

    private static int Dispatch(string[] arguments, Terminal terminal)
    {
        arguments = arguments is [] ? ["repl"] : arguments is ["help", .. var topic] ? [.. topic, "--help"] : arguments;
        Command root = Root(onlySolve: arguments[0] == "solve");
        if (arguments is [CompletionCommand.Query, var line])
        {
            foreach (string word in CompletionCommand.Candidates(root, line))
                terminal.Output.WriteLine(word);
            return ExitCode.Success;
        }

        ParseResult parsed = Grammar.Parse(root, arguments);
        if (parsed.Action is HelpAction)
            return Help(parsed, terminal);
        Grammar.Check(parsed);
        return parsed.CommandResult.Command is ToolCommand command ? command.Run(parsed, terminal) : Help(parsed, terminal);
    }

    /// <summary>The commands. A solve does not pay for building the others.</summary>
    private static Command Root(bool onlySolve)
    {
        var root = new Command("pincer", "A constrained optimizer that reads formulas, and brackets the optimum from both sides");
        root.Options.Add(new HelpOption("--help", "-h", "-?") { Recursive = true });
        root.Subcommands.Add(new SolveCommand());
        if (onlySolve)
            return root;
        root.Subcommands.Add(new CheckCommand());
        root.Subcommands.Add(new SweepCommand());
        root.Subcommands.Add(new ReplCommand());
        root.Subcommands.Add(new CompletionCommand());
        return root;
    }

    private static int Help(ParseResult parsed, Terminal terminal)
    {
        var text = new StringWriter();
        parsed.InvocationConfiguration.Output = text;
        new HelpAction().Invoke(parsed);
        terminal.Output.WriteLine(text.ToString().TrimEnd());
        terminal.Output.WriteLine();
        terminal.Output.WriteLine("Examples:");
        foreach (string example in ((parsed.CommandResult.Command as ToolCommand)?.Examples ?? Examples).Split('\n'))
            terminal.Output.WriteLine("  " + example.TrimEnd());
        terminal.Output.WriteLine();
        terminal.Output.WriteLine("Exit codes: 0 optimal, 1 any other status, 2 bad input or usage, 3 a bug in Pincer.");
        return ExitCode.Success;
    }
}
