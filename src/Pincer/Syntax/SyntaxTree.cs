using System.Text;
using Pincer.Common;

namespace Pincer.Syntax;

/// <summary>A text's statements, with what was found wrong in reading them. It never changes once made.</summary>
internal sealed record SyntaxTree(string Text, List<Statement> Statements, List<Word> Words, DiagnosticList Diagnostics)
{
    /// <summary>Reads a model, in which some names may have <paramref name="roles"/> that were given outside it.</summary>
    public static SyntaxTree Parse(
        string text, string? file, ModelLimits limits, Deadline deadline, Func<string, Role>? roles = null) =>
        Read(text, file, limits, deadline, tokens =>
        {
            foreach (Word word in tokens.Words)
            {
                if (word.Role == Role.Undeclared && roles?.Invoke(word.Text) is { } role and not Role.Undeclared)
                    (word.Role, word.HasOuterRole) = (role, true);
            }

            return new StatementParser(tokens, isWholeText: true).ParseAll();
        });

    /// <summary>Reads one formula, as a tree that ends in a <see cref="FormulaStatement"/> or has errors.</summary>
    /// <param name="text">The formula; outside a model, <c>let</c> statements that end in <c>;</c> may precede it.</param>
    /// <param name="limits">How large it may be.</param>
    /// <param name="roles">What a model around it declares each name to be.</param>
    public static SyntaxTree ParseFormula(string text, ModelLimits limits, Func<string, Role>? roles = null) =>
        Read(text, null, limits, default, tokens =>
        {
            foreach (Word word in tokens.Words)
                (word.Role, word.IsName) = (roles?.Invoke(word.Text) ?? word.Role, true);
            tokens.MoveTo(0);
            try
            {
                var formulas = new FormulaParser(tokens, new(tokens, isWholeText: true)) { AwaitsComparison = true };
                List<Statement> statements = [];
                while (roles is null && tokens.KeywordOf(tokens.Current) == Keyword.Let && tokens.Peek(1).Kind == TokenKind.Name)
                {
                    tokens.Take();
                    statements.Add(new DeclarationParser(tokens, formulas).ParseDefinitions(StatementKind.Let));
                    tokens.Expect(TokenKind.Semicolon, "`;`");
                }

                statements.Add(new FormulaStatement(formulas.ParseCondition()));
                tokens.Expect(TokenKind.End, "the end of the formula");
                return statements;
            }
            catch (Refusal refusal)
            {
                return [Recovery.Skip(tokens, 0, StatementKind.Invalid, refusal)];
            }
        });

    private static SyntaxTree Read(
        string text, string? file, ModelLimits limits, Deadline deadline, Func<TokenStream, List<Statement>> parse)
    {
        var diagnostics = new DiagnosticList(text, file);
        try
        {
            if (text.Length > limits.TextLength)
                throw Refusal.PastLimit(default, "the text is too long", limits.TextLength, nameof(limits.TextLength));
            var tokens = new TokenStream(text, limits, deadline) { Diagnostics = diagnostics };
            List<Statement> statements = parse(tokens);
            if (tokens.WasMisjudged)
            {
                tokens.Restart(new(text, file));
                statements = parse(tokens);
            }

            CheckWords(tokens);
            return new(text, statements, tokens.Words, tokens.Diagnostics);
        }
        catch (Refusal refusal)
        {
            diagnostics.Add(refusal);
            return new(text, [], [], diagnostics);
        }
    }

    private static void CheckWords(TokenStream tokens)
    {
        Dictionary<string, Word>? latinized = null;
        foreach (Word word in tokens.Words)
        {
            if (word.UnitCount == word.Count && word.Count > 0 && !tokens.Diagnostics.HasErrors)
            {
                tokens.Diagnostics.Warn(
                    Fault.DoubtfulReading,
                    word.First,
                    $"`{word.Text}` is read as a variable that multiplies the number before it",
                    "remove it if it is a unit");
            }

            if (word.Text is ['e' or 'E', >= '0' and <= '9', ..])
                CheckExponents(tokens, word);
            if (Ascii.IsValid(word.Text) || tokens.Diagnostics.IsFull)
                continue;
            string latin = Glyphs.Latinized(word.Text);
            latinized ??= new(StringComparer.Ordinal);
            if ((latin == word.Text ? null : tokens.Find(latin)) is Word twin || !latinized.TryAdd(latin, twin = word))
                tokens.Diagnostics.Add(Lookalike(word, twin == word ? latinized[latin] : twin));
        }
    }

    // Beside a variable e1, the number 2e1 may have been meant as a product.
    private static void CheckExponents(TokenStream tokens, Word word)
    {
        if (word.Text.Length > 2)
            return;
        for (int position = 0; tokens[position].Kind != TokenKind.End; position++)
        {
            TextSpan span = tokens[position].Span;
            if (tokens[position].Kind != TokenKind.Number || !tokens.Text.AsSpan(span.Start, span.Length).EndsWith(word.Text))
                continue;
            string reading = Wording.Number(tokens.NumberOf(tokens[position]));
            tokens.Diagnostics.Warn(
                Fault.DoubtfulReading,
                span,
                $"`{tokens.Quote(span)}` is read as the number {reading}",
                $"write `*` before `{word.Text}` for a product");
            return;
        }
    }

    private static Refusal Lookalike(Word one, Word other)
    {
        (Word earlier, Word later) = one.First.Start < other.First.Start ? (one, other) : (other, one);
        int at = later.Text.AsSpan().CommonPrefixLength(earlier.Text);
        (string own, string twin) = (Alphabet(later.Text[at]), Alphabet(earlier.Text[at]));
        return new(
            Fault.LookalikeLetter,
            later.First,
            $"`{later.Text}` has a {own} `{later.Text[at]}` where `{earlier.Text}` before it has a {twin} one",
            "retype the name in one alphabet");

        static string Alphabet(char letter) => char.IsAscii(letter) ? "Latin" : Glyphs.IsGreek(letter) ? "Greek" : "Cyrillic";
    }
}
