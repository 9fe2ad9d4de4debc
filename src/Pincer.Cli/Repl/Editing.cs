using Pincer.Cli.Commands;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Repl;

/// <summary>The commands that list and change the model.</summary>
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
            throw new UsageException("drop takes names, a statement's text, lines of show, or the word objective");
        Draft before = session.Draft;
        session.Change(before.Dropping(what) ?? DropEach(before, what));
        SayDifference(session, before, "kept");
        session.Refresh();
    }

    public static void Undo(Session session) =>
        Move(session, session.Timeline.Undone() ?? throw new UsageException("there is nothing to undo"));

    public static void Redo(Session session) =>
        Move(session, session.Timeline.Redone() ?? throw new UsageException("there is nothing to redo"));

    public static void Clear(Session session)
    {
        session.Change(Draft.Empty);
        session.State.File = null;
        session.Unsaved.SetAside();
        session.Say("cleared; undo brings the model back");
    }

    /// <summary>The texts of a few statements, or how many there are.</summary>
    public static string Listed(IReadOnlyList<Entry> statements) => statements.Count > MostListed
        ? Numbers.Count(statements.Count, "statement")
        : Words.List([.. statements.Select(entry => SafeText.Shorten(entry.Text.ReplaceLineEndings(" "), LongestListed))]);

    /// <summary>Drops several, parted by commas or spaces. Numbers are lines of the model as it was.</summary>
    private static Draft DropEach(Draft before, string list)
    {
        Draft draft = before;
        foreach (string what in Pieces.AtCommas(list).SelectMany(Items))
        {
            Draft rest = before.Dropping(what)
                ?? throw new UsageException($"no statement is '{what}'{Grammar.Suggestion(what, before.Declared)}");
            draft = char.IsAsciiDigit(what[0]) && int.TryParse(what, out _)
                ? draft.Less(before.Entries.Except(rest.Entries).Contains)
                : draft.Dropping(what) ?? draft;
        }

        return draft;

        IEnumerable<string> Items(string part) => part.All(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '_')
            ? part.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            : [part];
    }

    private static void Move(Session session, Timeline timeline)
    {
        Draft before = session.Draft;
        session.Timeline = timeline;
        SayDifference(session, before, "restored");
    }

    private static void SayDifference(Session session, Draft before, string verb)
    {
        string[] parts = [.. Phrase("removed", before, session.Draft), .. Phrase(verb, session.Draft, before)];
        session.Say(parts.Length == 0 ? "the model is the same" : string.Join("; ", parts));

        static string[] Phrase(string verb, Draft having, Draft lacking) =>
            having.Entries.ExceptBy(lacking.Entries.Select(entry => entry.Text), entry => entry.Text).ToList() is [_, ..] changed
                ? [verb + " " + Listed(changed)]
                : [];
    }
}
