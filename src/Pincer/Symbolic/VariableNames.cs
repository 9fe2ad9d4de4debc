using System.Globalization;
using Pincer.Common;
using Pincer.Syntax;

namespace Pincer.Symbolic;

/// <summary>Names of variables as reports give them: <c>x</c>, <c>u[0,2]</c>, <c>w[AAPL]</c>.</summary>
internal static class VariableNames
{
    // A longer numeral, such as the number of an account, is a label.
    private const double LargestIndex = 1e15;

    public static string Stem(string name) => IndexText.SplitName(name).Stem;

    /// <summary>The indices of a name. Text that no list of indices would be written as is one label.</summary>
    public static string[] Subscripts(string name) =>
        IndexText.SplitName(name).Indices is not { } text ? []
        : IndexText.Split(text) is var indices && IndexText.Join(indices) == text ? indices
        : [text];

    /// <summary>Whether the language reads a word as a name.</summary>
    public static bool IsName(string word) => IsPlain(word) || (word.Length > 0 && word.All(MayBeInName) && ReadsAsItself(word));

    /// <summary>The name as reports give it; null if the language would not read it as one variable of that name.</summary>
    public static string? Normalize(string name)
    {
        (string stem, string? text) = IndexText.SplitName(name);
        string[] subscripts = text is null ? [] : IndexText.Split(text);
        return IsName(stem) && Array.TrueForAll(subscripts, IsOrdinaryLabel) ? Element(stem, subscripts) : null;
    }

    /// <summary>The name of an element, as reports give it.</summary>
    public static string Element(string stem, string[] indices) => indices is [] ? stem : $"{stem}[{IndexText.Join(indices)}]";

    /// <summary>The name as it is typed, with its labels in quotes.</summary>
    public static string Typed(string name) => Typed(Stem(name), Subscripts(name));

    public static string Typed(string stem, string[] indices) =>
        indices is [] ? stem : $"{stem}[{string.Join(',', indices.Select(Quoted))}]";

    /// <summary>An index as it is typed.</summary>
    public static string Quoted(string subscript) => Index(subscript) is null ? IndexText.Quote(subscript) : subscript;

    /// <summary>A label as far as the language can quote it.</summary>
    public static string OnOneLine(string label) => string.Concat(label.Select(mark => Glyphs.IsLineEnd(mark) ? ' ' : mark));

    /// <summary>The whole number that an index is written as; null for any other label.</summary>
    public static long? Index(string subscript) =>
        long.TryParse(subscript, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long index)
        && Math.Abs((double)index) < LargestIndex && index.ToString(CultureInfo.InvariantCulture) == subscript ? index : null;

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

    private static bool IsOrdinaryLabel(string label) =>
        label.Length > 0 && !label.Any(mark => mark == '"' || char.IsControl(mark));

    private static bool MayBeInName(char mark) => !char.IsAscii(mark) || char.IsAsciiLetterOrDigit(mark) || mark == '_';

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
