using Pincer.Common;

namespace Pincer.Syntax;

internal enum StatementKind : byte { Invalid, Objective, Constraint, Variable, Parameter, Set, Let, Start, Formula }

/// <summary>One statement, as far as its text alone tells.</summary>
/// <param name="Kind">What it is. <c>tau = F</c> is a constraint here, though a model may take it as a definition.</param>
/// <param name="Names">The names that it declares or starts, or its label.</param>
/// <param name="Span">Its text, which reads the same on a line of its own; without <c>subject to</c> or a comment.</param>
internal sealed record OutlineItem(StatementKind Kind, IReadOnlyList<string> Names, TextSpan Span)
{
    /// <summary>Of <c>name = F</c>: that name.</summary>
    public string? Assigned { get; init; }

    /// <summary>The quoted paths of its <c>csv()</c> calls, quotes included.</summary>
    public IReadOnlyList<TextSpan> CsvPaths { get; init; } = [];
}

/// <summary>A text cut into statements without looking up any name, for editors and the REPL.</summary>
/// <param name="Statements">In the order of the text.</param>
/// <param name="IsUnfinished">Whether the text ends in an open bracket or comment, or after an operator.</param>
internal sealed record Outline(IReadOnlyList<OutlineItem> Statements, bool IsUnfinished)
{
    /// <summary>Never throws: what cannot be read is <see cref="StatementKind.Invalid"/>.</summary>
    public static Outline Of(string text)
    {
        TokenStream tokens;
        try
        {
            tokens = new(text, ModelLimits.Default, default) { Diagnostics = new(text, null) };
        }
        catch (Refusal)
        {
            return new([new(StatementKind.Invalid, [], new(0, text.Length))], false);
        }

        List<OutlineItem> items = new StatementParser(tokens, isWholeText: false).ParseAll().ConvertAll(Describe);
        if (tokens.Current.Kind != TokenKind.End)
            items.Add(new(StatementKind.Invalid, [], new(tokens.Current.Span.Start, text.Length - tokens.Current.Span.Start)));
        return new(items, EndsUnfinished(tokens));
    }

    private static bool EndsUnfinished(TokenStream tokens)
    {
        int depth = 0, position = 0;
        for (; tokens[position].Kind != TokenKind.End; position++)
            depth = Math.Max(0, depth + (tokens[position].Opens ? 1 : tokens[position].Closes ? -1 : 0));
        Token last = tokens[position - 1];
        return depth > 0 || last.Kind is TokenKind.UnclosedComment
            || (last.Kind is TokenKind.Minimize or TokenKind.Maximize && tokens[position - 2].Kind != TokenKind.Arrow)
            || (last.LeavesLineOpen && !(last.Kind == TokenKind.Colon && tokens[position - 2].Kind == TokenKind.SubjectTo));
    }

    private static OutlineItem Describe(Statement statement) => statement switch
    {
        ObjectiveStatement objective => new(StatementKind.Objective, Named(objective.Heading?.Name), statement.Span),
        ConstraintStatement constraint =>
            new(StatementKind.Constraint, Named(constraint.Label), statement.Span) { Assigned = constraint.Assigned?.Name },
        ChoiceStatement choice => new(StatementKind.Constraint, Named(choice.Label), statement.Span),
        DeclarationStatement(StatementKind kind, Definition[] definitions) =>
            new(kind, Array.ConvertAll(definitions, definition => definition.Name.Name), statement.Span)
            {
                CsvPaths =
                    [.. definitions.SelectMany(definition => PathsIn(definition.Value))
                        .OfType<TextExpression>().Select(path => path.Span)],
            },
        StartStatement start =>
            new(StatementKind.Start, Array.ConvertAll(start.Values, value => value.Variable.Name), statement.Span),
        _ => new(statement is FormulaStatement ? StatementKind.Formula : StatementKind.Invalid, [], statement.Span),
    };

    private static IEnumerable<Expression> PathsIn(Expression? value) => value switch
    {
        CallExpression { Arguments: [var path, ..] } call
            when Spellings.FunctionNamed(call.Function.Name)?.Kind is Builtin.Csv or Builtin.Columns => [path],
        SetAlgebraExpression algebra => algebra.Operands.SelectMany(PathsIn),
        _ => [],
    };

    private static string[] Named(NameExpression? name) => name is null ? [] : [name.Name];
}
