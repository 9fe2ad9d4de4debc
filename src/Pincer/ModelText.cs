using Pincer.Modeling;
using Pincer.Syntax;

namespace Pincer;

/// <summary>
/// What an editor or a prompt needs to know of the language. Nothing here looks up a name or throws on bad text.
/// </summary>
public static class ModelText
{
    /// <summary>The words that begin or join statements.</summary>
    public static IReadOnlyList<string> Keywords => [.. Vocabulary.Keywords];

    /// <summary>The names of the built-in functions.</summary>
    public static IReadOnlyList<string> Functions => [.. Vocabulary.Functions];

    /// <summary>Whether the text ends in an open bracket or comment, or after an operator, so that more must follow.</summary>
    public static bool IsUnfinished(string text) =>
        Outline.Of(text ?? throw new ArgumentNullException(nameof(text))).IsUnfinished;

    /// <summary>The statements of a text, in order.</summary>
    public static IReadOnlyList<ModelStatement> Split(string text) =>
        [.. Outline.Of(text ?? throw new ArgumentNullException(nameof(text)))
            .Statements.Select(item => new ModelStatement(text, item))];
}
