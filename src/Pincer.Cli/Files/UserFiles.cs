namespace Pincer.Cli.Files;

/// <summary>What the REPL keeps between sessions. An environment variable moves each, or when empty turns it off.</summary>
internal static class UserFiles
{
    public static string? History => Place("PINCER_HISTORY", "history");

    public static string? Unsaved => Place("PINCER_UNSAVED", "unsaved");

    private static string? Place(string variable, string name)
    {
        string folder = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        string path = Environment.GetEnvironmentVariable(variable) ?? (folder == "" ? "" : Path.Combine(folder, "pincer", name));
        return path == "" ? null : path;
    }
}
