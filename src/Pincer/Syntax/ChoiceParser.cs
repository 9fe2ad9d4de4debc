using Pincer.Common;

namespace Pincer.Syntax;

/// <summary>The grammar of constraints that are joined by <c>or</c>, or stand under an <c>if</c>.</summary>
internal sealed class ChoiceParser(TokenStream tokens, FormulaParser formulas, Slips slips)
{
    /// <summary>Whether the <c>if</c> at hand has a <c>then</c>, on its own line or opening the next.</summary>
    public static bool HasThen(TokenStream tokens)
    {
        int position = tokens.Position + 1;
        while (tokens.KeywordOf(tokens[position]) != Keyword.Then && !tokens.BeginsLine(position)
            && tokens[position].Kind is not (TokenKind.End or TokenKind.Semicolon))
            position = tokens[position].Opens ? tokens.After(position) : position + 1;
        return tokens.KeywordOf(tokens[position]) == Keyword.Then && !tokens[position + 1].IsInfix
            && !tokens[position - 1].LeavesLineOpen;
    }

    /// <summary>Whether an <c>if</c> that is not the function is next. In <c>if (i, j) in Arcs</c> a tuple follows it.</summary>
    public bool AtImplication() =>
        tokens.Current.Kind == TokenKind.If
        && (!tokens.HoldsItems(tokens.Position + 1)
            || (tokens[tokens.After(tokens.Position + 1)].Kind is TokenKind.In or TokenKind.Not && HasThen(tokens)));

    /// <summary>Reads the whole statement, from its first token after the label.</summary>
    public ChoiceStatement Parse(NameExpression? label)
    {
        formulas.AwaitsComparison = false;
        Expression choice = AtImplication() ? ParseImplication() : ParseAlternatives();
        return new(label, choice, formulas.ParseLoops());
    }

    private Expression ParseAlternatives()
    {
        Token before = tokens.Previous;
        List<Expression> alternatives = [];
        do
            alternatives.Add(formulas.ParseComparison());
        while (tokens.Take(TokenKind.Or));
        if (alternatives.Count == 1)
            return alternatives[0];
        if (tokens.Next == TokenKind.And || (before.Kind == TokenKind.And && before.Span.Start < alternatives[0].Span.Start))
        {
            throw new Refusal(
                Fault.TwoReadings,
                tokens.Next == TokenKind.And ? tokens.Current.Span : before.Span,
                "this `and` could join two constraints, or the parts of one alternative",
                "write `A or (B and C)`, or put `C` on a line of its own");
        }

        return new LogicExpression(tokens.Since(alternatives[0].Span), Connective.Or, [.. alternatives]);
    }

    private ImplicationExpression ParseImplication()
    {
        slips.InImplication = true;
        tokens.Descend();
        TextSpan start = tokens.Take().Span;
        Expression condition = formulas.ParseCondition();
        if (tokens.KeywordOf(tokens.Current) != Keyword.Then)
            throw tokens.Unexpected("`then`");
        Expression then = ParseBranch();
        bool hasElse = tokens.KeywordOf(tokens.Current) == Keyword.Else && !tokens.Peek(1).IsInfix;
        Expression? otherwise = hasElse ? ParseBranch() : null;
        tokens.Ascend();
        if (tokens.Next == TokenKind.Comma && tokens.Peek(1).Gap != Gap.Line)
        {
            throw new Refusal(
                Fault.TwoReadings,
                tokens.Current.Span,
                "what follows this comma could stand under the `if`, or apart from it",
                "join it with `and`, or put it on a line of its own");
        }

        return new(tokens.Since(start), condition, then, otherwise);
    }

    private Expression ParseBranch()
    {
        tokens.Take();
        return AtImplication() ? ParseImplication() : formulas.ParseCondition();
    }
}
