using System.CommandLine;
using Pincer.Cli.Commands;

namespace Pincer.Cli.Ampl;

/// <summary>
/// Reads <c>key=value</c> options. The keys are the method flags of <c>solve</c>: <c>time_limit</c> is <c>--time-limit</c>.
/// </summary>
internal static class AmplOptions
{
    /// <summary>
    /// Of a key that is given twice the last counts, and the arguments come last: Pyomo sends every option both ways.
    /// </summary>
    /// <exception cref="UsageException">A key is unknown, or its value is missing or wrong.</exception>
    public static SolverOptions Read(string? settings, string[] arguments)
    {
        if (string.IsNullOrWhiteSpace(settings) && arguments.Length == 0)
            return new SolverOptions();
        var command = new Command("pincer");
        var flags = new MethodFlags(command);
        string[] keys = [.. command.Options.Select(option => option.Name[2..].Replace('-', '_'))];
        var values = new Dictionary<string, string>();
        var words = new Queue<string>(arguments.Prepend(settings ?? "").SelectMany(Words));
        while (words.TryDequeue(out string? word))
        {
            string key = word.ToLowerInvariant().Replace('-', '_');
            if (!keys.Contains(key))
            {
                string hint = Grammar.Suggestion(key, keys) is { Length: > 0 } nearest
                    ? nearest
                    : "; the options are " + string.Join(", ", keys);
                throw new UsageException($"there is no option '{word}'{hint}");
            }

            values[key] = words.TryDequeue(out string? value)
                ? value
                : throw new UsageException($"{word} needs a value, as in {word}=1");
        }

        ParseResult parsed = Grammar.Parse(command, [.. values.SelectMany(pair => Flag(pair.Key, pair.Value))]);
        Grammar.Check(parsed);
        return flags.Read(parsed, new());
    }

    // A flag that takes no value is switched by 1 or 0.
    private static string[] Flag(string key, string value) => key != "relax" ? ["--" + key.Replace('_', '-'), value]
        : value.ToUpperInvariant() switch
        {
            "1" or "TRUE" => ["--relax"],
            "0" or "FALSE" => [],
            _ => throw new UsageException($"relax takes 1 or 0, not '{value}'"),
        };

    // No value holds a space or an equals sign, so quotes may be dropped wherever they stand. AMPL allows "key value" too.
    private static string[] Words(string text) =>
        text.Split([' ', '\t', '\r', '\n', '=', '"', '\''], StringSplitOptions.RemoveEmptyEntries);
}
