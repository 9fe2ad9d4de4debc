namespace Pincer.Formats;

/// <summary>The names in the <c>.col</c> or <c>.row</c> file beside a <c>.nl</c> file.</summary>
internal static class NlNames
{
    /// <summary>
    /// The first <paramref name="count"/> lines; null if the file is missing, too large, too short or repeats a name,
    /// since a model is whole without it.
    /// </summary>
    public static string[]? Read(string path, int count, ModelLimits limits)
    {
        try
        {
            if (new FileInfo(path) is not { Exists: true } file || file.Length > limits.TextLength)
                return null;
            string[] names = [.. File.ReadLines(path).Take(count)];
            return new HashSet<string>(names).Count == count ? names : null;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
