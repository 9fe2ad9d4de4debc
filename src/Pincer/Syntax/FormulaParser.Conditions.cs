using Pincer.Common;

namespace Pincer.Syntax;

// What binds more loosely than a sum: loops, comparisons and logic.
internal sealed partial class FormulaParser
{
    public Expression ParseCondition() => ParseConnected(Connective.Or);

    /// <summary>The <c>for</c> and <c>if</c> clauses that follow, if any.</summary>
    public Loop[] ParseLoops()
    {
        if (tokens.Next != TokenKind.For)
            return [];
        List<Loop> loops = [];
        do
        {
            tokens.Take();
            loops.Add(ParseLoop());
        }
        while (tokens.Next == TokenKind.For || AtLoopAfterComma() || (tokens.Next == TokenKind.Comma && AtTuple(1)));
        return [.. loops];
    }

    /// <summary><c>i in 1..n</c> or <c>(i, j) in Arcs</c>, with its filter.</summary>
    public Loop ParseLoop()
    {
        Expression[]? pattern = tokens.HoldsItems(tokens.Position) ? ParseItems(TokenKind.Close, "a comma or `)`") : null;
        NameExpression? index = pattern is null ? tokens.ExpectName("the name of an index") : null;
        if (pattern is [_])
            throw new Refusal(Fault.Index, pattern[0].Span, "a tuple has two or more parts", "remove the brackets");
        bool isTuple = index is null || tokens.Next == TokenKind.Comma;
        tokens.Expect(TokenKind.In, "`in`", isTuple ? "write `for (i, j) in Arcs`" : $"write `for {index!.Name} in 1..n`");
        return new(index, ParseSetFormula(), ParseFilter()) { Pattern = pattern };
    }

    /// <summary>Whether a tuple and then <c>in</c> or <c>not in</c> begin this many tokens ahead.</summary>
    public bool AtTuple(int ahead)
    {
        const int LongestTuple = 48;
        bool hasComma = false;
        for (int offset = ahead, depth = 0; offset < LongestTuple && tokens.Peek(ahead).Kind == TokenKind.Open; offset++)
        {
            Token token = tokens.Peek(offset);
            hasComma |= depth == 1 && token.Kind == TokenKind.Comma;
            if ((depth += token.Opens ? 1 : token.Closes ? -1 : 0) == 0)
                return hasComma && tokens.Peek(offset + 1).Kind is TokenKind.In or TokenKind.Not;
        }

        return false;
    }

    /// <summary>The conditions of the <c>if</c> clauses that follow, if any.</summary>
    public Expression? ParseFilter()
    {
        List<Expression>? conditions = null;
        while (tokens.Next == TokenKind.If
            || (tokens.Current.Kind == TokenKind.If && tokens.Peek(1) is not { Kind: TokenKind.Open, Gap: Gap.None }
                && !ChoiceParser.HasThen(tokens)))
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
            throw tokens.Unexpected("an interval", "write it as `[0, 1]`");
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
            new(
                bracket.Kind is TokenKind.Open or TokenKind.Close && !IsInfinity(end) ? Relation.Less : Relation.LessOrEqual,
                bracket.Span);

        static bool IsInfinity(Expression end) =>
            (end is SumExpression { Terms: [var only] } ? only : end) is NameExpression { Name: "inf" or "oo" };
    }

    // After a family, ", y in [0, 1]" is the next constraint.
    private bool AtLoopAfterComma() =>
        tokens.Next == TokenKind.Comma && tokens.Peek(1).Kind == TokenKind.Name && tokens.Peek(2).Kind == TokenKind.In
        && (tokens.Depth > 0
            || (tokens.Peek(3).Kind is not (TokenKind.OpenSquare or TokenKind.Open)
                && ValueSetParser.NumberSetAt(tokens, 3) is null));

    private Expression ParseMembership(TextSpan start, Expression[] parts)
    {
        bool isNegated = tokens.Take(TokenKind.Not);
        tokens.Expect(TokenKind.In, "`in`");
        Expression set = ParseSetFormula();
        var test = new MembershipExpression(tokens.Since(start), parts, set);
        return isNegated ? new LogicExpression(test.Span, Connective.Not, [test]) : test;
    }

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

    public Expression ParseComparison()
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

        if (AtTuple(0))
            return ParseMembership(start, ParseItems(TokenKind.Close, "a comma or `)`"));
        Expression first = ParseRange();
        if ((tokens.Next == TokenKind.Not && tokens.Peek(1).Kind == TokenKind.In)
            || (tokens.Next == TokenKind.In && tokens.Peek(1).Kind is not (TokenKind.OpenSquare or TokenKind.Open)))
            return ParseMembership(start, [first]);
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
}
