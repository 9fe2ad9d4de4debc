using System.Globalization;
using Pincer.Common;
using Pincer.Syntax;

namespace Pincer.Symbolic;

/// <summary>Names of variables as reports give them: <c>x</c>, <c>u[0,2]</c>, <c>w[AAPL]</c>.</summary>
internal static class VariableNames
{
    public static string Stem(string name) =>
        name.IndexOf('[') is > 0 and int bracket && name[^1] == ']' ? name[..bracket] : name;

    public static string[] Subscripts(string name) =>
        Stem(name).Length is var length && length < name.Length ? IndexText.Split(name[(length + 1)..^1]) : [];

    /// <summary>The name as reports give it; null if the language would not read it as one variable of that name.</summary>
    public static string? Normalize(string name)
    {
        string stem = Stem(name);
        if (!IsPlain(stem) && !ReadsAsItself(stem))
            return null;
        string[] subscripts = Subscripts(name);
        return Array.TrueForAll(subscripts, CanBeQuoted)
            ? Join(stem, subscripts is [] ? [] : [IndexText.Join(subscripts)])
            : null;
    }

    /// <summary>The name as it is typed, with its labels in quotes.</summary>
    public static string Typed(string name) => Join(Stem(name), Array.ConvertAll(Subscripts(name), Quoted));

    /// <summary>Keeps the order in which stems first appear, but puts the elements of each together and in order.</summary>
    public static void Sort(Span<string> names)
    {
        var stems = new Dictionary<string, int>(StringComparer.Ordinal);
        var keys = new long[names.Length][];
        for (int position = 0; position < names.Length; position++)
        {
            string stem = Stem(names[position]);
            stems.TryAdd(stem, position);
            keys[position] =
                [stems[stem], .. Array.ConvertAll(Subscripts(names[position]), subscript => Index(subscript) ?? 0), position];
        }

        if (stems.Count < names.Length)
            keys.AsSpan().Sort(names, (left, right) => left.AsSpan().SequenceCompareTo(right));
    }

    private static string Join(string stem, string[] subscripts) =>
        subscripts is [] ? stem : $"{stem}[{string.Join(',', subscripts)}]";

    private static string Quoted(string subscript) => Index(subscript) is null ? $"\"{subscript}\"" : subscript;

    private static bool CanBeQuoted(string label) => label.Length > 0 && !label.Any(mark => mark == '"' || char.IsControl(mark));

    private static long? Index(string subscript) =>
        long.TryParse(subscript, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long index) ? index : null;

    // Most names need no trial reading.
    private static bool IsPlain(string stem) =>
        stem is [_, ..] && char.IsAsciiLetter(stem[0]) && stem.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_')
        && Spellings.ConstantNamed(stem) is null && stem.ToLowerInvariant() is var lower
        && Spellings.Reserved(lower) == TokenKind.Name && Spellings.Contextual(lower) == Keyword.None;

    private static bool ReadsAsItself(string stem)
    {
        try
        {
            return TermReader.Read(stem).Name == stem;
        }
        catch (FormulaException)
        {
            return false;
        }
    }
}
