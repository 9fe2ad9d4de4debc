using Pincer.Cli.Commands;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Repl;

/// <summary>The commands that list, change, load and save the model.</summary>
internal static class Editing
{
    private const int MostListed = 3, LongestListed = 70;

    public static void Show(Session session)
    {
        if (session.Draft.Entries.Count == 0)
        {
            session.Say("the model is empty");
            return;
        }

        int number = 1;
        foreach (string line in session.Draft.Text.Split('\n'))
            session.Terminal.Output.WriteLine(
                session.Terminal.OutputPalette.Faint(Numbers.Whole(number++).PadLeft(3)) + "  " + SafeText.Escape(line));
    }

    public static void Drop(Session session, string what)
    {
        if (what == "")
            throw new UsageException("drop takes a name, a statement's text, a line of show, or the word objective");
        Draft before = session.Draft;
        IEnumerable<string> names = before.Entries.SelectMany(entry => entry.Statement.Names);
        session.Change(before.Dropping(what, session.Defined)
            ?? throw new UsageException($"no statement is '{what}'{Grammar.Suggestion(what, names)}"));
        SayDifference(session, before, "kept");
        session.Refresh(always: true);
    }

    public static void Undo(Session session)
    {
        Draft before = session.Draft;
        if (!session.Undo())
            throw new UsageException("there is nothing to undo");
        SayDifference(session, before, "restored");
    }

    public static void Clear(Session session)
    {
        session.Change(Draft.Empty);
        session.File = null;
        session.Say("cleared; undo brings the model back");
    }

    public static void Load(Session session, string arguments)
    {
        string typed = PathIn(arguments, "") ?? throw new UsageException("load takes the name of a file");
        string path = File.Exists(typed) ? typed : PathIn(arguments, ".opt")!;
        string text = Problem.Load(path, null, session.Terminal.Interrupts.Begin()).Text
            ?? throw new UsageException($"{path} has no text to edit; use: pincer solve {path}");
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        List<Entry> entries = Entry.Split(text.ReplaceLineEndings("\n"), line: 1);
        session.Change(new Draft([.. entries.Select(entry => entry.Moved(folder, Environment.CurrentDirectory))]));
        session.File = path;
        session.Say($"loaded {Numbers.Count(session.Draft.Entries.Count, "statement")} from {path}");
        session.Refresh(always: true);
    }

    public static void Save(Session session, string arguments)
    {
        session.RequireProblem();
        string path = PathIn(arguments, ".opt") ?? session.File ?? throw new UsageException("save takes the name of a file");
        if (Path.GetExtension(path).ToUpperInvariant() is ".CSV" or ".SVG" or ".NL")
            throw new UsageException("save writes the model, as an .opt file; for the answer, type: solve --output answer.csv");
        AtomicFile.Check(path);
        AtomicFile.Write(path, session.Draft.AsFile(Path.GetDirectoryName(Path.GetFullPath(path))!));
        session.File = path;
        session.Say($"saved {Numbers.Count(session.Draft.Entries.Count, "statement")} to {path}");
    }

    /// <summary>A path as it is typed where no shell helps: perhaps quoted, from <c>~</c>, or without its extension.</summary>
    public static string? PathIn(string arguments, string extension)
    {
        string path = arguments.Trim('"', '\'');
        if (path is ['~', '/' or '\\', .. var rest])
            path = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), rest);
        return path == "" ? null : Path.HasExtension(path) || Directory.Exists(path) ? path : path + extension;
    }

    private static void SayDifference(Session session, Draft before, string verb)
    {
        string[] then = [.. before.Entries.Select(entry => entry.Text)];
        string[] now = [.. session.Draft.Entries.Select(entry => entry.Text)];
        string[] parts = [.. Phrase("removed", [.. then.Except(now)]), .. Phrase(verb, [.. now.Except(then)])];
        session.Say(parts.Length == 0 ? "the model is the same" : string.Join("; ", parts));

        static string[] Phrase(string verb, string[] texts) =>
            texts.Length == 0 ? []
            : texts.Length > MostListed ? [verb + " " + Numbers.Count(texts.Length, "statement")]
            : [verb + " " + Words.List([.. texts.Select(text => SafeText.Shorten(text.ReplaceLineEndings(" "), LongestListed))])];
    }
}
