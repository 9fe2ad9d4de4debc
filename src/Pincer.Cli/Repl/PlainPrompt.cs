namespace Pincer.Cli.Repl;

/// <summary>The prompt of a terminal that cannot move its cursor.</summary>
internal sealed class PlainPrompt(Terminal terminal) : IPrompt
{
    private readonly StreamReader keyboard = new(terminal.OpenInput());

    public string? Read()
    {
        string? text = null, line;
        do
        {
            terminal.Output.Write(text is null ? "> " : "  ");
            terminal.Output.Flush();
            if ((line = keyboard.ReadLine()) is null)
                break;
            text = text is null ? line : text + "\n" + line;
        }
        while (LineEditor.AwaitsMore(text));
        return text;
    }

    public string? ReadReply() => keyboard.ReadLine();

    public bool Offer(string text) => false;

    public void Dispose() => keyboard.Dispose();
}
