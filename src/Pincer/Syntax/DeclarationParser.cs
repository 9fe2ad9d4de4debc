namespace Pincer.Syntax;

/// <summary>The grammar of <c>var</c>, <c>param</c>, <c>set</c>, <c>let</c> and <c>start</c>, after the keyword.</summary>
internal sealed class DeclarationParser(TokenStream tokens, FormulaParser formulas)
{
    private readonly ValueSetParser valueSets = new(tokens, formulas);

    public DeclarationStatement ParseVariables()
    {
        List<Definition> variables = [];
        ValueSet? leading = tokens.Peek(1) is { Kind: TokenKind.Name, Gap: not Gap.Line } next
            && tokens.KeywordOf(next) == Keyword.None ? valueSets.TakeLeading() : null;
        do
        {
            // The bounds after a list of names hold for each of them.
            int first = variables.Count;
            do
                variables.Add(ParseHead(StatementKind.Variable, Role.Quantity));
            while (!valueSets.AtAttributeAfterComma() && TakeCommaBeforeName());
            List<ValueSet> sets = leading is null ? [] : [leading];
            (Expression? lower, Expression? upper, Expression? start) = ParseAttributes(sets);
            for (int position = first; position < variables.Count; position++)
            {
                variables[position] =
                    variables[position] with { Lower = lower, Upper = upper, Start = start, ValueSets = [.. sets] };
            }
        }
        while (TakeCommaBeforeName());
        return new(StatementKind.Variable, [.. variables]);
    }

    /// <summary>Parameters, sets or named formulas.</summary>
    public DeclarationStatement ParseDefinitions(StatementKind kind)
    {
        List<Definition> definitions = [];
        do
            definitions.Add(ParseDefinition(kind));
        while (TakeCommaBeforeName());
        return new(kind, [.. definitions]);
    }

    public StartStatement ParseStart()
    {
        List<StartValue> values = [];
        do
        {
            NameExpression variable = tokens.ExpectName("a variable");
            ElementExpression? element = tokens.Next == TokenKind.OpenSquare ? formulas.ParseElement(variable) : null;
            tokens.Expect(TokenKind.Assign, "`=`", $"write `start {variable.Name} = 1`");
            values.Add(new(variable, element, formulas.ParseSum(), formulas.ParseLoops()));
        }
        while (TakeCommaBeforeName() || (tokens.Peek(1).Kind == TokenKind.Name && tokens.Take(TokenKind.And)));
        return new([.. values]);
    }

    /// <summary>The names in the brackets of <c>f(a, b)</c>.</summary>
    public NameExpression[] ParseArguments()
    {
        List<NameExpression> names = [];
        tokens.Open();
        do
            names.Add(tokens.ExpectName("the name of an argument"));
        while (tokens.Take(TokenKind.Comma));
        tokens.Close(TokenKind.Close, "a comma or `)`");
        return [.. names];
    }

    private bool TakeCommaBeforeName() =>
        tokens.Peek(1).Kind == TokenKind.Name
        && (tokens.KeywordOf(tokens.Peek(1)) is Keyword.None or > Keyword.Integer
            || tokens.Peek(2) is { Gap: Gap.Line } or { IsComparison: true }
            or { Kind: TokenKind.Comma or TokenKind.Semicolon or TokenKind.OpenSquare })
        && tokens.Take(TokenKind.Comma);

    private Definition ParseDefinition(StatementKind kind)
    {
        Definition definition = kind == StatementKind.Let && tokens.Peek(1).Kind == TokenKind.Open
            ? new(kind, tokens.Declare(Role.Function, "a name")) { Arguments = ParseArguments() }
            : ParseHead(kind, kind == StatementKind.Parameter ? Role.Constant : Role.Quantity);
        if (kind != StatementKind.Let && tokens.Next is TokenKind.End or TokenKind.Semicolon or TokenKind.Comma)
            return definition;
        if (kind == StatementKind.Parameter && tokens.Take(Keyword.Default))
            return definition with { Default = formulas.ParseSum() };
        tokens.Expect(TokenKind.Assign, "`=`", tokens.Next == TokenKind.Colon ? "write `=` alone" : null);
        formulas.Defining = definition.Arguments is null ? definition.Name.Name : null;
        Expression value = kind == StatementKind.Set ? formulas.ParseSetFormula() : formulas.ParseRange();
        return definition with { Value = value, Default = tokens.Take(Keyword.Default) ? formulas.ParseSum() : null };
    }

    private Definition ParseHead(StatementKind kind, Role role)
    {
        if (kind == StatementKind.Variable && tokens.Current.Kind is TokenKind.Number or TokenKind.Minus)
            throw tokens.Unexpected("a name", "write the bounds after it: `var x in [0, 1]`");
        if (kind == StatementKind.Variable && tokens.KeywordOf(tokens.Current) == Keyword.Integer
            && tokens.WordOf(tokens.Current).Count == 1)
            throw Slips.MisplacedInteger(tokens.Current.Span, tokens.WordOf(tokens.Current).Text);
        NameExpression name = tokens.Declare(role, "a name");
        if (tokens.Next == TokenKind.Open)
        {
            throw new Refusal(
                Fault.RoundIndex, tokens.Current.Span, "an array takes square brackets", $"write `{name.Name}[1..n]`");
        }

        if (tokens.Next != TokenKind.OpenSquare || kind == StatementKind.Set)
            return new(kind, name);

        tokens.Open();
        List<Loop> indices = [];
        bool isBlank = kind == StatementKind.Parameter && tokens.Next is TokenKind.Comma or TokenKind.CloseSquare;
        int rank = 0;
        do
        {
            rank++;
            if (!isBlank)
                indices.Add(ParseIndex());
        }
        while (tokens.Take(TokenKind.Comma));
        tokens.Close(TokenKind.CloseSquare, "a comma or `]`");
        return new(kind, name) { Indices = [.. indices], Rank = rank };
    }

    private Loop ParseIndex() => tokens.Peek(1).Kind == TokenKind.In || formulas.AtTuple(0)
        ? formulas.ParseLoop()
        : new(null, formulas.ParseSetFormula(), formulas.ParseFilter());

    private (Expression? Lower, Expression? Upper, Expression? Start) ParseAttributes(List<ValueSet> sets)
    {
        Expression? lower = null, upper = null, start = null;
        while (true)
        {
            if (tokens.Peek(1).IsComparison || (tokens.KeywordOf(tokens.Peek(1)) == Keyword.Start && !IsStartStatement(1)))
                tokens.Take(TokenKind.Comma);
            Token token = tokens.Current;
            bool isIn = tokens.Take(TokenKind.In);
            if ((isIn ? valueSets.TakeAfterIn() : valueSets.TakeAttribute()) is ValueSet set)
            {
                sets.Add(set);
            }
            else if (isIn)
            {
                (Expression low, Sign above, Sign below, Expression high) = formulas.ParseInterval();
                ConstraintParser.CheckSigns(tokens, [above, below]);
                Set(ref lower, low, "lower bound");
                Set(ref upper, high, "upper bound");
            }
            else if (formulas.TakeSign() is Sign sign)
            {
                if (sign.Relation == Relation.NotEqual)
                    throw new Refusal(Fault.UnsupportedComparison, sign.Span, "this is no bound", "write it as a constraint");
                if (sign.Relation == Relation.Equal)
                {
                    throw new Refusal(
                        Fault.Unexpected,
                        sign.Span,
                        "a variable has no value until the model is solved",
                        "write `start` for a first guess, `param` for a constant, or `let` for a formula");
                }

                ConstraintParser.CheckSigns(tokens, [sign]);
                bool isLower = sign.Relation is Relation.GreaterOrEqual or Relation.Greater;
                Set(ref isLower ? ref lower : ref upper, formulas.ParseSum(), isLower ? "lower bound" : "upper bound");
            }
            else if (tokens.KeywordOf(token) == Keyword.Start && !IsStartStatement(0))
            {
                tokens.Take();
                tokens.Take(TokenKind.Assign);
                Set(ref start, formulas.ParseSum(), "start");
            }
            else
            {
                return (lower, upper, start);
            }
        }

        static void Set(ref Expression? attribute, Expression value, string what) =>
            attribute = attribute is null
                ? value
                : throw new Refusal(Fault.Redefined, value.Span, $"the variable has a {what} already", "keep one");
    }

    // "start x = 1" is a statement of its own, and "start 1" belongs to the variable before it.
    private bool IsStartStatement(int ahead)
    {
        int next = tokens.Position + ahead + 2;
        if (tokens.Peek(ahead).Gap == Gap.Line && tokens.WordOf(tokens.Peek(ahead)).IsName)
            return true;
        return tokens.Peek(ahead + 1).Kind == TokenKind.Colon || (tokens.Peek(ahead + 1).Kind == TokenKind.Name
            && tokens[tokens[next].Kind == TokenKind.OpenSquare ? tokens.After(next) : next].Kind == TokenKind.Assign);
    }
}
