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
    public static string Suggestion(string word, IEnumerable<string> known) =>
        Nearest(word, known) is { } nearest ? $"; did you mean {nearest}?" : "";

    /// <summary>The known word that this one begins, or misses by a letter, or by two if it is long; else null.</summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        const int LongWord = 8;
        string? nearest = known.MinBy(Cost);
        return nearest is not null && Cost(nearest) <= Math.Min(word.Length >= LongWord ? 2 : 1, word.Length - 1)
            ? nearest
            : null;

        int Cost(string candidate) => word.Length > 3 && candidate.StartsWith(word, StringComparison.Ordinal)
            ? 1
            : Distance(word.ToLowerInvariant(), candidate.ToLowerInvariant());
    }

    /// <summary>The edits that turn one word into the other, where a swap of neighbours is one.</summary>
    private static int Distance(string first, string second)
    {
        int[] older = [], above = [.. Enumerable.Range(0, second.Length + 1)];
        for (int row = 1; row <= first.Length; row++)
        {
            int[] edits = [row, .. new int[second.Length]];
            for (int column = 1; column < edits.Length; column++)
            {
                int replaced = above[column - 1] + (first[row - 1] == second[column - 1] ? 0 : 1);
                edits[column] = Math.Min(replaced, Math.Min(above[column], edits[column - 1]) + 1);
                if (row > 1 && column > 1 && first[row - 1] == second[column - 2] && first[row - 2] == second[column - 1])
                    edits[column] = Math.Min(edits[column], older[column - 2] + 1);
            }

            (older, above) = (above, edits);
        }

        return above[^1];
    }
}
