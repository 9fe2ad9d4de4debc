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
    public static Outline Of(string text) => throw new NotImplementedException();
}
