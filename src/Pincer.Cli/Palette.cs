namespace Pincer.Cli;

/// <summary>The only source of colour. The default leaves text as it is.</summary>
internal readonly struct Palette(bool isColoured)
{
    public bool IsColoured => isColoured;

    public string Good(string text) => Paint("1;32", text);

    public string Doubtful(string text) => Paint("1;33", text);

    public string Bad(string text) => Paint("1;31", text);

    public string Strong(string text) => Paint("1", text);

    public string Faint(string text) => Paint("2", text);

    private string Paint(string style, string text) => isColoured ? "\e[" + style + "m" + text + "\e[0m" : text;
}
