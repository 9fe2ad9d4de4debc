using System.CommandLine;
using Pincer.Cli.Commands;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Repl;

/// <summary>
/// What may finish the word before the caret: a command, a flag, a file, a keyword, a function or a model's name.
/// </summary>
internal static class Completions
{
    private const int MostWords = 200;

    public static (int Start, string[] Words) At(Session session, string text, int caret)
    {
        string line = text[..caret][(text[..caret].LastIndexOf('\n') + 1)..].TrimStart(' ', ':');
        string command = line.Contains(' ', StringComparison.Ordinal) ? line.Split(' ')[0] : "", last = line.Split(' ')[^1];
        if (command is "load" or "save" or "plot")
            return Matching(caret, line[command.Length..].TrimStart(), Files(line[command.Length..].TrimStart()));
        if (ReplCommands.FlagsOf(command) is { } flags
            && CompletionCommand.Candidates(new Command("_") { flags }, "_ " + line).ToArray() is [_, ..] words)
            return Matching(caret, last, words);

        // In "2x" the word is x.
        string word = string.Concat(
            last.Reverse().TakeWhile(letter => char.IsLetterOrDigit(letter) || letter == '_').Reverse().SkipWhile(char.IsDigit));
        IEnumerable<string> commands = ReplCommands.All.Select(known => known.Name);
        IEnumerable<string> names = session.Names.Order(StringComparer.Ordinal);
        return Matching(caret, word, command switch
        {
            "help" => ["functions", "language", .. commands, .. ModelText.Functions],
            "drop" or "sweep" => names,
            _ => [.. names, Calculator.Objective, .. line == word ? commands : [], .. ModelText.Keywords, .. ModelText.Functions],
        });
    }

    private static (int Start, string[] Words) Matching(int caret, string typed, IEnumerable<string> words)
    {
        words = words.Where(word => word.StartsWith(typed, StringComparison.Ordinal) && SafeText.Escape(word) == word);
        return (caret - typed.Length, [.. words.Distinct().Take(MostWords)]);
    }

    private static string[] Files(string typed)
    {
        string folder = typed[..(typed.LastIndexOfAny(['/', Path.DirectorySeparatorChar]) + 1)];
        try
        {
            return [.. new DirectoryInfo(ModelFiles.PathIn(folder, "") ?? ".").EnumerateFileSystemInfos()
                .Select(file => folder + file.Name + (file is DirectoryInfo ? "/" : "")).Order(StringComparer.Ordinal)];
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
