using Pincer.Common;

namespace Pincer.Syntax;

// What operators join: numbers, names, calls, and all that stands in brackets.
internal sealed partial class FormulaParser
{
    /// <summary>A name with the subscripts that follow it.</summary>
    public ElementExpression ParseElement(NameExpression array)
    {
        Expression[] indices = ParseItems(TokenKind.CloseSquare, "`]`");
        if (tokens.Next == TokenKind.OpenSquare)
        {
            throw new Refusal(
                Fault.Index,
                tokens.Current.Span,
                "an element takes all its indices in one bracket",
                $"write `{array.Name}[i, j]`");
        }

        return new(tokens.Since(array.Span), array, indices);
    }

    /// <summary>Formulas in curly brackets, as the values of a variable are listed.</summary>
    public ListExpression ParseMembers()
    {
        TextSpan start = tokens.Current.Span;
        Expression[] members = ParseItems(TokenKind.CloseCurly, "a comma or `}`");
        return new(tokens.Since(start), members);
    }

    private Expression ParsePrimary()
    {
        Token token = tokens.Current;
        switch (token.Kind)
        {
            case TokenKind.Number:
                // The only brackets that this parser has not opened itself hold a declaration's list of indices.
                slips.CheckNumber(enclosure == Enclosure.List || (enclosure == Enclosure.None && tokens.Depth > 0));
                return new NumberExpression(token.Span, tokens.NumberOf(tokens.Take()));
            case TokenKind.Name when !slips.BeginsStatement():
                return ParseNamed();
            case TokenKind.If when tokens.Peek(1).Kind == TokenKind.Open:
                return ParseCall(new(tokens.Take().Span, "if"));
            case TokenKind.Text:
                return ParseLabel();
            case TokenKind.Open:
                Expression inner = ParseEnclosed(Enclosure.Group, TokenKind.Close, "`)`");
                (inner.Span, inner.IsBracketed) = (tokens.Since(token.Span), true);
                return inner;
            case TokenKind.Bar:
                return Symbolic("abs", token, ParseEnclosed(Enclosure.Bars, TokenKind.Bar, "the closing `|`"));
            case TokenKind.Root:
                tokens.Take();
                tokens.Descend();
                Expression radicand = ParsePrimary();
                tokens.Ascend();
                return Symbolic("sqrt", token, radicand);
            case TokenKind.OpenSquare:
                Expression[] list = ParseItems(TokenKind.CloseSquare, "a comma or `]`");
                return new ListExpression(tokens.Since(token.Span), list);
            case TokenKind.OpenCurly:
                return ParseSet();
            default:
                throw tokens.Unexpected("a formula", token.Kind == TokenKind.Range ? Glyphs.Mend('…') : null);
        }
    }

    private CallExpression Symbolic(string function, Token sign, Expression argument) =>
        new(tokens.Since(sign.Span), new(sign.Span, function), [argument]) { IsSymbolic = true };

    private Expression ParseEnclosed(Enclosure kind, TokenKind closer, string expected)
    {
        (Enclosure outer, enclosure) = (enclosure, kind);
        tokens.Open();
        Expression inner = ParseCondition();
        tokens.Close(closer, expected);
        enclosure = outer;
        return inner;
    }

    private Expression ParseNamed()
    {
        Word word = tokens.WordOf(tokens.Current);
        bool wasName = word.IsName;
        NameExpression name = tokens.ExpectName("a name");
        if (tokens.Next == TokenKind.OpenSquare)
            return ParseElement(name);
        if (tokens.Next == TokenKind.Open && name.Name == Defining
            && Spellings.FunctionNamed(name.Name) is { YieldsToNames: true })
            return ParseCall(name, isSymbolic: true);
        if (tokens.Current is not { Kind: TokenKind.Open, Gap: not Gap.Line } || !Slips.IsCall(word))
            return name;
        word.IsName = wasName;
        return ParseCall(name);
    }

    private CallExpression ParseCall(NameExpression function, bool isSymbolic = false)
    {
        Expression[] arguments = ParseItems(TokenKind.Close, "a comma or `)`");
        return new(tokens.Since(function.Span), function, arguments) { IsSymbolic = isSymbolic };
    }

    private Expression[] ParseItems(TokenKind closer, string expected)
    {
        (Enclosure outer, enclosure) = (enclosure, Enclosure.List);
        int first = items.Count;
        tokens.Open();
        while (tokens.Next != closer)
        {
            bool isColon = closer == TokenKind.CloseSquare && tokens.Next == TokenKind.Colon;
            Expression item = isColon ? new WholeAxisExpression(tokens.Take().Span) : ParseCondition();
            if (isColon ? tokens.Next is TokenKind.Name or TokenKind.Number
                : closer == TokenKind.CloseSquare && tokens.Next == TokenKind.Colon)
                throw tokens.Unexpected(expected, "write a range as `2..n`, which includes both ends");
            if (ParseLoops() is { Length: > 0 } loops)
                item = new GeneratorExpression(tokens.Since(item.Span), item, loops);
            items.Add(item);
            if (!tokens.Take(TokenKind.Comma))
                break;
        }

        tokens.Close(closer, expected);
        enclosure = outer;
        return Pop(items, first);
    }

    private SetExpression ParseSet()
    {
        TextSpan start = tokens.Open().Span;
        List<TextExpression> labels = [];
        int rank = 0;
        while (tokens.Next != TokenKind.CloseCurly)
        {
            TextSpan member = tokens.Current.Span;
            int count = ParseMember(labels);
            if (rank > 0 && count != rank)
                throw new Refusal(Fault.Shape, tokens.Since(member), $"the first member has {Wording.Count(rank, "label")}");
            rank = count;
            if (tokens.Next != TokenKind.CloseCurly)
                tokens.Expect(TokenKind.Comma, "a comma or `}`", "put a label that is not one word in quotes");
        }

        tokens.Close(TokenKind.CloseCurly, "`}`");
        return new(tokens.Since(start), [.. labels]) { Rank = Math.Max(rank, 1) };
    }

    // A label or a tuple of them; returns how many labels that is.
    private int ParseMember(List<TextExpression> labels)
    {
        int before = labels.Count;
        bool isTuple = tokens.Next == TokenKind.Open;
        if (isTuple)
            tokens.Open();
        do
            labels.Add(ParseLabel());
        while (isTuple && tokens.Take(TokenKind.Comma));
        if (isTuple)
            tokens.Close(TokenKind.Close, "a comma or `)`");
        return labels.Count - before;
    }

    private TextExpression ParseLabel()
    {
        Token token = tokens.Current;
        if (token.Kind == TokenKind.Minus && tokens.Peek(1).Kind == TokenKind.Number)
        {
            tokens.Take();
            return new(token.Span.To(tokens.Current.Span), "-" + tokens.Quote(tokens.Take().Span));
        }

        if (token.Kind is not (TokenKind.Text or TokenKind.Name or TokenKind.Number)
            && (token.Kind == TokenKind.End || token.Index >= 0))
            throw tokens.Unexpected("a label", "put a label that is not one word in quotes");
        tokens.Take();
        if (token.Kind == TokenKind.Name && tokens.WordOf(token).Text is not ("pi" or "inf"))
            return new(token.Span, tokens.WordOf(token).Text);
        string label = token.Kind == TokenKind.Text ? tokens.Unquote(token) : tokens.Text[token.Span.Start..token.Span.End];
        return new(token.Span, label);
    }
}
