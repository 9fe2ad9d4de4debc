using System.Globalization;
using System.Text;
using Pincer.Common;

namespace Pincer.Facade.Json;

/// <summary>Builds one line of JSON. Setting up the runtime's own writer would add a fifth to a cold solve.</summary>
internal sealed class JsonLine
{
    private readonly StringBuilder text = new(1024);

    /// <summary>Opens an object with <c>{</c> or an array with <c>[</c>. The name is null inside an array.</summary>
    public void Open(string? name, char bracket) => Begin(name).Append(bracket);

    public void Close(char bracket) => text.Append(bracket);

    public void Write(string? name, string? value)
    {
        Begin(name);
        if (value is null)
            text.Append("null");
        else
            Quote(value);
    }

    /// <summary>A number that is unknown or infinite is null.</summary>
    public void Write(string name, double? value) =>
        Begin(name).Append(value is { } number && double.IsFinite(number) ? ExactDigits.Of(number + 0.0) : "null");

    public void Write(string name, bool value) => Begin(name).Append(value ? "true" : "false");

    public override string ToString() => text.ToString();

    private StringBuilder Begin(string? name)
    {
        if (text.Length > 0 && text[^1] is not ('{' or '['))
            text.Append(',');
        return name is null ? text : Quote(name).Append(':');
    }

    // Letters of other alphabets stay readable; what a terminal might act on is escaped.
    private StringBuilder Quote(string value)
    {
        text.Append('"');
        foreach (Rune rune in value.EnumerateRunes())
        {
            if (rune.Value is '"' or '\\')
                text.Append('\\').Append((char)rune.Value);
            else if (rune.Value is >= ' ' and <= '~')
                text.Append((char)rune.Value);
            else
                AppendUnusual(rune);
        }

        return text.Append('"');
    }

    private void AppendUnusual(Rune rune)
    {
        bool acts = Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format
            or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
        foreach (char unit in rune.ToString())
            text.Append(acts ? "\\u" + ((int)unit).ToString("X4", CultureInfo.InvariantCulture) : unit.ToString());
    }
}
