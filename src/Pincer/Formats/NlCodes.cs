namespace Pincer.Formats;

/// <summary>The codes of the diagnostics about <c>.nl</c> files.</summary>
internal static class NlCodes
{
    public const string Unreadable = "P701";
    public const string Damaged = "P702";
    public const string Unsupported = "P703";
    public const string TooLarge = "P704";
    public const string SeveralObjectives = "P705";
}
