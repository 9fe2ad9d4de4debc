using System.Text;
using Pincer.Common;

namespace Pincer.Syntax;

/// <summary>Cuts a text into tokens. What it cannot read becomes a token too, for the parser to refuse in its place.</summary>
internal sealed class Lexer(string text, ModelLimits limits, Deadline deadline)
{
    private const int FewTokens = 4096;

    private readonly Dictionary<string, int> wordIndices = new(StringComparer.Ordinal);
    private Token[] tokens = new Token[Math.Min((text.Length / 2) + 4, FewTokens)];
    private int count, position;
    private Gap gap = Gap.Line;

    public List<Word> Words { get; } = [];

    public GrowingArray<double> Numbers { get; } = new();

    /// <summary>The tokens, followed by at least one <see cref="TokenKind.End"/>.</summary>
    public ArraySegment<Token> Run()
    {
        while (position < text.Length)
        {
            char character = Glyphs.Read(text, position, out int width);
            if (character is ' ' or '\t')
                Skip(width, gap == Gap.None && character == ' ' ? Gap.Space : Gap.Wide);
            else if (Glyphs.IsLetter(character))
                ReadWord();
            else if (char.IsAsciiDigit(character) || (character == '.' && char.IsAsciiDigit(At(position + 1))))
                AddNumber(Numerals.Read(text, position, out int end), end);
            else
                ReadSign(character, width);
        }

        NoteFollower(TokenKind.End);

        // An error at the end of the text points at the last thing that was typed.
        tokens[count] = new(TokenKind.End, Gap.Line, count > 0 ? tokens[count - 1].Span : default, 0);
        return new(tokens, 0, count + 1);
    }

    public Word? Find(string name) => wordIndices.TryGetValue(name, out int index) && index >= 0 ? Words[index] : null;

    private char At(int index) => Glyphs.Read(text, index, out _);

    private void Skip(int width, Gap left)
    {
        position += width;
        gap = left > gap ? left : gap;
    }

    private void ReadSign(char character, int width)
    {
        char next = At(position + width);
        (TokenKind kind, int length) = Sign(character, next);
        if (character == '#' || (character == '/' && next is '/' or '*'))
            SkipComment(isBlock: character == '/' && next == '*');
        else if (character == '.' && next is '*' or '/' or '^' && !(next == '/' && At(position + 2) is '/' or '*'))
            Add(next == '*' ? TokenKind.EachTimes : next == '/' ? TokenKind.EachOver : TokenKind.EachCaret, position + 2);
        else if (kind != TokenKind.Unknown)
            Add(kind, position + length);
        else if (Glyphs.IsLineEnd(character))
            Skip(width, Gap.Line);
        else if (character == Glyphs.Invisible || (character == '\u001A' && position == text.Length - 1))
            position += width;
        else if (character == '"'
            || (character == '\'' && (gap != Gap.None || tokens[count - 1].Opens || tokens[count - 1].LeavesLineOpen)))
            ReadText(character);
        else if (character is '⁻' or '⁺' || Glyphs.Superscript(character) >= 0)
            ReadRaised();
        else if (character is '\'' or '′' or 'ᵀ' or '⊤')
            Add(TokenKind.Transpose, position + width);
        else if (character is '∞' or '∪' or '∩')
            AddName(character == '∞' ? "inf" : character == '∪' ? "union" : "inter", position + width);
        else if (Glyphs.Fraction(character) is double fraction)
            AddNumber(fraction, position + width);
        else
            Add(TokenKind.Unknown, position + width);
    }

    private static (TokenKind Kind, int Length) Sign(char character, char next) => (character, next) switch
    {
        ('<', '=') or ('=', '<') => (TokenKind.LessOrEqual, 2),
        ('>', '=') or ('=', '>') => (TokenKind.GreaterOrEqual, 2),
        ('!', '=') or ('<', '>') => (TokenKind.NotEqual, 2),
        ('=', '=') => (TokenKind.Equal, 2),
        ('*', '*') => (TokenKind.Caret, 2),
        ('~' or '∼', not '=') => (TokenKind.Tilde, 1),
        ('-', '>') => (TokenKind.Arrow, 2),
        ('.', '.') => (TokenKind.Range, 2),
        _ => (character switch
        {
            '+' => TokenKind.Plus,
            '-' => TokenKind.Minus,
            '*' => TokenKind.Times,
            '/' => TokenKind.Over,
            '^' => TokenKind.Caret,
            '@' => TokenKind.MatrixTimes,
            '⊙' or '∘' => TokenKind.EachTimes,
            '(' => TokenKind.Open,
            ')' => TokenKind.Close,
            '[' => TokenKind.OpenSquare,
            ']' => TokenKind.CloseSquare,
            '{' => TokenKind.OpenCurly,
            '}' => TokenKind.CloseCurly,
            '|' => TokenKind.Bar,
            ',' => TokenKind.Comma,
            ';' => TokenKind.Semicolon,
            ':' => TokenKind.Colon,
            '.' => TokenKind.Dot,
            '=' => TokenKind.Assign,
            '<' => TokenKind.Less,
            '>' => TokenKind.Greater,
            '≤' => TokenKind.LessOrEqual,
            '≥' => TokenKind.GreaterOrEqual,
            '≠' => TokenKind.NotEqual,
            '∈' => TokenKind.In,
            '→' => TokenKind.Arrow,
            '√' => TokenKind.Root,
            _ => TokenKind.Unknown,
        }, 1),
    };

    private void SkipComment(bool isBlock)
    {
        int end = position;
        if (!isBlock)
        {
            while (end < text.Length && !Glyphs.IsLineEnd(text[end]))
                end++;
            position = end;
        }
        else if ((end = text.IndexOf("*/", position + 2, StringComparison.Ordinal)) >= 0)
        {
            Skip(end + 2 - position, text.AsSpan(position, end - position).ContainsAny('\r', '\n') ? Gap.Line : Gap.Space);
        }
        else
        {
            Add(TokenKind.UnclosedComment, position + 2);
            position = text.Length;
        }
    }

    private void ReadText(char quote)
    {
        // Text opened by a straight quote may hold curly ones, as a label from a data file may.
        bool isStraight = text[position] == quote;
        int end = position + 1, curly = -1;
        for (; end < text.Length && !Glyphs.IsLineEnd(text[end]); end++)
        {
            if (text[position] == '"' && text.AsSpan(end).StartsWith("\"\""))
                end++;
            else if ((isStraight ? text[end] : At(end)) == quote)
                break;
            else if (curly < 0 && At(end) == quote)
                curly = end;
        }

        if (end < text.Length && At(end) == quote)
            Add(TokenKind.Text, end + 1);
        else
            Add(curly < 0 ? TokenKind.UnclosedText : TokenKind.Text, curly < 0 ? end : curly + 1);
    }

    private void ReadRaised()
    {
        int start = position, end = position + (At(position) is '⁻' or '⁺' ? 1 : 0), digits = end;
        double value = 0;
        for (; Glyphs.Superscript(At(end)) is >= 0 and int digit; end++)
            value = (value * 10) + digit;
        Add(end == digits ? TokenKind.Unknown : TokenKind.Caret, end);
        if (end == digits)
            return;
        position = start;
        AddNumber(At(start) == '⁻' ? -value : value, end);
    }

    private void ReadWord()
    {
        int end = position;
        while (end < text.Length && (char.IsAsciiLetterOrDigit(text[end]) || text[end] == '_'))
            end++;
        if (end < text.Length && text[end] >= 0x80 && Glyphs.ContinuesName(At(end)))
            AddName(ReadPastedName(out end), end);
        else if (EndOfAbbreviation(end) is > 0 and int heading)
            Add(TokenKind.SubjectTo, heading);
        else
            AddName(text.AsSpan(position, end - position), end);
    }

    // In πr² the π is a factor of its own; in a Greek word, or in π₁, it is a letter.
    private string ReadPastedName(out int end)
    {
        var name = new StringBuilder();
        char last = '\0';
        for (end = position; Glyphs.Read(text, end, out int width) is var next && Glyphs.ContinuesName(next); end += width)
        {
            if ((next == 'π' && char.IsAsciiLetterOrDigit(last))
                || (last == 'π' && name.Length == 1 && char.IsLetter(next) && !Glyphs.IsGreek(next)))
                break;
            _ = Glyphs.InName(next) is string spelled ? name.Append(spelled) : name.Append(next);
            last = name[^1];
        }

        return name is ['π'] ? "pi" : name.ToString();
    }

    // Where "s.t." ends, if the word at hand begins it.
    private int EndOfAbbreviation(int end)
    {
        if (end != position + 1 || text[position] is not ('s' or 'S') || At(end) != '.')
            return 0;
        end += At(end + 1) == ' ' ? 2 : 1;
        return At(end) is not ('t' or 'T') || Glyphs.ContinuesName(At(end + 1)) ? 0 : At(end + 1) == '.' ? end + 2 : end + 1;
    }

    private void AddName(ReadOnlySpan<char> name, int end)
    {
        if (gap is Gap.Space or Gap.Wide && tokens[count - 1] is { Kind: TokenKind.Name } first && CompletesHeading(first, name))
        {
            Words[first.Index].Count--;
            tokens[count - 1] = new(TokenKind.SubjectTo, first.Gap, new(first.Span.Start, end - first.Span.Start), 0);
            (position, gap) = (end, Gap.None);
            return;
        }

        if (!wordIndices.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int index))
        {
            string spelling = name.ToString(), lower = spelling.ToLowerInvariant();
            TokenKind reserved = Spellings.Reserved(lower);
            wordIndices[spelling] = index = reserved == TokenKind.Name ? Words.Count : ~(int)reserved;
            if (index >= 0)
                Words.Add(new(spelling, new(position, end - position)) { Keyword = Spellings.Contextual(lower) });
        }

        if (index >= 0)
            Words[index].Count++;
        Add(index >= 0 ? TokenKind.Name : (TokenKind)~index, end, index);
    }

    private bool CompletesHeading(Token first, ReadOnlySpan<char> second) =>
        second[0] is 't' or 'T'
            && Spellings.RestOfHeading(Words[first.Index].Text.ToLowerInvariant()) is string rest
            && second.Equals(rest, StringComparison.OrdinalIgnoreCase);

    private void AddNumber(double value, int end)
    {
        Numbers.Add(value);
        Add(TokenKind.Number, end, Numbers.Count - 1);
    }

    private void Add(TokenKind kind, int end, int index = 0)
    {
        var span = new TextSpan(position, end - position);
        if (count + 1 == tokens.Length)
        {
            // A number or an operation is seldom spelled with more than three tokens.
            if (count > FewTokens && count / 3 > limits.Nodes)
                throw Refusal.PastLimit(span, "the formulas have too many nodes", limits.Nodes, nameof(limits.Nodes));
            deadline.ThrowIfPassed();
            Array.Resize(ref tokens, 2 * tokens.Length);
        }

        NoteFollower(gap == Gap.Line ? TokenKind.End : kind);
        tokens[count++] = new(kind, gap, span, index);
        (position, gap) = (end, Gap.None);
    }

    private void NoteFollower(TokenKind kind)
    {
        if (count == 0 || tokens[count - 1].Kind != TokenKind.Name)
            return;
        Word word = Words[tokens[count - 1].Index];
        word.CallCount += kind == TokenKind.Open ? 1 : 0;
        word.IsSubscripted |= kind == TokenKind.OpenSquare;
        word.StandsAlone |= kind is TokenKind.End or TokenKind.Close or TokenKind.Semicolon or TokenKind.Comma or TokenKind.Plus
            or TokenKind.Minus or TokenKind.Times or TokenKind.Over or TokenKind.Tilde or >= TokenKind.In;
    }
}
