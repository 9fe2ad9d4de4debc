using Pincer.Cli.Files;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Repl;

/// <summary>The commands that load, save and recover the model.</summary>
internal static class ModelFiles
{
    public static void Load(Session session, string arguments)
    {
        string typed = PathIn(arguments, "") ?? throw new UsageException("load takes the name of a file");
        string path = File.Exists(typed) ? typed : PathIn(arguments, ".opt")!;
        Open(session, path);
        MarkSaved(session, path);
        session.Say($"loaded {Size(session)} from {path}");
        session.Refresh();
    }

    public static void Recover(Session session)
    {
        FileInfo copy = session.Unsaved.Earlier().FirstOrDefault()
            ?? throw new UsageException("there is no unsaved model to bring back");
        Open(session, copy.FullName);
        session.State.File = null;
        session.Unsaved.Adopt(copy, session.State);
        session.Say($"recovered {Size(session)}");
        session.Refresh();
    }

    public static void Save(Session session, string arguments)
    {
        if (session.Draft.Entries.Count == 0)
            session.RequireProblem();
        string path =
            PathIn(arguments, ".opt") ?? session.State.File ?? throw new UsageException("save takes the name of a file");
        if (Path.GetExtension(path).ToUpperInvariant() is ".CSV" or ".SVG" or ".NL")
            throw new UsageException("save writes the model, as an .opt file; for the answer, type: solve --output answer.csv");
        OutputFile.Check(path);
        OutputFile.CheckApart([path], session.DataFiles);
        if (Objection(session, path) is { } objection && !session.Confirm($"{path} {objection}; replace it?"))
        {
            session.Say("not saved");
            return;
        }

        OutputFile.Write(path, session.Draft.AsFile(Path.GetDirectoryName(Path.GetFullPath(path))!));
        MarkSaved(session, path);
        session.Unsaved.Discard();
        session.Say($"saved {Size(session)} to {path}");
    }

    /// <summary>A path as it is typed where no shell helps: perhaps quoted, from <c>~</c>, or without its extension.</summary>
    public static string? PathIn(string arguments, string extension)
    {
        string path = arguments.Trim('"', '\'');
        if (path is ['~', '/' or '\\', .. var rest])
            path = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), rest);
        return path == "" ? null : Path.HasExtension(path) || Directory.Exists(path) ? path : path + extension;
    }

    private static string Size(Session session) => Numbers.Count(session.Draft.Entries.Count, "statement");

    private static void Open(Session session, string path)
    {
        string text = Problem.Load(path, null, session.Terminal.Interrupts.Begin()).Text
            ?? throw new UsageException($"{path} has no text to edit; use: pincer solve {path}");
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        List<Entry> entries = Entry.Split(text.ReplaceLineEndings("\n"), line: 1);
        session.Change(new Draft([.. entries.Select(entry => entry.Moved(folder, Environment.CurrentDirectory))]));
        session.Unsaved.SetAside();
    }

    private static void MarkSaved(Session session, string path)
    {
        foreach (Snapshot other in session.Timeline.Past.Concat(session.Timeline.Future).Where(other => other.File == path))
            other.IsSaved = false;
        (session.State.File, session.State.IsSaved, session.FileTime) = (path, true, File.GetLastWriteTimeUtc(path));
    }

    /// <summary>Why a file may hold work that this session has not seen; null if it holds none.</summary>
    private static string? Objection(Session session, string path) =>
        new FileInfo(path) is not { Exists: true, Length: > 0 } ? null
        : session.State.File is not { } own || !FileIdentity.AreSame(own, path) ? "exists"
        : File.GetLastWriteTimeUtc(path) != session.FileTime ? "has changed on disk"
        : null;
}
