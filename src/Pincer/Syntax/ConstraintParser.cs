using Pincer.Common;

namespace Pincer.Syntax;

/// <summary>The grammar of a constraint, from its first comparison or comma on.</summary>
internal sealed class ConstraintParser(TokenStream tokens, FormulaParser formulas, ValueSetParser valueSets)
{
    /// <summary>Refuses the signs that no constraint may have, and warns of strict ones.</summary>
    public static void CheckSigns(TokenStream tokens, ReadOnlySpan<Sign> signs)
    {
        int direction = 0;
        foreach ((Relation relation, TextSpan span) in signs)
        {
            if (relation == Relation.NotEqual && signs.Length > 1)
            {
                throw new Refusal(
                    Fault.UnsupportedComparison,
                    span,
                    $"a chain cannot use `{tokens.Quote(span)}`",
                    "write each pair that must differ as a constraint of its own");
            }

            if (direction * Direction(relation) < 0)
            {
                throw new Refusal(
                    Fault.UnsupportedComparison,
                    span,
                    "the signs of this chain point both ways",
                    "put a comma between two constraints");
            }

            direction = relation == Relation.Equal ? direction : Direction(relation);
            if (relation is Relation.Less or Relation.Greater)
                WarnOfStrictSign(tokens.Text, tokens.Diagnostics, new(relation, span));
        }
    }

    public static void WarnOfStrictSign(string text, DiagnosticList diagnostics, Sign sign)
    {
        string reading = text[sign.Span.Start] switch { '(' => "[", ')' => "]", _ => Spellings.Of(sign.Relation) + "=" };
        diagnostics.Warn(
            Fault.StrictSign,
            sign.Span,
            $"`{Wording.Excerpt(text, sign.Span)}` is read as `{reading}`, so the answer may lie on the boundary",
            $"write `{reading}`, with a margin if you need one");
    }

    /// <summary>The constraint; null if it is only the first of several alternatives.</summary>
    /// <param name="label">The name before its colon.</param>
    /// <param name="first">Its first formula, which has been read.</param>
    /// <param name="firstToken">Where that formula begins.</param>
    /// <param name="leading">The <c>int</c> of <c>int x &gt;= 0</c>.</param>
    public ConstraintStatement? Parse(NameExpression? label, Expression first, int firstToken, ValueSet? leading)
    {
        bool isAssignment = label is null && first is NameExpression { IsBracketed: false } && tokens.Next == TokenKind.Assign;
        bool leftIsConstant = tokens.Next != TokenKind.Comma && tokens.Peek(2).Kind is TokenKind.Comma or TokenKind.OpenSquare
            && IsConstant(firstToken);
        List<Expression[]> sides = [ParseSubjects(first)];
        List<Sign> signs = [];
        formulas.AwaitsComparison = false;
        List<ValueSet> sets = leading is null ? [] : [leading];
        TakeTrailing(sets);
        bool isIn = tokens.Take(TokenKind.In);
        if (isIn && valueSets.TakeAfterIn() is ValueSet listed)
        {
            sets.Add(listed);
        }
        else if (isIn)
        {
            (Expression lower, Sign above, Sign below, Expression upper) = formulas.ParseInterval();
            (sides, signs) = ([[lower], sides[0], [upper]], [above, below]);
        }

        int rightToken = tokens.Position + 1;
        while (formulas.TakeSign() is Sign sign)
        {
            signs.Add(sign);
            sides.Add([formulas.ParseSum()]);
        }

        if (signs.Count > 1 && tokens[rightToken - 1].IsComparison && HasSpacedProduct(sides[1][0])
            && !IsConstant(firstToken, rightToken))
        {
            tokens.Diagnostics.Warn(
                Fault.DoubtfulReading,
                sides[1][0].Span,
                $"`{tokens.Quote(sides[1][0].Span)}` is read as the middle of one chain of comparisons",
                "put a comma between two constraints, or write `*` for the product");
        }

        if (signs.Count == 0 && sets.Count == 0)
            throw tokens.Unexpected("a comparison");
        if (leftIsConstant && signs.Count == 1 && tokens.Next == TokenKind.Comma && IsSubject(sides[1][0]))
            ParseBetween(sides, signs);
        if (isAssignment && tokens.WordOf(tokens[firstToken]) is { Role: Role.Undeclared } word && IsConstant(rightToken))
            word.IsAssignedConstant = true;

        Sign[] chain = [.. signs];
        if (tokens.Next == TokenKind.Or && (sets.Exists(set => set.Members is null) || sides.Exists(side => side.Length > 1)))
        {
            throw new Refusal(
                Fault.UnsupportedComparison,
                tokens.Current.Span,
                "each alternative must be a plain comparison",
                "write `(x <= 0 and y <= 0) or ...`");
        }

        if (tokens.Next == TokenKind.Or)
            return null;
        CheckSigns(tokens, chain);
        TakeTrailing(sets);
        Loop[] loops = formulas.ParseLoops();
        TakeTrailing(sets);
        if (tokens.Next == TokenKind.If)
        {
            throw new Refusal(
                Fault.UnsupportedComparison,
                tokens.Current.Span,
                "`if` picks the members of a family, so it must follow a `for`",
                "for a condition on variables, write `if CONDITION then CONSTRAINT`");
        }

        isAssignment &= chain.Length == 1 && loops.Length == 0 && sets.Count == 0;
        return new(label, [.. sides], chain, loops)
        {
            Assigned = isAssignment ? (NameExpression)first : null,
            ValueSets = [.. sets],
        };
    }

    /// <summary>Refuses <c>x &gt;= 0, y &gt;= 0 and integer</c>, which books mean of both variables or of one.</summary>
    public void CheckReach(Statement? earlier, Statement statement, int firstToken)
    {
        if (statement is not ConstraintStatement { ValueSets: [{ Members: null } set], Signs: [_, ..] } later
            || earlier is not ConstraintStatement { ValueSets: [] } bound || tokens[firstToken].Gap == Gap.Line
            || tokens[firstToken - 1].Kind is not (TokenKind.Comma or TokenKind.And)
            || tokens.Previous.Span.End != set.Span.End || tokens.Peek(-2).Kind is not (TokenKind.Comma or TokenKind.And)
            || SubjectsOf(bound) is not string others || SubjectsOf(later) is not string own || own == others)
            return;
        string word = tokens.Quote(set.Span);
        throw new Refusal(
            Fault.TwoReadings,
            set.Span,
            $"`{word}` could describe `{others}` too, or only `{own}`",
            $"write `{others}, {own} {word}` or `{own} {word}` on a line of its own");

        string? SubjectsOf(ConstraintStatement constraint) =>
            Array.Find(constraint.Sides, side => IsSubject(side[0])) is Expression[] subjects
                ? tokens.Quote(subjects[0].Span.To(subjects[^1].Span))
                : null;
    }

    private void TakeTrailing(List<ValueSet> sets)
    {
        if (valueSets.TakeTrailing() is ValueSet set)
            sets.Add(set);
    }

    private static int Direction(Relation relation) =>
        relation is Relation.Less or Relation.LessOrEqual ? 1 : relation is Relation.Greater or Relation.GreaterOrEqual ? -1 : 0;

    private static bool IsSubject(Expression formula) => formula is NameExpression or ElementExpression && !formula.IsBracketed;

    // As "0 y" is in "x >= 0 y >= 0".
    private static bool HasSpacedProduct(Expression side) =>
        Array.Exists(
            side is SumExpression sum ? sum.Terms : [side],
            term => term is ProductExpression product && product.Joints.Contains(Joint.Spaced));

    // The "x, y" of "x, y >= 0".
    private Expression[] ParseSubjects(Expression first)
    {
        if (tokens.Next != TokenKind.Comma)
            return [first];
        List<Expression> subjects = [first];
        while (!valueSets.AtTrailing() && tokens.Take(TokenKind.Comma))
            subjects.Add(formulas.ParseSum());
        return subjects.Find(subject => !IsSubject(subject)) is Expression formula
            ? throw new Refusal(
                Fault.NoComparison,
                formula.Span,
                "only plain variables can share a comparison, as in `x, y >= 0`",
                "give each formula its own")
            : [.. subjects];
    }

    // After "0 <= x": the rest of "0 <= x, y <= 1" or of "0 <= x, y", if that is what follows.
    private void ParseBetween(List<Expression[]> sides, List<Sign> signs)
    {
        int end = tokens.Position;
        while (tokens[end].Kind == TokenKind.Comma && tokens[end + 1] is { Kind: TokenKind.Name, Gap: not Gap.Line }
            && !(tokens.KeywordOf(tokens[end + 1]) == Keyword.Integer && tokens.WordOf(tokens[end + 1]).Count == 1))
            end = tokens[end + 2].Kind == TokenKind.OpenSquare ? tokens.After(end + 2) : end + 2;
        if (end == tokens.Position)
            return;
        bool hasUpper = FormulaParser.RelationOf(tokens[end].Kind) is Relation relation
            && Direction(relation) * Direction(signs[0].Relation) > 0 && IsConstant(end + 1, EndOfSide(end + 1));
        if (!hasUpper && !tokens.BeginsLine(end)
            && tokens[end].Kind is not (TokenKind.Semicolon or TokenKind.Dot or TokenKind.For or TokenKind.Comma))
            return;

        List<Expression> subjects = [sides[1][0]];
        while (tokens.Position < end && tokens.Take(TokenKind.Comma))
        {
            NameExpression name = tokens.ExpectName("a variable");
            subjects.Add(tokens.Next == TokenKind.OpenSquare ? formulas.ParseElement(name) : name);
        }

        sides[1] = [.. subjects];
        if (!hasUpper || formulas.TakeSign() is not Sign sign)
            return;
        signs.Add(sign);
        sides.Add([formulas.ParseSum()]);
        string low = $"{tokens.Quote(sides[0][0].Span)} {tokens.Quote(signs[0].Span)}";
        string high = $"{tokens.Quote(sign.Span)} {tokens.Quote(sides[2][0].Span)}";
        tokens.Diagnostics.Warn(
            Fault.BothBetween,
            tokens.Since(sides[0][0].Span),
            $"this is read as {Wording.Some(subjects.Select(subject => $"{low} {tokens.Quote(subject.Span)} {high}"))}",
            "if each has only one bound, put `;` in place of the comma");
    }

    private int EndOfSide(int position)
    {
        do
            position = tokens[position].Opens ? tokens.After(position) : position + 1;
        while (!tokens.BeginsLine(position) && !tokens[position].IsComparison
            && tokens[position].Kind is not (TokenKind.End or TokenKind.Comma or TokenKind.Semicolon)
            && tokens[position].Kind is not (TokenKind.And or TokenKind.For or TokenKind.SubjectTo)
            && (tokens[position].Gap == Gap.None || ValueSetParser.PhraseLength(tokens, position - tokens.Position) == 0));
        return position;
    }

    private bool IsConstant(int start) => IsConstant(start, tokens.Position);

    // Whether a stretch of tokens names nothing but constants, its subscripts aside.
    private bool IsConstant(int start, int end)
    {
        for (int position = start; position < end; position++)
        {
            if (tokens[position].Kind == TokenKind.OpenSquare)
                position = tokens.After(position) - 1;
            if (tokens[position].Kind != TokenKind.Name
                || tokens.WordOf(tokens[position]) is not { Role: not Role.Constant, IsAssignedConstant: false } word)
                continue;
            word.WasPresumedUndeclared |= word.Role == Role.Undeclared;
            bool isBuiltin = tokens[position + 1].Kind == TokenKind.Open
                ? Spellings.FunctionNamed(word.Text) is not null && Slips.IsCall(word)
                : Spellings.ConstantNamed(word.Text) is not null;
            if (word.Role != Role.Undeclared || !isBuiltin)
                return false;
        }

        return true;
    }
}
