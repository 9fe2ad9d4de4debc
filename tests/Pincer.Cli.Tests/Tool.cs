using System.Text;
using System.Text.Json;
using Pincer.Cli.Commands;

namespace Pincer.Cli.Tests;

/// <summary>One run of the tool in this process.</summary>
internal sealed record Tool(int Code, string Output, string Error)
{
    public const string Disc = "minimize (x - 2)^2 + (y - 1)^2; disc: x^2 + y^2 <= 1";

    /// <summary>So long that a busy machine changes no reply.</summary>
    public static TimeSpan Patience => TimeSpan.FromMinutes(1);

    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public JsonElement Json => JsonDocument.Parse(Output).RootElement;

    public static Tool Run(params string[] arguments) => Pipe("", arguments);

    public static Tool Pipe(string input, params string[] arguments)
    {
        StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        int code = CommandLine.Run(arguments, new Terminal(() => new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error));
        return new Tool(code, output.ToString(), error.ToString());
    }

    /// <summary>Types lines at the prompt, and returns what followed each, errors included.</summary>
    public static string[] Type(params string[] lines) => TypeKeeping(null, lines);

    /// <summary>As <see cref="Type"/>, with a folder for unsaved work.</summary>
    public static string[] TypeKeeping(string? folder, params string[] lines)
    {
        var screen = new StringWriter { NewLine = "\n" };
        var keys = new MemoryStream(Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n"));
        Assert.Equal(
            0, CommandLine.Run([],
                new Terminal(() => keys, screen, screen) { IsInteractive = true, Patience = Patience, UnsavedFolder = folder }));
        return [.. System.Text.RegularExpressions.Regex.Split(screen.ToString(), @"(?<=\n(?:> )*)> ").Skip(1).Take(lines.Length)
            .Select(reply => reply.Trim())];
    }
}
