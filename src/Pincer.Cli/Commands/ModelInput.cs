using Pincer.Cli.Reports;

namespace Pincer.Cli.Commands;

/// <summary>A model named on the command line: a file, standard input, or text.</summary>
/// <param name="Name">As it was given; <c>-e</c> for text.</param>
/// <param name="Bytes">The model, unless it is in a file.</param>
internal sealed record ModelInput(string Name, MemoryStream? Bytes = null)
{
    /// <summary>What diagnostics call the model.</summary>
    public string Place => Bytes is null ? Name : Name == "-" ? "<stdin>" : "<text>";

    /// <summary>
    /// Text that the user typed or piped may read any file that the user may, by paths from the current folder.
    /// </summary>
    public static ReadOptions ForOwnText(ReadOptions options) =>
        options with { DataFolder = Environment.CurrentDirectory, IsTrusted = true };

    /// <summary>Sets this model's report apart from the others'.</summary>
    public void WriteHeading(Terminal terminal, bool isFirst)
    {
        terminal.Output.WriteLine((isFirst ? "" : Environment.NewLine) + terminal.OutputPalette.Strong(SafeText.Escape(Name)));
        terminal.Output.Flush();
    }

    /// <summary>The files that a problem read from here rests on, which no output may replace.</summary>
    public IEnumerable<string> Files(Problem problem)
    {
        yield return Name == "-" ? "/dev/stdin" : Name;
        if (problem.Text is null)
        {
            yield return Path.ChangeExtension(Name, ".col");
            yield return Path.ChangeExtension(Name, ".row");
        }

        foreach (string path in problem.DataFiles)
            yield return Path.Combine((Bytes is null ? Path.GetDirectoryName(Name) : null) ?? "", path.Replace('\\', '/'));
    }

    public Problem Read(ReadOptions options, CancellationToken cancellation) => Bytes is null
        ? Problem.Load(Name, options, cancellation)
        : Problem.Read(Bytes, ForOwnText(options), cancellation);
}
