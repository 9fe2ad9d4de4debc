using Pincer.Common;

namespace Pincer.Syntax;

/// <summary>
/// The grammar of formulas, by recursive descent from the loosest operator to the tightest. Checks for what people
/// mistype are in <see cref="Slips"/>.
/// </summary>
internal sealed class FormulaParser(TokenStream tokens, Slips slips)
{
    // Items of the chains being read, innermost last, so that a chain allocates only its final arrays.
    private readonly List<Expression> items = [];
    private readonly List<Joint> joints = [];
    private readonly List<bool> signs = [];
    private Enclosure enclosure;

    private enum Enclosure : byte { None, Group, Bars, List }

    /// <summary>Whether the statement so far lacks its comparison, so that the next line must continue it.</summary>
    public bool AwaitsComparison { get; set; }

    /// <summary>Whether the statement began as <c>z = </c>, so that a line which ends in <c>-> min</c> continues it.</summary>
    public bool AwaitsArrow { get; set; }

    /// <summary>Forgets the statement before, which may have been abandoned halfway.</summary>
    public void Reset()
    {
        items.Clear();
        joints.Clear();
        signs.Clear();
        (enclosure, AwaitsComparison, AwaitsArrow) = (Enclosure.None, false, false);
    }

    public Expression ParseCondition() => ParseConnected(Connective.Or);

    public Expression ParseSum()
    {
        TextSpan start = tokens.Current.Span;
        bool negated = tokens.Current.Kind == TokenKind.Minus;
        if (negated)
            tokens.Take();
        Expression first = ParseProduct();
        if (!negated && !AtTerm())
            return first;

        int firstItem = items.Count, firstSign = signs.Count;
        items.Add(first);
        signs.Add(negated);
        while (AtTerm())
        {
            bool subtracted = tokens.Take().Kind == TokenKind.Minus;
            Expression term = ParseProduct();
            items.Add(term);
            signs.Add(subtracted);
            negated |= subtracted;
        }

        bool[] negations = Pop(signs, firstSign);
        return new SumExpression(tokens.Since(start), Pop(items, firstItem), negated ? negations : null);
    }

    /// <summary>A formula, or a range between two.</summary>
    public Expression ParseRange()
    {
        Expression first = ParseSum();
        if (!tokens.Take(TokenKind.Range))
            return first;
        Expression last = ParseSum();
        return new RangeExpression(first.Span.To(last.Span), first, last);
    }

    /// <summary>The <c>for</c> and <c>if</c> clauses that follow, if any.</summary>
    public Loop[] ParseLoops()
    {
        if (tokens.Next != TokenKind.For)
            return [];
        List<Loop> loops = [];
        do
        {
            tokens.Take();
            NameExpression index = tokens.ExpectName("the name of an index");
            tokens.Expect(TokenKind.In, "`in`", $"write `for {index.Name} in 1..n`");
            loops.Add(new(index, ParseRange(), ParseFilter()));
        }
        while (tokens.Next == TokenKind.For || AtLoopAfterComma());
        return [.. loops];
    }

    /// <summary>The conditions of the <c>if</c> clauses that follow, if any.</summary>
    public Expression? ParseFilter()
    {
        List<Expression>? conditions = null;
        while (tokens.Next == TokenKind.If || (tokens.Current.Kind == TokenKind.If && tokens.Peek(1) is not { Kind: TokenKind.Open, Gap: Gap.None }))
        {
            tokens.Take();
            (conditions ??= []).Add(ParseCondition());
        }

        return conditions is null or [_]
            ? conditions?[0]
            : new LogicExpression(tokens.Since(conditions[0].Span), Connective.And, [.. conditions]);
    }

    /// <summary>Takes a comparison sign other than <c>in</c>, if one is next.</summary>
    public Sign? TakeSign() => RelationOf(tokens.Next) is Relation relation ? new Sign(relation, tokens.Take().Span) : null;

    public static Relation? RelationOf(TokenKind kind) => kind switch
    {
        TokenKind.LessOrEqual => Relation.LessOrEqual,
        TokenKind.GreaterOrEqual => Relation.GreaterOrEqual,
        TokenKind.Assign or TokenKind.Equal => Relation.Equal,
        TokenKind.Less => Relation.Less,
        TokenKind.Greater => Relation.Greater,
        TokenKind.NotEqual => Relation.NotEqual,
        _ => null,
    };

    /// <summary>What follows <c>in</c>, as the two sides and signs of <c>a &lt;= F &lt;= b</c>.</summary>
    public (Expression Lower, Sign Above, Sign Below, Expression Upper) ParseInterval()
    {
        if (tokens.Current.Kind is not (TokenKind.OpenSquare or TokenKind.Open))
            throw slips.NotAnInterval();
        (Enclosure outer, enclosure) = (enclosure, Enclosure.List);
        Token open = tokens.Open();
        Expression lower = ParseSum();
        if (!tokens.Take(TokenKind.Semicolon))
            tokens.Expect(TokenKind.Comma, "a comma", "write an interval as `[0, 1]`");
        Expression upper = ParseSum();
        slips.CheckIntervalEnd();
        Token close = tokens.Current;
        tokens.Close(close.Kind == TokenKind.Close ? TokenKind.Close : TokenKind.CloseSquare, "`]`");
        enclosure = outer;
        return (lower, End(open, lower), End(close, upper), upper);

        static Sign End(Token bracket, Expression end) =>
            new(bracket.Kind is TokenKind.Open or TokenKind.Close && !IsInfinity(end) ? Relation.Less : Relation.LessOrEqual, bracket.Span);

        static bool IsInfinity(Expression end) =>
            (end is SumExpression { Terms: [var only] } ? only : end) is NameExpression { Name: "inf" or "oo" };
    }

    /// <summary>A name with the subscripts that follow it.</summary>
    public ElementExpression ParseElement(NameExpression array)
    {
        Expression[] indices = ParseItems(TokenKind.CloseSquare, "`]`");
        if (tokens.Next == TokenKind.OpenSquare)
            throw new Refusal(Fault.Index, tokens.Current.Span, "an element takes all its indices in one bracket", $"write `{array.Name}[i, j]`");
        return new(tokens.Since(array.Span), array, indices);
    }

    private static T[] Pop<T>(List<T> stack, int first)
    {
        var top = new T[stack.Count - first];
        stack.CopyTo(first, top, 0, top.Length);
        stack.RemoveRange(first, top.Length);
        return top;
    }

    // A line that begins with a sign continues the one above when either cannot stand alone.
    private bool AtTerm() =>
        tokens.Current.Kind is TokenKind.Plus or TokenKind.Minus
        && (tokens.Next != TokenKind.End || AwaitsComparison
            || (tokens.FindVerb(tokens.Position) is var verb && (verb == TokenKind.End || (verb == TokenKind.Arrow && AwaitsArrow))));

    // After a family, ", y in [0, 1]" is the next constraint.
    private bool AtLoopAfterComma() =>
        tokens.Next == TokenKind.Comma && tokens.Peek(1).Kind == TokenKind.Name && tokens.Peek(2).Kind == TokenKind.In
        && (tokens.Depth > 0 || tokens.Peek(3).Kind is not (TokenKind.OpenSquare or TokenKind.Open));

    private Expression ParseConnected(Connective connective)
    {
        TokenKind joint = connective == Connective.Or ? TokenKind.Or : TokenKind.And;
        int first = items.Count;
        do
        {
            Expression operand = connective == Connective.Or ? ParseConnected(Connective.And) : ParseComparison();
            if (items.Count == first && tokens.Next != joint)
                return operand;
            items.Add(operand);
        }
        while (tokens.Take(joint));
        return new LogicExpression(tokens.Since(items[first].Span), connective, Pop(items, first));
    }

    private Expression ParseComparison()
    {
        TextSpan start = tokens.Current.Span;
        if (tokens.Current.Kind == TokenKind.Not)
        {
            tokens.Take();
            tokens.Descend();
            Expression operand = ParseComparison();
            tokens.Ascend();
            return new LogicExpression(tokens.Since(start), Connective.Not, [operand]);
        }

        Expression first = ParseRange();
        if (tokens.Next < TokenKind.In)
            return first;
        if (tokens.Take(TokenKind.In))
        {
            (Expression lower, Sign above, Sign below, Expression upper) = ParseInterval();
            return new ComparisonExpression(tokens.Since(start), [lower, first, upper], [above, below]);
        }

        List<Expression> sides = [first];
        List<Sign> between = [];
        while (TakeSign() is Sign sign)
        {
            between.Add(sign);
            sides.Add(ParseSum());
        }

        return new ComparisonExpression(tokens.Since(start), [.. sides], [.. between]);
    }

    private Expression ParseProduct()
    {
        Expression factor = ParsePower();
        if (NextJoint() is not Joint joint)
            return factor;

        int firstItem = items.Count, firstJoint = joints.Count;
        items.Add(factor);
        joints.Add(Joint.Times);
        while (true)
        {
            if (joint is Joint.Times or Joint.Over)
                tokens.Take();
            else
                slips.CheckSideBySide(factor, items.Count - firstItem > 1 ? items[^2] : null);
            factor = ParsePower();
            items.Add(factor);
            joints.Add(joint);
            if (NextJoint() is not Joint next)
                break;
            joint = next;
        }

        var product = new ProductExpression(tokens.Since(items[firstItem].Span), Pop(items, firstItem), Pop(joints, firstJoint));
        slips.CheckProduct(product);
        return product;
    }

    private Joint? NextJoint()
    {
        ref readonly Token token = ref tokens.Current;
        bool beginsFactor = token.Kind switch
        {
            TokenKind.Number or TokenKind.Open or TokenKind.Root => true,
            TokenKind.Bar => enclosure != Enclosure.Bars,
            TokenKind.Name => !slips.EndsFormula(token),
            TokenKind.If => token.Gap == Gap.None && tokens.Previous.Kind == TokenKind.Number && tokens.Peek(1).Kind == TokenKind.Open,
            _ => false,
        };
        return token.Kind == TokenKind.Times ? Joint.Times
            : token.Kind == TokenKind.Over ? Joint.Over
            : !beginsFactor || token.Gap == Gap.Line ? null
            : token.Gap == Gap.None ? Joint.Touching : Joint.Spaced;
    }

    private Expression ParsePower()
    {
        TextSpan start = tokens.Current.Span;
        if (tokens.Current.Kind is TokenKind.Minus or TokenKind.Plus)
        {
            bool negated = tokens.Take().Kind == TokenKind.Minus;
            Expression operand = ParseNested();
            return negated ? new SumExpression(tokens.Since(start), [operand], [true]) : operand;
        }

        Expression @base = ParsePrimary();
        if (!tokens.Take(TokenKind.Caret))
            return @base;
        Expression exponent = ParseNested();
        var power = new PowerExpression(tokens.Since(start), @base, exponent);
        slips.CheckPower(power);
        return power;
    }

    private Expression ParseNested()
    {
        tokens.Descend();
        Expression nested = ParsePower();
        tokens.Ascend();
        return nested;
    }

    private Expression ParsePrimary()
    {
        Token token = tokens.Current;
        switch (token.Kind)
        {
            case TokenKind.Number:
                slips.CheckNumber(commaSeparates: enclosure == Enclosure.List);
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
                throw tokens.Unexpected("a formula");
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
        if (tokens.Current is not { Kind: TokenKind.Open, Gap: not Gap.Line } || !slips.IsCall(word))
            return name;
        word.IsName = wasName;
        return ParseCall(name);
    }

    private CallExpression ParseCall(NameExpression function)
    {
        Expression[] arguments = ParseItems(TokenKind.Close, "a comma or `)`");
        return new(tokens.Since(function.Span), function, arguments);
    }

    private Expression[] ParseItems(TokenKind closer, string expected)
    {
        (Enclosure outer, enclosure) = (enclosure, Enclosure.List);
        int first = items.Count;
        tokens.Open();
        while (tokens.Next != closer)
        {
            Expression item = ParseCondition();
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
        while (tokens.Next != TokenKind.CloseCurly)
        {
            labels.Add(ParseLabel());
            if (tokens.Next != TokenKind.CloseCurly)
                tokens.Expect(TokenKind.Comma, "a comma or `}`", "put a label that is not one word in quotes");
        }

        tokens.Close(TokenKind.CloseCurly, "`}`");
        return new(tokens.Since(start), [.. labels]);
    }

    private TextExpression ParseLabel()
    {
        Token token = tokens.Current;
        if (token.Kind is not (TokenKind.Text or TokenKind.Name or TokenKind.Number) && (token.Kind == TokenKind.End || token.Index >= 0))
            throw tokens.Unexpected("a label", "put a label that is not one word in quotes");
        tokens.Take();
        int quotes = token.Kind == TokenKind.Text ? 1 : 0;
        return new(
            token.Span,
            token.Kind == TokenKind.Name && tokens.WordOf(token).Text is not ("pi" or "inf")
                ? tokens.WordOf(token).Text
                : tokens.Text.Substring(token.Span.Start + quotes, token.Span.Length - (2 * quotes)));
    }
}
