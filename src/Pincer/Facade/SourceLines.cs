namespace Pincer.Facade;

/// <summary>Gives diagnostics the lines that they point at, so that whoever shows them need not decode the file again.</summary>
internal static class SourceLines
{
    /// <param name="diagnostics">Those of other files, such as data, are left as they are.</param>
    /// <param name="text">The model's text.</param>
    /// <param name="file">The model's file, if it has one.</param>
    public static IReadOnlyList<Diagnostic> Attach(IReadOnlyList<Diagnostic> diagnostics, string text, string? file)
    {
        if (diagnostics.Count == 0)
            return diagnostics;
        var wanted = new Dictionary<int, string?>();
        foreach (Diagnostic diagnostic in diagnostics)
            wanted[diagnostic.Line] = null;
        int number = 1;
        for (ReadOnlySpan<char> rest = text; ; number++)
        {
            int end = rest.IndexOfAny('\r', '\n');
            if (wanted.ContainsKey(number))
                wanted[number] = (end < 0 ? rest : rest[..end]).ToString();
            if (end < 0)
                break;
            rest = rest[(end + (rest[end..] is ['\r', '\n', ..] ? 2 : 1))..];
        }

        return [.. diagnostics.Select(fault => fault.File == file ? fault with { SourceLine = fault.SourceLine ?? wanted[fault.Line] } : fault)];
    }
}
