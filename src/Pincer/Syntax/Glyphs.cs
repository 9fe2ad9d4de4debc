using System.Globalization;

namespace Pincer.Syntax;

/// <summary>
/// The normalizing layer: what each character from a PDF or a word processor stands for. The lexer reads through it,
/// so the text is never rewritten and spans point at what was typed.
/// </summary>
internal static class Glyphs
{
    /// <summary>Stands for every character that takes no room, such as a soft hyphen.</summary>
    public const char Invisible = '\u200B';

    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    private const string MathematicalGreek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρϖ";

    // Cyrillic and Greek letters, and beneath them the Latin ones that they are drawn like.
    private const string Lookalikes = "аеорсухіјѕАВЕКМНОРСТУХІЈЅοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
    private const string LatinTwins = "aeopcyxijsABEKMHOPCTYXIJSoABEZHIKMNOPTYX";

    /// <summary>The plain character for the one at a position, which is <paramref name="width"/> UTF-16 units wide.</summary>
    public static char Read(string text, int position, out int width)
    {
        width = 1;
        if (position >= text.Length)
            return '\0';
        char character = text[position];
        if (character < 0x80)
            return character;
        if (!char.IsSurrogatePair(text, position))
            return Plain(character);
        width = 2;
        return Mathematical(char.ConvertToUtf32(text, position));
    }

    public static bool IsLetter(char character) =>
        char.IsAsciiLetter(character) || character == '_'
        || (character > 0xBA && char.IsLetter(character) && char.GetUnicodeCategory(character) != UnicodeCategory.ModifierLetter);

    /// <summary>Whether a character may stand in a name after its first letter.</summary>
    public static bool ContinuesName(char character) =>
        IsLetter(character) || char.IsAsciiDigit(character) || (character >= 0x300 && IsMarkOrSubscript(character));

    public static bool IsGreek(char character) => character is (>= '\u0370' and <= '\u03FF') or (>= '\u1F00' and <= '\u1FFF');

    public static bool IsLineEnd(char character) => character is '\n' or '\r' or '\v' or '\f' or '\u0085' or '\u2028' or '\u2029';

    /// <summary>The digit that a raised character shows, or -1.</summary>
    public static int Superscript(char character) => Superscripts.IndexOf(character, StringComparison.Ordinal);

    /// <summary>How a character is spelled inside a name, where that is not as itself.</summary>
    public static string? InName(char character) => character switch
    {
        >= '₀' and <= '₉' => ((char)('0' + character - '₀')).ToString(),
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        'ﬃ' => "ffi",
        'ﬄ' => "ffl",
        Invisible => "",
        _ => null,
    };

    public static double? Fraction(char character) => character switch
    {
        '½' => 1.0 / 2,
        '⅓' => 1.0 / 3,
        '⅔' => 2.0 / 3,
        '¼' => 1.0 / 4,
        '¾' => 3.0 / 4,
        _ => null,
    };

    /// <summary>The name in the Latin letters that it looks like.</summary>
    public static string Latinized(string name) =>
        string.Concat(name.Select(letter =>
            Lookalikes.IndexOf(letter, StringComparison.Ordinal) is >= 0 and int at ? LatinTwins[at] : letter));

    /// <summary>What to write in place of a character that the language lacks.</summary>
    public static string? Mend(char character) => character switch
    {
        '∑' => "write `sum(x[i] for i in 1..n)`",
        '∏' => "write `prod(x[i] for i in 1..n)`",
        '∀' => "write `for i in 1..n` after the constraint",
        '‖' or '∥' => "write `norm(x)`",
        '%' => "write a percentage as a fraction, such as `0.05`, and a remainder as `mod(a, b)`",
        '°' => "angles are in radians: multiply degrees by `pi/180`",
        '±' => "write the two cases as two constraints",
        '…' => "write every term, or `sum(x[i] for i in 1..n)`",
        '$' or '€' or '£' => "leave the currency out",
        '\\' => "LaTeX is not read: write `<=`, `a/b`, `sqrt(x)`",
        '&' => "write `and`",
        '\0' or '\uFFFD' => "save the file as plain UTF-8 text",
        _ when char.GetUnicodeCategory(character) == UnicodeCategory.ModifierLetter =>
            "write a power as `x^n` and an index as `x[i]`",
        _ => null,
    };

    private static bool IsMarkOrSubscript(char character) =>
        character is (>= '₀' and <= '₉') or Invisible
        || char.GetUnicodeCategory(character) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private static char Plain(char character) => character switch
    {
        '−' or '–' or '—' or '‐' or '‑' or '‒' => '-',
        '×' or '·' or '⋅' or '∙' or '∗' or '✕' or '⨯' or '\u2062' => '*',
        '÷' or '⁄' or '∕' => '/',
        '⩽' or '≦' => '≤',
        '⩾' or '≧' => '≥',
        '⟶' => '→',
        '∣' => '|',
        'ˆ' => '^',
        '“' or '”' or '„' or '«' or '»' => '"',
        '‘' or '’' => '\'',
        'ℎ' => 'h',
        'ℯ' => 'e',
        '\u00B5' => 'μ',
        '\u2126' => 'Ω',
        '\u2206' => 'Δ',
        'ϵ' => 'ε',
        'ϑ' => 'θ',
        'ϕ' => 'φ',
        '\u00AD' or (>= '\u200B' and <= '\u200F') or '\u2060' or '\u2061' or '\uFEFF' => Invisible,
        >= '！' and <= '～' => (char)(character - '！' + '!'),
        _ when IsLineEnd(character) => '\n',
        _ when char.IsWhiteSpace(character) => ' ',
        _ => character,
    };

    // Equation editors write italic and bold letters from a block that repeats each alphabet in every style.
    private static char Mathematical(int code) => code switch
    {
        >= 0x1D400 and < 0x1D6A4 =>
            (code - 0x1D400) % 52 is var letter && letter < 26 ? (char)('A' + letter) : (char)('a' + letter - 26),
        >= 0x1D6A8 and < 0x1D7CA => MathematicalGreek[(code - 0x1D6A8) % MathematicalGreek.Length],
        >= 0x1D7CE and <= 0x1D7FF => (char)('0' + ((code - 0x1D7CE) % 10)),
        _ => '\uFFFC',
    };
}
