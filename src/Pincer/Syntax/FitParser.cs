namespace Pincer.Syntax;

/// <summary>Reads <c>fit y ~ a*exp(-k*t) sigma s</c>. Neither word is reserved: the tilde tells the statement.</summary>
internal sealed class FitParser(TokenStream tokens, FormulaParser formulas)
{
    public const string Example = "write a fit as `fit y ~ a*x + b`";

    /// <summary>Whether the token at hand is <c>sigma</c> with a formula after it, rather than a factor of the curve.</summary>
    public static bool AtSigma(TokenStream tokens) =>
        tokens.Current is { Kind: TokenKind.Name, Gap: not Gap.None } && tokens.Depth == 0
        && tokens.WordOf(tokens.Current).Text is "sigma" or "Sigma" or "SIGMA" or "σ"
        && tokens.Peek(1) switch
        {
            { Kind: TokenKind.Assign } => tokens.Current.Gap != Gap.Line,
            { Kind: TokenKind.Name or TokenKind.Number or TokenKind.Root, Gap: Gap.Space or Gap.Wide } => true,
            { Kind: TokenKind.Open or TokenKind.OpenSquare or TokenKind.Bar, Gap: Gap.Space or Gap.Wide } => true,
            _ => false,
        };

    public bool AtFit() =>
        tokens.Current.Kind == TokenKind.Name
        && tokens.WordOf(tokens.Current).Text.Equals("fit", StringComparison.OrdinalIgnoreCase)
        && !tokens.Peek(1).IsInfix && tokens.FindVerb(tokens.Position + 1) == TokenKind.Tilde;

    public ObjectiveStatement Parse()
    {
        tokens.Take();
        tokens.Take(TokenKind.Colon);
        Expression data = formulas.ParseSum();
        tokens.Expect(TokenKind.Tilde, "`~`", Example);
        formulas.AwaitsSigma = true;
        Expression curve = formulas.ParseSum();
        formulas.AwaitsSigma = false;
        Expression? sigma = null;
        if (AtSigma(tokens))
        {
            tokens.Take();
            tokens.Take(TokenKind.Assign);
            sigma = formulas.ParseSum();
        }

        return new(Maximize: false, Heading: null, curve) { Fit = new(data, sigma, formulas.ParseLoops()) };
    }
}
