using System.Globalization;
using Pincer.Cli.Files;

namespace Pincer.Cli.Repl;

/// <summary>A copy of the session's model for as long as it is not saved, so that it outlives a crash or a hasty exit.</summary>
/// <param name="folder">Holds a file for each session; null if none are kept.</param>
internal sealed class UnsavedWork(string? folder)
{
    private const int MostSessions = 20;
    private const string Pattern = "session-*.opt";

    private readonly string name = string.Create(
        CultureInfo.InvariantCulture, $"session-{DateTime.UtcNow:yyyyMMdd-HHmmss-fff}-{Environment.ProcessId}.opt");
    private Draft? kept;

    /// <summary>Whether the copy holds a version.</summary>
    public bool Holds(Snapshot state) => kept == state.Draft;

    /// <summary>The copies that other sessions left, the latest first.</summary>
    public FileInfo[] Earlier() => folder is null || !Directory.Exists(folder)
        ? []
        :
        [
            .. new DirectoryInfo(folder).EnumerateFiles(Pattern, new EnumerationOptions())
                .Where(file => file.Name != name).OrderByDescending(file => file.LastWriteTimeUtc),
        ];

    /// <summary>Copies a version that is not saved. After <c>clear</c> or <c>load</c>, the one before is worth more.</summary>
    public void Keep(Snapshot state)
    {
        if (folder is null || state.IsSaved || state.Draft.Entries.Count == 0 || Holds(state))
            return;
        Quietly(() =>
        {
            Directory.CreateDirectory(folder);
            OutputFile.Write(Path.Combine(folder, name), state.Draft.AsFile(Path.GetFullPath(folder)));
            kept = state.Draft;
            foreach (FileInfo old in Earlier().Skip(MostSessions - 1))
                old.Delete();
        });
    }

    /// <summary>Moves another session's copy to this one, which has just taken up its model.</summary>
    public void Adopt(FileInfo copy, Snapshot state)
    {
        Keep(state);
        if (Holds(state))
            Quietly(copy.Delete);
    }

    public void Discard()
    {
        if (kept is not null)
            Quietly(() => File.Delete(Path.Combine(folder!, name)));
        kept = null;
    }

    // A home folder that is full or read-only must not get in the way of the work itself.
    private static void Quietly(Action action)
    {
        try
        {
            action();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or UsageException)
        {
        }
    }
}
