using Pincer.Common;

namespace Pincer.Syntax;

/// <summary>The grammar of a variable's values: <c>integer</c>, <c>∈ ℤ</c>, <c>in {0, 1}</c> and their kin.</summary>
internal sealed class ValueSetParser(TokenStream tokens, FormulaParser formulas)
{
    private HashSet<Word>? usedOutside;

    /// <summary>How many tokens a phrase such as <c>integer</c> or <c>are nonnegative integers</c> has here; else 0.</summary>
    public static int PhraseLength(TokenStream tokens, int ahead)
    {
        int length = IsWord(0, "is") || IsWord(0, "are") ? 1 : 0;
        length += IsWord(length, "nonnegative") ? 1 : 0;
        Token last = tokens.Peek(ahead + length);
        if (tokens.KeywordOf(last) != Keyword.Integer || (length > 0 && last.Gap == Gap.Line))
            return 0;
        Word word = tokens.WordOf(last);
        word.WasPresumedUndeclared |= word.Role == Role.Undeclared;
        return word.Role == Role.Undeclared && tokens.Peek(ahead + length + 1) is not { Kind: TokenKind.Open, Gap: not Gap.Line }
            ? length + 1
            : 0;

        bool IsWord(int offset, string text) =>
            tokens.Peek(ahead + offset) is { Kind: TokenKind.Name } token && (offset == 0 || token.Gap != Gap.Line)
            && tokens.WordOf(token).Text == text;
    }

    /// <summary>The set of numbers that an undeclared name such as <c>ℤ</c> stands for after <c>in</c>.</summary>
    public static ValueSetKind? NumberSetAt(TokenStream tokens, int ahead)
    {
        Token token = tokens.Peek(ahead);
        if (token.Kind != TokenKind.Name || tokens.Peek(ahead + 1).Kind == TokenKind.Range)
            return null;
        Word word = tokens.WordOf(token);
        ValueSetKind? kind = Spellings.NumberSetNamed(word.Text);
        word.WasPresumedUndeclared |= kind is not null && word.Role == Role.Undeclared;
        return word.Role == Role.Undeclared ? kind : null;
    }

    /// <summary>Whether the next tokens on this line are <c>integer</c>, <c>and integer</c> or <c>, integer</c>.</summary>
    public bool AtTrailing() =>
        tokens.Next is TokenKind.Comma or TokenKind.And or TokenKind.Colon
            ? AtTrailing(0)
            : tokens.Next == TokenKind.Name && PhraseLength(tokens, 0) > 0;

    /// <summary>Whether such a word follows the comma, <c>and</c> or colon that is this many tokens ahead.</summary>
    public bool AtTrailing(int joint) => PhraseLength(tokens, joint + 1) is > 0 and int length && EndsClause(joint + 1 + length);

    public ValueSet? TakeTrailing()
    {
        if (!AtTrailing())
            return null;
        if (tokens.Next != TokenKind.Name)
            tokens.Take();
        return TakePhrase(PhraseLength(tokens, 0));
    }

    /// <summary>Takes the <c>int</c> of <c>int x, y</c>, or the <c>binary:</c> of <c>binary: x, y</c>.</summary>
    public ValueSet? TakeLeading()
    {
        int length = PhraseLength(tokens, 0);
        bool hasColon = tokens.Peek(length).Kind == TokenKind.Colon;
        bool hasSubject = hasColon ? IsBareList(length + 1) : tokens.Peek(length) is { Kind: TokenKind.Name, Gap: not Gap.Line };
        if (length == 0 || !hasSubject)
            return null;
        ValueSet set = TakePhrase(length);
        tokens.Take(TokenKind.Colon);
        return set;
    }

    /// <summary>Takes <c>integer</c> or <c>binary</c> among the attributes of a <c>var</c>.</summary>
    public ValueSet? TakeAttribute()
    {
        if (AtAttributeAfterComma() || (tokens.Next == TokenKind.And && AtTrailing())
            || (tokens.Next == TokenKind.Colon && PhraseLength(tokens, 1) > 0))
            tokens.Take();
        else if (tokens.Next != TokenKind.Name)
            return null;
        int length = tokens.KeywordOf(tokens.Current) == Keyword.Integer ? 1 : PhraseLength(tokens, 0);
        return length > 0 ? TakePhrase(length) : null;
    }

    /// <summary>In <c>var x, integer</c> the word is one more variable only if other statements use it too.</summary>
    public bool AtAttributeAfterComma() =>
        tokens.Next == TokenKind.Comma && tokens.KeywordOf(tokens.Peek(1)) == Keyword.Integer
        && tokens.Peek(2).Kind != TokenKind.OpenSquare && IsNeverAName(tokens.Peek(1))
        && !UsedOutsideDeclarations().Contains(tokens.WordOf(tokens.Peek(1)));

    /// <summary>What follows <c>in</c>, unless that is an interval.</summary>
    public ValueSet? TakeAfterIn()
    {
        TextSpan start = tokens.Current.Span;
        if (tokens.Current.Kind is TokenKind.OpenSquare or TokenKind.Open)
            return null;
        ValueSet set;
        if (NumberSetAt(tokens, 0) is ValueSetKind kind)
        {
            tokens.Take();
            set = new(TakeRaisedPlus() && kind == ValueSetKind.Integer ? ValueSetKind.Natural : kind, tokens.Since(start));
        }
        else
        {
            Expression members = tokens.Current.Kind != TokenKind.OpenCurly ? formulas.ParseRange()
                : TakeEllipsis() ?? (Expression)formulas.ParseMembers();
            set = new(ValueSetKind.Listed, members.Span, members);
        }

        // The n of {0, 1}^n only repeats the length of the array.
        if (tokens.Take(TokenKind.Caret) && !tokens.Take(TokenKind.Number))
            tokens.Expect(TokenKind.Name, "a length");
        return set;
    }

    // The words such as "integer" that stand anywhere but in a var statement.
    private HashSet<Word> UsedOutsideDeclarations()
    {
        if (usedOutside is not null)
            return usedOutside;
        usedOutside = [];
        bool isInside = false;
        for (int position = 0; tokens[position].Kind != TokenKind.End; position++)
        {
            Keyword keyword = tokens.KeywordOf(tokens[position]);
            if (keyword == Keyword.Var || tokens.BeginsLine(position)
                || tokens[position].Kind is TokenKind.Semicolon or TokenKind.SubjectTo)
                isInside = keyword == Keyword.Var;
            if (keyword == Keyword.Integer && !isInside)
                usedOutside.Add(tokens.WordOf(tokens[position]));
        }

        return usedOutside;
    }

    // {0, 1, ..., n} and {1, ..., n}, as the range that they stand for.
    private RangeExpression? TakeEllipsis()
    {
        int ahead = 1;
        while (tokens.Peek(ahead).Kind == TokenKind.Number && tokens.Peek(ahead + 1).Kind == TokenKind.Comma
            && tokens.NumberOf(tokens.Peek(ahead)) == tokens.NumberOf(tokens.Peek(1)) + (ahead / 2))
            ahead += 2;
        int dots = tokens.Quote(tokens.Peek(ahead).Span) == "…" ? 1
            : tokens.Peek(ahead).Kind == TokenKind.Range && tokens.Peek(ahead + 1).Kind == TokenKind.Dot ? 2 : 0;
        if (ahead == 1 || dots == 0 || tokens.Peek(ahead + dots).Kind != TokenKind.Comma)
            return null;
        TextSpan start = tokens.Open().Span;
        var first = new NumberExpression(tokens.Current.Span, tokens.NumberOf(tokens.Current));
        for (int taken = 0; taken < ahead + dots; taken++)
            tokens.Take();
        Expression last = formulas.ParseSum();
        tokens.Close(TokenKind.CloseCurly, "`}`");
        return new(tokens.Since(start), first, last);
    }

    // The plus of Z+, ℤ₊ or Z^+.
    private bool TakeRaisedPlus()
    {
        int length = tokens.Current.Kind == TokenKind.Caret ? 2 : 1;
        Token sign = tokens.Peek(length - 1);
        if (sign.Gap != Gap.None || tokens.Quote(sign.Span) is not ("+" or "₊" or "⁺"))
            return false;
        while (length-- > 0)
            tokens.Take();
        return true;
    }

    private ValueSet TakePhrase(int length)
    {
        TextSpan start = tokens.Current.Span;
        bool isNonnegative = length > 1 && tokens.WordOf(tokens.Peek(length - 2)).Text is not ("is" or "are");
        while (length-- > 0)
            tokens.Take();
        bool isBinary = tokens.WordOf(tokens.Previous).Text.StartsWith("bin", StringComparison.OrdinalIgnoreCase);
        ValueSetKind kind = isBinary ? ValueSetKind.Binary : isNonnegative ? ValueSetKind.Natural : ValueSetKind.Integer;
        return new(kind, tokens.Since(start));
    }

    // After ", integer" nothing may follow that would make the word the subject of the next constraint.
    private bool EndsClause(int ahead) =>
        tokens.Peek(ahead) is { Gap: Gap.Line, IsInfix: false, Kind: not (TokenKind.Plus or TokenKind.Minus) }
            or { Kind: TokenKind.Semicolon or TokenKind.Dot or TokenKind.For }
        || (tokens.Peek(ahead) is { Gap: Gap.Line } or { Kind: TokenKind.Comma } && IsNeverAName(tokens.Peek(ahead - 1)));

    private bool IsNeverAName(Token token)
    {
        Word word = tokens.WordOf(token);
        word.WasPresumedKeyword |= !word.IsEverName;
        return !word.IsEverName;
    }

    // Names and elements with no comparison after them.
    private bool IsBareList(int ahead)
    {
        int position = tokens.Position + ahead;
        while (tokens[position].Kind == TokenKind.Name)
        {
            position = tokens[position + 1].Kind == TokenKind.OpenSquare ? tokens.After(position + 1) : position + 1;
            if (tokens[position].Kind != TokenKind.Comma)
            {
                return tokens[position] is { Kind: TokenKind.End or TokenKind.Semicolon or TokenKind.Dot or TokenKind.For }
                    or { Gap: Gap.Line, IsInfix: false, Kind: not (TokenKind.Plus or TokenKind.Minus) };
            }

            position++;
        }

        return false;
    }
}
