using System.Globalization;
using Pincer.Cli.Files;

namespace Pincer.Cli.Repl;

/// <summary>A copy of the session's model for as long as it is not saved, so that it outlives a crash or a hasty exit.</summary>
/// <param name="folder">Holds a file for each such model; null if none are kept.</param>
internal sealed class UnsavedWork(string? folder)
{
    private const int MostModels = 20;
    private const string Pattern = "model-*.opt";

    // The copies that hold what this session has recovered already, so that the next recover goes further back.
    private readonly HashSet<string> recovered = [];
    private string name = NewName();
    private Draft? kept;

    /// <summary>Whether the copy holds a version.</summary>
    public bool Holds(Snapshot state) => kept == state.Draft;

    /// <summary>The copies of other models than the one in hand, the latest first.</summary>
    public FileInfo[] Earlier() => folder is null || !Directory.Exists(folder)
        ? []
        :
        [
            .. new DirectoryInfo(folder).EnumerateFiles(Pattern, new EnumerationOptions())
                .Where(file => file.Name != name && !recovered.Contains(file.Name))
                    .OrderByDescending(file => file.LastWriteTimeUtc),
        ];

    /// <summary>Copies a version that is not saved.</summary>
    public void Keep(Snapshot state)
    {
        if (folder is null || state.IsSaved || state.Draft.Entries.Count == 0 || Holds(state))
            return;
        Quietly(() =>
        {
            Directory.CreateDirectory(folder);
            OutputFile.Write(Path.Combine(folder, name), state.Draft.AsFile(Path.GetFullPath(folder)));
            kept = state.Draft;
            foreach (FileInfo old in Earlier().Skip(MostModels - 1))
                old.Delete();
        });
    }

    /// <summary>Moves another session's copy to this one, which has just taken up its model.</summary>
    public void Adopt(FileInfo copy, Snapshot state)
    {
        recovered.Add(name);
        Keep(state);
        if (Holds(state))
            Quietly(copy.Delete);
    }

    /// <summary>Leaves the copy as it is, when another model takes the place of this one.</summary>
    public void SetAside() => (name, kept) = (NewName(), null);

    public void Discard()
    {
        if (kept is not null)
            Quietly(() => File.Delete(Path.Combine(folder!, name)));
        kept = null;
    }

    private static string NewName() =>
        string.Create(CultureInfo.InvariantCulture, $"model-{DateTime.UtcNow:yyyyMMdd-HHmmss}-{Guid.NewGuid():N}.opt");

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
