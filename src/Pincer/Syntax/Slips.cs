using Pincer.Common;

namespace Pincer.Syntax;

/// <summary>
/// Where the grammar would read a text otherwise than its writer meant: the refusals and warnings for what people
/// mistype or paste, and the choices that rest on how the rest of the text uses a word.
/// </summary>
/// <param name="tokens">The parser's place.</param>
/// <param name="isWholeText">Whether every use of every name is in this text, as it is not in one line of a session.</param>
internal sealed class Slips(TokenStream tokens, bool isWholeText)
{
    public static Refusal MisplacedInteger(TextSpan span, string word) =>
        new(Fault.MisplacedInteger, span, $"`{word}` needs plain variables to describe", $"write `x, y {word}`");

    public static Refusal BareFunction(TextSpan span, string name) =>
        new(Fault.BareFunction, span, $"the function `{name}` needs its argument in brackets right after its name",
            $"write `{name}(x)`, or `{name}(x)^2` for its square");

    public static Refusal EquationNumber(TextSpan span, string text) =>
        new(Fault.EquationNumber, span, $"`{text}` looks like the number of an equation",
            "remove it, or put `#` before it at the end of the line; for a product write `*`");

    /// <summary>Whether a set is being read, so that <c>union</c> is an operator.</summary>
    public bool ExpectsSet { get; set; }

    /// <summary>Whether the statement began with <c>if</c>, so that <c>then</c> and <c>else</c> are keywords.</summary>
    public bool InImplication { get; set; }

    /// <summary>Whether a name after a formula is a keyword rather than one more factor.</summary>
    public bool EndsFormula(in Token name) =>
        (InImplication && tokens.KeywordOf(name) is Keyword.Then or Keyword.Else) || EndsWithKeyword(name)
        || SetOperatorAtHand() is not null;

    /// <summary>The <c>union</c>, <c>inter</c> or <c>diff</c> that is next, where a set is expected.</summary>
    public SetOperator? SetOperatorAtHand()
    {
        if (!ExpectsSet || tokens.Next != TokenKind.Name || tokens.WordOf(tokens.Current) is not { Role: Role.Undeclared } word
            || tokens.Peek(1).Kind is not (TokenKind.Name or TokenKind.Number or TokenKind.Open or TokenKind.OpenCurly))
            return null;
        SetOperator? joint = Spellings.SetOperatorNamed(word.Text);
        word.WasPresumedUndeclared |= joint is not null;
        return joint;
    }

    private bool EndsWithKeyword(in Token name) =>
        name.Gap != Gap.None && tokens.Depth == 0
        && (tokens.WordOf(name) is { Keyword: Keyword.St or Keyword.Start or Keyword.Default } word
            ? !word.IsName || tokens.Peek(1) is { Kind: TokenKind.Name or TokenKind.Number, Gap: not Gap.Line }
            : ValueSetParser.PhraseLength(tokens, 0) > 0);

    /// <summary>Whether the name at hand is a keyword that opens a statement on a new line.</summary>
    public bool BeginsStatement() =>
        tokens.Current.Gap == Gap.Line
        && tokens.KeywordOf(tokens.Current) is (>= Keyword.Var and <= Keyword.Start) or Keyword.St
        && tokens.Peek(1) is { Kind: TokenKind.Name, Gap: not Gap.Line };

    /// <summary>Whether a word before a round bracket is a function, rather than a factor as in <c>x(y + 1)</c>.</summary>
    public static bool IsCall(Word word)
    {
        if (word.Role != Role.Undeclared)
            return word.Role == Role.Function;
        word.WasPresumedUndeclared = true;
        return Spellings.FirmFunctionNamed(word.Text) is not null
            || (word.CallCount == word.Count && word.Text is not ("pi" or "e"));
    }

    public void CheckNumber(bool commaSeparates)
    {
        ref readonly Token number = ref tokens.Current;
        if (double.IsInfinity(tokens.NumberOf(number)))
        {
            throw new Refusal(
                Fault.NumberTooLarge,
                number.Span,
                $"`{tokens.Quote(number.Span)}` is too large for a double",
                "write `inf` for no bound");
        }

        if (commaSeparates || tokens.Peek(1) is not { Kind: TokenKind.Comma, Gap: Gap.None }
            || tokens.Peek(2) is not { Kind: TokenKind.Number, Gap: Gap.None })
            return;
        TextSpan span = number.Span.To(tokens.Peek(2).Span);
        string before = tokens.Quote(number.Span), after = tokens.Quote(tokens.Peek(2).Span);
        string thousands = after.Length >= 3 && before != "0" ? $" or `{before}{after}`" : "";
        string fraction = after.Contains('.', StringComparison.Ordinal)
            ? "it without the comma"
            : $"`{before}.{after}`{thousands}";
        throw new Refusal(Fault.DecimalComma, span, $"`{tokens.Quote(span)}` has a comma inside a number",
            $"write {fraction}; between two items, put a space after the comma");
    }

    public void CheckIntervalEnd()
    {
        if (tokens.Next is TokenKind.Comma or TokenKind.Semicolon)
        {
            throw new Refusal(
                Fault.DecimalComma,
                tokens.Current.Span,
                "an interval has just two ends",
                "write decimals with a point, `[0.5, 1.5]`, and a list of values as `{1, 2, 5}`");
        }
    }

    /// <summary>Checks the factor that is about to be read, with no operator between it and <paramref name="left"/>.</summary>
    public void CheckSideBySide(Expression left, Expression? earlier)
    {
        Token token = tokens.Current;
        Expression stem = left is PowerExpression { IsBracketed: false } power ? power.Base : left;
        if (stem is NameExpression { IsBracketed: false } name
            && Spellings.FirmFunctionNamed(name.Name) is not null
            && !tokens.WordNamed(name.Name).StandsAlone && IsUndeclared(name))
            throw BareFunction(name.Span, name.Name);
        if (token.Kind == TokenKind.Number)
            throw MissingOperator(left, token);
        if (token.Kind == TokenKind.Open)
            CheckBracket(left);
        if (token.Kind == TokenKind.Bar && tokens.Peek(1).Kind is TokenKind.Plus or TokenKind.Minus
            && earlier is CallExpression { IsSymbolic: true })
        {
            throw new Refusal(
                Fault.TwoReadings, token.Span, "this bar could open or close an absolute value", "write `abs(...)`");
        }

        if (token.Kind == TokenKind.Name && left is NumberExpression && tokens.Peek(-2).IsComparison && tokens.Depth == 0
            && tokens.WordOf(token) is var word && (token.Gap != Gap.None || IsWord(word)) && MayBeUnit(word))
            word.UnitCount++;
        if (token.Gap == Gap.None)
            return;
        CheckStray(tokens.Previous);
        if (tokens.Peek(1).Kind != TokenKind.Open)
            CheckStray(token);
    }

    public void CheckProduct(ProductExpression product)
    {
        for (int position = 1; position < product.Joints.Length; position++)
        {
            if (product.Joints[position] is not (Joint.Touching or Joint.Spaced))
                continue;
            Expression left = product.Factors[position - 1], right = product.Factors[position];
            if (product.Joints[position - 1] == Joint.Over)
                WarnOfGrouping(product.Factors[0].Span.To(left.Span), right);
            else if (IsOpenRoot(left))
                WarnOfGrouping(left.Span, right);
            else if (product.Joints[position] == Joint.Touching && !right.IsBracketed && IsOpenExponential(left))
                WarnOfGrouping(left.Span, right);
        }
    }

    public void CheckPower(PowerExpression power)
    {
        if (IsOpenRoot(power.Base))
        {
            throw new Refusal(
                Fault.TwoReadings, power.Span, "the power could stand inside or outside the root", "write `√(x^2)` or `(√x)^2`");
        }

        Expression exponent = power.Exponent is SumExpression { IsBracketed: false, Terms: [var negated] }
            ? negated
            : power.Exponent;
        if (exponent is PowerExpression { IsBracketed: false })
        {
            string reading = $"{tokens.Quote(power.Base.Span)}^({tokens.Quote(power.Exponent.Span)})";
            tokens.Diagnostics.Warn(
                Fault.Grouping, power.Span, $"`{tokens.Quote(power.Span)}` is read as `{reading}`", "add brackets to say which");
        }
    }

    /// <summary>Refuses the number of a list item or an equation, where a statement begins.</summary>
    public void CheckNumbering()
    {
        Token first = tokens.Current;
        int length = first.Kind == TokenKind.Open && IsEquationNumber(0) ? 3
            : first.Kind != TokenKind.Number ? 0
            : tokens.Peek(1).Kind == TokenKind.Close ? 2
            : tokens.Text[first.Span.End - 1] == '.' ? 1 : 0;
        if (length == 0 || tokens.Peek(length) is { Gap: Gap.None } or { IsInfix: true } or { Kind: TokenKind.Plus })
            return;
        TextSpan span = first.Span.To(tokens.Peek(length - 1).Span);
        throw EquationNumber(span, tokens.Quote(span));
    }

    // A root sign with no brackets to show how far it reaches.
    private static bool IsOpenRoot(Expression factor) =>
        factor is CallExpression { IsSymbolic: true, IsBracketed: false, Function.Name: "sqrt" } root
            && !root.Arguments[0].IsBracketed;

    private static bool IsOpenExponential(Expression factor) =>
        factor is PowerExpression { IsBracketed: false, Base: NameExpression { Name: "e" }, Exponent.IsBracketed: false };

    private static bool IsWord(Word word) => word.Text.Count(char.IsLetter) > 1;

    private static bool MayBeUnit(Word word) => word.CallCount == 0 && Spellings.ConstantNamed(word.Text) is null;

    private bool IsEquationNumber(int ahead) =>
        tokens.Peek(ahead + 1).Kind == TokenKind.Number && tokens.Peek(ahead + 2).Kind == TokenKind.Close;

    private bool EndsStatement(int ahead) =>
        tokens.Depth == 0
            && tokens.Peek(ahead) is { Gap: Gap.Line } or { Kind: TokenKind.Semicolon or TokenKind.Comma or TokenKind.Dot };

    private bool IsUndeclared(NameExpression name)
    {
        Word word = tokens.WordNamed(name.Name);
        word.WasPresumedUndeclared |= word.Role == Role.Undeclared;
        return word.Role == Role.Undeclared && isWholeText;
    }

    private Refusal MissingOperator(Expression left, Token number)
    {
        string before = tokens.Quote(left.Span), after = tokens.Quote(number.Span);
        return new(Fault.MissingOperator, number.Span, $"an operator is missing between `{before}` and `{after}`", left switch
        {
            NumberExpression => "write a number without spaces, a product with `*`, and a list with commas",
            NameExpression { IsBracketed: false } =>
                $"write `{before}^{after}`, `{before}*{after}` or the name `{before}{after}`",
            _ => $"write `{before}^{after}` or `{before}*{after}`",
        });
    }

    private void CheckBracket(Expression left)
    {
        Token open = tokens.Current, inner = tokens.Peek(1);
        bool isLone = inner.Kind is TokenKind.Name or TokenKind.Number && tokens.Peek(2).Kind == TokenKind.Close;
        if (open.Gap != Gap.None)
        {
            // (2), (2.1), (2a), (2-1) and, when set far off, (b).
            int length = isLone ? 3 : tokens.Peek(3).Kind == TokenKind.Close ? 4 : tokens.Peek(4).Kind == TokenKind.Close ? 5 : 0;
            bool isTight = inner.Kind == TokenKind.Number && tokens.Peek(2).Gap == Gap.None
                && (length == 4 || tokens.Peek(3).Kind == TokenKind.Number);
            if (length > 0 && EndsStatement(length) && (IsEquationNumber(0) || (open.Gap == Gap.Wide && (isLone || isTight))))
            {
                throw EquationNumber(
                    open.Span.To(tokens.Peek(length - 1).Span), tokens.Quote(open.Span.To(tokens.Peek(length - 1).Span)));
            }

            if (isLone)
                CheckStray(inner);
        }

        if (left is not NameExpression { IsBracketed: false, Name: not "pi" } name)
            return;
        bool hasComma = tokens.Peek(2).Kind == TokenKind.Comma;
        if (hasComma || (isLone && (inner.Kind == TokenKind.Number || IsUndeclared(name))))
        {
            TextSpan span = name.Span.To(tokens[tokens.After(tokens.Position) - 1].Span);
            throw new Refusal(Fault.RoundIndex, span, $"`{name.Name}` is not a function, and an index takes square brackets",
                $"write `{name.Name}[{(isLone ? tokens.Quote(inner.Span) : "i, j")}]` for an element, or `*` for a product");
        }
    }

    private void CheckStray(Token token)
    {
        if (!isWholeText || token.Kind != TokenKind.Name || tokens.WordOf(token) is not { Role: Role.Undeclared } word)
            return;
        if (word.Keyword == Keyword.Integer)
        {
            word.WasPresumedUndeclared = true;
            throw MisplacedInteger(token.Span, word.Text);
        }

        if (word.Count > 1 || !IsWord(word) || Spellings.ConstantNamed(word.Text) is not null)
            return;
        if (Spellings.FunctionNamed(word.Text) is not null
            && tokens.Peek(1) is { Kind: TokenKind.Name or TokenKind.Number or TokenKind.Caret, Gap: not Gap.Line })
            throw BareFunction(token.Span, word.Text);
        string? keyword = word.Text.Length < 3 ? null
            : Wording.Suggest(word.Text, ["minimize", "maximize", "subject to", "param", "var", "start", "where", "let"]);
        throw new Refusal(
            Fault.StrayWord,
            token.Span,
            $"`{word.Text}` appears only here, where it would be a variable and a factor",
            keyword ?? "remove it if it is a unit or a remark; write `*` if it is a factor");
    }

    private void WarnOfGrouping(TextSpan left, Expression right) =>
        tokens.Diagnostics.Warn(
            Fault.Grouping,
            left.To(right.Span),
            $"`{tokens.Quote(left.To(right.Span))}` is read as `({tokens.Quote(left)})*{tokens.Quote(right.Span)}`",
            "add brackets to say which");
}
