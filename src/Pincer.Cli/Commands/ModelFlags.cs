using System.CommandLine;
using System.Text;

namespace Pincer.Cli.Commands;

/// <summary>The arguments that say which models to read, and with which parameters.</summary>
internal sealed class ModelFlags
{
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "A model in an .opt, .nl or .mps file, or - for standard input",
    };
    private readonly Option<string[]> texts = new("-e") { HelpName = "TEXT", Description = "A model given as text" };
    private readonly Option<string[]> settings = new("--set")
    {
        HelpName = "NAME=VALUE",
        Description = "Replace a parameter (p=2, c=[1,2,3]) or fix a variable; may be repeated",
    };

    public ModelFlags(Command command)
    {
        command.Arguments.Add(files);
        command.Options.Add(texts);
        command.Options.Add(settings);
    }

    public ReadOptions Options(ParseResult parsed)
    {
        var options = new ReadOptions { DeclaresValues = false };
        foreach (string setting in parsed.GetValue(settings) ?? [])
            options = FlagValues.Set(options, setting);
        return options;
    }

    /// <summary>The models in order, texts first. Standard input is read here, while Ctrl+C can still end the wait.</summary>
    public List<ModelInput> Inputs(ParseResult parsed, Terminal terminal)
    {
        string[] names = parsed.GetValue(files) ?? [];

        // System.CommandLine takes whatever it does not know for a file.
        foreach (string name in names)
        {
            if (name is ['-', _, ..] && !File.Exists(name))
                throw Grammar.Unknown(name, parsed.CommandResult.Command);
        }

        List<ModelInput> inputs = [];
        foreach (string text in parsed.GetValue(texts) ?? [])
            inputs.Add(new ModelInput("-e", new MemoryStream(Encoding.UTF8.GetBytes(text))));
        foreach (string name in names)
            inputs.Add(new ModelInput(name, name == "-" ? ReadAll(terminal.OpenInput()) : null));
        return inputs.Count > 0
            ? inputs
            : throw new UsageException(
                $"{parsed.CommandResult.Command.Name} needs a model: a file, -e \"TEXT\", or - for standard input");
    }

    public ModelInput OnlyInput(ParseResult parsed, Terminal terminal) =>
        Inputs(parsed, terminal) is [var only]
            ? only
            : throw new UsageException($"{parsed.CommandResult.Command.Name} takes one model");

    /// <summary>Stops just past the limit on a model's text, which is enough for the reader to refuse it.</summary>
    private static MemoryStream ReadAll(Stream input)
    {
        var bytes = new MemoryStream();
        var block = new byte[1 << 16];
        while (bytes.Length <= ModelLimits.Default.TextLength && input.Read(block) is > 0 and int count)
            bytes.Write(block, 0, count);
        bytes.Position = 0;
        return bytes;
    }
}
