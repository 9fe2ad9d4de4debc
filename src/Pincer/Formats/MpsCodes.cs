namespace Pincer.Formats;

/// <summary>The codes of the diagnostics about MPS files.</summary>
internal static class MpsCodes
{
    public const string Unreadable = "P751";
    public const string Damaged = "P752";
    public const string Unsupported = "P753";
    public const string TooLarge = "P754";

    /// <summary>A warning: solvers differ on what the file means, or a part of it is not used.</summary>
    public const string Doubtful = "P755";
}
