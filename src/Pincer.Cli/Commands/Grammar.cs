using System.CommandLine;
using System.CommandLine.Parsing;

namespace Pincer.Cli.Commands;

/// <summary>Parses arguments with System.CommandLine, and words its refusals.</summary>
internal static class Grammar
{
    /// <summary>Parses without expanding <c>@file</c> or splitting <c>-abc</c> into flags.</summary>
    public static ParseResult Parse(Command command, IReadOnlyList<string> arguments) =>
        command.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });

    /// <exception cref="UsageException">The arguments do not fit the command.</exception>
    public static void Check(ParseResult parsed)
    {
        if (parsed.UnmatchedTokens.Count > 0)
            throw Unknown(parsed.UnmatchedTokens[0], parsed.CommandResult.Command);
        if (parsed.Errors.Count == 0)
            return;
        throw new UsageException(parsed.Errors[0].SymbolResult switch
        {
            OptionResult { IdentifierTokenCount: > 1 } flag => $"{flag.Option.Name} is given more than once",
            OptionResult { Tokens.Count: 0 } flag => $"{flag.Option.Name} needs a value: {flag.Option.HelpName}",
            _ => parsed.Errors[0].Message,
        });
    }

    public static UsageException Unknown(string word, Command command)
    {
        if (word is ['-', _, ..])
        {
            string flag = word.Split('=')[0];
            return new($"{command.Name} has no flag {flag}{Suggestion(flag, command.Options.Select(option => option.Name))}");
        }

        if (command.Subcommands.Count == 0)
            return new($"{command.Name} does not expect '{word}'");
        string mend = File.Exists(word)
            ? $"; to solve the file, type: pincer solve {word}"
            : Suggestion(word, command.Subcommands.Select(known => known.Name));
        return new($"there is no command '{word}'{mend}");
    }

    /// <summary>"; did you mean ...?" if a known word is within a slip or two, else nothing.</summary>
    public static string Suggestion(string word, IEnumerable<string> known)
    {
        string? nearest = known.MinBy(Cost);
        return nearest is not null && Cost(nearest) <= (word.Length > 4 ? 2 : 1) ? $"; did you mean {nearest}?" : "";

        int Cost(string candidate) =>
            word.Length > 3 && candidate.StartsWith(word, StringComparison.Ordinal) ? 1 : Distance(word, candidate);
    }

    private static int Distance(string first, string second)
    {
        int[] row = [.. Enumerable.Range(0, second.Length + 1)];
        foreach (char letter in first)
        {
            int diagonal = row[0]++;
            for (int index = 1; index < row.Length; index++)
            {
                int replaced = diagonal + (letter == second[index - 1] ? 0 : 1);
                (diagonal, row[index]) = (row[index], Math.Min(replaced, Math.Min(row[index], row[index - 1]) + 1));
            }
        }

        return row[^1];
    }
}
