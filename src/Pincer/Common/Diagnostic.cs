namespace Pincer;

/// <summary>An error or a warning about a model, with its place and its mend.</summary>
/// <param name="Code">A stable name for the kind of fault, such as <c>P201</c>.</param>
/// <param name="Message">The cause.</param>
public sealed record Diagnostic(string Code, string Message)
{
    /// <summary>Whether the model was still accepted.</summary>
    public bool IsWarning { get; init; }

    /// <summary>The file at fault, or null for text that came from no file.</summary>
    public string? File { get; init; }

    /// <summary>The line, counted from 1; 0 when the fault has no place.</summary>
    public int Line { get; init; }

    /// <summary>The column, counted from 1; 0 when the fault has no place.</summary>
    public int Column { get; init; }

    /// <summary>How many characters are at fault.</summary>
    public int Length { get; init; }

    /// <summary>What to write instead, where that is known.</summary>
    public string? Mend { get; init; }

    /// <summary>
    /// The text of the model's line at fault, for showing the place; null for a fault in data or with no place.
    /// </summary>
    public string? SourceLine { get; init; }
}
