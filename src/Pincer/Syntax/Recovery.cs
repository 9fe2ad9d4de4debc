using Pincer.Common;

namespace Pincer.Syntax;

/// <summary>After a statement that could not be read: finds the likeliest cause, and where the next statement begins.</summary>
internal static class Recovery
{
    /// <summary>Records the error and moves past the statement that began at <paramref name="first"/>.</summary>
    public static InvalidStatement Skip(TokenStream tokens, int first, StatementKind meant, Refusal refusal)
    {
        int failed = Math.Max(tokens.Position, first + 1);
        int end = FindEnd(tokens, first, failed, out int unclosed);
        if (unclosed >= 0)
        {
            // The bracket swallowed the lines below it, so they are read afresh.
            for (end = unclosed + 1; tokens[end].Kind != TokenKind.End && !tokens.BeginsLine(end);)
                end++;
            bool ranPastEnd = end <= tokens.Position || tokens.Current is { Closes: true } or { Kind: TokenKind.Semicolon }
                or { Kind: TokenKind.SubjectTo };
            if (ranPastEnd && unclosed < tokens.Position && refusal.Fault != Fault.Limit)
                refusal = Unclosed(tokens, tokens[unclosed].Span);
        }

        List<string> names = [];
        for (int position = first; position < end; position++)
        {
            Token token = tokens[position];
            if (token.Kind != TokenKind.Name)
                continue;
            Word word = tokens.WordOf(token);
            if (MayBeDeclared(tokens, position, first, meant))
                names.Add(word.Text);
        }

        tokens.Diagnostics.Add(refusal);
        tokens.MoveTo(end);
        return new(meant, [.. names]);
    }

    private static Refusal Unclosed(TokenStream tokens, TextSpan bracket) =>
        new(Fault.Unclosed, bracket, $"this `{tokens.Quote(bracket)}` is never closed", "add the closing bracket");

    private static bool MayBeDeclared(TokenStream tokens, int position, int first, StatementKind meant) => meant switch
    {
        StatementKind.Variable => position > first,
        StatementKind.Invalid or StatementKind.Start => position <= first + 1 && tokens[position + 1].Kind == TokenKind.Assign,
        _ => position == first + 1
            || (tokens[position - 1].Kind == TokenKind.Comma && tokens[position + 1].Kind == TokenKind.Assign),
    };

    private static int FindEnd(TokenStream tokens, int first, int failed, out int unclosed)
    {
        Stack<int> open = [];
        int position = first;
        for (; tokens[position].Kind != TokenKind.End; position++)
        {
            Token token = tokens[position];
            if (position >= failed
                && (token.Kind == TokenKind.SubjectTo || (token.Gap == Gap.Line && OpensStatement(tokens, position))))
                break;
            if (position >= failed && open.Count == 0 && (token.Kind == TokenKind.Semicolon || BeginsStatement(tokens, position)))
                break;
            if (token.Opens)
                open.Push(position);
            else if (token.Closes)
                open.TryPop(out _);
        }

        unclosed = open.Count > 0 ? open.Peek() : -1;
        return position;
    }

    private static bool OpensStatement(TokenStream tokens, int position) =>
        tokens[position].Kind is TokenKind.Minimize or TokenKind.Maximize
        || (tokens.KeywordOf(tokens[position]) is not (Keyword.None or Keyword.Default or >= Keyword.Integer)
            && tokens[position + 1].Kind == TokenKind.Name);

    private static bool BeginsStatement(TokenStream tokens, int position) =>
        tokens.BeginsLine(position)
            && (tokens[position].Kind is not (TokenKind.Plus or TokenKind.Minus) || tokens.FindVerb(position) != TokenKind.End);
}
