using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>The words of the language, for completion and highlighting.</summary>
internal static class Vocabulary
{
    public static IReadOnlyList<string> Keywords =>
    [
        "minimize", "maximize", "subject to", "var", "param", "set", "let", "start", "default", "integer", "binary",
        "for", "in", "if", "then", "else", "and", "or", "not", "union",
    ];

    /// <summary>Each built-in function, under the name by which it is printed.</summary>
    public static IReadOnlyList<string> Functions =>
        [.. Spellings.FunctionNames.Where(IsPlain).Order(StringComparer.Ordinal)];

    public static IReadOnlyList<string> Constants => ["pi", "e", "inf"];

    private static bool IsPlain(string spelling) => spelling == "ln" || Spellings.FunctionNamed(spelling)!.Name == spelling;
}
