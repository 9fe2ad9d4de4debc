using System.Text;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Repl;

/// <summary>
/// Sorts lines into commands, formulas to evaluate and statements to keep. Statements wait until something needs them, since
/// the next line may continue one, or declare a name that it uses.
/// </summary>
internal sealed class Interpreter(Session session)
{
    private readonly StringBuilder pending = new();
    private int lines, firstPendingLine;

    public void Feed(string line)
    {
        lines++;
        if (ReplCommands.Match(line, IsName) is var (command, arguments) && !ContinuesPending(line))
        {
            Flush();
            Guard(() => command.Run(session, arguments));
            return;
        }

        firstPendingLine = pending.Length == 0 ? lines : firstPendingLine;
        pending.Append(line).Append('\n');

        // A program at the other end of a pipe may be waiting for the value.
        if (line.TrimStart() is [not ('+' or '-'), ..] && EndsInFormula(line) && EndsInFormula(pending.ToString()))
            Flush();
    }

    /// <summary>Acts on the statements and formulas that are waiting.</summary>
    public void Flush()
    {
        List<Entry> entries = Entry.Split(pending.ToString(), firstPendingLine), statements = [];
        pending.Clear();
        foreach (Entry entry in entries)
        {
            if (entry.Statement.Kind != ModelStatementKind.Formula)
            {
                statements.Add(entry);
                continue;
            }

            Keep(statements);
            statements = [];
            Guard(() => Calculator.Evaluate(session, entry.Text), new Draft([entry]));
        }

        Keep(statements);
    }

    /// <summary>Ends a script: a model that has had no report gets one.</summary>
    public void Finish()
    {
        Flush();
        if (session.Draft.AsksSomething && !session.IsReported)
            Guard(() => session.Report(new SolverOptions(), new Presentation()));
    }

    private static bool EndsInFormula(string text) =>
        ModelText.Split(text) is [.., { Kind: ModelStatementKind.Formula }] && !ModelText.IsUnfinished(text);

    private bool IsName(string word) =>
        session.Names.Contains(word)
            || (pending.Length > 0 && ModelText.Split(pending.ToString()).Any(one => one.Names.Contains(word)));

    /// <summary>Whether a line such as <c>load * 2)</c> is the rest of a statement, which a bare command never is.</summary>
    private bool ContinuesPending(string line) =>
        !line.TrimStart().StartsWith(':') && line.Trim().Contains(' ', StringComparison.Ordinal) && pending.Length > 0
        && ModelText.IsUnfinished(pending.ToString()) && ModelText.Split(pending + line)[^1].Kind != ModelStatementKind.Invalid;

    private void Keep(List<Entry> statements)
    {
        Draft before = session.Draft;
        Guard(() => AddSound(statements));
        if (session.Draft != before)
            Guard(() => session.Refresh(always: new Draft(statements).AsksSomething));
    }

    /// <summary>Adds the statements together, less those that have errors.</summary>
    private void AddSound(List<Entry> statements)
    {
        while (statements.Count > 0)
        {
            try
            {
                session.Add(statements);
                return;
            }
            catch (DraftException fault) when (statements.Count > 1)
            {
                HashSet<ModelStatement> blamed = [.. fault.Culprits.Select(entry => entry.Statement)];
                if (statements.RemoveAll(entry => blamed.Contains(entry.Statement)) == 0)
                {
                    // The errors show in older statements or in data, so only a trial can tell their cause.
                    statements.ForEach(statement => Guard(() => session.Add([statement])));
                    return;
                }

                session.Tell(fault.Errors, fault.Draft);
                session.Worst = Math.Max(session.Worst, ExitCode.BadInput);
            }
        }
    }

    /// <summary>Runs one step of the session, which outlives whatever goes wrong in it.</summary>
    /// <param name="step">The step.</param>
    /// <param name="subject">The text that its diagnostics are about, if that is not the model.</param>
    private void Guard(Action step, Draft? subject = null)
    {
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
        catch (UsageException fault)
        {
            DiagnosticReport.WriteError(
                session.Terminal, fault.Message, session.Terminal.IsInteractive ? null : $"<stdin>:{Numbers.Whole(lines)}");
        }
        catch (OperationCanceledException)
        {
            session.Say("cancelled");
            code = ExitCode.NotOptimal;
        }
        catch (Exception fault)
        {
            code = BugReport.Write(session.Terminal, fault);
        }

        session.Worst = Math.Max(session.Worst, code);
        session.Terminal.Output.Flush();
    }
}
