using System.Globalization;

namespace Pincer.Cli.Commands;

/// <summary>Reads the values of flags, the same in every locale. Each refusal names the flag.</summary>
internal static class FlagValues
{
    public static double Number(string flag, string text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value))
            return value;
        string mend = text.Count(character => character == ',') == 1 ? $"; for a fraction write {text.Replace(',', '.')}" : "";
        throw new UsageException($"{flag} takes a finite number, not '{text}'{mend}");
    }

    public static int Whole(string flag, string text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw new UsageException($"{flag} takes a whole number, not '{text}'");

    public static double[] List(string flag, string text) => Array.ConvertAll(text.Split(','), item => Number(flag, item));

    public static (string Name, string Value) Assignment(string flag, string text) =>
        text.LastIndexOf('=') is > 0 and var sign
            ? (text[..sign].Trim(), text[(sign + 1)..].Trim())
            : throw new UsageException($"{flag} takes NAME=VALUE, not '{text}'");

    /// <summary>Adds <c>p=2</c>, <c>c=[1,2,3]</c> or <c>A=[[1,2],[3,4]]</c> to the options.</summary>
    public static ReadOptions Set(ReadOptions options, string text)
    {
        (string name, string value) = Assignment("--set", text);
        string flag = "--set " + name;
        if (value is not ['[', .., ']'])
            return options.WithParameter(name, Number(flag, value));
        string inner = value[1..^1].Trim();
        if (inner is not ['[', .., ']'])
            return options.WithParameter(name, List(flag, inner));

        double[][] rows = Array.ConvertAll(inner[..^1].Split(']'), row => List(flag, row.TrimStart(',', ' ').TrimStart('[')));
        var table = new double[rows.Length, rows[0].Length];
        for (int row = 0; row < rows.Length; row++)
        {
            if (rows[row].Length != rows[0].Length)
                throw new UsageException($"{flag} has rows of different lengths");
            for (int column = 0; column < rows[row].Length; column++)
                table[row, column] = rows[row][column];
        }

        return options.WithParameter(name, table);
    }
}
