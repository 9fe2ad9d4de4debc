using System.CommandLine;
using Pincer.Cli.Repl;

namespace Pincer.Cli.Commands;

/// <summary><c>pincer repl</c>, which is also what <c>pincer</c> alone means.</summary>
internal sealed class ReplCommand() : ToolCommand("repl", "Type formulas and see the optimum change (the default)")
{
    public override string Examples => """
        pincer
        pincer < script.txt
        """;

    public override int Run(ParseResult parsed, Terminal terminal) => ReplLoop.Run(terminal);
}
