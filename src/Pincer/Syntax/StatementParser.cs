namespace Pincer.Syntax;

/// <summary>Reads a model's statements, going on after each that it cannot read.</summary>
internal sealed class StatementParser
{
    private readonly TokenStream tokens;
    private readonly Slips slips;
    private readonly FormulaParser formulas;
    private readonly DeclarationParser declarations;
    private readonly ValueSetParser valueSets;
    private readonly ConstraintParser constraints;
    private readonly FitParser fits;
    private readonly ChoiceParser choices;

    public StatementParser(TokenStream tokens, bool isWholeText)
    {
        this.tokens = tokens;
        slips = new(tokens, isWholeText);
        formulas = new(tokens, slips);
        declarations = new(tokens, formulas);
        valueSets = new(tokens, formulas);
        constraints = new(tokens, formulas, valueSets);
        fits = new(tokens, formulas);
        choices = new(tokens, formulas, slips);
    }

    public List<Statement> ParseAll()
    {
        List<Statement> statements = [];
        tokens.MoveTo(0);
        for (SkipSeparators(); tokens.Current.Kind != TokenKind.End && !tokens.Diagnostics.IsFull; SkipSeparators())
        {
            int first = tokens.Position;
            StatementKind declared = DeclarationAtHand();
            Statement statement;
            try
            {
                formulas.Reset();
                statement = Parse(declared);
                ExpectEnd(statement);
                constraints.CheckReach(statements.Count > 0 ? statements[^1] : null, statement, first);
            }
            catch (Refusal refusal)
            {
                statement = Recovery.Skip(tokens, first, declared, refusal);
            }

            statement.Span = tokens.Since(tokens[first].Span);
            statements.Add(statement);
        }

        return statements;
    }

    private void SkipSeparators()
    {
        while (true)
        {
            bool isHeading = tokens.Current.Kind == TokenKind.SubjectTo || AtKeyword(Keyword.St);
            if (!isHeading && tokens.Current.Kind != TokenKind.Semicolon && !AtFullStop()
                && (tokens.Current.Kind is not (TokenKind.Comma or TokenKind.And) || tokens.Position == 0))
                return;
            tokens.Take();
            if (isHeading)
            {
                tokens.Take(TokenKind.Dot);
                tokens.Take(TokenKind.Colon);
            }
        }
    }

    private bool AtFullStop() => tokens.Next == TokenKind.Dot && tokens.Peek(1).Gap == Gap.Line;

    private void ExpectEnd(Statement statement)
    {
        if (AtFullStop())
            return;
        if (tokens.Next == TokenKind.And && statement is DeclarationStatement)
        {
            throw tokens.Unexpected(
                "the end of the statement", "write two bounds as `in [0, 1]`, and a constraint on a line of its own");
        }

        if (tokens.Next is not (TokenKind.End or TokenKind.Semicolon or TokenKind.Comma or TokenKind.And or TokenKind.SubjectTo)
            && tokens.KeywordOf(tokens.Current) is not (Keyword.St or Keyword.Start))
            throw tokens.Unexpected("the end of the statement", MendAtEnd(statement));
    }

    private string? MendAtEnd(Statement statement) => (statement, tokens.Current) switch
    {
        (_, { Closes: true }) => "this bracket was never opened",
        (_, { Kind: TokenKind.OpenSquare or TokenKind.OpenCurly }) => "group terms with round brackets",
        (_, { Kind: TokenKind.Colon }) => "a label is one word before the colon",
        (_, { Kind: TokenKind.Dot }) => "write a product with `*`",
        (ObjectiveStatement, { IsComparison: true }) => "an objective has no comparison: put constraints after `subject to`",
        (ObjectiveStatement, { Kind: TokenKind.For }) => "add the terms up with `sum(F for i in 1..n)`",
        (DeclarationStatement, { Kind: TokenKind.For }) => "declare an array as `name[i in 1..n]`",
        (DeclarationStatement, { Kind: TokenKind.Name }) => "put commas between names",
        _ => null,
    };

    // A word such as "start" is a name wherever an operator follows it, or once the text has used it as one.
    private bool AtKeyword(Keyword keyword)
    {
        if (tokens.KeywordOf(tokens.Current) != keyword)
            return false;
        Token next = tokens.Peek(1);
        if (next.IsInfix || next is { Kind: TokenKind.Comma } or { Kind: TokenKind.OpenSquare, Gap: Gap.None })
            return false;
        return next.Kind is TokenKind.Name or TokenKind.Number || !tokens.WordOf(tokens.Current).IsName;
    }

    private StatementKind DeclarationAtHand()
    {
        Keyword keyword = tokens.KeywordOf(tokens.Current);
        bool isPlain = keyword == Keyword.None || !AtKeyword(keyword) || tokens.Peek(1).Kind is TokenKind.Colon or TokenKind.Plus
            || (tokens.Peek(1).Kind == TokenKind.Minus && keyword != Keyword.Var);
        return isPlain ? StatementKind.Invalid : keyword switch
        {
            Keyword.Var => StatementKind.Variable,
            Keyword.Param => StatementKind.Parameter,
            Keyword.Set => StatementKind.Set,
            Keyword.Let => StatementKind.Let,
            Keyword.Start => StatementKind.Start,
            _ => StatementKind.Invalid,
        };
    }

    private Statement Parse(StatementKind declared)
    {
        if (declared != StatementKind.Invalid)
        {
            tokens.Take();
            return declared == StatementKind.Variable ? declarations.ParseVariables()
                : declared == StatementKind.Start ? declarations.ParseStart()
                : declarations.ParseDefinitions(declared);
        }

        if (fits.AtFit())
            return fits.Parse();
        if (!AtObjective())
            return ParseComparison();
        bool maximize = IsMaximize(tokens.Take());
        tokens.Take(TokenKind.Colon);
        return new ObjectiveStatement(maximize, ParseHeading(), formulas.ParseSum());
    }

    private bool IsMaximize(Token token) => token.Kind == TokenKind.Maximize || tokens.KeywordOf(token) == Keyword.Max;

    private bool AtObjective()
    {
        if (tokens.Current.Kind is TokenKind.Minimize or TokenKind.Maximize)
            return true;
        if (!AtKeyword(Keyword.Min) && !AtKeyword(Keyword.Max))
            return false;
        Token next = tokens.Peek(1);
        return next.Kind != TokenKind.Open || next.Gap == Gap.Line
            || (tokens.FindVerb(tokens.Position) == TokenKind.End
                && (next.Gap != Gap.None || !tokens.HoldsItems(tokens.Position + 1)));
    }

    private Heading? ParseHeading()
    {
        if (tokens.Current.Kind != TokenKind.Name)
            return null;
        if (AtFunctionHeading())
        {
            var heading = new Heading(tokens.Declare(Role.Function, "a name"), IsEquation: true, declarations.ParseArguments());
            tokens.Take();
            return heading;
        }

        return tokens.Peek(1).Kind is TokenKind.Colon or TokenKind.Assign
            ? new(tokens.ExpectName("a name"), IsEquation: tokens.Take().Kind == TokenKind.Assign)
            : null;
    }

    private Heading ParseQuotedLabel()
    {
        Token label = tokens.Take();
        tokens.Take();
        return new(new(label.Span, tokens.Unquote(label)) { IsQuoted = true }, IsEquation: false);
    }

    // "f(x, y) =", where f is no function yet.
    private bool AtFunctionHeading()
    {
        if (tokens.Current.Kind != TokenKind.Name || tokens.Peek(1).Kind != TokenKind.Open)
            return false;
        int ahead = 2;
        while (tokens.Peek(ahead).Kind == TokenKind.Name && tokens.Peek(ahead + 1).Kind == TokenKind.Comma)
            ahead += 2;
        return tokens.Peek(ahead).Kind == TokenKind.Name && tokens.Peek(ahead + 1).Kind == TokenKind.Close
            && tokens.Peek(ahead + 2).Kind == TokenKind.Assign
            && Spellings.FirmFunctionNamed(tokens.WordOf(tokens.Current).Text) is null;
    }

    // A statement that opens with no keyword: a constraint, a bare formula, or an objective that ends in "-> min".
    private Statement ParseComparison()
    {
        slips.CheckNumbering();
        int start = tokens.Position;
        Heading? heading = null;
        ValueSet? leading = valueSets.TakeLeading();
        if (tokens.Current.Kind == TokenKind.Name && tokens.Peek(1).Kind == TokenKind.Colon && !valueSets.AtTrailing(1))
            heading = ParseHeading();
        else if (tokens.Current.Kind == TokenKind.Text && tokens.Peek(1).Kind == TokenKind.Colon)
            heading = ParseQuotedLabel();
        else if (AtFunctionHeading() && tokens.FindVerb(tokens.After(start + 1) + 1) is var verb
            && (verb == TokenKind.Arrow || (verb != TokenKind.End && tokens.WordOf(tokens.Current).Count == 1)))
            heading = ParseHeading();

        int firstToken = tokens.Position;
        (formulas.AwaitsComparison, formulas.AwaitsArrow) =
            (leading is null, tokens.Peek(1).Kind == TokenKind.Assign || AtFunctionHeading());
        if (tokens.Current.Kind == TokenKind.Not)
        {
            throw new Refusal(
                Fault.UnsupportedComparison, tokens.Current.Span, "a constraint cannot use `not`", "turn its sign round");
        }

        if (choices.AtImplication())
            return choices.Parse(heading?.Name);
        Expression first = formulas.ParseSum();
        if (tokens.Next == TokenKind.Arrow)
            return ParseArrow(heading, first);
        if (tokens.Next < TokenKind.In && (tokens.Next != TokenKind.Comma || first is not (NameExpression or ElementExpression))
            && leading is null && !valueSets.AtTrailing())
            return tokens.Next == TokenKind.Or || first is LogicExpression ? ParseChoice() : Unbracket(heading?.Name, first);
        if (constraints.Parse(heading?.Name, first, firstToken, leading) is not ConstraintStatement constraint)
            return ParseChoice();
        if (tokens.Next != TokenKind.Arrow || constraint is not { Label: null, Signs: [{ Relation: Relation.Equal }], Loops: [] })
            return constraint;
        tokens.MoveTo(start);
        return ParseHeading() is Heading named
            ? ParseArrow(named, formulas.ParseSum())
            : throw tokens.Unexpected("a name and `=`");

        ChoiceStatement ParseChoice()
        {
            tokens.MoveTo(firstToken);
            return choices.Parse(heading?.Name);
        }
    }

    private Statement Unbracket(NameExpression? label, Expression formula)
    {
        if (formula is not ComparisonExpression comparison)
        {
            return label is null
                ? new FormulaStatement(formula)
                : throw tokens.Unexpected("a comparison", "name a formula with `let`");
        }

        ConstraintParser.CheckSigns(tokens, comparison.Signs);
        return new ConstraintStatement(
            label, Array.ConvertAll(comparison.Sides, side => new[] { side }), comparison.Signs, formulas.ParseLoops());
    }

    private ObjectiveStatement ParseArrow(Heading? heading, Expression formula)
    {
        tokens.Expect(TokenKind.Arrow, "`-> min`");
        return tokens.Current.Kind is TokenKind.Minimize or TokenKind.Maximize
            || tokens.KeywordOf(tokens.Current) is Keyword.Min or Keyword.Max
            ? new(IsMaximize(tokens.Take()), heading, formula)
            : throw tokens.Unexpected("`min` or `max`");
    }
}
