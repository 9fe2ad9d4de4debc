using System.Runtime.CompilerServices;
using Pincer.Common;

namespace Pincer.Syntax;

/// <summary>The parsers' place among the tokens, with the brackets that are open there and the rules for line ends.</summary>
internal sealed class TokenStream
{
    private readonly Token[] tokens;
    private readonly GrowingArray<double> numbers;
    private readonly int last;
    private readonly Deadline deadline;
    private readonly Lexer lexer;
    private int nesting;

    public TokenStream(string text, ModelLimits limits, Deadline deadline)
    {
        lexer = new Lexer(text, limits, deadline);
        ArraySegment<Token> all = lexer.Run();
        (tokens, last, numbers, this.deadline) = (all.Array!, all.Count - 1, lexer.Numbers, deadline);
        (Text, Limits, Words) = (text, limits, lexer.Words);
    }

    public string Text { get; }

    public ModelLimits Limits { get; }

    public List<Word> Words { get; }

    public required DiagnosticList Diagnostics { get; set; }

    public int Position { get; private set; }

    /// <summary>How many brackets are open.</summary>
    public int Depth { get; private set; }

    /// <summary>
    /// Whether a declaration came after a reading that presumed there was none, so that the text must be read again.
    /// </summary>
    public bool WasMisjudged { get; private set; }

    public ref readonly Token Current => ref tokens[Position];

    public ref readonly Token Previous => ref this[Position - 1];

    /// <summary>
    /// The kind of the next token, or <see cref="TokenKind.End"/> when a line end that counts stands before it.
    /// </summary>
    public TokenKind Next => Current.Gap != Gap.Line || Depth > 0 || Current.IsInfix ? Current.Kind : TokenKind.End;

    public ref readonly Token this[int position] => ref tokens[Math.Clamp(position, 0, last)];

    public ref readonly Token Peek(int ahead) => ref this[Position + ahead];

    public Word WordOf(in Token token) => Words[token.Index];

    public Word WordNamed(string name) => lexer.Find(name)!;

    public Word? Find(string name) => lexer.Find(name);

    public double NumberOf(in Token token) => numbers[token.Index];

    public Keyword KeywordOf(in Token token) => token.Kind == TokenKind.Name ? Words[token.Index].Keyword : Keyword.None;

    public string Quote(TextSpan span) => Wording.Excerpt(Text, span);

    /// <summary>What stands between a token's quotes. Between straight double quotes, two of them stand for one.</summary>
    public string Unquote(in Token token)
    {
        string inner = Text.Substring(token.Span.Start + 1, token.Span.Length - 2);
        return Text[token.Span.Start] == '"' ? inner.Replace("\"\"", "\"", StringComparison.Ordinal) : inner;
    }

    /// <summary>From the start of a span to the end of the last token taken.</summary>
    public TextSpan Since(TextSpan start) => start.To(Previous.Span);

    public Token Take()
    {
        if ((Position & 0xFFF) == 0xFFF)
            deadline.ThrowIfPassed();
        return tokens[Position < last ? Position++ : last];
    }

    public bool Take(TokenKind kind)
    {
        if (Next != kind)
            return false;
        Take();
        return true;
    }

    public bool Take(Keyword keyword) => KeywordOf(Current) == keyword && Take(TokenKind.Name);

    public Token Expect(TokenKind kind, string expected, string? mend = null) =>
        Current.Kind == kind ? Take() : throw Unexpected(expected, mend);

    public NameExpression ExpectName(string expected)
    {
        Token token = Expect(TokenKind.Name, expected);
        Word word = WordOf(token);
        (word.IsName, word.IsEverName) = (true, true);
        WasMisjudged |= word.WasPresumedKeyword;
        return new(token.Span, word.Text);
    }

    /// <summary>Takes the next token as a name that the text declares.</summary>
    public NameExpression Declare(Role role, string expected)
    {
        NameExpression name = ExpectName(expected);
        Word word = WordOf(Previous);
        if (word.Role == Role.Undeclared || word.HasOuterRole)
        {
            WasMisjudged |= word.WasPresumedUndeclared || (word.HasOuterRole && word.Role != role);
            (word.Role, word.HasOuterRole) = (role, false);
        }

        return name;
    }

    /// <summary>Takes an opening bracket.</summary>
    public Token Open()
    {
        Descend();
        Depth++;
        return Take();
    }

    /// <summary>Takes the bracket that closes the last one opened.</summary>
    public void Close(TokenKind kind, string expected)
    {
        Expect(kind, expected);
        Depth--;
        Ascend();
    }

    public void Descend()
    {
        if (++nesting > Limits.Nesting)
            throw Refusal.TooDeep(Current.Span, Limits);
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw Refusal.OutOfStack(Current.Span);
    }

    public void Ascend() => nesting--;

    /// <summary>Begins again, keeping only what each name was declared to be.</summary>
    public void Restart(DiagnosticList diagnostics)
    {
        Diagnostics = diagnostics;
        foreach (Word word in Words)
            (word.IsName, word.UnitCount) = (false, 0);
        MoveTo(0);
    }

    /// <summary>Goes to a token that is outside all brackets.</summary>
    public void MoveTo(int position) => (Position, Depth, nesting) = (Math.Min(position, last), 0, 0);

    /// <summary>Whether the line that goes on to a token has ended before it, brackets aside.</summary>
    public bool BeginsLine(int position) =>
        this[position].Gap == Gap.Line && !this[position].IsInfix && !this[position - 1].LeavesLineOpen;

    /// <summary>
    /// The first comparison, arrow or tilde outside brackets in the statement that would begin at a token; else the end.
    /// </summary>
    public TokenKind FindVerb(int start)
    {
        for (int position = start, depth = 0; position < last; position++)
        {
            ref readonly Token token = ref tokens[position];
            if (depth == 0 && position > start && BeginsLine(position))
                break;
            depth += token.Opens ? 1 : token.Closes ? -1 : 0;
            if (depth > 0)
                continue;
            if (token.IsComparison || token.Kind is TokenKind.Arrow or TokenKind.Tilde)
                return token.Kind;
            if (token.Kind is TokenKind.Comma or TokenKind.Semicolon or TokenKind.SubjectTo or TokenKind.For or TokenKind.And
                || (KeywordOf(token) is Keyword.St or Keyword.Start or Keyword.Default && !WordOf(token).IsName))
                break;
        }

        return TokenKind.End;
    }

    /// <summary>The token after the bracket that closes the one at a position.</summary>
    public int After(int open)
    {
        int position = open + 1;
        for (int depth = 1; depth > 0 && position < last; position++)
            depth += tokens[position].Opens ? 1 : tokens[position].Closes ? -1 : 0;
        return position;
    }

    /// <summary>Whether a token opens a round bracket that holds a list or a generator, as only a function's does.</summary>
    public bool HoldsItems(int open)
    {
        int end = this[open].Kind == TokenKind.Open ? After(open) : open;
        for (int position = open + 1; position < end; position = tokens[position].Opens ? After(position) : position + 1)
        {
            if (tokens[position].Kind is TokenKind.Comma or TokenKind.For)
                return true;
        }

        return false;
    }

    public Refusal Unexpected(string expected, string? mend = null)
    {
        Token token = Current;
        string found = Quote(token.Span);
        return token.Kind switch
        {
            TokenKind.Unknown => UnknownCharacter(token.Span),
            TokenKind.UnclosedComment => new(Fault.Unclosed, token.Span, "this comment is never closed", "end it with `*/`"),
            TokenKind.UnclosedText => new(Fault.Unclosed, token.Span, "this quote is never closed", "close it on the same line"),
            TokenKind.Tilde => new(Fault.Unexpected, token.Span, $"expected {expected}, but found `~`", FitParser.Example),
            TokenKind.End when Position == 0 => new(Fault.Unexpected, default, $"expected {expected}, but the text is empty"),
            _ when token.Kind == TokenKind.End || (token.Gap == Gap.Line && Depth == 0 && !token.IsInfix && Position > 0) =>
                new(Fault.Unexpected, Previous.Span, $"expected {expected} after `{Quote(Previous.Span)}`", mend),
            _ when char.IsLetter(found[0]) && token.Kind is not (TokenKind.Name or TokenKind.Number or TokenKind.Caret) =>
                new(Fault.Unexpected, token.Span, $"expected {expected}, but found the keyword `{found}`", mend),
            _ => new(Fault.Unexpected, token.Span, $"expected {expected}, but found `{found}`", mend),
        };
    }

    private Refusal UnknownCharacter(TextSpan span)
    {
        int code = span.Length == 2 ? char.ConvertToUtf32(Text, span.Start) : Text[span.Start];
        string shown = char.IsControl(Text[span.Start]) || Quote(span) == "?"
            || span.Length == 1 && char.IsSurrogate(Text[span.Start])
            ? ""
            : $"`{Quote(span)}` ";
        return new(
            Fault.UnknownCharacter,
            span,
            FormattableString.Invariant($"the character {(code == '?' ? "`?` " : shown)}(U+{code:X4}) has no meaning in a model"),
            Glyphs.Mend(Glyphs.Read(Text, span.Start, out _)));
    }
}
