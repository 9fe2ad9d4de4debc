using System.CommandLine;

namespace Pincer.Cli.Commands;

/// <summary>A command of the tool: its flags, its examples and its work.</summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    /// <summary>Command lines for the end of its help.</summary>
    public abstract string Examples { get; }

    /// <summary>Returns the exit code.</summary>
    /// <exception cref="UsageException">The arguments cannot be carried out.</exception>
    public abstract int Run(ParseResult parsed, Terminal terminal);
}
