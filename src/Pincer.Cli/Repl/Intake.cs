using Pincer.Cli.Reports;

namespace Pincer.Cli.Repl;

/// <summary>
/// Takes statements into the model, the same way wherever they come from: each line is one change. A line that does not fit
/// waits, since the next may declare a name that it uses; a command or a formula ends the wait.
/// </summary>
internal sealed class Intake(Session session)
{
    // Reading the model again after each of so many lines would make a long script slow, so they are first tried together.
    private const int LongRun = 40;

    private readonly List<Refused> waiting = [];

    /// <summary>What was done beyond what was typed, for a person to see once the input has been accepted.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Takes lines in turn, each being its statements.</summary>
    public void Take(List<Entry>[] lines)
    {
        if (lines.Length <= LongRun)
        {
            Array.ForEach(lines, Take);
        }
        else if (!TryTogether(lines))
        {
            Take(lines[..(lines.Length / 2)]);
            Take(lines[(lines.Length / 2)..]);
        }
    }

    /// <summary>Notes the model and the lines that wait, and returns what brings both back.</summary>
    public Action Mark()
    {
        (Timeline timeline, Refused[] lines) = (session.Timeline, [.. waiting]);
        return () =>
        {
            session.Timeline = timeline;
            waiting.Clear();
            waiting.AddRange(lines);
        };
    }

    public void TellErrors() => waiting.ForEach(Tell);

    /// <summary>Refuses the lines that still wait.</summary>
    public void EndWaiting()
    {
        TellErrors();
        waiting.Clear();
    }

    private void Tell(Refused line)
    {
        if (line.IsTold)
            return;
        (line.IsTold, session.Worst) = (true, Math.Max(session.Worst, ExitCode.BadInput));
        if (line.Fault is DraftException fault)
            session.Tell(fault.Errors, fault.Draft);
        else
            DiagnosticReport.WriteError(session.Terminal, line.Fault.Message, session.PlaceOf(line.Statements[0].Line));
    }

    private void Take(List<Entry> line)
    {
        HashSet<string> keys = [.. line.SelectMany(Draft.Keys)];
        List<Refused> retyped = waiting.FindAll(earlier => earlier.Statements.SelectMany(Draft.Keys).Any(keys.Contains));
        retyped.ForEach(Tell);
        waiting.RemoveAll(retyped.Contains);

        Timeline before = session.Timeline;
        if (Add(line) is { } fault)
            waiting.Add(new Refused(line, fault));
        if (line.Exists(entry => entry.Statement is { Kind: ModelStatementKind.Declaration } or { Assigned: not null }))
            TakeUpWaiting(line);

        // What a line brings in with it goes with it too.
        if (session.Timeline != before)
            session.Timeline = before.Then(session.State);
    }

    private void TakeUpWaiting(List<Entry> declaring)
    {
        HashSet<string> names = [.. declaring.SelectMany(entry => entry.Statement.Names.Append(entry.Statement.Assigned ?? ""))];
        List<Refused> sound =
            waiting.FindAll(line => line.Statements.TrueForAll(entry => entry.Statement.Kind != ModelStatementKind.Invalid));

        // Declarations may need one another, as two arrays of one formula do.
        List<Refused> declarations = sound.FindAll(line => line.Statements[0].Statement.Kind == ModelStatementKind.Declaration);
        if (declarations.Count > 1 && TryTakeUp(declarations))
            names.UnionWith(declarations.SelectMany(line => line.Statements).SelectMany(entry => entry.Statement.Names));
        foreach (Refused line in sound.Where(line => line.Statements != declaring && waiting.Contains(line)))
        {
            if (line.Statements.SelectMany(entry => entry.Words).Any(names.Contains) && TryTakeUp([line]))
                TakeUpWaiting(line.Statements);
        }
    }

    private bool TryTakeUp(List<Refused> lines)
    {
        if (Add([.. lines.SelectMany(line => line.Statements)]) is not null)
            return false;
        waiting.RemoveAll(lines.Contains);
        Notes.AddRange(
            lines.Where(line => line.IsTold).Select(line => $"added {Editing.Listed(line.Statements)}, which now fits"));
        return true;
    }

    /// <summary>Changes the model, or returns why it could not.</summary>
    private Exception? Add(List<Entry> statements, bool isReworded = false)
    {
        try
        {
            Draft before = session.Draft;
            List<Entry> implied = ImpliedDeclaration(statements);
            List<Entry> meant = [.. statements.SelectMany(entry => Retyping.Expand(entry, session.State))];
            session.Change(before.With([.. implied, .. meant]));
            if (implied.Count > 0)
                Notes.Add("added " + implied[0].Text);
            if (isReworded
                || (statements is [{ Statement.Assigned: null } only] && meant[0] != only && Retyping.IsOfElement(only)))
                Notes.Add("read as " + Editing.Listed(meant));
            if (statements is [{ Statement.Assigned: not null }] && !before.DeclaresVariables
                && before.Entries.Except(session.Draft.Entries).ToList() is [{ Statement.Assigned: not null } replaced])
                Notes.Add("replaced " + replaced.Text);
            return null;
        }
        catch (DraftException fault)
        {
            return Products.WriteOut(statements, fault) is { } written ? Add(written, isReworded: true) : fault;
        }
        catch (UsageException fault)
        {
            return fault;
        }
    }

    /// <summary>After a model's first <c>var</c> all its variables need one, so those in use are given it.</summary>
    private List<Entry> ImpliedDeclaration(List<Entry> statements)
    {
        if (!statements.Exists(entry => entry.Opens("var")) || session.Draft.DeclaresVariables)
            return [];
        string[] undeclared = [.. session.State.Scalars.Except(statements.SelectMany(entry => entry.Statement.Names))];
        Array.Sort(undeclared, NaturalOrder.Compare);
        return undeclared.Length == 0 ? [] : Entry.Split("var " + string.Join(", ", undeclared), statements[0].Line);
    }

    /// <summary>Reads the model once for many lines. False if one needs the model before it, or if any has an error.</summary>
    private bool TryTogether(List<Entry>[] lines)
    {
        List<Entry> all = [.. lines.SelectMany(line => line)];
        HashSet<string> parameters =
            [.. session.Draft.Entries.Concat(all).Where(entry => entry.Opens("param"))
                .SelectMany(entry => entry.Statement.Names)];
        bool needsImplied = !session.Draft.DeclaresVariables && all.FindIndex(entry => entry.Opens("var")) is >= 0 and int first
            && new Draft([.. session.Draft.Entries, .. all[..first]]).AsksSomething;
        if (waiting.Count > 0 || needsImplied
            || all.Exists(entry => Retyping.Target(entry) is { } name && parameters.Contains(name)))
            return false;

        Timeline before = session.Timeline;
        try
        {
            int beyondUndo = Math.Max(0, lines.Length - Timeline.Depth);
            foreach (IEnumerable<Entry> change in lines[beyondUndo..].Prepend<IEnumerable<Entry>>(lines[..beyondUndo].SelectMany(
                line => line)))
                session.Timeline =
                    change.Any() ? session.Timeline.Then(session.Next(session.Draft.With(change))) : session.Timeline;
            session.State.Read(session.Terminal.Interrupts.Begin());
            return true;
        }
        catch (Exception fault)
        {
            session.Timeline = before;
            if (fault is DraftException or UsageException)
                return false;
            throw;
        }
    }

    private sealed class Refused(List<Entry> statements, Exception fault)
    {
        public List<Entry> Statements => statements;

        public Exception Fault => fault;

        public bool IsTold { get; set; }
    }
}
