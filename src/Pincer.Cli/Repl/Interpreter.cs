using System.Text;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Repl;

/// <summary>
/// The one path of a line, whether typed, pasted or piped: sorts it into a command, a formula to evaluate or statements to
/// keep. Statements are held back until something needs them, since the next line may continue one.
/// </summary>
internal sealed class Interpreter(Session session)
{
    private readonly StringBuilder pending = new();
    private readonly Intake intake = new(session);
    private int lines, firstPendingLine;

    // After the first error of a paste, the rest is not read.
    private bool isInPaste;

    // The statements that were typed last and the way back to before them, for a line that continues them.
    private (string Text, Action TakeBack)? lastTyped;

    private bool IsPasteRefused => isInPaste && session.Worst >= ExitCode.BadInput;

    /// <summary>Takes one line of a script.</summary>
    public void Feed(string line)
    {
        lines++;
        Guard(() => Sort(line));
    }

    /// <summary>Takes what a person entered at once. False if that was a paste with an error, and nothing has changed.</summary>
    public bool Enter(string text)
    {
        text = text.ReplaceLineEndings("\n");
        (isInPaste, session.Worst) = (text.Trim().Contains('\n', StringComparison.Ordinal), ExitCode.Success);
        (Timeline original, Action takeBack) = (session.Timeline, intake.Mark());
        Guard(() => text = JoinToLastTyped(text));
        bool isContinued = session.Timeline != original;
        foreach (string line in text.Split('\n').TakeWhile(_ => !session.HasEnded))
            Feed(line);
        Guard(Flush);

        bool isRefused = IsPasteRefused;
        isInPaste = false;
        if (isRefused || (isContinued && session.Worst >= ExitCode.BadInput))
        {
            takeBack();
            lastTyped = null;
        }

        Guard(() => session.Unsaved.Keep(session.State));
        return !isRefused;
    }

    /// <summary>Ends a script: a model that has had no report gets one.</summary>
    public void Finish() => Guard(() =>
    {
        Flush();
        EndStatements();
        if (session.Draft.AsksSomething && !session.State.IsReported)
            session.Report(UsualOptions.Solve, new Presentation());
    });

    /// <summary>The text to read: with the statements before it, which are then taken back, if it continues them.</summary>
    private string JoinToLastTyped(string text)
    {
        if (!isInPaste && lastTyped is var (earlier, takeBack) && Continues(earlier, text))
        {
            takeBack();
            text = earlier + "\n" + text;
        }

        lastTyped = text.Trim() == "" ? lastTyped : (text, intake.Mark());
        return text;
    }

    private void Sort(string line)
    {
        if (ReplCommands.Match(line, IsName) is var (command, arguments) && !ContinuesPending(line))
        {
            Flush();
            EndStatements();
            Guard(() => command.Run(session, arguments));
            return;
        }

        firstPendingLine = pending.Length == 0 ? lines : firstPendingLine;
        pending.Append(line).Append('\n');

        // A program at the other end of a pipe may be waiting for the value.
        if (line.TrimStart() is [not ('+' or '-'), ..] && EndsInFormula(line) && EndsInFormula(pending.ToString()))
            Flush();
    }

    private static bool EndsInFormula(string text) =>
        ModelText.Split(text) is [.., { Kind: ModelStatementKind.Formula }] && !ModelText.IsUnfinished(text);

    /// <summary>Whether a file would join a line to the statement above it. A typed <c>-x</c> asks for a value instead.</summary>
    private static bool Continues(string earlier, string line) =>
        line.Trim() != "" && line is not ['-', not ' ', ..] && ReplCommands.Match(line, _ => false) is null
            && ModelText.Split(
                earlier + "\n" + line) is [.., { Kind: not (ModelStatementKind.Invalid or ModelStatementKind.Formula) } last]
            && last.Offset < earlier.Length && last.Offset + last.Text.Length > earlier.Length + 1;

    private bool IsName(string word) =>
        session.Names.Contains(word)
            || (pending.Length > 0 && pending.ToString() is var text && Entry.WordsOf(text).Contains(word)
                && Entry.Split(text, 1)
                    .Exists(entry => entry.Statement.Kind != ModelStatementKind.Invalid && entry.Words.Contains(word)));

    /// <summary>Whether a line such as <c>load * 2)</c> is the rest of a statement, which a bare command never is.</summary>
    private bool ContinuesPending(string line) =>
        !line.TrimStart().StartsWith(':') && line.Trim().Contains(' ', StringComparison.Ordinal) && pending.Length > 0
        && ModelText.IsUnfinished(pending.ToString()) && ModelText.Split(pending + line)[^1].Kind != ModelStatementKind.Invalid;

    /// <summary>Acts on the statements and formulas that are held back.</summary>
    private void Flush()
    {
        string text = pending.ToString();
        pending.Clear();
        List<List<Entry>> statementLines = [];
        foreach (Entry entry in Entry.Split(text, firstPendingLine))
        {
            bool isQuery = entry.Statement.Kind == ModelStatementKind.Formula
                || (entry.Statement.Kind == ModelStatementKind.Invalid
                    && ReplCommands.Meant(entry.Text, session.Names) is not null);
            if (isQuery)
            {
                Keep(statementLines);
                statementLines = [];
                EndStatements();
                Guard(() => Calculator.Evaluate(session, entry.Text), new Draft([entry]));
            }
            else if (statementLines is [.., var line] && entry.Line <= line[^1].LastLine)
            {
                line.Add(entry);
            }
            else
            {
                statementLines.Add([entry]);
            }
        }

        Keep(statementLines);
    }

    private void Keep(List<List<Entry>> statementLines)
    {
        if (statementLines.Count == 0)
            return;
        Snapshot before = session.State;
        intake.Notes.Clear();
        Guard(() => intake.Take([.. statementLines]));
        if (session.Terminal.IsInteractive)
            intake.TellErrors();
        if (session.State == before)
            return;
        bool asks = new Draft([.. statementLines.SelectMany(line => line)]).AsksSomething;
        Guard(() =>
        {
            intake.Notes.ForEach(session.Note);
            session.Refresh(asks ? null : before.Answer);
        });
    }

    /// <summary>After a command or a formula, no later line continues or completes the statements before it.</summary>
    private void EndStatements()
    {
        intake.EndWaiting();
        lastTyped = null;
    }

    /// <summary>Runs one step of the session, which outlives whatever goes wrong in it.</summary>
    /// <param name="step">The step.</param>
    /// <param name="subject">The text that its diagnostics are about, if that is not the model.</param>
    private void Guard(Action step, Draft? subject = null)
    {
        if (IsPasteRefused)
            return;
        int code = ExitCode.BadInput;
        try
        {
            step();
            code = ExitCode.Success;
        }
        catch (DraftException fault)
        {
            session.Tell(fault.Errors, fault.Draft);
        }
        catch (FormulaException fault)
        {
            session.Tell(fault.Diagnostics, subject ?? session.Draft);
        }
        catch (OperationCanceledException)
        {
            session.Say("cancelled");
            code = ExitCode.NotOptimal;
        }
        catch (Exception fault)
        {
            code = FailureReport.Write(session.Terminal, fault, session.PlaceOf(lines));
        }

        session.Worst = Math.Max(session.Worst, code);
        session.Terminal.Output.Flush();
    }
}
