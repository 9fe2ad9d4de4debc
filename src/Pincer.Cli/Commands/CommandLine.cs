using System.CommandLine;
using System.CommandLine.Help;
using Pincer.Cli.Ampl;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Commands;

/// <summary>Finds the command that the arguments name, runs it, and turns whatever goes wrong into an exit code.</summary>
internal static class CommandLine
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            int code = AmplMode.IsAsked(arguments)
                ? AmplMode.Run(arguments, Environment.GetEnvironmentVariable("pincer_options"), terminal)
                : Dispatch(arguments, terminal);
            terminal.Output.Flush();
            return code;
        }
        catch (UsageException fault)
        {
            DiagnosticReport.WriteError(terminal, fault.Message);
            return ExitCode.BadInput;
        }
        catch (Exception fault)
        {
            return BugReport.Write(terminal, fault);
        }
    }

    private static int Dispatch(string[] arguments, Terminal terminal)
    {
        var root = new Command("pincer", "A constrained optimizer that reads formulas") { new HelpOption { Recursive = true }, new SolveCommand() };
        ParseResult parsed = Grammar.Parse(root, arguments);
        if (parsed.Action is HelpAction)
            return parsed.Invoke(new InvocationConfiguration { Output = terminal.Output });
        Grammar.Check(parsed);
        return ((ToolCommand)parsed.CommandResult.Command).Run(parsed, terminal);
    }
}
