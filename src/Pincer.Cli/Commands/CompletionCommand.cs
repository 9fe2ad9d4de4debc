using System.CommandLine;

namespace Pincer.Cli.Commands;

/// <summary>
/// <c>pincer completion SHELL</c> prints a script, which at each Tab asks <c>pincer --complete LINE</c> for the words that may
/// end the line, and offers files when there are none.
/// </summary>
internal sealed class CompletionCommand : ToolCommand
{
    public const string Query = "--complete";

    private const string Bash = """
        _pincer() { mapfile -t COMPREPLY < <("$1" --complete "${COMP_LINE:0:COMP_POINT}" 2>/dev/null); }
        complete -o default -F _pincer pincer
        """;

    private const string Zsh = """
        _pincer() {
          local -a found=(${(f)"$(pincer --complete "${words[1,CURRENT]}" 2>/dev/null)"})
          if (( $#found )); then compadd -a found; else _files; fi
        }
        (( $+functions[compdef] )) || { autoload -Uz compinit && compinit -i }
        compdef _pincer pincer
        """;

    private const string Fish = "complete -c pincer -a '(pincer --complete (commandline -cp) 2>/dev/null)'";

    private const string PowerShell = """
        Register-ArgumentCompleter -Native -CommandName pincer -ScriptBlock {
            param($word, $command, $cursor)
            $length = $cursor - $command.Extent.StartOffset
            pincer --complete "$command".PadRight($length).Substring(0, $length)
        }
        """;

    private readonly Argument<string> shell = new("SHELL")
    {
        Description = "bash, zsh, fish or powershell",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public CompletionCommand() : base("completion", "Print a script that makes a shell complete commands and flags")
    {
        shell.CompletionSources.Add("bash", "zsh", "fish", "powershell");
        Arguments.Add(shell);
    }

    public override string Examples => """
        source <(pincer completion bash)
        source <(pincer completion zsh)
        pincer completion fish | source
        pincer completion powershell | Out-String | Invoke-Expression
        """;

    /// <summary>The words that may replace the last of a line, whose first word names <paramref name="root"/>.</summary>
    public static IEnumerable<string> Candidates(Command root, string line)
    {
        string[] words = [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            .. line.EndsWith(' ') ? [""] : Array.Empty<string>()];
        if (words.Length < 2)
            return [];
        Command command = words.Length > 2 ? root.Subcommands.FirstOrDefault(known => known.Name == words[1]) ?? root : root;
        var context = System.CommandLine.Completions.CompletionContext.Empty;
        IEnumerable<string> known =
            command.Options.FirstOrDefault(flag => flag.Name == words[^2] && flag.Arity.MaximumNumberOfValues > 0) is { } open
                ? open.GetCompletions(context).Select(item => item.Label)
            : words[^1].StartsWith('-') ? command.Options.Select(flag => flag.Name).Append("--help").Distinct()
            : command.Arguments.SelectMany(argument => argument.GetCompletions(context)).Select(item => item.Label)
                .Concat(command.Subcommands.Select(inner => inner.Name));
        return known.Where(word => word.StartsWith(words[^1], StringComparison.Ordinal));
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        terminal.Output.WriteLine(parsed.GetValue(shell) switch
        {
            "bash" => Bash,
            "zsh" => Zsh,
            "fish" => Fish,
            "powershell" or "pwsh" => PowerShell,
            _ => throw new UsageException($"completion takes {shell.Description}"),
        });
        return ExitCode.Success;
    }
}
